"""The operators and functions of numbers, from + - * / alone so that every platform agrees.

A result that does not exist is infinite, which the machine refuses.
"""

import math

from engine.core.jit import helper
from engine.core.trig import direction, tan_deg
from engine.grammar.program import LARGEST_NUMBER, Maths

_LN_2 = 0.6931471805599453
_SERIES_TERMS = 20


@helper
def _whole_power(x: float, count: int) -> float:
    result, left = 1.0, abs(count)
    while left > 0:
        result, x, left = result * x if left & 1 else result, x * x, left >> 1
    if count >= 0:
        return result
    return 1.0 / result if result != 0.0 else math.inf


@helper
def _exp(x: float) -> float:
    doublings = math.floor(x / _LN_2 + 0.5)
    rest, total = x - doublings * _LN_2, 1.0
    for term in range(_SERIES_TERMS, 0, -1):
        total = 1.0 + total * rest / term
    return total * _whole_power(2.0, doublings)


@helper
def _odd_series(x: float, sign: float) -> float:
    """x + x³/3 + x⁵/5..., with `sign` on every other term."""
    total = 0.0
    for term in range(_SERIES_TERMS, -1, -1):
        total = 1.0 / (2 * term + 1) + sign * total * x * x
    return total * x


@helper
def _ln(x: float) -> float:
    if x <= 0.0:
        return math.inf
    doublings = 0
    while not 0.7 < x <= 1.4:
        x, doublings = (x / 2.0, doublings + 1) if x > 1.0 else (x * 2.0, doublings - 1)
    return doublings * _LN_2 + 2.0 * _odd_series((x - 1.0) / (x + 1.0), 1.0)


@helper
def _pow(x: float, y: float) -> float:
    if y == math.floor(y):
        return _whole_power(x, int(y))
    if x <= 0.0:
        return 0.0 if x == 0.0 and y > 0.0 else math.inf
    return _exp(y * _ln(x))


@helper
def atan2_deg(y: float, x: float) -> float:
    size = math.sqrt(x * x + y * y)
    if size == 0.0:
        return 0.0
    half = abs(y) / (size + abs(x))  # the tangent of half the angle from the nearer end of x
    eighth = half / (1.0 + math.sqrt(1.0 + half * half))
    eighth /= 1.0 + math.sqrt(1.0 + eighth * eighth)
    angle = math.floor(8.0 * _odd_series(eighth, -1.0) * (180.0 / math.pi) * 1e11 + 0.5) / 1e11
    angle = angle if x >= 0.0 else 180.0 - angle
    return angle if y >= 0.0 else -angle


@helper
def unary(function: int, x: float) -> float:  # noqa: PLR0911 - a jump table
    if function == Maths.NEGATE:
        return -x
    if function == Maths.NOT:
        return 1.0 if x == 0.0 else 0.0
    if function == Maths.ABS:
        return abs(x)
    if function == Maths.CEIL:
        return float(math.ceil(x))
    if function <= Maths.RINT:
        return float(math.floor(x if function == Maths.FLOOR else x + 0.5))
    if function == Maths.SQRT:
        return math.sqrt(x) if x >= 0.0 else math.inf
    if function == Maths.TAN:
        return tan_deg(x)
    if function >= Maths.EXP:
        return _exp(x) if function == Maths.EXP else _ln(x)
    return direction(x).imag if function == Maths.SIN else direction(x).real


@helper
def binary(function: int, x: float, y: float) -> float:  # noqa: PLR0911 - a jump table
    if function <= Maths.GREATER:
        return 1.0 if (x < y if function == Maths.LESS else x > y) else 0.0
    if function == Maths.ADD:
        return x + y
    if function == Maths.SUBTRACT:
        return x - y
    if function == Maths.MULTIPLY:
        return x * y
    if function >= Maths.MIN:
        return min(x, y) if function == Maths.MIN else max(x, y)
    if function >= Maths.POW:
        return _pow(x, y) if function == Maths.POW else atan2_deg(x, y)
    if abs(x) >= abs(y) * LARGEST_NUMBER:
        return math.inf
    return x / y if function == Maths.DIVIDE else x - y * int(x / y)
