"""A finished head, in metres, and blending its morph targets."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from engine.face.eyes import brow, eyeball, lashes
from engine.face.hair import build_ears, build_hair
from engine.face.key_shapes import KEY_SHAPES
from engine.face.looks import Looks
from engine.face.mouth import teeth_and_tongue
from engine.face.muscles import Muscles
from engine.face.pieces import MIRROR, Floats, Indices, Piece, joined, normals_of, pair, unit
from engine.face.skin import build_skin
from engine.face.skull import eye_centre

M_PER_CM = 0.01


def _shape(points_cm: Floats, triangles: Indices) -> NDArray[np.float32]:
    return np.hstack([points_cm * M_PER_CM, normals_of(points_cm, triangles)]).astype(np.float32)


@dataclass(frozen=True, eq=False)
class Model:
    shape: NDArray[np.float32]  # a row for each vertex: its position, then its normal
    colours: NDArray[np.uint8]  # red, green, blue and gloss
    triangles: NDArray[np.uint32]

    @classmethod
    def of(cls, piece: Piece) -> Self:
        colours = np.rint(piece.colours.clip(0.0, 1.0) * 255).astype(np.uint8)
        triangles = np.ascontiguousarray(piece.triangles, np.uint32)
        shape = _shape(piece.points, piece.triangles)
        shape[~shape[:, 3:].any(axis=1), 5] = 1.0  # a point of no area still needs a normal
        return cls(shape, colours, triangles)

    def coarsened(self, cell_m: float) -> "Model":
        """Vertices that share a cell of a grid become one."""
        cells = np.rint(self.shape[:, :3] / cell_m)
        _, first, merged = np.unique(cells, axis=0, return_index=True, return_inverse=True)
        triangles = merged.ravel()[self.triangles].astype(np.uint32)
        has_area = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
        return Model(self.shape[first], self.colours[first], triangles[has_area])


@dataclass(frozen=True, eq=False)
class Head:
    """Its origin is between the ears at eye level, and it looks along y with z up."""

    face: Model
    targets: Mapping[str, NDArray[np.float32]]  # what each adds to `face.shape`
    parting: Indices  # pairs of vertices, on the upper lip and the lower, that meet at rest
    hair: Model  # and all else that never changes shape
    eyeball: Model
    eye_centres: Floats

    def blended(self, weights: Mapping[str, float]) -> NDArray[np.float32]:
        shape = self.face.shape.copy()
        for name, weight in weights.items():
            if weight:
                shape += np.float32(weight) * self.targets[name]
        return shape


def _rounded(ball: Model) -> Model:
    """With the normals of a true sphere, so that its highlight is round."""
    return replace(ball, shape=np.hstack([ball.shape[:, :3], unit(ball.shape[:, :3])]))


def build_head(looks: Looks) -> Head:
    piece = joined(build_skin(looks), pair(joined(lashes(looks), brow(looks))), teeth_and_tongue())
    face, muscles = Model.of(piece), Muscles(looks, piece)
    loop = piece.marks["is_parting"].nonzero()[0]
    return Head(
        face,
        {
            name: _shape(muscles.points(pose), piece.triangles) - face.shape
            for name, pose in KEY_SHAPES.items()
        },
        np.column_stack([loop[1:], loop[:0:-1]])[: len(loop) // 2 - 1],
        Model.of(joined(build_hair(looks), build_ears(looks))),
        _rounded(Model.of(eyeball(looks))),
        eye_centre(looks) * np.array([np.ones(3), MIRROR]) * M_PER_CM,
    )
