"""Resident memory over a long journey, with every level of detail loaded all the way."""

import argparse

import numpy as np

from engine.sim.movement import TICK_S
from tools.benchmarks.harness import open_rig, resident_mb
from tools.benchmarks.report import Figures, note
from tools.benchmarks.route import flight_pose

_JOURNEY_M = 50_000
_STRIDE_M = 20.0
_HEIGHT_M = 30.0
_SAMPLES = 10


def run(options: argparse.Namespace) -> Figures:
    with open_rig(options, options.quality) as rig:
        start_mb, samples = resident_mb(), []
        journey_m = _JOURNEY_M * options.scale
        distances_m = np.linspace(0, journey_m, int(journey_m / _STRIDE_M))
        for stretch in np.array_split(distances_m, _SAMPLES):
            for distance_m in stretch:
                pose = flight_pose(distance_m, 30.0, _HEIGHT_M)
                rig.viewer.load(rig.view(pose))
                rig.frame(pose, TICK_S)
            samples.append(resident_mb())
            note(f"memory: {stretch[-1] / 1000:.1f} km, {samples[-1]} MB")
        return {
            "journey_km": round(distances_m[-1] / 1000),
            "start_rss_mb": start_mb,
            "halfway_rss_mb": samples[_SAMPLES // 2 - 1],
            "end_rss_mb": samples[-1],
            "rss_mb_by_tenths": samples,
            "quality": rig.viewer.quality.name,
        }
