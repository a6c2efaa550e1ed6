"""Which pictures go in which pack. A scene's name is its kind of shop."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from PIL import Image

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
_PALETTE_SIZE = 128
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


def _draw(scene: Scene) -> Image.Image:
    canvas = Canvas(seed=scene.__name__)
    scene(canvas)
    return canvas.finish().quantize(_PALETTE_SIZE, Image.Quantize.MAXCOVERAGE, kmeans=30)


def pictures() -> Iterator[Picture]:
    for scenes, folders in _SETS:
        for scene in scenes:
            kind = scene.__name__
            yield Picture(kind, _draw(scene), [_PACKS / one / f"{kind}.png" for one in folders])
