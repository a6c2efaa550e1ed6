"""A canvas 100 units square, with y upwards, drawn at four times its final size."""

import copy
import math
import random
from collections.abc import Sequence
from itertools import pairwise

from PIL import Image, ImageChops, ImageColor, ImageDraw, ImageFilter

SIZE_PX = 256
_SUPERSAMPLING = 4
_FULL_PX = SIZE_PX * _SUPERSAMPLING
_SHADOW = "#2b1a24"

Point = tuple[float, float]
Path = str | Sequence[Point]  # text is "x,y x,y ..."


def mix(colour: str, other: str, share: float) -> str:
    pairs = zip(ImageColor.getrgb(colour), ImageColor.getrgb(other), strict=True)
    return "#" + "".join(f"{round(a + (b - a) * share):02x}" for a, b in pairs)


def dark(colour: str, share: float = 0.25) -> str:
    return mix(colour, _SHADOW, share)


def light(colour: str, share: float = 0.3) -> str:
    return mix(colour, "#fff8e6", share)


def points(path: Path) -> list[Point]:
    if not isinstance(path, str):
        return list(path)
    return [(float(x), float(y)) for x, y in (pair.split(",") for pair in path.split())]


def smooth(path: Path, closed: bool = True) -> list[Point]:
    """Cut the corners of a path. A point given twice stays sharp."""
    found = points(path)
    for _ in range(3):
        cut = [
            (ax + (bx - ax) * share, ay + (by - ay) * share)
            for (ax, ay), (bx, by) in pairwise(found + found[:1] if closed else found)
            for share in (0.25, 0.75)
        ]
        found = cut if closed else [found[0], *cut, found[-1]]
    return found


def mirrored(half: Path) -> list[Point]:
    right = points(half)
    return right + [(-x, y) for x, y in reversed(right)]


def arc(x: float, y: float, rx: float, ry: float, start: float, end: float) -> list[Point]:
    angles = (math.radians(start + (end - start) * step / 40) for step in range(41))
    return [(x + rx * math.cos(angle), y + ry * math.sin(angle)) for angle in angles]


def around(radius: float, count: int, start: float = 0) -> list[Point]:
    angles = (math.radians(start + 360 * step / count) for step in range(count))
    return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]


def spread(left: float, right: float, count: int) -> list[float]:
    """Give the middles of equal parts, so that the spacing carries on into a mirrored pane."""
    return [left + (right - left) * (index + 0.5) / count for index in range(count)]


