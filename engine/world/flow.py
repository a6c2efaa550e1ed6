"""The orientation field: a square grid over the whole plane, gently warped.

Its lines are where avenues would like to run, and its direction turns every district's blocks.
"""

from engine.core.hashing import chance, mix, noise, text_key
from engine.core.jit import helper
from engine.core.plane import unit
from engine.core.trig import direction
from engine.world.rules import Rules

_FLOW = text_key("flow")
_PROBE_CM = 5000.0


@helper
def flow_index(rules: Rules, point: complex) -> complex:
    """A point's place on the warped grid. Avenues lie where either part is a whole number."""
    key, land = mix(rules.seed, _FLOW), rules.land
    place = point * (1.0 / land.flow_scale_cm)
    warp = complex(noise(mix(key, 1), place), noise(mix(key, 2), place + (0.5 + 0.5j)))
    warped = point + warp * (land.flow_warp * land.flow_scale_cm)
    return warped * direction(90.0 * chance(key, 0)) * (1.0 / land.avenue_spacing_cm)


@helper
def flow_heading(rules: Rules, point: complex, across: bool) -> complex:
    """The way that one of the two families of avenues runs at a point."""
    here = flow_index(rules, point)
    east = flow_index(rules, point + _PROBE_CM) - here
    north = flow_index(rules, point + _PROBE_CM * 1j) - here
    slope = complex(east.imag, north.imag) if across else complex(east.real, north.real)
    return unit(slope) * 1j
