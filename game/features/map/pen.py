"""Drawing on one sheet of the map, in world centimetres."""

from collections.abc import Iterable

import numpy as np
from PIL import Image, ImageDraw

from engine.world.region import Region
from game.core.map_style import PAPER

PIXELS = 512
BUILT, WALLS = "#d9cbb8", "#c4b39c"
_FINER = 2  # it is drawn this much larger, and reduced, for smooth edges


class Pen:
    def __init__(self, square: Region) -> None:
        self._picture = Image.new("RGB", (PIXELS * _FINER,) * 2, PAPER)
        self._draw, self._corner = ImageDraw.Draw(self._picture), complex(square.west, square.north)
        self._scale = PIXELS * _FINER / (square.east - square.west)
        self.pixel_cm = _FINER / self._scale

    def _pixels(self, points: Iterable[complex]) -> list[float]:
        flipped = (np.fromiter(points, complex) - self._corner).conj() * self._scale
        pixels: list[float] = flipped.view(float).tolist()
        return pixels

    def fill(self, ring: Iterable[complex], colour: str, edge: str | None = None) -> None:
        self._draw.polygon(self._pixels(ring), colour, edge)

    def stroke(
        self, line: Iterable[complex], colour: str, width_cm: float, *, has_caps: bool = False
    ) -> None:
        width, pixels = max(round(width_cm * self._scale), _FINER), self._pixels(line)
        self._draw.line(pixels, colour, width)
        # Pillow's own round joints are written in Python, and take several times as long.
        radius, joints = width / 2 - 1, pixels if has_caps else pixels[2:-2]
        for x, y in zip(joints[::2], joints[1::2], strict=True) if width > 6 else ():
            self._draw.ellipse((x - radius, y - radius, x + radius, y + radius), colour)

    def finish(self) -> Image.Image:
        return self._picture.reduce(_FINER)
