"""Pieces of mesh, and the few ways in which they are made.

The builder works in centimetres from the middle of the head: x to its right, y ahead and z up.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[Any]  # real, or complex for places on a plane
Numbers = Floats | Sequence[Any] | float
Indices = NDArray[np.integer[Any]]
MIRROR = np.array([-1.0, 1.0, 1.0])


@dataclass(frozen=True)
class Piece:
    points: Floats
    triangles: Indices
    colours: Floats  # red, green, blue and gloss
    marks: dict[str, Floats] = field(default_factory=dict)  # what muscles know of each point

    def marked(self, **marks: Numbers) -> "Piece":
        full = {name: np.broadcast_to(one, len(self.points)) for name, one in marks.items()}
        return replace(self, marks=self.marks | full)

    def flipped(self) -> "Piece":
        return replace(self, triangles=self.triangles[:, ::-1])

    def mirrored(self) -> "Piece":
        return replace(self.flipped(), points=self.points * MIRROR)


def joined(*pieces: Piece) -> Piece:
    """Join pieces. A mark that a piece lacks is 0 on its points."""
    starts = np.cumsum([0, *(len(piece.points) for piece in pieces[:-1])])
    return Piece(
        np.concatenate([piece.points for piece in pieces]),
        np.concatenate([one.triangles + start for one, start in zip(pieces, starts, strict=True)]),
        np.concatenate([piece.colours for piece in pieces]),
        {
            name: np.concatenate([one.marks.get(name, np.zeros(len(one.points))) for one in pieces])
            for name in {name for piece in pieces for name in piece.marks}
        },
    )


def pair(piece: Piece) -> Piece:
    return joined(piece, piece.mirrored())


def paint(colour: str, gloss: float = 0.0) -> Floats:
    return np.array([*(channel / 255 for channel in bytes.fromhex(colour[1:])), gloss])


def ramp(values: Numbers, start: float, end: float) -> Floats:
    """Rise smoothly from 0 at `start` to 1 at `end`."""
    share = np.clip((np.asarray(values) - start) / (end - start), 0.0, 1.0)
    return np.asarray(share * share * (3.0 - 2.0 * share))


def blob(points: Floats, centre: Numbers, radii: Numbers) -> Floats:
    """Return 1 at a centre on the right and at its mirror image, fading away from them."""
    folded = np.concatenate([np.abs(points[..., :1]), points[..., 1:]], axis=-1)
    return np.asarray(np.exp(-(((folded - centre) / radii) ** 2).sum(axis=-1)))


def unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12))


def turned(points: Floats, pivot: Numbers, radians: Numbers) -> Floats:
    """Turn points about an axis from ear to ear. A positive turn lowers what is ahead."""
    x, y, z = (points - pivot).T
    swung = (y + 1j * z) * np.exp(-1j * np.asarray(radians))
    return np.asarray(np.stack([x, swung.real, swung.imag], axis=-1) + pivot)


def curve(knots: Numbers, count: int) -> Floats:
    """Return rows along a Catmull-Rom spline through rows of any numbers."""
    rows = np.asarray(knots, float)
    rows = np.concatenate([2 * rows[:1] - rows[1:2], rows, 2 * rows[-1:] - rows[-2:-1]])
    along = np.linspace(0.0, len(rows) - 3, count)
    span = np.minimum(along.astype(int), len(rows) - 4)
    t, (a, b, c, d) = (along - span)[:, None], (rows[span + k] for k in range(4))
    cubic = (c - a) + t * ((2 * a - 5 * b + 4 * c - d) + t * (3 * (b - c) + d - a))
    return np.asarray(b + 0.5 * t * cubic)


def quads_of(grid: Indices, *, closed: bool = True) -> Indices:
    """Join rows of indices. Seen from outside, a row runs right and the next lies above it."""
    grid = np.concatenate([grid, grid[:, :1]], axis=1) if closed else grid
    return np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=-1)


def triangles_of(quads: Indices) -> Indices:
    return quads.reshape(-1, 4)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def sheet(rows: Floats, colours: Numbers, *, closed: bool = True) -> Piece:
    grid = np.arange(rows[..., 0].size).reshape(rows.shape[:2])
    painted = np.broadcast_to(colours, (*grid.shape, 4)).reshape(-1, 4)
    return Piece(rows.reshape(-1, 3), triangles_of(quads_of(grid, closed=closed)), painted)


def tube(spine: Floats, facing: Numbers, colours: Numbers, sides: int) -> Piece:
    """Make a tube along rows of (x, y, z, half width, half depth), with depth towards `facing`."""
    along = unit(np.gradient(spine[:, :3], axis=0))
    across = unit(np.cross(np.asarray(facing, float), along))
    angles = np.linspace(0.0, 2 * np.pi, sides, endpoint=False)[:, None]
    wide, deep = across * spine[:, 3:4], np.cross(along, across) * spine[:, 4:5]
    rings = spine[:, None, :3] + wide[:, None] * np.cos(angles) + deep[:, None] * np.sin(angles)
    return sheet(rings, colours)


def ball(centre: Numbers, radii: Sequence[float], colour: Floats, sides: int = 8) -> Piece:
    slopes = np.linspace(-np.pi / 2, np.pi / 2, sides // 2 + 2)[:, None]
    heights = np.add(centre, np.sin(slopes) * [0.0, 0.0, radii[2]])
    return tube(np.hstack([heights, np.cos(slopes) * radii[:2]]), (0, 1, 0), colour, sides)


def normals_of(points: Floats, triangles: Indices) -> Floats:
    a, b, c = points[triangles.T]
    areas = np.cross(b - a, c - a).repeat(3, axis=0)
    sums = [np.bincount(triangles.ravel(), part, len(points)) for part in areas.T]
    return unit(np.stack(sums, axis=-1))
