"""Measuring what may go wrong in one of the game's own faces."""

from collections.abc import Mapping

import numpy as np

from engine.face.dyes import Dye
from engine.face.examples import usual_face
from engine.face.head import M_PER_CM, Head
from engine.face.pieces import Floats, Indices
from engine.face.skull import EYE_CENTRE, EYE_RADIUS

SHUT_M = 0.0005
LIP_LOOP = usual_face().marks["is_parting"].nonzero()[0]
_PARTING = np.column_stack([LIP_LOOP[1:], LIP_LOOP[:0:-1]])[: len(LIP_LOOP) // 2]
_SAMPLES = np.array([(a, b, 4 - a - b) for a in range(5) for b in range(5 - a)]) / 4


def lip_gap_m(head: Head, weights: Mapping[str, float]) -> float:
    """Return the widest gap between the lips."""
    upper, lower = head.blended(weights)[_PARTING.T, :3]
    return float(np.linalg.norm(upper - lower, axis=1).max())


def _outer_skin(centre_cm: Floats, within_cm: float) -> Indices:
    """The edges of the lids are left out, since they are tucked into the eyes."""
    usual = usual_face()
    folded = np.column_stack([np.abs(usual.points[:, 0]), usual.points[:, 1:]])
    is_outer = np.isin(usual.marks["dye"], (Dye.SKIN, Dye.LIPS)) & (usual.marks["depth"] == 0)
    is_outer &= np.linalg.norm(folded - EYE_CENTRE, axis=1) > EYE_RADIUS
    is_near = np.linalg.norm(folded - centre_cm, axis=1) < within_cm
    return np.asarray(usual.triangles[(is_outer & is_near)[usual.triangles].all(axis=1)])


_ROUND_THE_MOUTH = _outer_skin(np.array([0, 7, -5.4]), 5)
_ROUND_THE_EYES = _outer_skin(EYE_CENTRE, 5)
_TEETH = (usual_face().marks["is_bone"] * (usual_face().marks["tongue"] == 0)).nonzero()[0]


def teeth_out_m(head: Head, weights: Mapping[str, float]) -> float:
    """Measure how far a tooth is ahead of all the skin in line with it; negative if none is."""
    points = head.blended(weights)[:, :3]
    corners, teeth = points[_ROUND_THE_MOUTH], points[_TEETH]
    low, high = corners.min(axis=1), corners.max(axis=1)
    x, z = teeth[:, :1], teeth[:, 2:]
    is_near = (low[:, 0] <= x) & (x <= high[:, 0]) & (low[:, 2] <= z) & (z <= high[:, 2])
    tooth, triangle = is_near.nonzero()
    flat = (corners[triangle] - teeth[tooth, None]) @ np.array([1, 0, 1j])
    shares = (np.roll(flat, -1, axis=1).conj() * np.roll(flat, -2, axis=1)).imag
    is_hit = (shares <= 0).all(axis=1) & shares.any(axis=1)
    tooth, triangle, shares = tooth[is_hit], triangle[is_hit], shares[is_hit]
    skin = np.full(len(teeth), -np.inf)
    np.maximum.at(skin, tooth, (shares * corners[triangle, :, 1]).sum(axis=1) / shares.sum(axis=1))
    return float((teeth[:, 1] - skin)[np.isfinite(skin)].max())


def eyes_out_m(head: Head, weights: Mapping[str, float]) -> float:
    """Measure how far the skin goes into an eyeball; negative if it keeps clear."""
    skin = (_SAMPLES @ head.blended(weights)[_ROUND_THE_EYES, :3]).reshape(-1, 3)
    nearest = min(np.linalg.norm(skin - centre, axis=1).min() for _, centre in head.eyes)
    return float(EYE_RADIUS * M_PER_CM - nearest)


def flaws_mm(head: Head) -> dict[str, float]:
    """Return the worst of each flaw over all key shapes, and over a blink on its way."""
    shapes = [{name: 1.0} for name in head.targets]
    shut = [{}, *({"viseme_PP": 1.0, name: 1.0} for name in head.targets if "speaking" in name)]
    blinks = [{"blink": share} for share in (0.25, 0.5, 0.75)]
    return {
        "lip_gap_mm": 1000 * max(lip_gap_m(head, weights) for weights in shut),
        "teeth_out_mm": 1000 * max(teeth_out_m(head, weights) for weights in shapes),
        "eyes_out_mm": 1000 * max(eyes_out_m(head, weights) for weights in shapes + blinks),
    }
