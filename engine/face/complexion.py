"""A face's colours, its beard and its age, laid on the builder's white head."""

import functools

import numpy as np

from engine.face.dyes import WHITE, Dye, mixed, shaded
from engine.face.examples import usual_face
from engine.face.pieces import Floats, Piece, blob, paint, ramp
from engine.face.traits import Face

_STUBBLE = 0.26  # how much of the skin stubble covers
_BROWS_BROWN = "#4a3326"  # brows are never as pale, or as dyed, as hair can be
_BEARD_CM = 0.55


def dyed(face: Face, piece: Piece) -> Floats:
    dyes = {Dye.NONE: WHITE, Dye.SKIN: face.skin, Dye.LIPS: face.lips, Dye.HAIR: face.hair}
    table = np.array([paint(colour, 1.0) for colour in dyes.values()])
    brow = mixed(table[Dye.HAIR], np.minimum(table[Dye.HAIR], paint(_BROWS_BROWN, 1.0)), 0.45)
    return np.asarray(piece.colours * np.vstack([table, brow])[piece.marks["dye"].astype(int)])


@functools.cache
def _beard_cover(kind: str) -> Floats:
    usual = usual_face()
    x, y, z = np.abs(usual.points[:, 0]), *usual.points.T[1:]
    if kind == "Goatee":
        cover = ramp(x, 2.5, 1.9) * ramp(z, -6.5, -6.9) * ramp(y, 3.0, 4.5)
    else:
        edge = np.interp(x, (0, 1.6, 3.2, 5.2, 6.4, 7.2), (-3.9, -3.9, -4.7, -4.2, -2.4, 0.5))
        cover = ramp(z - edge, 0.25, -0.3) * ramp(y, -0.5, 1.0)
        cover *= ramp(blob(usual.points, (0, 8, -5.65), (2.5, 9, 0.95)), 0.45, 0.3)
    return np.asarray(cover * (usual.marks["dye"] == Dye.SKIN))


@functools.cache
def _age_lines() -> Floats:
    """Return the depth of the lines of age at each point, which is 1 in the deepest."""
    usual = usual_face()
    x, _, z = np.abs(usual.points[:, 0]), *usual.points.T[1:]
    fold = np.exp(-np.square((x - np.interp(z, (-6.2, -4.8, -3.2), (3.3, 2.9, 1.7))) / 0.38))
    bags = blob(usual.points, (3.2, 7.2, -1.9), (1.7, 2.0, 0.36))
    lines = fold * ramp(z, -2.7, -3.4) * ramp(z, -6.8, -5.2) + 0.9 * bags
    return np.asarray(lines * (usual.marks["dye"] == Dye.SKIN))


def painted(face: Face) -> tuple[Floats, Floats]:
    """Return the colours of a face's points, and how far each stands out from the bare skin."""
    lines, beard = face.share("age") * _age_lines(), face.choice("beard")
    colours, relief = shaded(dyed(face, usual_face()), 1.0 - 0.24 * lines), -0.12 * lines
    if beard == "Stubble":
        shadow = np.minimum(paint(face.hair), shaded(paint(face.skin), 0.5))
        colours = mixed(colours, shadow, _STUBBLE * _beard_cover("Full"))
    elif beard in ("Goatee", "Full"):
        colours = mixed(colours, shaded(paint(face.hair), 0.9), _beard_cover(beard))
        relief = relief + _BEARD_CM * _beard_cover(beard) * ramp(usual_face().points[:, 2], -3, -8)
    return colours, relief
