"""Where rivers run. Each is a function of the distance along one bearing, so it never ends.

A point's `place` is that distance + i the distance to its left. Rivers are numbered from the one
that passes the origin, and each widens into a great lake at intervals.
"""

import math

from engine.core.hashing import chance, mix, noise, smooth_step, text_key
from engine.core.jit import helper, short_kernel
from engine.core.plane import clamp, distance_to_segment
from engine.core.structs import Array
from engine.core.trig import direction
from engine.world.rules import Rules

LEFT, RIGHT = 1, -1
FIRST_LAKE_CM = 24_000.0  # from the origin
_RIVER = text_key("river")
_WAVES_PER_MEANDER, _SHORTEST_WAVE_CM = 4.5, 100_000.0
_WIDTH_VARIETY, _WIDTH_WAVE_CM = 0.3, 90_000.0
_SHORE_STEEPNESS, _BAYS, _BAY_DEPTH = 2.0, 4.0, 0.35
_ORIGIN_FROM_BANK_CM = 1000.0  # towards the water, so that a new player stands by it
_SAMPLES, _SAMPLE_CM = 5, 2000.0  # each way along a bank, at growing steps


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
def _free_banks_cm(rules: Rules, river: int, along_cm: float) -> tuple[float, float]:
    """Return the right bank and the left, from the river's own straight line."""
    water, key = rules.water, river_key(rules, river)
    wave_cm = max(_WAVES_PER_MEANDER * water.meander_cm, _SHORTEST_WAVE_CM)
    middle_cm = water.meander_cm * (2.0 * noise(mix(key, 2), complex(along_cm / wave_cm)) - 1.0)
    swell = noise(mix(key, 3), complex(along_cm / _WIDTH_WAVE_CM)) - 0.5
    right_cm = left_cm = water.river_width_cm / 2.0 * (1.0 + _WIDTH_VARIETY * swell)
    share = along_lake(rules, river, along_cm)
    if 0.0 < share < 1.0:
        opening = smooth_step(clamp(2.0 * min(share, 1.0 - share) * _SHORE_STEEPNESS, 0.0, 1.0))
        half_cm = water.lake_width_cm / 2.0 * opening
        bay = complex(along_cm * _BAYS / water.lake_length_cm)
        right_cm += half_cm * (1.0 - _BAY_DEPTH * noise(mix(key, 4), bay))
        left_cm += half_cm * (1.0 - _BAY_DEPTH * noise(mix(key, 6), bay))
    return middle_cm - right_cm, middle_cm + left_cm


@helper
def _line_cm(rules: Rules, river: int) -> float:
    if river == 0:
        return _ORIGIN_FROM_BANK_CM - _free_banks_cm(rules, 0, 0.0)[1]
    return river * rules.water.river_spacing_cm


@helper
def bank_cm(rules: Rules, river: int, along_cm: float, side: int) -> float:
    """Return how far to the left the centre line of an embankment is."""
    right_cm, left_cm = _free_banks_cm(rules, river, along_cm)
    return _line_cm(rules, river) + (left_cm if side == LEFT else right_cm)


@helper
def inland_cm(rules: Rules, point: complex) -> float:
    """Return about how far a world point is from the nearest bank; 0 on the water."""
    place = point * river_axis(rules).conjugate()
    river, nearest_cm = nearest_river(rules, place), math.inf
    aside_cm = place.imag - _line_cm(rules, river)
    right_cm, left_cm = _free_banks_cm(rules, river, place.real)
    if right_cm <= aside_cm <= left_cm:
        return 0.0
    is_left = aside_cm > left_cm
    for way in (-1.0, 1.0):  # a shore may run almost across the bearing
        before = complex(0.0, left_cm if is_left else right_cm)
        for step in range(1, _SAMPLES + 1):
            ahead_cm = way * _SAMPLE_CM * step * (step + 1)
            banks_cm = _free_banks_cm(rules, river, place.real + ahead_cm)
            here = complex(ahead_cm, banks_cm[1] if is_left else banks_cm[0])
            nearest_cm = min(nearest_cm, distance_to_segment(aside_cm * 1j, before, here))
            before = here
    return nearest_cm


@short_kernel
def trace_bank(
    rules: Rules, river: int, side: int, along_cm: Array[float], out: Array[float]
) -> None:
    for index in range(len(along_cm)):
        out[index] = bank_cm(rules, river, along_cm[index], side)
