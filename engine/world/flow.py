"""The orientation field: a square grid over the whole plane, gently warped.

Its lines are where avenues would like to run, and its direction turns every district's blocks.
"""

import math

from engine.core.hashing import chance, mix, mix_cell, noise, spread, text_key
from engine.core.jit import helper
from engine.core.plane import unit
from engine.core.trig import direction
from engine.world.rules import Rules

_FLOW = text_key("flow")
_CLEARING = text_key("clearing")
_CLEARING_SHIFT = 0.2  # from the middle, as a share of the way between avenues
_PROBE_CM = 5000.0


@helper
def flow_index(rules: Rules, point: complex) -> complex:
    """Return a point's place on the warped grid. Avenues lie where either part is whole."""
    key, land = mix(rules.seed, _FLOW), rules.land
    place = point * (1.0 / land.flow_scale_cm)
    warp = complex(noise(mix(key, 1), place), noise(mix(key, 2), place + (0.5 + 0.5j)))
    warped = point + warp * (land.flow_warp * land.flow_scale_cm)
    bearing_deg = land.bearing_deg + land.bearing_range_deg * chance(key, 0)
    return warped * direction(bearing_deg) * (1.0 / land.avenue_spacing_cm)


@helper
def flow_heading(rules: Rules, point: complex, across: bool) -> complex:
    """Return the direction of one of the two families of avenues at a point."""
    here = flow_index(rules, point)
    east = flow_index(rules, point + _PROBE_CM) - here
    north = flow_index(rules, point + _PROBE_CM * 1j) - here
    slope = complex(east.imag, north.imag) if across else complex(east.real, north.real)
    return unit(slope) * 1j


@helper
def clearing_rank(rules: Rules, point: complex) -> float:
    """Return a rank from 0 to 1, below `s` on that share of each square between four avenues.

    Noise would do, but then a square of a few kilometres could be nearly full or nearly empty.
    """
    place = flow_index(rules, point)
    key = mix_cell(mix(rules.seed, _CLEARING), math.floor(place.real), math.floor(place.imag))
    place += complex(spread(key, 0), spread(key, 1)) * _CLEARING_SHIFT
    reach = 2.0 * max(abs(place.real % 1.0 - 0.5), abs(place.imag % 1.0 - 0.5))
    return reach * reach
