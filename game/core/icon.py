"""The game's icon: a street that runs between towers to the horizon."""

import contextlib
import sys
from pathlib import Path

from PIL import Image, ImageDraw

from engine.core.folders import cache_folder

_SIDE, _FINER = 256, 2
_SKY, _SUN, _ROAD, _LIT = "#f2a65a", "#fff1c9", "#39404d", "#ffd98a"
# Each tower of the left side has its edges, its top and its colour, furthest first, in 16ths.
_TOWERS = ((5.4, 6.9, 6.6, "#5d6f94"), (3.2, 5.7, 4.2, "#3c4c6e"), (0, 3.6, 2.0, "#232e47"))
_HORIZON = 10.0


def draw_icon() -> Image.Image:
    picture, unit = Image.new("RGBA", (_SIDE * _FINER,) * 2, _SKY), _SIDE * _FINER / 16
    pen = ImageDraw.Draw(picture)

    def box(*sixteenths: float) -> list[float]:
        return [unit * one for one in sixteenths]

    pen.ellipse(box(5.8, 5.6, 10.2, 10.0), _SUN)
    pen.rectangle(box(0, _HORIZON, 16, 16), _ROAD)
    for top, bottom in ((10.3, 11.0), (11.7, 13.0), (13.9, 16.0)):
        near, far = (0.09 * (level - _HORIZON) + 0.05 for level in (bottom, top))
        pen.polygon(box(8 - far, top, 8 + far, top, 8 + near, bottom, 8 - near, bottom), _LIT)
    for outer, inner, top, colour in _TOWERS:
        for left, right, roof in ((outer, inner, top), (16 - inner, 16 - outer, top + 1.2)):
            pen.rectangle(box(left, roof, right, _HORIZON + 0.9 * (7.4 - inner)), colour)
    for left, level in ((1.6, 4.0), (1.6, 7.0), (1.6, 10.0), (13.4, 5.5), (13.4, 8.5)):
        pen.rectangle(box(left, level, left + 1, level + 1.4), _LIT)
    corners = Image.new("L", picture.size)
    ImageDraw.Draw(corners).rounded_rectangle(box(0, 0, 16, 16), 3 * unit, 255)
    picture.putalpha(corners)
    return picture.reduce(_FINER)


def icon_file() -> Path | None:
    """Panda3D takes a window's icon only from a file."""
    if (cache := cache_folder()) is None:
        return None
    path = cache / ("icon.ico" if sys.platform == "win32" else "icon.png")
    if not path.exists():
        with contextlib.suppress(OSError):
            draw_icon().save(path)
    return path if path.exists() else None
