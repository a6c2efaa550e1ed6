"""Vectors in space, as tuples: metres east, north and up."""

import math

from engine.core.jit import helper
from engine.core.structs import Array

Vec = tuple[float, float, float]

UP = (0.0, 0.0, 1.0)


@helper
def minus(a: Vec, b: Vec) -> Vec:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@helper
def scaled(a: Vec, factor: float) -> Vec:
    return a[0] * factor, a[1] * factor, a[2] * factor


@helper
def moved(a: Vec, heading: Vec, distance: float) -> Vec:
    return a[0] + heading[0] * distance, a[1] + heading[1] * distance, a[2] + heading[2] * distance


@helper
def dot3(a: Vec, b: Vec) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@helper
def cross3(a: Vec, b: Vec) -> Vec:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@helper
def length3(a: Vec) -> float:
    return math.sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2])


@helper
def unit3(a: Vec) -> Vec:
    size = length3(a)
    return (a[0] / size, a[1] / size, a[2] / size) if size > 0.0 else (0.0, 0.0, 0.0)


@helper
def load(numbers: Array[float], index: int) -> Vec:
    """Vector `index` of an array that holds three numbers for each."""
    return numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2]


@helper
def store(numbers: Array[float], index: int, vector: Vec) -> None:
    numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2] = vector
