"""Questions about a place: where to stand, and what it is called."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.city import City
from engine.core.plane import distance_to_segment
from engine.core.structs import table
from engine.sim.position import Position
from engine.world.quarters import Street
from engine.world.region import Region
from engine.world.streets import main_streets, minor_streets
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m

_SEARCH_RADIUS_CM = 5000
_TOWARDS_THE_WALL = 0.45  # across the pavement, clear of trees and lamps
_CLEAR_OF_CORNERS_CM = 300.0
_OFFSHORE_CM = 2100.0  # from the middle of a street, which is past any pavement


class Stance(NamedTuple):
    position: Position
    heading_deg: float


class Address(NamedTuple):
    street: str
    neighbourhood: str


def _nearest_on(starts: NDArray[Any], ends: NDArray[Any]) -> int:
    spans = ends - starts
    along = -(starts * spans.conj()).real / np.maximum((spans * spans.conj()).real, 1.0)
    return int(np.argmin(np.abs(starts + spans * np.clip(along, 0.0, 1.0))))


def _clear_spot(start: complex, end: complex, spacing_cm: float) -> complex:
    """Find a spot near the origin, between two trees or lamps, or at one end of a short side."""
    gaps = int(abs(end - start) / spacing_cm + 0.5)
    margin = _CLEAR_OF_CORNERS_CM / abs(end - start)
    shares = [gap / gaps for gap in range(1, gaps)] or [margin, 1.0 - margin]
    return complex(min((start + (end - start) * share for share in shares), key=abs))


def pavement_side(city: City, point: complex) -> tuple[complex, complex] | None:
    """Return the ends of the nearest straight stretch of pavement, from a world point."""
    layout, lines = city.layout, [np.zeros((2, 0), complex)]
    for quarter in layout.quarters_in(Region.around(point, _SEARCH_RADIUS_CM)):
        sides = table(quarter.sides)
        walk = sides["kerb"] + (sides["front"] - sides["kerb"]) * _TOWARDS_THE_WALL
        blocks = table(quarter.blocks)[["first_side", "side_count", "has_kerb"]].tolist()
        for first, count, has_kerb in blocks:
            ring = walk[first : first + count] + (quarter.origin - point)
            lifts_m = sides["lift_m"][first : first + count]
            if has_kerb:  # and not up a ramp
                lines.append(
                    np.stack([ring, np.roll(ring, -1)])[:, lifts_m + np.roll(lifts_m, -1) == 0]
                )
    starts, ends = np.concatenate(lines, axis=1)
    is_long = np.abs(ends - starts) > 2 * _CLEAR_OF_CORNERS_CM
    if not is_long.any():  # rules can make streets so wide that no pavement is left
        return None
    starts, ends = starts[is_long], ends[is_long]
    index = _nearest_on(starts, ends)
    return complex(starts[index]), complex(ends[index])


def nearest_pavement(city: City, point: complex) -> Stance:
    """Return a stance on the pavement nearest a world point, looking the longer way along it."""
    layout = city.layout
    if (side := pavement_side(city, point)) is None:
        return Stance(Position.at(point, ground_height_m(layout.rules, point)), 0.0)
    spot = _clear_spot(*side, city.design.dressing.styles.furniture_spacing_cm)
    ahead = max(side[1] - spot, side[0] - spot, key=abs)
    heading_deg = round(math.degrees(math.atan2(ahead.real, ahead.imag))) % 360  # noqa: TID251
    ground_m = ground_height_m(layout.rules, point + spot)
    position = Position.at(point, ground_m + KERB_HEIGHT_M).moved(spot / 100.0)
    return Stance(position, heading_deg)


def _gap_cm(street: Street, point: complex) -> float:
    return min(distance_to_segment(point, *piece) for piece in pairwise(street.points))


def address_of(city: City, point: complex) -> Address:
    """Name the nearest street, or the river. It can be slow, so keep it off the frame thread."""
    quarters = city.layout.quarters_in(Region.around(point, 0))
    streets = [s for one in quarters for s in (*main_streets(one.outline), *minor_streets(one))]
    owners = [street for street in streets for _ in street.points[1:]]
    starts = np.array([start for street in streets for start in street.points[:-1]]) - point
    ends = np.array([end for street in streets for end in street.points[1:]]) - point
    nearest = owners[_nearest_on(starts, ends)]
    water = city.names.of_water(point) if _gap_cm(nearest, point) > _OFFSHORE_CM else None
    return Address(water or city.names.of_street(nearest), city.names.of_place(point))
