"""Drawing a city offscreen, as the game does."""

import contextlib
import dataclasses

import numpy as np

from engine.render.display import Display
from game.core.quality import QUALITIES
from game.scene.viewer import Viewer


@contextlib.contextmanager
def display_of(size, samples=0):
    with contextlib.closing(Display(for_window=False)) as display:
        display.open(size, samples)
        yield display


@contextlib.contextmanager
def viewer_of(city, quality="low", **changes):
    quality = dataclasses.replace(QUALITIES[quality], **changes)
    with (
        display_of((480, 270), quality.samples) as display,
        contextlib.closing(Viewer(display, city, quality, 15.0)) as viewer,
    ):
        yield viewer


def pixels(display):
    return np.asarray(display.picture()).astype(int)


def picture(viewer, eye, heading_deg, pitch_deg=3.0):
    viewer.load(viewer.view(eye, heading_deg, pitch_deg))
    return pixels(viewer.display)
