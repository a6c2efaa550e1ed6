"""Zones: the coarse field that says which district a place is in, and which way it faces.

Zones are the Voronoi cells of one hashed point per grid square. A smooth intensity field picks
each zone's district, so towers cluster and fade into suburbs. Each zone has a lattice of blocks,
turned by the orientation field; in a grid district, every few lattice lines are avenues.
"""

import math

from engine.core.hashing import chance, mix, mix_cell, noise, smooth_step, spread, text_key
from engine.core.jit import helper, short_kernel
from engine.core.plane import cross, dot, length, snap
from engine.core.structs import Struct
from engine.core.trig import direction
from engine.world.flow import flow_heading
from engine.world.rules import Rules

_ZONE = text_key("zone")
_INTENSITY = text_key("intensity")
_LINES = text_key("lattice lines")
# Sites stay this near the middle of their square, so the nearest is in the 3 x 3 around a point.
_SITE_JITTER = 0.3


class Zone(Struct):
    key: int
    district: int
    centre: complex
    axis: complex  # the unit vector along its blocks


@helper
def intensity_at(rules: Rules, point: complex) -> float:
    """Return how built-up a place is, from 0 to 1. The pack sets it at the origin."""
    scaled = point * (1.0 / rules.land.intensity_scale_cm)
    free = noise(mix(rules.seed, _INTENSITY), scaled)
    share = smooth_step(min(length(scaled), 1.0))
    return rules.land.origin_intensity * (1.0 - share) + free * share


@helper
def _district_weight(rules: Rules, index: int, intensity: float) -> float:
    district = rules.districts[index]
    return district.weight if district.min_intensity <= intensity <= district.max_intensity else 0.0


@helper
def _pick_district(rules: Rules, key: int, intensity: float) -> int:
    total = 0.0
    for index in range(rules.district_count):
        total += _district_weight(rules, index, intensity)
    ticket = chance(key, 2) * total
    for index in range(rules.district_count):
        ticket -= _district_weight(rules, index, intensity)
        if ticket < 0.0:
            return index
    return 0


@helper
def find_zone(rules: Rules, point: complex, zone: Zone) -> None:
    size = rules.land.zone_cm
    column, row = math.floor(point.real / size + 0.5), math.floor(point.imag / size + 0.5)
    nearest = math.inf
    for i in range(column - 1, column + 2):
        for j in range(row - 1, row + 2):
            key = mix_cell(mix(rules.seed, _ZONE), i, j)
            within = complex(spread(key, 0), spread(key, 1)) * _SITE_JITTER
            site = complex(i * size, j * size) + snap(within * size)
            if length(site - point) < nearest:
                nearest = length(site - point)
                zone.key, zone.centre = key, site
    zone.district = _pick_district(rules, zone.key, intensity_at(rules, zone.centre))
    turn = direction(spread(zone.key, 3) * rules.land.zone_turn_deg)
    is_crosswise = chance(zone.key, 4) < rules.land.crosswise_share
    zone.axis = flow_heading(rules, zone.centre, is_crosswise) * turn


@short_kernel
def locate_zone(rules: Rules, point: complex, zone: Zone) -> None:
    find_zone(rules, point, zone)


@helper
def _line_place(key: int, line: int, avenue_every: int, sway: float) -> float:
    """Return where a line of a lattice lies, in usual blocks. Avenues keep their places."""
    if line % avenue_every == 0:
        return float(line)
    draw = spread(key, line)
    return line + math.copysign(sway * math.sqrt(abs(draw)), draw)


@helper
def _respace(rules: Rules, zone: Zone, value: float, across: bool, inverse: bool) -> float:
    """Convert a count of lines to a distance in usual blocks, or back."""
    district = rules.districts[zone.district]
    block_cm = district.block_width_cm if across else district.block_length_cm
    every = district.blocks_across if across else district.blocks_along
    # Any line may become a main street, so two that sway together leave room for that.
    least_cm = max(district.clearance_cm, rules.main.width_cm + 2.0 * rules.main.pavement_cm)
    variety = district.block_variety * (district.width_variety_share if across else 1.0)
    sway = variety * (1.0 - least_cm / block_cm) / 2.0
    if sway <= 0.0:
        return value
    key, line = mix(zone.key, _LINES + int(across)), math.floor(value)
    if inverse and value < _line_place(key, line, every, sway):
        line -= 1
    elif inverse and value >= _line_place(key, line + 1, every, sway):
        line += 1
    low, high = _line_place(key, line, every, sway), _line_place(key, line + 1, every, sway)
    return line + (value - low) / (high - low) if inverse else low + (value - line) * (high - low)


@helper
def lattice_point(rules: Rules, zone: Zone, index: complex) -> complex:
    """Return the world point at (blocks along + i blocks across) on a zone's lattice."""
    district = rules.districts[zone.district]
    along_cm = _respace(rules, zone, index.real, False, False) * district.block_length_cm
    across_cm = _respace(rules, zone, index.imag, True, False) * district.block_width_cm
    return zone.centre + snap(complex(along_cm, across_cm) * zone.axis)


@helper
def even_index(rules: Rules, zone: Zone, point: complex) -> complex:
    """Return a point's place on the lattice if all blocks were alike, which is exact on avenues."""
    district = rules.districts[zone.district]
    return complex(
        dot(zone.axis, point - zone.centre) / district.block_length_cm,
        cross(zone.axis, point - zone.centre) / district.block_width_cm,
    )


@helper
def lattice_index(rules: Rules, zone: Zone, point: complex) -> complex:
    even = even_index(rules, zone, point)
    return complex(
        _respace(rules, zone, even.real, False, True), _respace(rules, zone, even.imag, True, True)
    )
