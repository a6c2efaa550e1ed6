"""The triangles that each shipped pack draws, and how long a frame takes, beside the default's."""

import argparse
import contextlib
import statistics
from collections import defaultdict

from content.design import load_design
from content.finding import shipped_cities
from engine.city import City
from engine.render.display import Display
from engine.sim.movement import EYE_HEIGHT_M
from engine.sim.places import nearest_pavement
from game.core.kernels import load_kernels
from game.core.quality import QUALITIES
from game.scene.viewer import START_PITCH_DEG, Viewer
from tools.benchmarks.harness import SIZE
from tools.benchmarks.report import Figures, note
from tools.benchmarks.timing import timed

_PLACES = 15
_STEP_CM = 37_000 + 21_000j
_NOON_H = 12.0
_FRAMES = 5
_VIEWS = {
    "pavement": (EYE_HEIGHT_M, START_PITCH_DEG),
    "60_m": (60.0, -20.0),
    "400_m": (400.0, -20.0),
}


def run(options: argparse.Namespace) -> Figures:
    """The packs take turns at each place, so that a busy spell slows them all alike."""
    cities = {name: City(options.seed, load_design([name])) for name in shipped_cities()}
    samples: dict[str, dict[str, list[float]]] = {name: defaultdict(list) for name in cities}
    quality = QUALITIES[options.quality or "low"]
    with contextlib.closing(Display(for_window=options.window, is_timed=True)) as display:
        display.open(SIZE, quality.samples)
        load_kernels()
        for place in range(max(round(_PLACES * options.scale), 1)):
            note(f"packs: place {place + 1}")
            for name, city in cities.items():
                feet, heading_deg = nearest_pavement(city, place * _STEP_CM)
                with contextlib.closing(Viewer(display, city, quality, _NOON_H)) as viewer:
                    for view, (height_m, pitch_deg) in _VIEWS.items():
                        viewer.load(viewer.view(feet.moved(0j, height_m), heading_deg, pitch_deg))
                        frame_ms = 1000 * timed(display.draw, times=_FRAMES)[0]
                        samples[name][f"{view}_frame_ms"].append(frame_ms)
                        samples[name][f"{view}_triangles"].append(viewer.triangle_count())
    return {
        name: {key: round(statistics.median(values), 1) for key, values in figures.items()}
        for name, figures in samples.items()
    } | {"quality": quality.name}
