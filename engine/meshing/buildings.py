"""One building within a tile: what it is known by, and which vertices are its walls.

Its anchor is a world point, in whole centimetres, and is the same at every level of detail.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.core.mesh import Pass
from engine.core.plane import CM_PER_M
from engine.core.structs import table
from engine.meshing.tiles import Tile

BUILDING_PASSES = (Pass.FACADE, Pass.PLAIN, Pass.PICTURE)
_LEVEL_NORMAL, _MOST_SLOPE = 128, 12  # the upward part of a wall's normal, as stored
_ABOVE_THE_DOORS_M = 5.0

Rows = NDArray[np.intp]


def anchors_of(tile: Tile) -> list[complex]:
    x_cm, y_cm = np.rint(tile.buildings[:, :2] * CM_PER_M).T
    anchors: list[complex] = (x_cm + 1j * y_cm + tile.key.origin).tolist()
    return anchors


def building_with(tile: Tile, draw_pass: int, vertex: int) -> complex | None:
    if draw_pass not in (*BUILDING_PASSES, Pass.GLASS):
        return None
    starts, ends = tile.building_vertices[:, :, draw_pass].T
    rows = ((starts <= vertex) & (vertex < ends)).nonzero()[0]
    return anchors_of(tile)[rows[0]] if len(rows) else None


def _tints(vertices: NDArray[Any]) -> NDArray[np.uint32]:
    return np.ascontiguousarray(vertices["colour"]).view(np.uint32).ravel()


def _is_upright(vertices: NDArray[Any]) -> NDArray[np.bool_]:
    return np.asarray(np.abs(vertices["normal"][:, 2].astype(int) - _LEVEL_NORMAL) <= _MOST_SLOPE)


def _wall_pass(uprights: list[NDArray[Any]]) -> Pass:
    """An image counts as a wall with windows, unless it is a mere sign or door on a plain wall."""
    if len(uprights[Pass.FACADE]):
        return Pass.FACADE
    plain_m, pictures_m = (
        np.ptp(uprights[one]["z"]) if len(uprights[one]) else 0.0
        for one in (Pass.PLAIN, Pass.PICTURE)
    )
    return Pass.PICTURE if pictures_m > plain_m / 2 else Pass.PLAIN


def wall_vertices(tile: Tile, building: int) -> list[Rows]:
    """Return a building's wall vertices for each of `BUILDING_PASSES`.

    Rules do not say what is a wall. So it is whatever has the colour of a wall with windows that
    reaches above the doors, or in a building with no windows, of its highest upright face.
    """
    starts, ends = tile.building_vertices[building, :, : len(BUILDING_PASSES)]
    parts = [table(tile.mesh[one].vertices)[starts[one] : ends[one]] for one in BUILDING_PASSES]
    uprights = [part[_is_upright(part)] for part in parts]
    wall_pass = _wall_pass(uprights)
    walls, has_windows = uprights[wall_pass], wall_pass != Pass.PLAIN
    if not len(walls):
        return [np.zeros(0, np.intp) for _ in parts]
    level_m = walls["z"].max()
    if has_windows:
        level_m = min(level_m, walls["z"].min() + _ABOVE_THE_DOORS_M)
    tints = np.unique(_tints(walls)[walls["z"] >= level_m])
    return [
        (_tints(part)[:, None] == tints).any(axis=1).nonzero()[0] + start
        for part, start in zip(parts, starts, strict=True)
    ]
