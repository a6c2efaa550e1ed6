"""Many copies of a few shapes, with one draw call for each shape."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray
from panda3d.core import (
    Geom,
    GeomEnums,
    GeomNode,
    GeomVertexArrayFormat,
    GeomVertexFormat,
    NodePath,
    Shader,
    Texture,
)

from engine.core.shapes import Floats, InstancedMesh
from engine.core.structs import Array, table
from engine.meshing.clusters import Cluster
from engine.meshing.tiles import WHOLE
from engine.render.geoms import triangles, vertex_data
from engine.render.shading import glass_state
from engine.render.shadows import SHADOW_CAMERA
from engine.streaming.draw_list import rank_clusters
from engine.streaming.occlusion import Horizon

NUMBERS = 16  # Each copy's shader reads these as four vectors.
_MOST = 2048  # copies of one shape; the furthest are left out
_RESORT_M = 3.0
_EVEN_UNSEEN_M = 45.0
BEFORE_THE_CITY = -1  # they are in front of much of it, and have the cheaper pixels


class Placed(NamedTuple):
    """What `Instances.set` takes."""

    rows: Floats
    kinds: NDArray[np.int64]
    lows: Floats
    highs: Floats


def _geom(shape: InstancedMesh) -> Geom:
    layout = GeomVertexArrayFormat()
    for name, rows in shape.columns.items():
        kind = Geom.C_point if name == "vertex" else Geom.C_other
        layout.add_column(name, rows.shape[1], Geom.NT_float32, kind)
    vertices = np.ascontiguousarray(np.hstack(list(shape.columns.values())), np.float32)
    data = vertex_data(vertices, GeomVertexFormat.register_format(layout))
    return triangles(data, shape.triangles.astype(np.uint32).ravel())


class Batch:
    """The copies of one shape."""

    def __init__(self, parent: NodePath, shape: InstancedMesh) -> None:
        self.count, self.triangles = 0, len(shape.triangles)
        self.path = parent.attach_new_node(GeomNode("copies"))
        self.path.node().add_geom(_geom(shape))
        self._rows = Texture("copies")
        self.path.set_shader_input("copies", self._rows)
        self.path.stash()
        self._room = 0

    def add_clear(self, shape: InstancedMesh, shader: Shader) -> None:
        """Give each copy a part that is seen through, from both sides, and casts no shadow."""
        self.triangles += len(shape.triangles)
        path = self.path.attach_new_node(GeomNode("clear parts"))
        path.node().add_geom(_geom(shape), glass_state())
        path.set_shader(shader)
        path.set_two_sided(True)
        path.hide(SHADOW_CAMERA)

    def set(self, rows: NDArray[np.float32]) -> None:
        if len(rows) > self._room:
            self._room = 2 * len(rows)
            kind = Texture.T_float, Texture.F_rgba32, GeomEnums.UH_dynamic
            self._rows.setup_buffer_texture(self._room * NUMBERS // 4, *kind)
        if len(rows):
            memoryview(self._rows.modify_ram_image())[: rows.nbytes] = rows.tobytes()
        if len(rows) != self.count:
            if not (len(rows) and self.count):
                self.path.unstash() if len(rows) else self.path.stash()
            self.count = len(rows)
            self.path.set_instance_count(self.count)


class Instances:
    """Each kind has a shape for within each of the `limits_m`, and one for beyond them."""

    def __init__(
        self,
        parent: NodePath,
        kinds: Sequence[Sequence[InstancedMesh]],
        *limits_m: float,
        shadows: bool,
    ) -> None:
        self.root = parent.attach_new_node("instances", BEFORE_THE_CITY)
        self.root.show_through(SHADOW_CAMERA)
        self.batches = [Batch(self.root, shape) for kind in kinds for shape in kind]
        self._limits_m, self._levels, self._casts = np.array(limits_m), len(limits_m) + 1, shadows
        self.set(np.zeros((0, NUMBERS)), np.zeros(0, int), np.zeros((0, 3)), np.zeros((0, 3)))

    @property
    def triangle_count(self) -> int:
        return sum(batch.count * batch.triangles for batch in self.batches)

    def set(self, rows: Floats, kinds: NDArray[Any], lows: Floats, highs: Floats) -> None:
        """`lows` and `highs` are the corners of a box round each copy."""
        self._rows, self._kinds = rows.astype(np.float32), kinds
        self._boxes = table(Cluster.rows(len(rows)))
        box, self._boxes["end"] = self._boxes["box"], 1
        box["west"], box["south"], box["bottom"] = lows.T
        box["east"], box["north"], box["top"] = highs.T
        self._middles = (lows + highs)[:, :2] @ np.array([0.5, 0.5j])
        self._drawn, self._wanted = np.full((2, len(rows)), math.inf)
        self._sorted_from = complex(math.inf)

    def show(self, horizon: Horizon, eye: complex) -> None:
        """Show the copies that the walls and the frustum leave in view."""
        boxes = cast("Array[Cluster]", self._boxes)
        is_stale = rank_clusters(horizon, boxes, -eye, WHOLE, self._drawn, self._wanted)
        if not is_stale and abs(eye - self._sorted_from) < _RESORT_M:
            return
        self._drawn, self._wanted, self._sorted_from = self._wanted, self._drawn, eye
        gaps_m = self._drawn
        if self._casts:  # what is out of sight may shade what is not
            gaps_m = np.abs(self._middles - eye)
            gaps_m[(self._drawn == math.inf) & (gaps_m > _EVEN_UNSEEN_M)] = math.inf
        order = gaps_m.argsort()[: np.count_nonzero(gaps_m < math.inf)]
        rises_m = self._boxes["box"]["top"][order] - horizon.height_m
        levels = self._limits_m.searchsorted(np.hypot(gaps_m[order], rises_m))
        batches = self._levels * self._kinds[order] + levels
        for number, batch in enumerate(self.batches):
            batch.set(self._rows[order[batches == number][:_MOST]])