class Canvas:
    """Shapes gather on a layer until `settle`. `ball`, `block`, `form` and `vase` have 3 tones."""

    def __init__(self, seed: str) -> None:
        self.random = random.Random(seed)
        self._picture = Image.new("RGB", (SIZE_PX, SIZE_PX))
        self._layer = Image.new("RGBA", (_FULL_PX, _FULL_PX))
        self._origin = complex(0, _FULL_PX)
        self._across = complex(_FULL_PX / 100, 0)
        self._up = complex(0, -_FULL_PX / 100)

    def at(
        self, x: float, y: float, size: float = 10, turn: float = 0, flip: bool = False
    ) -> "Canvas":
        """Give a view in which a thing 10 units tall stands at x, y and is `size` tall."""
        view = copy.copy(self)
        cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
        view._origin = self._origin + x * self._across + y * self._up
        view._across = (cos * self._across + sin * self._up) * size / (-10 if flip else 10)
        view._up = (cos * self._up - sin * self._across) * size / 10
        return view

    def _pixels(self, path: Path) -> list[Point]:
        placed = (self._origin + x * self._across + y * self._up for x, y in points(path))
        return [(point.real, point.imag) for point in placed]

    def poly(self, colour: str, path: Path, shaded: bool = False) -> None:
        pixels = self._pixels(path)
        if not shaded:
            ImageDraw.Draw(self._layer).polygon(pixels, colour)
            return
        xs, ys = zip(*pixels, strict=True)
        left, top = int(min(xs)), int(min(ys))
        size = (int(max(xs)) - left + 2, int(max(ys)) - top + 2)

        def mask(shift: float) -> Image.Image:
            image = Image.new("1", size)
            dx, dy = left + shift * min(size), top + shift * min(size) * 0.7
            ImageDraw.Draw(image).polygon([(x - dx, y - dy) for x, y in pixels], 1)
            return image

        whole = mask(0)
        lit = ImageChops.logical_and(whole, mask(-0.12))
        self._layer.paste(dark(colour, 0.17), (left, top), whole)
        self._layer.paste(light(colour, 0.25), (left, top), lit)
        self._layer.paste(colour, (left, top), ImageChops.logical_and(lit, mask(0.05)))

    def blob(self, colour: str, path: Path) -> None:
        self.poly(colour, smooth(path))

    def form(self, colour: str, path: Path) -> None:
        self.poly(colour, smooth(path), shaded=True)

    def vase(self, colour: str, half: Path) -> None:
        self.form(colour, mirrored(half))

    def oval(self, colour: str, x: float, y: float, rx: float, ry: float = 0) -> None:
        self.poly(colour, arc(x, y, rx, ry or rx, 0, 360))

    def ball(self, colour: str, x: float, y: float, rx: float, ry: float = 0) -> None:
        self.poly(colour, arc(x, y, rx, ry or rx, 0, 360), shaded=True)

    def box(
        self, colour: str, left: float, low: float, right: float, high: float, radius: float = 0
    ) -> None:
        self.poly(colour, _rectangle(left, low, right, high, radius))

    def block(
        self, colour: str, left: float, low: float, right: float, high: float, radius: float = 0
    ) -> None:
        self.poly(colour, _rectangle(left, low, right, high, radius), shaded=True)

    def line(self, colour: str, width: float, path: Path) -> None:
        pixels, radius = self._pixels(path), width * abs(self._up) / 2
        draw = ImageDraw.Draw(self._layer)
        draw.line(pixels, colour, max(1, round(2 * radius)))
        inner = max(0, radius - 0.5)
        for x, y in pixels:
            draw.ellipse((x - inner, y - inner, x + inner, y + inner), colour)

    def curve(self, colour: str, width: float, path: Path) -> None:
        self.line(colour, width, smooth(path, closed=False))

    def ring(self, colour: str, width: float, x: float, y: float, radius: float) -> None:
        self.line(colour, width, arc(x, y, radius, radius, 0, 360))

    def settle(self, shadow: float = 0.36) -> None:
        """Lay what has been drawn onto the picture, over its own soft shadow."""
        layer = self._layer.reduce(_SUPERSAMPLING)
        blurred = layer.getchannel("A").filter(ImageFilter.GaussianBlur(2.4))
        self._picture.paste(_SHADOW, (0, 2), blurred.point(lambda value: int(value * shadow)))
        self._picture.paste(layer, (0, 0), layer)
        self._layer.paste(0, (0, 0, _FULL_PX, _FULL_PX))

    def glow(self, colour: str, x: float, y: float, radius: float, strength: float) -> None:
        """Tint what has settled, most at x, y."""
        [(px, py)] = self._pixels([(x, y)])
        reach = round(radius * abs(self._up) / _SUPERSAMPLING)
        falloff = Image.radial_gradient("L").resize((2 * reach, 2 * reach))
        mask = falloff.point(lambda v: int(255 * strength * max(0, 1 - (v / 180) ** 2) ** 2))
        corner = (round(px / _SUPERSAMPLING) - reach, round(py / _SUPERSAMPLING) - reach)
        self._picture.paste(colour, corner, mask)

    def finish(self) -> Image.Image:
        self.settle()
        return self._picture


def _rectangle(left: float, low: float, right: float, high: float, radius: float) -> list[Point]:
    if not radius:
        return [(left, low), (right, low), (right, high), (left, high)]
    left, low, right, high = left + radius, low + radius, right - radius, high - radius
    corners = ((right, high, 0), (left, high, 90), (left, low, 180), (right, low, 270))
    return [p for x, y, angle in corners for p in arc(x, y, radius, radius, angle, angle + 90)[::4]]
