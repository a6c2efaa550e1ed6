"""Headings, and rings of points. Rings are arrays that do not repeat their first point."""

import math

import numpy as np
from numpy.typing import NDArray

from engine.core.plane import length
from engine.core.trig import direction
from engine.world.region import Region

Points = NDArray[np.complex128]


def heading_of(vector: complex) -> float:
    """Return degrees clockwise from north. Use it for bodies and words, never to lay streets."""
    return math.degrees(math.atan2(vector.real, vector.imag)) % 360.0  # noqa: TID251


def ahead_of(heading_deg: float) -> complex:
    return direction(90.0 - heading_deg)


def turn_between(from_deg: float, to_deg: float) -> float:
    """Return the turn from -180 to 180 degrees, positive to the right."""
    return (to_deg - from_deg + 180.0) % 360.0 - 180.0


def sizes(vectors: Points) -> NDArray[np.float64]:
    return np.sqrt(vectors.real * vectors.real + vectors.imag * vectors.imag)


def following(ring: Points) -> Points:
    return np.concatenate([ring[1:], ring[:1]])


def nearest_on_edges(starts: Points, ends: Points, point: complex) -> tuple[int, complex]:
    """Return which segment comes nearest a point, and where."""
    spans, offsets = ends - starts, point - starts
    along = offsets.real * spans.real + offsets.imag * spans.imag
    squared = np.maximum(spans.real * spans.real + spans.imag * spans.imag, 1e-9)
    spots = starts + spans * np.clip(along / squared, 0.0, 1.0)
    index = int(np.argmin(sizes(spots - point)))
    return index, complex(spots[index])


def nearest_on_ring(ring: Points, point: complex) -> complex:
    return nearest_on_edges(ring, following(ring), point)[1]


def encloses(ring: Points, point: complex) -> bool:
    starts, ends = ring - point, following(ring) - point
    is_left = starts.real * ends.imag - starts.imag * ends.real > 0.0
    rises = (starts.imag <= 0.0) & (ends.imag > 0.0)
    falls = (starts.imag > 0.0) & (ends.imag <= 0.0)
    return bool(np.count_nonzero((rises & is_left) | (falls & ~is_left)) % 2)


def distance_to_region(region: Region, point: complex) -> float:
    east = max(region.west - point.real, point.real - region.east, 0.0)
    north = max(region.south - point.imag, point.imag - region.north, 0.0)
    return length(complex(east, north))
