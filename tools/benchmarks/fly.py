"""Frame times standing, walking, driving and jetting, beside a floor of plain boxes."""

import argparse

from engine.city import City
from engine.sim.speeds import WALK_M_S
from game.core.quality import QUALITIES
from tools.benchmarks.harness import SIZE, Rig, in_new_process, open_rig
from tools.benchmarks.report import Figures, note
from tools.benchmarks.route import StreetRoute, flight_pose
from tools.benchmarks.stopwatch import (
    JET_HEIGHT_M,
    LANE_M,
    PAVEMENT_M,
    Run,
    Stopwatch,
    along,
    hovering,
)
from tools.benchmarks.view_counter import ViewCounter

DRIVE_M_S, JET_M_S = 30.0, 340.0
# The kinds of run take turns, so that a busy spell on the machine slows them all alike.
LEGS = 8  # places along the drive, for the floor, standing and walking
_LEG_S, _DRIVE_S, _JET_S = 2.0, 40.0, 12.0
_LEGS_A_STRETCH = 2  # of the drive


def _features(rig: Rig) -> list[str]:
    """Name the session's features, and what the scene had on in its last frame."""
    viewer, samples = rig.viewer, rig.viewer.display.output.get_fb_properties().multisamples
    scene = {
        "shadows": viewer.scene.has_shadows,
        f"{samples}x anti-aliasing": samples,
        "skyline": viewer.skyline,
        "trees": viewer.trees.instances.triangle_count,
        "traffic": viewer.street_life.movers.triangle_count,
    }
    names = [type(feature).__name__ for feature in rig.session.features]
    return names + [name for name, is_on in scene.items() if is_on]


def measure(options: argparse.Namespace, quality_name: str | None, legs: int = LEGS) -> Figures:
    with open_rig(options, quality_name) as rig:
        viewer, scale = rig.viewer, options.scale
        note(f"fly: {viewer.quality.name} quality")
        # A city of their own, so that counting and routing warm none of the game's caches.
        own_city = City(viewer.city.seed, viewer.city.design)
        counter = ViewCounter(own_city, viewer.quality.reaches_m)
        drive_m, leg_s = DRIVE_M_S * _DRIVE_S * scale, _LEG_S * scale
        route = StreetRoute(own_city, drive_m + 200)
        runs = {name: Run() for name in ("floor", "still", "walk", "drive", "jet", "hover")}
        watch = Stopwatch(rig, replay=options.replay)
        features = set[str]()
        for leg in range(legs):
            if leg % _LEGS_A_STRETCH == 0:  # before the others, so that the ground is new
                stretch = along(route, drive_m * leg / legs, DRIVE_M_S, LANE_M)
                watch.game(runs["drive"], stretch, _DRIVE_S * scale * _LEGS_A_STRETCH / legs)
            middle_m = drive_m * (leg + 0.5) / legs
            # A leg that is near a corner is moved to go round it.
            middle_m = next(
                (turn for turn in route.turns_m if abs(turn - middle_m) < drive_m / legs / 2),
                middle_m,
            )
            walk = along(route, middle_m - WALK_M_S * leg_s / 2, WALK_M_S, PAVEMENT_M)
            watch.floor(runs["floor"], walk, leg_s, counter)
            watch.game(runs["walk"], walk, leg_s)
            features.update(_features(rig))
            watch.game(
                runs["still"], along(route, drive_m * (leg + 0.5) / legs, 0.0, LANE_M), leg_s
            )
        watch.game(
            runs["jet"],
            lambda now_s: flight_pose(JET_M_S * now_s, JET_M_S, JET_HEIGHT_M),
            _JET_S * scale,
        )
        for leg in range(legs):
            watch.game(
                runs["hover"], hovering(JET_M_S * _JET_S * scale * (leg + 0.5) / legs), leg_s / 2
            )
        figures = {name: run.figures(counter) for name, run in runs.items()}
        floor, still, walk_figures, drive, jet, hover = figures.values()
        return figures | {
            "walk_over_floor": round(walk_figures["frame_ms_p50"] / floor["frame_ms_p50"], 2),
            "drive_fps_over_still": round(drive["fps"] / still["fps"], 2),
            "drive_p99_over_p50": round(drive["frame_ms_p99"] / drive["frame_ms_p50"], 2),
            "drive_over_floor": round(drive["frame_ms_p50"] / floor["frame_ms_p50"], 2),
            "jet_over_floor": round(jet["frame_ms_p50"] / floor["frame_ms_p50"], 2),
            "jet_fps_over_hover": round(jet["fps"] / hover["fps"], 2),
            "jet_fps_over_still": round(jet["fps"] / still["fps"], 2),
            "turns": sum(turn < drive_m for turn in route.turns_m),
            "quality": viewer.quality.name,
            "reach_m": viewer.quality.reach_m,
            "features": sorted(features),
            "size": "{}x{}".format(*SIZE),
            "renderer": viewer.display.driver.renderer,
        }


def run(options: argparse.Namespace, legs: int = LEGS) -> Figures:
    figures = in_new_process(measure, options, options.quality, legs)
    others = [] if options.quality else [name for name in QUALITIES if name != figures["quality"]]
    return figures | {
        "other_qualities": {name: in_new_process(measure, options, name, legs) for name in others}
    }
