"""Trees in a mesh. A rule plants one with an upright face, in a material that is a species."""

from collections.abc import Sequence
from typing import cast

import numpy as np

from engine.core.materials import Surface
from engine.core.mesh import PALETTE_SIZE, Mesh, Part, PartBuilder, Pass, Vertex
from engine.core.structs import Array, Struct, array, table
from engine.trees.models import tree_shapes
from engine.trees.skeleton import HEIGHT_M


class Tree(Struct):
    foot: Array[float] = array(3)
    height_m: float
    facing: complex
    colour: Array[float] = array(3)
    material: int
    quadrant: int


class Planter:
    def __init__(self, surfaces: Sequence[Surface]) -> None:
        self._surfaces = surfaces
        self._is_tree = np.zeros(PALETTE_SIZE, bool)
        self._is_tree[: len(surfaces)] = [surface.tree is not None for surface in surfaces]

    def take_trees(self, part: PartBuilder | Part, index_starts: Sequence[int]) -> Array[Tree]:
        """Take the trees, and shrink their faces to nothing. `index_starts` bound the quadrants."""
        vertices, firsts = table(part.vertices), table(part.indices)[: index_starts[-1] : 3]
        chosen = self._is_tree[vertices["material"][firsts]].nonzero()[0]
        starts, places, counts = np.unique(firsts[chosen], return_index=True, return_counts=True)
        trees = table(Tree.rows(len(starts)))
        if len(trees):  # a face is a fan, so it has two more corners than triangles
            rows = starts[:, None] + np.minimum(np.arange(counts.max() + 2), counts[:, None] + 1)
            corners = np.stack([vertices[axis][rows] for axis in "xyz"], axis=-1)
            low, high, first = corners.min(axis=1), corners.max(axis=1), vertices[starts]
            trees["foot"] = np.column_stack([(low + high)[:, :2] / 2, low[:, 2]])
            trees["height_m"] = (high - low)[:, 2]
            facing = (first["normal"][:, :2] - 127.9) @ np.array([1, 1j])
            trees["facing"], trees["colour"] = facing / abs(facing), first["colour"][:, :3] / 255
            trees["material"] = first["material"]
            trees["quadrant"] = np.searchsorted(index_starts, 3 * chosen[places], "right") - 1
            for axis, foot in zip("xyz", trees["foot"].T, strict=True):
                vertices[axis][rows] = foot[:, None]
        return cast("Array[Tree]", trees)

    def with_trees(self, mesh: Mesh) -> Mesh:
        """Give each tree triangles of its own, for where there is no shader to draw it."""
        plain = mesh[Pass.PLAIN]
        trees = table(self.take_trees(plain, [0, len(plain.indices)]))
        faces = table(plain.indices).reshape(-1, 3)
        is_marker = self._is_tree[table(plain.vertices)["material"][faces[:, 0]]]
        vertices, indices = [table(plain.vertices)], [faces[~is_marker].ravel()]
        count = len(plain.vertices)
        for tree in trees:
            surface = self._surfaces[tree["material"]]
            assert surface.tree
            columns, triangles = tree_shapes(surface.tree, surface.name)[-1]
            vertices.append(_planted(tree, columns))
            indices.append((triangles.ravel() + count).astype(np.uint32))
            count += len(vertices[-1])
        rows = np.concatenate(vertices, dtype=vertices[0].dtype)
        part = Part(cast("Array[Vertex]", rows), cast("Array[int]", np.concatenate(indices)))
        return (*mesh[: Pass.PLAIN], part, *mesh[Pass.PLAIN + 1 :])


def _planted(tree: np.void, columns: dict[str, np.ndarray]) -> np.ndarray:
    east, north = tree["facing"].real, tree["facing"].imag
    turn = np.array([[east, north, 0.0], [-north, east, 0.0], [0.0, 0.0, 1.0]])
    points, tint = columns["vertex"] @ turn * (tree["height_m"] / HEIGHT_M), columns["tint"]
    rows = table(Vertex.rows(len(points)))
    rows["x"], rows["y"], rows["z"] = (points + tree["foot"]).T
    rows["rise"], rows["material"] = points[:, 2], tree["material"]
    rows["normal"] = columns["facing"] @ turn * 127.0 + 128.0
    colours = tint[:, :3] * np.where(tint[:, 3:] > 0, tree["colour"], 1.0)
    rows["colour"] = 255 * np.column_stack([colours.clip(0, 1), np.ones(len(rows))])
    return rows
