"""Systems of coordinates: three axes and an origin."""

from engine.core.jit import helper
from engine.core.space import Vec, dot3, load, moved, scaled, store
from engine.core.structs import Array
from engine.core.trig import direction
from engine.grammar.program import System
from engine.grammar.solids.geometry import ZERO
from engine.grammar.solids.shapes import Shape

Frame = tuple[Vec, Vec, Vec, Vec]

# CGA's world has y up and z south. Its origin is the lot's anchor, since the city has no end.
WORLD = ((1.0, 0.0, 0.0), (0.0, 0.0, 1.0), (0.0, -1.0, 0.0), ZERO)


@helper
def load_frame(numbers: Array[float]) -> Frame:
    return load(numbers, 0), load(numbers, 1), load(numbers, 2), load(numbers, 3)


@helper
def store_frame(numbers: Array[float], frame: Frame) -> None:
    for k in range(4):
        store(numbers, k, frame[k])


@helper
def frame_of(system: int, shape: Shape, lot: Shape) -> Frame:
    if system == System.SCOPE:
        return load_frame(shape.scope)
    if system == System.WORLD:
        return WORLD
    return load_frame(shape.pivot if system == System.PIVOT else lot.pivot)


@helper
def into(frame: Frame, vector: Vec) -> Vec:
    return dot3(vector, frame[0]), dot3(vector, frame[1]), dot3(vector, frame[2])


@helper
def out_of(frame: Frame, local: Vec) -> Vec:
    return moved(moved(scaled(frame[0], local[0]), frame[1], local[1]), frame[2], local[2])


@helper
def _turned(a: float, b: float, by: complex) -> tuple[float, float]:
    return a * by.real - b * by.imag, a * by.imag + b * by.real


@helper
def _turned_axis(axis: Vec, about: Frame, turns: tuple[complex, complex, complex]) -> Vec:
    x, y, z = into(about, axis)
    y, z = _turned(y, z, turns[0])
    z, x = _turned(z, x, turns[1])
    x, y = _turned(x, y, turns[2])
    return out_of(about, (x, y, z))


@helper
def turned_frame(frame: Frame, about: Frame, degrees: Vec) -> Frame:
    """Turn a frame about x first, then y, then z. The origin stays."""
    turns = direction(degrees[0]), direction(degrees[1]), direction(degrees[2])
    x, y = _turned_axis(frame[0], about, turns), _turned_axis(frame[1], about, turns)
    return x, y, _turned_axis(frame[2], about, turns), frame[3]
