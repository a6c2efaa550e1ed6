"""One frame of the game, drawn offscreen."""

import argparse
import contextlib

from PIL import Image

from engine.city import City
from engine.render.display import Display
from engine.sim.movement import EYE_HEIGHT_M
from engine.sim.places import nearest_pavement
from engine.sim.position import Position
from engine.world.terrain import ground_height_m
from game.core.kernels import load_kernels
from game.core.quality import choose_quality
from game.scene.viewer import START_PITCH_DEG, Viewer

_AERIAL_PITCH_DEG = -20.0
_AERIAL_FROM_M = 20.0


def draw_snapshot(
    city: City,
    options: argparse.Namespace,
    height_m: float | None = None,
    heading_deg: float | None = None,
    pitch_deg: float | None = None,
) -> Image.Image:
    """With no height, draw the view that a player who starts there has."""
    with contextlib.closing(Display(for_window=False, verbose=options.debug)) as display:
        quality = choose_quality(options.quality, display.driver)
        display.open(options.size, quality.samples)
        load_kernels()
        if height_m is None:
            feet, usual_heading = nearest_pavement(city, options.at)
            eye = feet.moved(0j, EYE_HEIGHT_M)
        else:
            ground_m = ground_height_m(city.layout.rules, options.at)
            eye, usual_heading = Position.at(options.at, ground_m + height_m), 0.0
        if pitch_deg is None:
            pitch_deg = (
                _AERIAL_PITCH_DEG if (height_m or 0.0) >= _AERIAL_FROM_M else START_PITCH_DEG
            )
        with contextlib.closing(Viewer(display, city, quality, options.time)) as viewer:
            viewer.load(
                viewer.view(eye, usual_heading if heading_deg is None else heading_deg, pitch_deg)
            )
            return display.picture()
