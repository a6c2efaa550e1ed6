"""Trigonometry from + - * / alone.

Platforms' own sine and cosine differ in the last bit, and one bit can move a street. A lint rule
keeps everything that shapes the city from calling them.
"""

import math

from engine.core.jit import helper

_SERIES_TERMS = 9  # exact to the last bit within an eighth of a turn


@helper
def direction(degrees: float) -> complex:
    """The unit vector at an angle anticlockwise from east: cos + i sin."""
    quarters = math.floor(degrees / 90.0 + 0.5)
    angle = (degrees - 90.0 * quarters) * (math.pi / 180.0)
    cosine, sine = 1.0, 1.0
    for term in range(_SERIES_TERMS, 0, -1):
        cosine = 1.0 - cosine * angle * angle / ((2 * term - 1) * (2 * term))
        sine = 1.0 - sine * angle * angle / ((2 * term) * (2 * term + 1))
    sine *= angle
    for _ in range(quarters % 4):
        cosine, sine = -sine, cosine
    return complex(cosine, sine)


@helper
def sin_deg(degrees: float) -> float:
    return direction(degrees).imag


@helper
def cos_deg(degrees: float) -> float:
    return direction(degrees).real


@helper
def tan_deg(degrees: float) -> float:
    unit = direction(degrees)
    return unit.imag / unit.real if unit.real != 0.0 else math.inf


@helper
def pseudo_angle(vector: complex) -> float:
    """A number in [0, 4) that sorts vectors as their angles do."""
    size = abs(vector.real) + abs(vector.imag)
    if size == 0.0:
        return 0.0
    return 1.0 - vector.real / size if vector.imag >= 0.0 else 3.0 + vector.real / size
