"""The floors of a building as meshes, in metres from the middle of an export."""

from collections.abc import Callable, Iterator
from typing import Any, cast

import numpy as np

from engine.core.mesh import Mesh, Part
from engine.core.plane import CM_PER_M
from engine.core.structs import table
from engine.interiors.interior import Interior

_FIRST_LEAF = 2.0  # from this on, a vertex's w marks a door's leaf, and its u and v the hinge


def _placed(part: Part, turn: complex, offset_m: complex, base_m: float) -> Part:
    rows = table(part.vertices).copy()
    points = (rows["x"] + 1j * rows["y"].astype(float)) * turn + offset_m
    rows["x"], rows["y"], rows["z"] = points.real, points.imag, rows["z"] + base_m
    normals = (rows["normal"][:, :2] - 128.0) @ np.array([1, 1j]) * turn
    rows["normal"][:, :2] = (
        (np.column_stack([normals.real, normals.imag]) + 128).round().clip(1, 255)
    )
    is_leaf = np.abs(rows["w"]) >= _FIRST_LEAF
    for name in "uvw":
        rows[name][is_leaf] = 0.0
    return Part(cast("Any", rows), part.indices)


def floors_of(
    interior: Interior, centre_cm: complex, warn: Callable[[str], None]
) -> Iterator[tuple[str, list[Mesh]]]:
    """Yield each floor's name and meshes. Its doors are shut."""
    shell = interior.shell
    offset_m = (shell.anchor_cm - centre_cm) / CM_PER_M
    for level in range(len(shell.storeys)):
        floor = interior.floor(level)
        for warning in floor.warnings:
            warn(warning)
        parts = [(part, shell.axis) for one in floor.meshes for part in (one.plain, one.pictured)]
        parts.append((floor.outside, 1))  # which is turned already
        mesh = tuple(_placed(part, turn, offset_m, shell.base_m) for part, turn in parts)
        yield f"floor_{level}", [mesh]
