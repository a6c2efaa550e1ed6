"""Questions about a place: where to stand, and what it is called."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.city import City
from engine.core.structs import table
from engine.sim.position import Position
from engine.world.layout import Layout
from engine.world.region import Region
from engine.world.streets import main_streets, minor_streets
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m

_SEARCH_RADIUS_CM = 5000
_TOWARDS_THE_WALL = 0.45  # across the pavement, clear of trees and lamps
_CLEAR_OF_CORNERS_CM = 300.0


class Stance(NamedTuple):
    position: Position
    heading_deg: float


class Address(NamedTuple):
    street: str
    neighbourhood: str


def _nearest_on(starts: NDArray[Any], ends: NDArray[Any], margin_cm: float) -> tuple[int, complex]:
    """Which segment is nearest the origin, and its nearest point that is not near an end."""
    spans = ends - starts
    sizes = np.maximum(np.sqrt(spans.real**2 + spans.imag**2), 1.0)
    along = -(starts.real * spans.real + starts.imag * spans.imag) / sizes
    margin = np.minimum(margin_cm, sizes / 2)
    points = starts + spans * (np.clip(along, margin, sizes - margin) / sizes)
    index = int(np.argmin(points.real**2 + points.imag**2))
    return index, complex(points[index])


def nearest_pavement(layout: Layout, point: complex) -> Stance:
    """A spot on the pavement nearest a world point, looking down the longer way along it."""
    lines = []
    for quarter in layout.quarters_in(Region.around(point, _SEARCH_RADIUS_CM)):
        sides = table(quarter.sides)
        walk = sides["kerb"] + (sides["front"] - sides["kerb"]) * _TOWARDS_THE_WALL
        blocks = table(quarter.blocks)[["first_side", "side_count", "has_kerb"]].tolist()
        for first, count, has_kerb in blocks:
            ring = walk[first : first + count] + (quarter.origin - point)
            if has_kerb:
                lines.append(np.stack([ring, np.roll(ring, -1)]))
    ground_m = float(ground_height_m(layout.rules, point))
    if not lines:  # rules can make streets so wide that no pavement is left
        return Stance(Position.at(point, ground_m), 0.0)
    starts, ends = np.concatenate(lines, axis=1)
    is_long = np.abs(ends - starts) > 2 * _CLEAR_OF_CORNERS_CM
    starts, ends = starts[is_long], ends[is_long]
    index, spot = _nearest_on(starts, ends, _CLEAR_OF_CORNERS_CM)
    ahead = max(ends[index] - spot, starts[index] - spot, key=abs)
    heading_deg = round(math.degrees(math.atan2(ahead.real, ahead.imag))) % 360  # noqa: TID251
    position = Position.at(point, ground_m + KERB_HEIGHT_M).moved(spot / 100.0)
    return Stance(position, heading_deg)


def address_of(city: City, point: complex) -> Address:
    """The nearest street. The first question in an area is slow: keep it off the frame thread."""
    quarters = city.layout.quarters_in(Region.around(point, 0))
    streets = [s for one in quarters for s in (*main_streets(one.outline), *minor_streets(one))]
    owners = [street for street in streets for _ in street.points[1:]]
    starts = np.array([start for street in streets for start in street.points[:-1]]) - point
    ends = np.array([end for street in streets for end in street.points[1:]]) - point
    nearest = owners[_nearest_on(starts, ends, 0.0)[0]]
    return Address(city.names.of_street(nearest), city.names.of_place(point))
