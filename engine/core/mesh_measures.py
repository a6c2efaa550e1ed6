"""How large a finished mesh is."""

import numpy as np
from numpy.typing import NDArray

from engine.core.mesh import Mesh, Part
from engine.core.space import Vec
from engine.core.structs import table


def points_of(part: Part) -> NDArray[np.float64]:
    return np.column_stack([table(part.vertices)[axis] for axis in "xyz"]).astype(float)


def triangle_count(mesh: Mesh) -> int:
    return sum(len(part.indices) for part in mesh) // 3


def area_m2(mesh: Mesh) -> float:
    corners = np.concatenate([points_of(part)[table(part.indices)] for part in mesh])
    a, b, c = corners.reshape(-1, 3, 3).swapaxes(0, 1)
    return float(np.sqrt(np.square(np.cross(b - a, c - a)).sum(axis=1)).sum() / 2)


def bounds_m(mesh: Mesh) -> NDArray[np.float64]:
    """The lowest corner and the highest. An empty mesh is a point at the origin."""
    points = np.concatenate([points_of(part) for part in mesh])
    return np.array([points.min(axis=0), points.max(axis=0)]) if len(points) else np.zeros((2, 3))


def size_m(mesh: Mesh) -> Vec:
    east, north, up = np.ptp(bounds_m(mesh), axis=0).tolist()
    return east, north, up
