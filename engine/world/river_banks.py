"""Where rivers run. Each is a function of the distance along one bearing, so it never ends.

A point's `place` is that distance + i the distance to its left. Rivers are numbered from the one
that passes the origin, and each widens into a great lake at intervals.
"""

import math

from engine.core.hashing import chance, mix, noise, smooth_step, text_key
from engine.core.jit import helper, short_kernel
from engine.core.plane import clamp
from engine.core.structs import Array
from engine.core.trig import direction
from engine.world.rules import Rules

LEFT, RIGHT = 1, -1
FIRST_LAKE_CM = 90_000.0  # from the origin
_RIVER = text_key("river")
_WAVES_PER_MEANDER = 4.5
_WIDTH_VARIETY, _WIDTH_WAVE_CM = 0.3, 90_000.0
_SHORE_STEEPNESS, _BAYS, _BAY_DEPTH = 2.0, 4.0, 0.35
_ORIGIN_FROM_BANK_CM = -1000.0  # so that a new player stands by the water


@helper
def river_axis(rules: Rules) -> complex:
    return direction(90.0 - rules.water.bearing_deg)


@helper
def river_key(rules: Rules, river: int) -> int:
    return mix(mix(rules.seed, _RIVER), river)


@helper
def nearest_river(rules: Rules, place: complex) -> int:
    return math.floor(place.imag / rules.water.river_spacing_cm + 0.5)


@helper
def along_lake(rules: Rules, river: int, along_cm: float) -> float:
    """Return a share of a lake's length: between 0 and 1 in it, and else outside those."""
    water = rules.water
    if water.lake_spacing_cm == 0.0:
        return -1.0
    cell = math.floor((along_cm - FIRST_LAKE_CM) / water.lake_spacing_cm)
    start_cm = FIRST_LAKE_CM + cell * water.lake_spacing_cm
    if cell != 0 or river != 0:
        room_cm = (water.lake_spacing_cm - water.lake_length_cm) / 2.0
        start_cm += math.floor(room_cm * chance(mix(river_key(rules, river), 1), cell))
    return (along_cm - start_cm) / water.lake_length_cm


@helper
def _free_bank_cm(rules: Rules, river: int, along_cm: float, side: int) -> float:
    water, key = rules.water, river_key(rules, river)
    wave_cm = max(_WAVES_PER_MEANDER * water.meander_cm, 1.0)
    middle_cm = water.meander_cm * (2.0 * noise(mix(key, 2), complex(along_cm / wave_cm)) - 1.0)
    swell = noise(mix(key, 3), complex(along_cm / _WIDTH_WAVE_CM)) - 0.5
    half_cm = water.river_width_cm / 2.0 * (1.0 + _WIDTH_VARIETY * swell)
    share = along_lake(rules, river, along_cm)
    if 0.0 < share < 1.0:
        opening = smooth_step(clamp(2.0 * min(share, 1.0 - share) * _SHORE_STEEPNESS, 0.0, 1.0))
        bay = noise(mix(key, 5 + side), complex(along_cm * _BAYS / water.lake_length_cm))
        half_cm += water.lake_width_cm / 2.0 * opening * (1.0 - _BAY_DEPTH * bay)
    return middle_cm + side * half_cm


@helper
def bank_cm(rules: Rules, river: int, along_cm: float, side: int) -> float:
    """Return how far to the left the centre line of an embankment is."""
    shift_cm = river * rules.water.river_spacing_cm
    if river == 0:
        shift_cm = -_free_bank_cm(rules, 0, 0.0, LEFT) - _ORIGIN_FROM_BANK_CM
    return shift_cm + _free_bank_cm(rules, river, along_cm, side)


@helper
def inland_cm(rules: Rules, point: complex) -> float:
    """Return about how far a world point is from the nearest bank; less than 0 on the water."""
    place = point * river_axis(rules).conjugate()
    river, nearest_cm = nearest_river(rules, place), math.inf
    for step in range(-4, 5):  # a shore may run almost across the bearing
        ahead_cm = 4500.0 * step * abs(step)
        left_cm = place.imag - bank_cm(rules, river, place.real + ahead_cm, LEFT)
        gap_cm = max(left_cm, bank_cm(rules, river, place.real + ahead_cm, RIGHT) - place.imag)
        if step == 0 and gap_cm < 0.0:
            return gap_cm
        gap_cm = max(gap_cm, 0.0)
        nearest_cm = min(nearest_cm, math.sqrt(gap_cm * gap_cm + ahead_cm * ahead_cm))
    return nearest_cm


@short_kernel
def trace_bank(
    rules: Rules, river: int, side: int, along_cm: Array[float], out: Array[float]
) -> None:
    for index in range(len(along_cm)):
        out[index] = bank_cm(rules, river, along_cm[index], side)
