"""Streets, paths and railways from junction to junction, with the height of each place on them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from game.workshop.towns import tags as read
from game.workshop.towns.blocks import usual_pavement_cm
from game.workshop.towns.extract import Line
from game.workshop.towns.shapes import Shape, line, points_of, whole
from game.workshop.towns.streets import Street
from game.workshop.towns.ways import is_path, way_of

Floats = NDArray[np.float64]
_RAILWAYS = ("rail", "light_rail", "narrow_gauge", "subway", "tram")
_TRACK_HALF_CM, _STATION_CM, _TRUE_CM = 260.0, 300.0, 10.0
_MOST_LEVEL_SHARE = 0.35  # of a street, at each of its junctions


class Mode(Enum):
    """Each has a network of its own."""

    STREET = auto()
    RAILWAY = auto()
    PATH = auto()


@dataclass(eq=False)
class Run:
    mode: Mode
    source: Street | Line
    points: list[complex]
    layer: int
    is_bridge: bool
    half_cm: float  # of its carriageway or track
    pavement_cm: float
    level_cm: tuple[float, ...] = (0.0, 0.0)  # how much of each end is in a junction
    lifts_cm: Floats | None = None  # at each station, unless it is all on the ground

    @cached_property
    def shape(self) -> Shape:
        return line(self.points)

    @cached_property
    def corners_cm(self) -> Floats:
        return np.concatenate([[0.0], np.abs(np.diff(self.points)).cumsum()])

    @cached_property
    def stations_cm(self) -> Floats:
        evenly = np.arange(_STATION_CM, self.shape.length, _STATION_CM)
        gaps_cm = np.abs(evenly[:, None] - self.corners_cm).min(axis=1)
        return np.union1d(evenly[gaps_cm > _STATION_CM / 3], self.corners_cm)

    def sloping_cm(self, along_cm: Floats) -> Floats:
        """Return how much of the way to each place may slope. Junctions are level."""
        length_cm = self.shape.length
        first_cm, last_cm = (min(one, _MOST_LEVEL_SHARE * length_cm) for one in self.level_cm)
        return np.clip(along_cm, first_cm, length_cm - last_cm) - first_cm

    def lift_at(self, along_cm: float) -> float:
        if self.lifts_cm is None:
            return 0.0
        return float(np.interp(along_cm, self.stations_cm, self.lifts_cm))

    def profile(self) -> tuple[list[complex], list[int]]:
        """Return its points with more where its slope changes, and their lifts."""
        lifts_cm = np.zeros(len(self.stations_cm)) if self.lifts_cm is None else self.lifts_cm
        side_view = shapely.LineString(np.column_stack([self.stations_cm, lifts_cm]))
        kinks_cm = shapely.get_coordinates(side_view.simplify(_TRUE_CM))[:, 0]
        places_cm = np.union1d(kinks_cm, self.corners_cm)
        points = map(whole, points_of(self.shape.interpolate(places_cm)))
        return list(points), [round(self.lift_at(one)) for one in places_cm]


def _of_street(street: Street) -> Run:
    way, half_cm, pavement_cm = street.way, street.width_cm / 2, usual_pavement_cm(street)
    if way.traffic == "none":
        half_cm, pavement_cm = 0.0, half_cm + pavement_cm
    level_cm = tuple(max(one, 0.0) for one in street.reach_cm)
    return Run(
        Mode.STREET, street, street.points, way.layer, way.is_bridge, half_cm, pavement_cm, level_cm
    )


def _mode_of(way: Line) -> Mode | None:
    if read.is_underground(way.tags):
        return None
    if way.tags.get("railway") in _RAILWAYS:
        return Mode.RAILWAY
    return Mode.PATH if is_path(way.tags) else None


def runs_of(streets: Sequence[Street], lines: Sequence[Line]) -> Iterator[Run]:
    yield from map(_of_street, streets)
    moded = [(mode, one) for one in lines if (mode := _mode_of(one))]
    uses = Counter((mode, point) for mode, one in moded for point in one.points)
    for mode, one in moded:
        way = way_of(one)
        widths_cm = (0.0, way.width_cm / 2 + 30.0) if mode == Mode.PATH else (_TRACK_HALF_CM, 0.0)
        forks = [k for k in range(1, len(one.points) - 1) if uses[mode, one.points[k]] > 1]
        for first, last in pairwise([0, *forks, len(one.points) - 1]):
            points = one.points[first : last + 1]
            points = [points[0], *(b for a, b in pairwise(points) if a != b)]
            if len(points) > 1:
                yield Run(mode, one, points, way.layer, way.is_bridge, *widths_cm)
