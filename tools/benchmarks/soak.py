"""Resident memory over half an hour of travel, while the guide talks and bots come and go."""

import argparse
import contextlib
import itertools
import multiprocessing
import time

import numpy as np

from engine.sim.position import Position
from game.features.guide.feature import Guides
from game.features.multiplayer.feature import Players
from netcode.protocol.poses import Pose
from netcode.transport.identity import Identity
from tools.benchmarks.bots import PASSWORD, Bot, BotRunner
from tools.benchmarks.conversation import QUESTIONS
from tools.benchmarks.dedicated import LOOPBACK
from tools.benchmarks.harness import Rig, open_rig, resident_mb
from tools.benchmarks.report import Figures, note
from tools.benchmarks.route import flight_pose

_DURATION_S, _SAMPLES = 1800.0, 10
_SPEED_M_S, _HEIGHT_M = 30.0, 30.0
_QUESTION_EVERY_S = 6.0
_BOTS_AT_ONCE, _VISIT_S = 4, 12.0
_PATIENCE_S = 120.0
_LEAD_S = 0.5  # so that the bots fly in view


def _feet(start_s: float, at_s: float) -> Position:
    return flight_pose(_SPEED_M_S * max(at_s - start_s, 0.0), _SPEED_M_S, _HEIGHT_M).feet


def _visit_for_ever(port: int, start_s: float, visit_s: float) -> None:
    """Send in new bots without end. It runs apart, so that their memory is not counted."""

    def bot(number: int) -> Bot:
        def path(at_s: float) -> Pose:
            at_cm = _feet(start_s, at_s + _LEAD_S).world_cm + 200j * (number % _BOTS_AT_ONCE)
            return Pose(at_cm, _HEIGHT_M, is_flying=True)

        return Bot((LOOPBACK, port), number, path, time.perf_counter())

    for first in itertools.count(0, _BOTS_AT_ONCE):
        with contextlib.closing(BotRunner()) as runner:
            runner.add([bot(first + k) for k in range(_BOTS_AT_ONCE)])
            runner.run(visit_s)


def _travel(rig: Rig, start_s: float, duration_s: float) -> Figures:
    talk, met, questions = rig.context.get(Guides).talk, set[bytes](), itertools.cycle(QUESTIONS)
    samples, frames, talking_frames, asked_s, last_s = [], 0, 0, 0.0, 0.0
    for sample in range(1, _SAMPLES + 1):
        # A very short soak goes on until the guide has spoken and a second group of bots has come.
        while last_s < duration_s * sample / _SAMPLES or (
            sample == _SAMPLES and not (talking_frames and len(met) > _BOTS_AT_ONCE)
        ):
            if last_s > duration_s + _PATIENCE_S:
                raise RuntimeError(
                    f"{len(met)} bots came, and the guide spoke in {talking_frames} frames"
                )
            now_s = time.perf_counter() - start_s
            if now_s - asked_s > _QUESTION_EVERY_S:
                asked_s = now_s
                talk.ask(next(questions))
            rig.frame(flight_pose(_SPEED_M_S * now_s, _SPEED_M_S, _HEIGHT_M), now_s - last_s)
            met.update(one.player.key for one in rig.context.get(Players).avatars.friends.values())
            frames, last_s = frames + 1, now_s
            talking_frames += talk.loudspeaker.is_playing
        samples.append(resident_mb())
        note(f"soak: {last_s / 60:.1f} min, {samples[-1]} MB, {len(met)} bots")
    minutes, half = np.arange(_SAMPLES) * duration_s / 60 / _SAMPLES, slice(_SAMPLES // 2, None)
    return {
        "minutes": round(duration_s / 60, 1),
        "rss_mb_by_tenths": samples,
        "second_half_mb_per_minute": round(
            float(np.polyfit(minutes[half], samples[half], 1)[0]), 2
        ),
        "bots_seen": len(met),
        "talking_share": round(talking_frames / frames, 4),
    }


def run(
    options: argparse.Namespace, visit_s: float = _VISIT_S, duration_s: float = _DURATION_S
) -> Figures:
    with open_rig(options, options.quality, "espeak") as rig:
        rig.context.player.is_flying = True
        port = rig.hosting.listen(Identity.new(), PASSWORD, LOOPBACK, 0)
        start_s, context = time.perf_counter(), multiprocessing.get_context("spawn")
        visitors = context.Process(
            target=_visit_for_ever, args=(port, start_s, visit_s), daemon=True
        )
        visitors.start()
        try:
            figures = _travel(rig, start_s, duration_s * options.scale)
            if not visitors.is_alive():
                raise RuntimeError("the bots have stopped coming")
            return figures
        finally:
            visitors.kill()
            visitors.join()
