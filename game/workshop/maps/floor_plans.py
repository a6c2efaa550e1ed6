"""Drawing the insides of a square's buildings, with a panel for each floor."""

import colorsys
import math
import zlib
from collections.abc import Iterable, Sequence

from PIL import Image, ImageDraw, ImageFont

from engine.inside import Record
from game.core import map_style
from game.core.fonts import runs

_WIDTH, _OVERSAMPLING, _MOST_PANELS = 2000, 2, 16
_WALL_CM, _WALL, _FURNITURE, _DOOR, _STREET_DOOR = 22, "#33363b", "#6b6258", "#ffffff", "#d8452e"


def _colour(kind: str) -> tuple[int, ...]:
    hue = zlib.crc32(kind.encode()) % 360 / 360
    return tuple(round(255 * one) for one in colorsys.hls_to_rgb(hue, 0.86, 0.5))


class _Panel:
    def __init__(self, side: int, centre_cm: complex, radius_cm: int) -> None:
        self.image = Image.new("RGB", (side, side), map_style.PAPER)
        self._draw, self._scale = ImageDraw.Draw(self.image), side / (2 * radius_cm)
        self._west, self._north = int(centre_cm.real) - radius_cm, int(centre_cm.imag) + radius_cm

    def add(self, floor: Record) -> None:
        rings = [self._pixels(room["polygon"]) for room in floor["rooms"]]
        for ring in rings:
            self._draw.line(
                [*ring, *ring[:2]], _WALL, math.ceil(2 * _WALL_CM * self._scale), "curve"
            )
        for room, ring in zip(floor["rooms"], rings, strict=True):
            self._draw.polygon(ring, _colour(room["kind"]))
        for door in floor["doors"]:
            colour = _STREET_DOOR if None in door["between"] else _DOOR
            self._draw.circle(self._pixels([door["at_cm"]])[0], 40 * self._scale, colour)
        for piece in floor["furniture"]:
            self._draw.polygon(self._pixels(piece["polygon"]), _FURNITURE)
        size = round(55 * self._scale)
        for room, ring in zip(floor["rooms"], rings, strict=True) if size >= 14 else ():
            xs, ys = zip(*ring, strict=True)
            self.write(
                (sum(xs) / len(xs), sum(ys) / len(ys)),
                room["kind"].replace("_", "\n"),
                min(size, 40),
            )

    def write(self, middle: tuple[float, float], text: str, size: int) -> None:
        font = ImageFont.truetype(runs("a")[0][0], size)
        self._draw.text(
            middle,
            text,
            map_style.INK,
            font,
            "mm",
            0,
            "center",
            stroke_width=size // 8,
            stroke_fill="white",
        )

    def _pixels(self, points: Sequence[Sequence[int]]) -> list[tuple[float, float]]:
        return [
            ((x - self._west) * self._scale, (self._north - y) * self._scale) for x, y in points
        ]


def draw_floor_plans(
    buildings: Iterable[Record], centre_cm: complex, radius_cm: int, floors: int
) -> Image.Image:
    """Floors above the first 16 are left out."""
    count = min(floors, _MOST_PANELS)
    columns = math.ceil(math.sqrt(count))
    side = _WIDTH // columns
    panels = [_Panel(side * _OVERSAMPLING, centre_cm, radius_cm) for _ in range(count)]
    for building in buildings:
        for panel, floor in zip(panels, building["floors"], strict=False):
            panel.add(floor)
    sheet = Image.new("RGB", (side * columns, side * math.ceil(count / columns)), "white")
    for level, panel in enumerate(panels):
        panel.write((200, 50), f"Floor {level}" if level else "Ground floor", 52)
        corner = side * (level % columns), side * (level // columns)
        sheet.paste(panel.image.reduce(_OVERSAMPLING).crop((0, 0, side - 6, side - 6)), corner)
    return sheet
