"""A real town as a reserve: a ring road, and an index of the sheets within it."""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import engine.world.town_records as records
from engine.world.borders import Course, Port, courses_along
from engine.world.outlines import OutlinePoint
from engine.world.polygons import holds
from engine.world.quarters import Outline, Quarter
from engine.world.region import Region
from engine.world.towns.sheets import DECODER, Sheet, quarter_of

TOWN_INDEX = -2


class StoredSheet(NamedTuple):
    bounds: Region
    packed: bytes  # its checked text, through zlib: a tenth of the size of its records
    place_kinds: frozenset[str] = frozenset()
    looks: frozenset[str] = frozenset()  # the texts that describe its buildings
    signs: frozenset[str] = frozenset()  # the names of the places in them


def _touching(boxes: NDArray[np.int64], region: Region) -> list[int]:
    is_touching = (boxes[:, :2] <= region[2:]) & (boxes[:, 2:] >= region[:2])
    return [*np.flatnonzero(is_touching.all(axis=1)).tolist()]


@dataclass(frozen=True, eq=False)
class Town:
    name: str
    credit: str
    origin: tuple[float, float]  # the latitude and longitude of 0,0
    district: int  # whose materials and rules dress it
    border: records.Border
    sheets: Sequence[StoredSheet]
    digest: str

    @cached_property
    def ring(self) -> list[complex]:
        return records.points_in(self.border.points)

    @cached_property
    def bounds(self) -> Region:
        return Region.bounding(self.ring)

    @cached_property
    def place_kinds(self) -> list[str]:
        return sorted({kind for one in self.sheets for kind in one.place_kinds})

    @cached_property
    def words(self) -> list[str]:
        """List the texts that rules may ask for, with those that matter most first."""
        looks = sorted({text for one in self.sheets for text in one.looks})
        return [*looks, *dict.fromkeys(text for one in self.sheets for text in sorted(one.signs))]

    def border_in(self, region: Region) -> Iterator[Course]:
        return map(self._courses.__getitem__, _touching(self._course_boxes, region))

    def covers(self, point: complex) -> bool:
        is_near = self.bounds.touches(Region.around(point, 0))
        return is_near and bool(holds(self.ring, np.array([point]))[0])

    def outlines_in(self, region: Region) -> Iterator[Outline]:
        return map(self._outlines.__getitem__, _touching(self._sheet_boxes, region))

    def quarter(self, outline: Outline) -> Quarter | None:
        if outline.index != TOWN_INDEX:
            return None
        return quarter_of(self.sheet(outline.owner[0]), outline, self.district)

    def sheet(self, number: int) -> Sheet:
        return Sheet.of(DECODER.decode_lines(zlib.decompress(self.sheets[number].packed)))

    @cached_property
    def _courses(self) -> list[Course]:
        marked = set(self.border.marked)
        ports = [Port(one, number in marked) for number, one in enumerate(self.ring)]
        return courses_along([ports[0], *ports[::-1]])

    @cached_property
    def _course_boxes(self) -> NDArray[np.int64]:
        return np.array([Region.bounding(one.points) for one in self._courses])

    @cached_property
    def _sheet_boxes(self) -> NDArray[np.int64]:
        return np.array([one.bounds for one in self.sheets]).reshape(-1, 4)

    @cached_property
    def _outlines(self) -> list[Outline]:
        return [
            Outline((number, 0), TOWN_INDEX, one.bounds, OutlinePoint.rows(0))
            for number, one in enumerate(self.sheets)
        ]
