"""Draw calls for copies of shapes: one for each shape, or one for all of them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from panda3d.core import (
    Geom,
    GeomEnums,
    GeomNode,
    GeomVertexArrayFormat,
    GeomVertexFormat,
    NodePath,
    Texture,
)

from engine.core.shapes import InstancedMesh
from engine.render.geoms import triangles, vertex_data
from engine.render.shading import glass_state
from engine.render.shadows import SHADOW_CAMERA

_RUN = 48  # corners; a shape wastes half of this many


def _geom(shape: InstancedMesh) -> Geom:
    layout = GeomVertexArrayFormat()
    for name, rows in shape.columns.items():
        kind = Geom.C_point if name == "vertex" else Geom.C_other
        layout.add_column(name, rows.shape[1], Geom.NT_float32, kind)
    vertices = np.ascontiguousarray(np.hstack(list(shape.columns.values())), np.float32)
    data = vertex_data(vertices, GeomVertexFormat.register_format(layout))
    return triangles(data, shape.triangles.astype(np.uint32).ravel())


class _Buffer:
    """A shader reads this as vectors of four numbers."""

    def __init__(self, path: NodePath, name: str) -> None:
        self._texture, self._room = Texture(name), 0
        path.set_shader_input(name, self._texture)

    def set(self, rows: NDArray[np.float32], *, may_grow: bool = True) -> None:
        if rows.size > self._room:
            self._room = (1 + may_grow) * rows.size
            kind = Texture.T_float, Texture.F_rgba32, GeomEnums.UH_dynamic
            self._texture.setup_buffer_texture(self._room // 4, *kind)
        if rows.size:
            memoryview(self._texture.modify_ram_image())[: rows.nbytes] = rows.tobytes()


class Batch:
    """The copies of one shape. A clear one is seen from both sides, and casts no shadow."""

    def __init__(self, parent: NodePath, shape: InstancedMesh, *, is_clear: bool = False) -> None:
        self._count, self._triangles = 0, len(shape.triangles)
        self.path = parent.attach_new_node(GeomNode("copies"))
        if is_clear:
            self.path.node().add_geom(_geom(shape), glass_state())
            self.path.set_two_sided(True)
            self.path.hide(SHADOW_CAMERA)
        else:
            self.path.node().add_geom(_geom(shape))
        self._rows = _Buffer(self.path, "copies")
        self.path.stash()

    @property
    def triangle_count(self) -> int:
        return self._count * self._triangles

    def set(self, rows: NDArray[np.float32]) -> None:
        self._rows.set(rows)
        self._repeat(len(rows))

    def _repeat(self, count: int) -> None:
        if count != self._count:
            if not (count and self._count):
                self.path.unstash() if count else self.path.stash()
            self._count = count
            self.path.set_instance_count(count)


def _corners(shape: InstancedMesh) -> NDArray[Any]:
    """List each triangle's corners, in whole runs, with four numbers for each column."""
    order = shape.triangles.ravel()
    order = np.pad(order, (0, -len(order) % _RUN))  # with triangles of no size
    columns = (np.pad(one, ((0, 0), (0, 4 - one.shape[1]))) for one in shape.columns.values())
    return np.hstack(list(columns))[order].astype(np.float32)


class MergedBatch(Batch):
    """The copies of several shapes, which have the same columns.

    A call costs the processor more than a graphics card pays to fetch corners for itself. So each
    shape is cut into runs of equal length, and what is repeated is a run.
    """

    def __init__(
        self, parent: NodePath, shapes: Mapping[int, InstancedMesh], *, is_clear: bool = False
    ) -> None:
        numbers = np.arange(_RUN)
        run = InstancedMesh({"vertex": np.outer(numbers, [1.0, 0, 0])}, numbers.reshape(-1, 3))
        super().__init__(parent, run, is_clear=is_clear)
        corners = {number: _corners(shapes[number]) for number in sorted(shapes)}
        _Buffer(self.path, "corners").set(np.concatenate(list(corners.values())), may_grow=False)
        self._run_counts = np.zeros(max(shapes) + 2, np.int64)  # the last is for any other shape
        self._run_counts[list(corners)] = [len(one) // _RUN for one in corners.values()]
        self._first_runs = self._run_counts.cumsum() - self._run_counts
        self._runs = _Buffer(self.path, "runs")

    def set_shapes(self, rows: NDArray[np.float32], numbers: NDArray[Any]) -> None:
        """`numbers` says which shape each row is a copy of."""
        numbers = np.minimum(numbers, len(self._run_counts) - 1)
        counts = self._run_counts[numbers]
        runs = np.zeros((counts.sum(), 4), np.float32)
        runs[:, 0] = np.arange(len(rows)).repeat(counts)
        shifts = self._first_runs[numbers] - counts.cumsum() + counts
        runs[:, 1] = _RUN * (np.arange(len(runs)) + shifts.repeat(counts))
        self._rows.set(rows)
        self._runs.set(runs)
        self._repeat(len(runs))
