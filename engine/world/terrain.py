"""The height of the land: the one function that streets, lots, collision and routes all ask.

Hills rise out of level valleys. Only the valleys hold water, so all water has one level.
"""

import math

from engine.core.hashing import mix, noise, smooth_step, text_key
from engine.core.jit import helper, kernel, short_kernel
from engine.core.plane import CM_PER_M, clamp
from engine.core.slopes import FACET_M, MAX_NODES, Slopes, between_nodes
from engine.core.structs import Array
from engine.world.river_banks import inland_cm
from engine.world.rules import Rules
from engine.world.zones import intensity_at

KERB_HEIGHT_M = 0.14
WATER_DEPTH_M = 1.3  # how far the surface is below the valleys
_FACET_CM = FACET_M * CM_PER_M
_HILLS, _KNOLLS = text_key("hills"), text_key("knolls")
_KNOLL_SIZE, _KNOLL_SHARE = 0.45, 0.28
_VALLEY, _SUMMIT = 0.5, 0.92  # values of the noise
_LOWERED_IN_CENTRES = 0.55
_LEVEL_CM = 1.5 * _FACET_CM
_HILLSIDE_VARIETY = 0.6
_BROW = 0.6  # the share of a hillside's width after which it levels off


@helper
def _past_level_land(gap_cm: float, width_cm: float) -> float:
    """Return a share that rises from 0, beyond any facet that touches what must be level."""
    return smooth_step(clamp((gap_cm - _LEVEL_CM) / width_cm, 0.0, 1.0))


@helper
def _up_hillside(gap_cm: float, width_cm: float) -> float:
    """Return a share that rises evenly from the first, so that a hillside shows from its river."""
    share, slope = clamp((gap_cm - _LEVEL_CM) / width_cm, 0.0, 1.0), 2.0 / (1.0 + _BROW)
    if share < _BROW:
        return slope * share
    return 1.0 - slope * (1.0 - share) * (1.0 - share) / (2.0 * (1.0 - _BROW))


@helper
def _rise_m(rules: Rules, i: int, j: int) -> float:
    """Return the height of a node of the grid above the valleys."""
    has_rivers = rules.water.river_spacing_cm > 0.0
    if rules.land.relief_cm == 0.0 and not has_rivers:
        return 0.0
    point = complex(i * _FACET_CM, j * _FACET_CM)
    scaled = point * (1.0 / rules.land.hill_cm)
    hills = noise(mix(rules.seed, _HILLS), scaled) * (1.0 - _KNOLL_SHARE)
    hills += noise(mix(rules.seed, _KNOLLS), scaled * (1.0 / _KNOLL_SIZE)) * _KNOLL_SHARE
    share = smooth_step(clamp((hills - _VALLEY) / (_SUMMIT - _VALLEY), 0.0, 1.0))
    share *= 1.0 - _LOWERED_IN_CENTRES * intensity_at(rules, point)
    rise_cm = rules.land.relief_cm * share
    if has_rivers:
        rise_cm += rules.water.hillside_cm * (1.0 - _HILLSIDE_VARIETY * (1.0 - hills))
        rise_cm *= _up_hillside(inland_cm(rules, point), rules.water.hillside_width_cm)
    if rules.clearing.is_there:
        low, high = rules.clearing.low - point, point - rules.clearing.high
        gap_cm = max(low.real, low.imag, high.real, high.imag)
        rise_cm *= _past_level_land(gap_cm, rules.land.hill_cm / 2.0)
    return math.floor(rise_cm / 10.0) / 10.0


@helper
def valley_level_m(rules: Rules) -> float:
    return rules.land.ground_level_cm / CM_PER_M


@helper
def land_height_m(rules: Rules, point: complex) -> float:
    i, j = math.floor(point.real / _FACET_CM), math.floor(point.imag / _FACET_CM)
    within = (point - complex(i * _FACET_CM, j * _FACET_CM)) * (1.0 / _FACET_CM)
    south = _rise_m(rules, i, j), _rise_m(rules, i + 1, j)
    north = _rise_m(rules, i, j + 1), _rise_m(rules, i + 1, j + 1)
    return valley_level_m(rules) + between_nodes(within, (south[0], south[1], north[0], north[1]))


@short_kernel
def ground_height_m(rules: Rules, point: complex) -> float:
    return land_height_m(rules, point)


@kernel
def ground_heights_m(rules: Rules, points: Array[complex], out: Array[float]) -> None:
    for index in range(len(points)):
        out[index] = land_height_m(rules, points[index])


@helper
def is_valley(rules: Rules, point: complex, reach_cm: float) -> bool:
    """Return whether all the land round a world point is level."""
    low, high = point - reach_cm * (1 + 1j), point + reach_cm * (1 + 1j)
    for i in range(math.floor(low.real / _FACET_CM), math.ceil(high.real / _FACET_CM) + 1):
        for j in range(math.floor(low.imag / _FACET_CM), math.ceil(high.imag / _FACET_CM) + 1):
            if _rise_m(rules, i, j) > 0.0:
                return False
    return True


@short_kernel
def survey_slopes(rules: Rules, low: complex, high: complex, origin: complex, out: Slopes) -> None:
    """Sample the land under a box of world points, for a mesh in metres from `origin`."""
    west, south = math.floor(low.real / _FACET_CM), math.floor(low.imag / _FACET_CM)
    out.corner = (complex(west * _FACET_CM, south * _FACET_CM) - origin) * (1.0 / CM_PER_M)
    out.across = min(math.ceil(high.real / _FACET_CM) - west, MAX_NODES - 1)
    out.up = min(math.ceil(high.imag / _FACET_CM) - south, MAX_NODES - 1)
    for i in range(out.across + 1):
        for j in range(out.up + 1):
            rise_m = _rise_m(rules, west + i, south + j)
            out.heights[i * MAX_NODES + j] = valley_level_m(rules) + rise_m
