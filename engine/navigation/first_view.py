"""Where a player starts: on a pavement, looking along it, with no post or trunk in the way."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.city import City
from engine.core.plane import CM_PER_M
from engine.core.structs import table
from engine.navigation.geometry import ahead_of
from engine.navigation.signposts import signposts_of
from engine.sim.places import Stance, nearest_pavement, pavement_side
from engine.sim.position import Position
from engine.world.fixtures import SPOT_FROM_KERB_CM
from engine.world.region import Region
from engine.world.river_banks import river_axis
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m

_STEP_M, _FURTHEST_M, _CLEAR_M, _LEAST_WALK_M = 1.0, 14.0, 16.0, 9.0
_HALF_WIDTH = 1.3  # of the view at one metre, and a little more
_CROWN_M = 1.5  # a tree that is this far behind still shows overhead
_SIDE_COST, _MOVE_COST = 2.0, 0.15
_ACROSS_CM, _TO_THE_WATER_DEG = 3000.0, 28.0


def _posts_round(city: City, point: complex) -> NDArray[Any]:
    """List where lamps, trees and signs may stand, in metres from a point."""
    spacing_cm, posts = city.design.dressing.styles.furniture_spacing_cm, []
    reach_cm = int((_FURTHEST_M + _CLEAR_M) * CM_PER_M)
    for quarter in city.layout.quarters_in(Region.around(point, reach_cm)):
        kerbs = table(quarter.sides)["kerb"] + (quarter.origin - point)
        blocks = table(quarter.blocks)[["first_side", "side_count"]].tolist()
        if quarter.mapped:
            own = table(quarter.mapped.fixtures)["point"] + (quarter.origin - point)
            posts += own[abs(own) < reach_cm].tolist()
        for first, count in () if quarter.mapped else blocks:
            ring = kerbs[first : first + count].tolist()
            for start, end in zip(ring, ring[1:] + ring[:1], strict=True):
                if abs(start) < abs(end - start) + reach_cm:
                    spots = int(abs(end - start) / spacing_cm + 0.5)
                    inwards = (end - start) * 1j * SPOT_FROM_KERB_CM / max(abs(end - start), 1.0)
                    posts += [
                        start + (end - start) * (k + 0.5) / spots + inwards for k in range(spots)
                    ]
        if city.design.traffic.has_signs:
            posts += [one.foot.world_cm - point for one in signposts_of(city, quarter)]
    return np.array([post / CM_PER_M for post in posts], complex)


def _seaward(city: City, feet: complex, way: complex) -> tuple[int, float] | None:
    """On a river's wall, return which way is downstream, and a turn from that to the water."""
    if (rivers := city.layout.rivers) is None:
        return None
    sign = 1 if (way / river_axis(city.layout.rules)).real > 0.0 else -1
    if not rivers.covers(feet):
        return None
    is_on_right, is_on_left = (
        rivers.covers(feet + way * sign * side * _ACROSS_CM) for side in (-1j, 1j)
    )
    if is_on_right == is_on_left:  # a bridge
        return None
    return sign, _TO_THE_WATER_DEG if is_on_right else -_TO_THE_WATER_DEG


def first_stance(city: City, point: complex) -> Stance:
    """Move along the nearest pavement, or turn round, until the most of it ahead is clear."""
    feet, heading_deg = nearest = nearest_pavement(city, point)
    if (side := pavement_side(city, point)) is None:
        return nearest
    posts, way = _posts_round(city, feet.world_cm), ahead_of(heading_deg)
    first_m, last_m = sorted(((point + end - feet.world_cm) / way).real / CM_PER_M for end in side)

    def worth(choice: tuple[float, int]) -> float:
        along_m, sign = choice
        seen = (posts / way - along_m) * sign
        depths_m = seen.real + _CROWN_M
        is_in_view = abs(seen.imag) < _HALF_WIDTH * depths_m
        clear_m = (abs(seen) + _SIDE_COST * abs(seen.imag))[is_in_view].min(initial=_CLEAR_M)
        walk_m = last_m - along_m if sign > 0 else along_m - first_m
        return float(clear_m + min(walk_m, _LEAST_WALK_M) - _MOVE_COST * abs(along_m) + 0.1 * sign)

    steps_m = np.arange(-_FURTHEST_M, _FURTHEST_M + _STEP_M, _STEP_M).tolist()
    places_m = [one for one in steps_m if first_m + _STEP_M < one < last_m - _STEP_M] or [0.0]
    signs, turn_deg = [1, -1], 0.0
    if seaward := _seaward(city, feet.world_cm, way):
        signs, turn_deg = [seaward[0]], seaward[1]
    along_m, sign = max(((one, sign) for one in places_m for sign in signs), key=worth)
    at = feet.moved(way * along_m).world_cm
    height_m = ground_height_m(city.layout.rules, at) + KERB_HEIGHT_M
    return Stance(Position.at(at, height_m), (heading_deg + 90 - 90 * sign + turn_deg) % 360)
