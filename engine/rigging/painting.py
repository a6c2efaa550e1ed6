"""Plain colours for a head that has none: enough for its lips, teeth and eyes to be seen."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.face.dyes import mixed, shaded
from engine.face.mouth import THROAT
from engine.face.pieces import Floats, blob, paint, ramp, unit
from engine.face.skull import on_face
from engine.face.traits import Face
from engine.rigging.eyes import Eye
from engine.rigging.insides import is_in_mouth
from engine.rigging.lips import parting_level
from engine.rigging.scans import Scan
from engine.rigging.sculpt import SKIN_GLOSS, Flags, Sculpt

_SKIN, _LIPS, _HAIR = paint(Face().skin, SKIN_GLOSS), paint("#cc7c70", 0.35), paint("#4a3326")
_GUMS, _TEETH = paint("#b4565c", 0.25), paint("#f6f1e6", 0.3)
# The eye's colours go by degrees from straight ahead.
_EYE = {9: "#0d0a0c", 12: "#7a5230", 25: "#4d3320", 28: "#2a1c14", 31: "#f4efe9", 70: "#d9c6be"}
_FILMS = ("occlusion", "lacrimal", "tearline", "eyeblend", "lash")  # meant to be seen through


def without_films(sculpt: Sculpt) -> Sculpt:
    is_film = sculpt.is_named(*_FILMS) & (sculpt.vertices["uv"][:, 2] < 0)
    is_film &= ~sculpt.vertices["is_painted"]
    are_kept = np.asarray(~is_film[sculpt.triangles].all(axis=1))
    return sculpt.with_only(are_kept) if are_kept.any() else sculpt


def _skin(scan: Scan) -> Floats:
    own, marks, (x, _, z) = scan.on_own_head, scan.landmarks, scan.sculpt.points.T
    middle = marks["lips_meet"]
    half_width = (marks["right_mouth_corner"][0] - marks["left_mouth_corner"][0]) / 2
    above = z - parting_level(marks, x)
    upper = marks["upper_lip"][2] - middle[2] if "upper_lip" in marks else 0.75
    lower = middle[2] - marks["lower_lip"][2] if "lower_lip" in marks else 0.9
    border = ((x - middle[0]) / half_width) ** 2 + np.abs(above) / np.where(above > 0, upper, lower)
    is_ahead = own[:, 1] > 3.0
    flush = 0.4 * blob(own, (4.2, 6.5, -3.0), (1.9, 3, 1.4))
    colours = mixed(_SKIN, _SKIN * (1, 0.8, 0.82, 1), flush)
    colours = mixed(colours, _LIPS, ramp(border, 1.15, 0.9) * is_ahead)
    across = np.abs(own[:, 0])
    arch = own[:, 2] - np.interp(across, (1.3, 3.4, 4.6, 5.8), (2.35, 2.8, 2.7, 2.1))
    brows = ramp(np.abs(arch), 0.55, 0.2) * ramp(across, 1.0, 1.8) * ramp(across, 6.2, 5.0)
    colours = mixed(colours, _HAIR, 0.8 * brows * is_ahead)
    inside = (is_in_mouth(own) & (across < 3.4)).nonzero()[0]
    depth = on_face(own[inside, 0] + 1j * own[inside, 2])[:, 1] - own[inside, 1]
    colours[inside] = mixed(colours[inside], THROAT, ramp(depth, 0.7, 1.5))
    return colours


def painted(scan: Scan, eyes: Sequence[Eye], is_bone: Flags) -> Sculpt:
    sculpt = scan.sculpt
    colours = np.where(sculpt.is_named("hair", "brow", "beard")[:, None], _HAIR, _skin(scan))
    is_flesh = sculpt.is_named("gum", "tongue")[:, None]
    depth = scan.landmarks["lips_meet"][1] - sculpt.points[:, 1]
    mouth = shaded(np.where(is_flesh, _GUMS, _TEETH), 1.0 - 0.8 * ramp(depth, 0.7, 3.8))
    colours[is_bone] = mouth[is_bone]
    rings = np.array([paint(colour, 1.0) for colour in _EYE.values()])
    for eye in eyes:
        ahead = unit(sculpt.points[eye.is_ball] - eye.centre)[:, 1]
        degrees = np.degrees(np.arccos(ahead.clip(-1, 1)))
        colours[eye.is_ball] = np.column_stack([np.interp(degrees, list(_EYE), c) for c in rings.T])
    vertices = sculpt.vertices.copy()
    is_bare = ~vertices["is_painted"]
    vertices["colour"][is_bare], vertices["is_painted"] = colours[is_bare], True
    return replace(sculpt, vertices=vertices)
