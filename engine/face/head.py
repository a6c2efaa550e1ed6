"""A finished head, in metres, and blending its morph targets."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from engine.core.materials import Picture
from engine.face.pieces import Floats, Indices, Piece, normals_of

M_PER_CM = 0.01
Shape = NDArray[np.float32]  # a row for each vertex: its position, then its normal
_CELL_KEYS = np.array([1 << 40, 1 << 20, 1])


def shape_of(points_cm: Floats, triangles: Indices) -> Shape:
    normals = normals_of(points_cm, triangles)
    normals[~normals.any(axis=1), 2] = 1.0  # a point of no area still needs a normal
    return np.hstack([points_cm * M_PER_CM, normals]).astype(np.float32)


def bytes_of(colours: Floats) -> NDArray[np.uint8]:
    return np.asarray(np.rint(colours.clip(0.0, 1.0) * 255), np.uint8)


@dataclass(frozen=True, eq=False)
class Model:
    shape: Shape
    colours: NDArray[np.uint8]  # red, green, blue and gloss
    triangles: NDArray[np.uint32]
    uvs: NDArray[np.float32] | None = None  # u, v, and which of the head's pictures, or -1

    @classmethod
    def of(cls, piece: Piece) -> Self:
        triangles = np.ascontiguousarray(piece.triangles, np.uint32)
        return cls(shape_of(piece.points, piece.triangles), bytes_of(piece.colours), triangles)

    def with_only(self, vertices: Indices, triangles: Indices) -> "Model":
        """Keep only some vertices. `triangles` are indices into `vertices`."""
        uvs = None if self.uvs is None else self.uvs[vertices]
        corners = np.ascontiguousarray(triangles, np.uint32)
        return Model(self.shape[vertices], self.colours[vertices], corners, uvs)

    def coarsened(self, cell_m: float, sides: Indices | int = 0) -> tuple["Model", Indices]:
        """Merge the vertices on one side in one cell of a grid. Also return those that are kept."""
        cells = np.rint(self.shape[:, :3] / cell_m).astype(np.int64) @ _CELL_KEYS
        _, first, merged = np.unique(2 * cells + sides, return_index=True, return_inverse=True)
        triangles = merged[self.triangles]
        has_area = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
        return self.with_only(first, triangles[has_area]), first


@dataclass(frozen=True, eq=False)
class Head:
    """A head's origin is between the ears at eye level, and it looks along y with z up."""

    face: Model
    targets: Mapping[str, Shape]  # what each adds to `face.shape`
    hair: Model  # the hair, and all else that never changes shape
    complexion: str  # for the neck and the hands
    eyes: tuple[tuple[Model, Floats], ...] = ()  # balls that turn, and their centres
    pictures: tuple[Picture, ...] = ()
    stand_ins: Mapping[str, str] = field(default_factory=dict)  # for targets that were merged

    def blended(self, weights: Mapping[str, float]) -> Shape:
        """Blend the morph targets, ignoring any that the head lacks."""
        totals: dict[str, float] = defaultdict(float)
        for name, weight in weights.items():
            totals[self.stand_ins.get(name, name)] += weight
        shape = self.face.shape.copy()
        for name, weight in totals.items():
            if weight and name in self.targets:
                shape += np.float32(weight) * self.targets[name]
        return shape

    def coarsened(self, cell_m: float, opener: str) -> "Head":
        """Coarsen the head, keeping the lips apart by how far the target `opener` lowers them."""
        drops = -self.targets[opener][:, 2]
        face, kept = self.face.coarsened(cell_m, (drops > 0.3 * drops.max()).astype(np.int64))
        targets = {name: target[kept] for name, target in self.targets.items()}
        return replace(self, face=face, targets=targets, hair=self.hair.coarsened(1.5 * cell_m)[0])
