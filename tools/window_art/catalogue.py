"""Which pictures go in which pack. A scene's name is its kind of shop."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image
from scipy.spatial import KDTree

from tools.window_art import (
    craft_stalls,
    food_shops,
    food_stalls,
    going_out,
    hobby_shops,
    personal_shops,
    services,
)
from tools.window_art.canvas import Canvas
from tools.window_art.fixtures import Scene

_PACKS = Path(__file__).resolve().parents[2] / "content" / "packs"
# Median cut keeps the walls smooth, and maximum coverage keeps edges and small goods.
_PALETTES = ((48, Image.Quantize.MEDIANCUT), (72, Image.Quantize.MAXCOVERAGE))
_WINDOWS = (
    going_out.SCENES
    + food_shops.SCENES
    + personal_shops.SCENES
    + hobby_shops.SCENES
    + services.SCENES
)
_STALLS = food_stalls.SCENES + craft_stalls.SCENES
_SETS = (
    (_WINDOWS, ("metropolis/assets/windows",)),
    (_STALLS, ("roman/assets/stalls", "old-town/assets/stalls")),
)


class Picture(NamedTuple):
    kind: str
    image: Image.Image
    paths: list[Path]


def _quantise(image: Image.Image) -> Image.Image:
    palettes = (image.quantize(size, method).getpalette() or [] for size, method in _PALETTES)
    palette = [value for one in palettes for value in one]
    # Pillow's own match to a given palette drops two bits, which brings the bands back.
    pixels = np.asarray(image).reshape(-1, 3)
    _, nearest = KDTree(np.reshape(palette, (-1, 3))).query(pixels)
    indexed = Image.frombytes("P", image.size, nearest.astype(np.uint8).tobytes())
    indexed.putpalette(palette)
    return indexed


def _draw(scene: Scene) -> Image.Image:
    canvas = Canvas(seed=scene.__name__)
    scene(canvas)
    return _quantise(canvas.finish())


def pictures() -> Iterator[Picture]:
    for scenes, folders in _SETS:
        for scene in scenes:
            kind = scene.__name__
            yield Picture(kind, _draw(scene), [_PACKS / one / f"{kind}.png" for one in folders])
