"""Fitting names and icons on a map, the most important first, and none over another.

Positions are in the map's own units, right + i up, from an origin in the world.
"""

import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum
from itertools import pairwise, product
from pathlib import Path
from typing import NamedTuple

from PIL import ImageFont

from engine.core.plane import dot
from game.core.fonts import runs
from game.core.map_icons import GROUPS
from game.core.map_places import MapPlace, Rank, is_shown
from game.core.map_style import INK

PIN_RADIUS = 11.0
_LARGE_RADIUS, _ICON_RADIUS, _DOT_RADIUS = 12.0, 9.5, 4.0
_ALL_ICONS_TO_CM, _DOTS_TO_CM = 50.0, 100.0  # to a unit
_ROOM = 17.0  # kept round a shop's icon and name, so that the map stays readable
_AGAIN_AFTER = 330.0  # a name may be repeated this far off
_PAD, _GAP, _LONGEST_NAME = 3.0, 1.5, 32
_CELL, _MEASURING_SIZE = 64.0, 200


class Style(NamedTuple):
    size: float
    colour: str
    shifts: tuple[complex, ...]  # where it may stand, along and across its own direction
    has_backing: bool = True


class Role(Enum):
    PIN = Style(15.0, INK, (26j, -26j))
    NEIGHBOURHOOD = Style(24.0, "#4d547a", (0, 40j, -40j))
    MAIN_STREET = Style(14.0, INK, (0, 30, -30), has_backing=False)
    STREET = Style(12.5, "#544f47", (0, 30, -30), has_backing=False)


class Name(NamedTuple):
    role: Role
    text: str
    at_cm: complex
    way: complex = 1.0


