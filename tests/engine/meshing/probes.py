"""What a vertical line meets in a tile's triangles, by brute force."""

import numpy as np

from engine.core.mesh import Pass
from engine.core.structs import table
from engine.meshing.tiles import TileKey


def corners_of(tile, passes=tuple(Pass)):
    parts = (tile.mesh[one] for one in passes)
    return np.concatenate([table(one.vertices)[table(one.indices)].reshape(-1, 3) for one in parts])


def flat(corners):
    return corners["x"].astype(float) + 1j * corners["y"]


def area_of(corners):
    a, b, c = np.stack([corners[axis] for axis in "xyz"], -1).astype(float).transpose(1, 0, 2)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def floors(corners, point_m):
    """The heights of the triangles that face up over a point of the tile, lowest first."""
    offsets = flat(corners) - point_m
    weights = (np.roll(offsets, -1, 1).conj() * np.roll(offsets, -2, 1)).imag
    is_over = (weights >= -1e-6).all(axis=1) & (weights.sum(axis=1) > 1e-4)
    return np.sort((weights * corners["z"])[is_over].sum(axis=1) / weights[is_over].sum(axis=1))


def floors_at(city, point, level=0, passes=tuple(Pass)):
    key = TileKey.at(level, point)
    return floors(corners_of(city.mesher.tile(key), passes), (point - key.origin) / 100)
