"""Small meshes that are drawn many times: trees, cars and people."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class InstancedMesh(NamedTuple):
    columns: dict[str, Floats]  # a row for each vertex, under the name that its shader knows
    triangles: NDArray[np.int64]


def shape(
    points: Floats, normals: Floats, triangles: NDArray[np.int64], **rest: object
) -> InstancedMesh:
    """Make a shape. Each of the `rest` is a row for each vertex, or one row for all."""
    rows = {name: np.atleast_2d(np.asarray(row, float)) for name, row in rest.items()}
    spread = {name: np.broadcast_to(row, (len(points), row.shape[1])) for name, row in rows.items()}
    return InstancedMesh({"vertex": points, "facing": normals, **spread}, triangles)


def joined(shapes: Sequence[InstancedMesh]) -> InstancedMesh:
    firsts = np.cumsum([0, *(len(one.columns["vertex"]) for one in shapes)])
    return InstancedMesh(
        {name: np.concatenate([one.columns[name] for one in shapes]) for name in shapes[0].columns},
        np.concatenate([one.triangles + first for one, first in zip(shapes, firsts, strict=False)]),
    )


def units(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.sqrt((vectors**2).sum(axis=-1, keepdims=True) + 1e-18))


def tube_triangles(rings: int, sides: int) -> NDArray[np.int64]:
    """Join rings into a tube. Each ring runs anticlockwise, seen from the next."""
    here = np.arange((rings - 1) * sides)
    beside = here - here % sides + (here + 1) % sides
    corners = here, beside, beside + sides, here, beside + sides, here + sides
    return np.column_stack(corners).reshape(-1, 3)
