"""Many copies of a few shapes, of which those in view are drawn."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray
from panda3d.core import NodePath, Shader

from engine.core.shapes import Floats, InstancedMesh
from engine.core.structs import Array, table
from engine.meshing.clusters import Cluster
from engine.meshing.tiles import WHOLE
from engine.render.batches import Batch, MergedBatch
from engine.render.shadows import SHADOW_CAMERA
from engine.streaming.draw_list import rank_clusters
from engine.streaming.occlusion import Horizon

NUMBERS = 16  # Each copy's shader reads these as four vectors.
_MOST = 2048  # copies of one shape; the furthest are left out
_RESORT_M = 3.0
_EVEN_UNSEEN_M = 45.0
BEFORE_THE_CITY = -2  # they are in front of much of it, and have the cheaper pixels


class Placed(NamedTuple):
    """What `Instances.set` takes."""

    rows: Floats
    kinds: NDArray[np.int64]
    lows: Floats
    highs: Floats


class Instances:
    """Each kind has a shape for within each of the `limits_m`, and one for beyond them.

    Shapes are numbered through the first kind's, then the second's, and so on.
    """

    def __init__(self, parent: NodePath, *limits_m: float, shadows: bool) -> None:
        self.root = parent.attach_new_node("instances", BEFORE_THE_CITY)
        self.root.show_through(SHADOW_CAMERA)
        self.batches: list[tuple[int, Batch]] = []  # each with its shape's number
        self._merged: list[MergedBatch] = []
        self._limits_m, self._levels, self._casts = np.array(limits_m), len(limits_m) + 1, shadows
        self.set(np.zeros((0, NUMBERS)), np.zeros(0, int), np.zeros((0, 3)), np.zeros((0, 3)))

    @property
    def triangle_count(self) -> int:
        batches = (*(batch for _, batch in self.batches), *self._merged)
        return sum(batch.triangle_count for batch in batches)

    def add(
        self,
        shapes: Mapping[int, InstancedMesh],
        shader: Shader,
        *,
        is_merged: bool = False,
        is_clear: bool = False,
    ) -> None:
        """Draw shapes, or one part of each, with a shader. A merged one takes a single call."""
        shapes = {number: one for number, one in shapes.items() if len(one.triangles)}
        if is_merged and shapes:
            self._merged.append(MergedBatch(self.root, shapes, is_clear=is_clear))
            self._merged[-1].path.set_shader(shader)
            return
        for number, shape in shapes.items():
            self.batches.append((number, Batch(self.root, shape, is_clear=is_clear)))
            self.batches[-1][1].path.set_shader(shader)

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
        numbers, rows = self._levels * self._kinds[order] + levels, self._rows[order]
        for merged in self._merged:
            merged.set_shapes(rows, numbers)
        for number, batch in self.batches:
            batch.set(rows[numbers == number][:_MOST])
