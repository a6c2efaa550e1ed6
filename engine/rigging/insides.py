"""A cavity, teeth and a tongue for a head that has none."""

from dataclasses import replace

import numpy as np

from engine.face.mouth import THROAT, teeth_and_tongue
from engine.face.pieces import Floats, Piece, joined, paint, triangles_of
from engine.face.skull import MOUTH_LEVEL
from engine.morphing.alignment import spline
from engine.rigging.scans import Scan, own_landmarks
from engine.rigging.sculpt import Flags, Sculpt, plain_vertices

# Each loop, from the lips inwards, has a depth, a width and a distance from the parting.
_LOOPS = np.array(
    [(0.0, 1.0, 0.0), (0.3, 1.0, 0.1), (0.9, 1.05, 0.9), (2.8, 1.1, 1.3), (3.5, 0, 0)]
)
_TEETH_SET_BACK = np.array([0.0, -0.25, 0.0])
_MOUTH = ("right_mouth_corner", "left_mouth_corner", "lips_meet", "nose_tip", "chin")


def is_in_mouth(own: Floats) -> Flags:
    """Return which points are in the mouth, given their places on the game's own head."""
    x, y, z = own.T
    return np.asarray((np.abs(x) < 4.0) & (y > 0.0) & (np.abs(z - MOUTH_LEVEL) < 2.5))


def cavity(scan: Scan, sides: Floats) -> tuple[Piece, Floats] | None:
    """Draw a cavity back from the lips' open edges, if any. Also return each point's source."""
    x, y, z = scan.on_own_head.T
    is_lip = scan.is_skin & (np.abs(x) < 3.0) & (y > 5.0) & (np.abs(z - MOUTH_LEVEL) < 1.0)
    originals = np.unique(scan.places, return_index=True)[1]
    edges = originals[scan.sewn.open_edges()]
    if not len(edges := edges[is_lip[edges].all(axis=1)]):
        return None
    rim, ends = np.unique(edges, return_inverse=True)
    points, (back, wide, high) = scan.sculpt.points[rim], _LOOPS.T[..., None]
    middle, closing = scan.landmarks["lips_meet"], 1.0 - np.minimum(wide, 1.0)
    out = (points[:, 0] - middle[0]) / np.abs(points[:, 0] - middle[0]).max()
    rows = points + closing[..., None] * (middle - points)
    rows[..., 0] += (np.maximum(wide, 1.0) - 1.0) * (points[:, 0] - middle[0])
    rows[..., 1] -= back
    rows[..., 2] += high * sides[rim] * np.sqrt(1.0 - out**2)
    grid = ends.reshape(-1, 2) + len(rim) * np.arange(len(_LOOPS))[:, None, None]
    quads = np.concatenate([grid[:-1], grid[1:, :, ::-1]], axis=-1)
    colours = np.tile(THROAT, (rows[..., 0].size, 1))
    colours[: len(rim)] = paint("#8c4a48")
    return Piece(rows.reshape(-1, 3), triangles_of(quads), colours), np.tile(rim, len(_LOOPS))


def teeth(scan: Scan) -> tuple[Piece, Piece]:
    """Return the teeth and tongue as they are in this head, and in the game's own."""
    own, landmarks = teeth_and_tongue(), (own_landmarks(), scan.landmarks)
    fitted = spline(*(np.array([some[name] for name in _MOUTH]) for some in landmarks))
    return replace(own, points=fitted(own.points + _TEETH_SET_BACK)), own


def with_pieces(sculpt: Sculpt, pieces: list[Piece]) -> Sculpt:
    whole = joined(Piece(sculpt.points, sculpt.triangles, sculpt.vertices["colour"]), *pieces)
    vertices = plain_vertices(np.zeros(len(whole.points), int), len(sculpt.parts))
    vertices["colour"], vertices["is_painted"] = whole.colours, True
    vertices[: len(sculpt.points)] = sculpt.vertices
    parts = [*sculpt.parts, "mouth"]
    return replace(
        sculpt, points=whole.points, triangles=whole.triangles, vertices=vertices, parts=parts
    )