class Box(NamedTuple):
    """A box is a turned rectangle: its middle, and a half of each of its two sides."""

    middle: complex
    along: complex
    across: complex

    @classmethod
    def square(cls, middle: complex, radius: float) -> "Box":
        return cls(middle, radius, 1j * radius)

    def grown(self, by: float) -> "Box":
        return Box(self.middle, *(side * (1 + by / abs(side)) for side in self[1:]))

    def touches(self, other: "Box") -> bool:
        """Two rectangles are apart just when the direction of one of their sides parts them."""
        sides, between = (*self[1:], *other[1:]), other.middle - self.middle
        return all(
            abs((between * axis).real) < sum(abs((side * axis).real) for side in sides)
            for axis in (one.conjugate() for one in sides)
        )

    def cells(self) -> Iterator[tuple[int, int]]:
        def span(axis: complex) -> range:
            middle = dot(self.middle, axis)
            reach = abs(dot(self.along, axis)) + abs(dot(self.across, axis))
            return range(int((middle - reach) // _CELL), int((middle + reach) // _CELL) + 1)

        return product(span(1 + 0j), span(1j))


class Text(NamedTuple):
    text: str
    box: Box
    style: Style
    of: MapPlace | None = None


class Icon(NamedTuple):
    shown: MapPlace
    at: complex
    radius: float

    @property
    def is_dot(self) -> bool:
        return self.radius == _DOT_RADIUS


@functools.cache
def _font(path: Path) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(path, _MEASURING_SIZE)


@functools.lru_cache(maxsize=4096)
def _letter_width(letter: str) -> float:
    widths = (_font(path).getlength(run) for path, run in runs(letter))
    return max(sum(widths) / _MEASURING_SIZE, 0.25)


def _text(text: str, style: Style, way: complex = 1.0) -> Text:
    text = text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"
    upright = complex(way if way.real >= 0 else -way) / abs(way)
    half = style.size * sum(map(_letter_width, text)) / 2 + _PAD
    return Text(text, Box(0j, upright * half, upright * 0.62j * style.size), style)


class Labelling:
    """What is added first keeps its room. It uses no Panda3D, so any one thread may fill it."""

    def __init__(self, origin_cm: complex, cm_per_unit: float, half_size: complex) -> None:
        self.origin_cm, self.cm_per_unit, self._half_size = origin_cm, cm_per_unit, half_size
        self.texts: list[Text] = []
        self.icons: dict[int, Icon] = {}  # by their places' keys
        self._taken: dict[tuple[int, int], list[Box]] = defaultdict(list)
        self._written: dict[str, list[complex]] = defaultdict(list)

    def spot(self, point_cm: complex) -> complex:
        return (point_cm - self.origin_cm) / self.cm_per_unit

    def reserve(self, box: Box) -> None:
        for cell in box.cells():
            self._taken[cell].append(box)

    def add_names(self, names: Iterable[Name], role: Role) -> None:
        for name in (one for one in names if one.role == role):
            spot = self.spot(name.at_cm)
            is_repeated = any(abs(spot - one) < _AGAIN_AFTER for one in self._written[name.text])
            if self._is_inside(spot) and not is_repeated:
                text = _text(name.text, role.value, name.way)
                upright = text.box.along / abs(text.box.along)
                if self._write(text, (spot + upright * shift for shift in role.value.shifts)):
                    self._written[name.text].append(spot)

    def add_prominent(self, places: Sequence[MapPlace]) -> None:
        """Give places large icons at any scale, and names where there is room."""
        for icon in [self._add_icon(one, _LARGE_RADIUS) for one in places]:
            if icon:
                self._name(icon, 14.5)

    def add_all(
        self, names: Sequence[Name], places: Iterable[MapPlace], route_cm: Sequence[complex] = ()
    ) -> None:
        """Add what this scale shows of the city. Shops' names keep off the route."""
        scale = self.cm_per_unit
        inside = (one for one in places if self._is_inside(self.spot(one.at_cm)))
        ranked = sorted(
            (one for one in inside if is_shown(one.group, scale)),
            key=lambda one: (one.rank, one.order, one.place.key),
        )
        self.add_prominent([one for one in ranked if one.rank == Rank.LANDMARK])
        self.add_names(names, Role.NEIGHBOURHOOD)
        for one in (one for one in ranked if one.rank == Rank.OUTDOORS):
            self._add_named(one, 13.5, _GAP if scale <= _DOTS_TO_CM else _ROOM)
        self.add_names(names, Role.MAIN_STREET)
        rest = [one for one in ranked if one.rank > Rank.OUTDOORS]
        if scale <= _ALL_ICONS_TO_CM:
            shops = [self._add_icon(one, _ICON_RADIUS) for one in rest if one.rank < Rank.PRIVATE]
            self._add_dots(rest)
            self.add_names(names, Role.STREET)
            self._reserve_line(route_cm)
            for icon in filter(None, shops):
                self._name(icon, 12.5)
            return
        self.add_names(names, Role.STREET)
        self._reserve_line(route_cm)
        for one in rest:
            self._add_named(one, 12.5, _ROOM)
        self._add_dots(rest if scale <= _DOTS_TO_CM else ())

    def _reserve_line(self, points_cm: Sequence[complex]) -> None:
        for start, end in pairwise(map(self.spot, points_cm)):
            if start != end and self._is_inside(start) and self._is_inside(end):
                half = (end - start) / 2
                self.reserve(Box(start + half, half, 1j * half / abs(half)))

    def _is_inside(self, spot: complex) -> bool:
        return abs(spot.real) < self._half_size.real and abs(spot.imag) < self._half_size.imag

    def _is_free(self, box: Box) -> bool:
        ends = box.middle - box.along, box.middle + box.along
        near = (one for cell in box.cells() for one in self._taken[cell])
        return all(map(self._is_inside, ends)) and not any(map(box.touches, near))

    def _write(self, text: Text, middles: Iterable[complex]) -> bool:
        for middle in middles:
            box = text.box._replace(middle=middle)
            if self._is_free(box.grown(_GAP)):
                self.reserve(box)
                self.texts.append(text._replace(box=box))
                return True
        return False

    def _add_icon(self, shown: MapPlace, radius: float) -> Icon | None:
        icon = Icon(shown, self.spot(shown.at_cm), radius)
        box = Box.square(icon.at, 0.85 * radius)  # it is round, so its corners are empty
        if shown.place.key in self.icons or not self._is_free(box):
            return None
        self.reserve(box)
        self.icons[shown.place.key] = icon
        return icon

    def _add_dots(self, places: Iterable[MapPlace]) -> None:
        for one in places:
            self._add_icon(one, _DOT_RADIUS)

    def _add_named(self, shown: MapPlace, size: float, room: float) -> None:
        """Add an icon only if its name fits too, with room to spare."""
        icon = Icon(shown, self.spot(shown.at_cm), _ICON_RADIUS)
        if self._is_free(Box.square(icon.at, icon.radius + room)):
            text, middles = self._caption(icon, size)
            boxes = (text.box._replace(middle=one) for one in middles)
            box = next((one for one in boxes if self._is_free(one.grown(room))), None)
            if box and self._add_icon(shown, icon.radius):
                self._write(text, [box.middle])

    def _name(self, icon: Icon, size: float) -> None:
        self._write(*self._caption(icon, size))

    @staticmethod
    def _caption(icon: Icon, size: float) -> tuple[Text, list[complex]]:
        """Return an icon's name, and where it may stand: right, left, under or over it."""
        text = _text(icon.shown.place.name, Style(size, GROUPS[icon.shown.group].colour, ()))
        beside, over = (side * (1 + (icon.radius + 1) / abs(side)) for side in text.box[1:])
        return text._replace(of=icon.shown), [
            icon.at + shift for shift in (beside, -beside, -over, over)
        ]
