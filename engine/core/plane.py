"""Points and segments on the ground plane.

A point is a complex number, east + i north, which gives vector arithmetic in kernels and in
Python alike. Multiplying by 1j turns left. Never use `abs` or `/` on one: they are not portable.
Whole centimetres are exact in a float up to 9e10 km, so differences of world points are exact.
"""

import math

from engine.core.jit import helper

CM_PER_M = 100.0


@helper
def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


@helper
def cross(a: complex, b: complex) -> float:
    """Return the cross product, which is positive when `b` points to the left of `a`."""
    return a.real * b.imag - a.imag * b.real


@helper
def length(vector: complex) -> float:
    return math.sqrt(vector.real * vector.real + vector.imag * vector.imag)


@helper
def unit(vector: complex) -> complex:
    size = length(vector)
    return complex(vector.real / size, vector.imag / size) if size > 0.0 else 0j


@helper
def snap(point: complex) -> complex:
    """Round to whole centimetres."""
    return complex(math.floor(point.real + 0.5), math.floor(point.imag + 0.5))


@helper
def precedes(a: complex, b: complex) -> bool:
    """The order that breaks ties between points: west to east, then south to north."""
    return a.real < b.real or (a.real == b.real and a.imag < b.imag)


@helper
def clamp(value: float, low: float, high: float) -> float:
    return low if value < low else (high if value > high else value)


@helper
def left_of(point: complex, start: complex, end: complex) -> float:
    """The signed distance of a point from the line through `start` and `end`."""
    return cross(unit(end - start), point - start)


@helper
def offset_from_segment(point: complex, start: complex, end: complex) -> complex:
    """The vector to a point from the nearest place on a segment."""
    along = end - start
    squared = dot(along, along)
    share = clamp(dot(point - start, along) / squared, 0.0, 1.0) if squared > 0.0 else 0.0
    return point - start - along * share


@helper
def distance_to_segment(point: complex, start: complex, end: complex) -> float:
    return length(offset_from_segment(point, start, end))


@helper
def segments_cross(a: complex, b: complex, c: complex, d: complex) -> bool:
    """Whether ab and cd cross properly; touching is not crossing."""
    return (
        cross(b - a, c - a) * cross(b - a, d - a) < 0.0
        and cross(d - c, a - c) * cross(d - c, b - c) < 0.0
    )


@helper
def segments_within(a: complex, b: complex, c: complex, d: complex, gap: float) -> bool:
    """Whether ab and cd come closer than `gap`."""
    between = (a - c) + (b - d)
    first, second = b - a, d - c
    if abs(between.real) > abs(first.real) + abs(second.real) + 2.0 * gap:
        return False
    if abs(between.imag) > abs(first.imag) + abs(second.imag) + 2.0 * gap:
        return False
    return (
        segments_cross(a, b, c, d)
        or distance_to_segment(a, c, d) < gap
        or distance_to_segment(b, c, d) < gap
        or distance_to_segment(c, a, b) < gap
        or distance_to_segment(d, a, b) < gap
    )
