"""The loops that cars and people go round in a quarter.

Each block has its own half of the streets round it. Cars keep to that half, so they only ever turn
right: round a whole quarter on main streets, and round a block on the others. No two lanes cross,
and all in a lane go at one speed, so nothing needs to know where anything else is.
"""

import hashlib
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.hashing import key_id, mix
from engine.core.plane import CM_PER_M
from engine.core.structs import table
from engine.traffic.design import Traffic
from engine.world.layout import Quarter
from engine.world.rules import Rules

Points = NDArray[np.complex128]

_LANE_M, _NARROWEST_LANE_M = 3.25, 2.7
_MAIN_M_S, _MINOR_M_S, _WALKING_M_S = (11.5, 9.0), 5.5, (1.15, 1.45)
_CAR_ROOM_M, _PERSON_ROOM_M = 11.0, 2.5
_ACROSS_THE_PAVEMENT = (0.5, 0.78)
_NARROWEST_PAVEMENT_CM = 120
_SHARPEST_MITRE = 0.12


class Lane(NamedTuple):
    ring: Points  # in metres from the quarter's origin, and back to the first
    along_m: NDArray[np.float64]
    speed_m_s: float
    is_road: bool
    starts_m: NDArray[np.float64]  # where each one in it is when the clock reads 0
    draws: NDArray[np.float64]  # three numbers from 0 to 1 for each, that decide its looks


def _lane(key: int, ring: Points, speed_m_s: float, per_km: float, *, is_road: bool) -> Lane:
    closed = np.append(ring, ring[0]).astype(complex) / CM_PER_M
    along_m = np.append(0.0, np.abs(np.diff(closed)).cumsum())
    room_m = _CAR_ROOM_M if is_road else _PERSON_ROOM_M
    places = int(along_m[-1] / room_m)
    # One long hash, since there are too many draws to make one by one.
    drawn = hashlib.shake_128(key_id(key).encode()).digest(10 * places)
    draws = np.frombuffer(drawn, "<u2").reshape(places, 5) / 65536
    taken = (draws[:, 0] < per_km * room_m / 1000).nonzero()[0]
    starts_m = (taken + 0.3 * draws[taken, 1]) * room_m
    return Lane(closed, along_m, speed_m_s, is_road, starts_m, draws[taken, 2:])


def _inset(ring: Points, depth_cm: float) -> Points:
    ahead = np.roll(ring, -1) - ring
    ahead /= np.abs(ahead)
    behind = np.roll(ahead, 1)
    mitre = np.maximum(1.0 + (ahead * behind.conj()).real, _SHARPEST_MITRE)
    inset: Points = ring + 1j * (ahead + behind) * depth_cm / mitre
    # Beside a sharp corner, points end up beyond the next street's lane.
    starts = ring[None, :] - inset[:, None]
    lengths = np.abs(np.roll(ring, -1) - ring)
    nearest = starts + ahead * np.clip(-(starts * ahead.conj()).real, 0.0, lengths)
    return inset.compress(np.abs(nearest).min(axis=1) > 0.95 * depth_cm)


def _main_lanes(rules: Rules, traffic: Traffic, quarter: Quarter) -> Iterator[Lane]:
    half_m = rules.main.width_cm / CM_PER_M / 2
    if rules.main.canals or half_m < _NARROWEST_LANE_M or not traffic.main_cars:
        return
    ring = _outline_of(quarter)
    speeds_m_s = _MAIN_M_S if half_m >= 2 * _LANE_M else _MAIN_M_S[1:]
    for number, speed_m_s in enumerate(speeds_m_s):
        inset = _inset(ring, (number + 0.48) * min(_LANE_M, half_m) * CM_PER_M)
        if len(inset) >= 3:
            per_km = traffic.main_cars / len(speeds_m_s)
            yield _lane(mix(quarter.key, number), inset[::-1], speed_m_s, per_km, is_road=True)


def _outline_of(quarter: Quarter) -> Points:
    ring: Points = table(quarter.outline.points)["point"] - quarter.origin
    return ring


def _block_lanes(
    traffic: Traffic, quarter: Quarter, key: int, sides: NDArray[Any]
) -> Iterator[Lane]:
    centre, kerb, front = sides["centre"], sides["kerb"], sides["front"]
    # A block that meets a main street, if only at a corner, would cross that street's lanes.
    is_quiet = not (sides["is_canal"].any() or (centre[:, None] == _outline_of(quarter)).any())
    district = quarter.district
    if is_quiet and sides["half_width_cm"].min() >= _NARROWEST_LANE_M * CM_PER_M:
        ring = centre + (kerb - centre) * 0.45
        yield _lane(mix(key, 0), ring[::-1], _MINOR_M_S, traffic.cars[district], is_road=True)
    if sides["pavement_cm"].min() >= _NARROWEST_PAVEMENT_CM:
        ways = zip((1, -1), _ACROSS_THE_PAVEMENT, _WALKING_M_S, strict=True)
        for way, share, speed_m_s in ways:
            ring, per_km = (kerb + (front - kerb) * share)[::way], traffic.people[district] / 2
            yield _lane(mix(key, way), ring, speed_m_s, per_km, is_road=False)


def lanes_of(rules: Rules, traffic: Traffic, quarter: Quarter) -> list[Lane]:
    lanes, sides = list(_main_lanes(rules, traffic, quarter)), table(quarter.sides)
    blocks = table(quarter.blocks)
    for key, first, count in blocks[blocks["has_front"]][
        ["key", "first_side", "side_count"]
    ].tolist():
        lanes += _block_lanes(traffic, quarter, key, sides[first : first + count])
    return [lane for lane in lanes if len(lane.starts_m)]
