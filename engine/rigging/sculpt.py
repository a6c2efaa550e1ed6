"""A mesh as a modder's file has it: of any size and anywhere, but in the game's axes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from engine.core.materials import Picture
from engine.face.gltf import HeadWriter
from engine.face.head import Model, Shape, bytes_of
from engine.face.pieces import Floats, Indices, normals_of
from engine.morphing.surfaces import Surface

Mix = Mapping[str, float]  # weights of morph targets, by their names
Flags = NDArray[np.bool_]

NO_PICTURE = -1
SKIN_GLOSS = 0.12
# This is all but a vertex's place. Its number is among those that the file lists.
VERTEX = np.dtype(
    [("colour", "f4", 4), ("uv", "f4", 3), ("is_painted", "?"), ("part", "i4"), ("number", "i4")]
)
_FAINTEST_TILT = 0.004  # the least tilt of a normal that is worth storing


def plain_vertices(numbers: Indices, part: int = 0) -> NDArray[np.void]:
    vertices = np.zeros(len(numbers), VERTEX)
    vertices["colour"], vertices["uv"][:, 2] = (1.0, 1.0, 1.0, SKIN_GLOSS), NO_PICTURE
    vertices["number"], vertices["part"] = numbers, part
    return vertices


@dataclass(frozen=True, eq=False)
class Sculpt:
    points: Floats
    triangles: Indices
    vertices: NDArray[np.void]  # rows of `VERTEX`
    listed: Floats  # the file's points in its own order, used or not
    parts: Sequence[str] = ("",)  # names of objects and materials, in lower case
    pictures: tuple[Picture, ...] = ()
    targets: Mapping[str, Floats] = field(default_factory=dict)  # what each adds to the points
    mixes: Mapping[str, Mix] = field(default_factory=dict)  # further names

    @property
    def surface(self) -> Surface:
        return Surface(self.points, self.triangles)

    def is_named(self, *words: str) -> Flags:
        """Return for each vertex whether its part has one of `words` in its name."""
        matches = np.array([any(word in name for word in words) for name in self.parts])
        return np.asarray(matches[self.vertices["part"]])

    def rebuilt(self, sources: Indices, triangles: Indices) -> Self:
        """Rebuild from the vertices `sources`, which may repeat. `triangles` index those."""
        return replace(
            self,
            points=self.points[sources],
            triangles=triangles,
            vertices=self.vertices[sources],
            targets={name: shifts[sources] for name, shifts in self.targets.items()},
        )

    def with_only(self, are_kept: Flags) -> Self:
        used, corners = np.unique(self.triangles[are_kept], return_inverse=True)
        return self.rebuilt(used, corners.reshape(-1, 3))

    def moved(self, linear: Floats, shift: Floats | float = 0.0) -> Self:
        targets = {name: shifts @ linear.astype("f4") for name, shifts in self.targets.items()}
        return replace(self, points=self.points @ linear + shift, targets=targets)

    def modelled(self) -> tuple[Model, dict[str, Shape]]:
        """Return the model and its targets, with normals that are smooth across seams."""
        sewn, places = self.surface.sewn()
        originals = np.unique(places, return_index=True)[1]

        def normals(points: Floats) -> Floats:
            found = normals_of(points[originals], sewn.triangles)[places]
            return np.where(found.any(axis=1, keepdims=True), found, (0.0, 0.0, 1.0))

        rest, targets = normals(self.points), {}
        for name, shifts in self.targets.items():
            tilts = normals(self.points + shifts) - rest
            tilts[np.abs(tilts).max(axis=1) < _FAINTEST_TILT] = 0.0
            targets[name] = np.hstack([shifts, tilts], dtype=np.float32)
        shape, corners = np.hstack([self.points, rest], dtype=np.float32), self.triangles
        colours, uvs = bytes_of(self.vertices["colour"]), self.vertices["uv"].copy()
        return Model(shape, colours, np.ascontiguousarray(corners, np.uint32), uvs), targets

    def as_glb(self, *, may_be_sparse: bool = True) -> bytes:
        writer = HeadWriter(self.pictures, may_be_sparse=may_be_sparse)
        writer.add("Face", *self.modelled())
        return writer.finish()
