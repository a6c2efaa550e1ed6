"""Giving a still head the game's key shapes.

The alignment says where each vertex would be on the game's own head, and the vertex is pulled as
the muscles pull that place. So the shapes are as smooth as the head is, however fine its mesh.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from engine.face.head import M_PER_CM
from engine.face.key_shapes import GAZES, KEY_SHAPES, SPEAKING_SUFFIX, VISEME_PREFIX
from engine.face.mouth import parting
from engine.face.muscles import Muscles
from engine.face.pieces import Floats, Piece, joined, ramp
from engine.face.proportions import Proportions
from engine.rigging import insides
from engine.rigging.eyes import Eye, find_eye
from engine.rigging.lips import lip_edges, lip_sides, parting_level, with_lips_apart
from engine.rigging.painting import painted, without_films
from engine.rigging.scans import Scan, own_landmarks
from engine.rigging.sculpt import Flags, Sculpt

_MARKS = ("lip_angle", "is_bone", "on_jaw", "depth", "tongue", "upper_lid", "lower_lid")
_FAINTEST_CM = 0.003
_TOOTH_CM = 0.9  # no one tooth reaches this far both above and below the parting
_USUAL = Proportions()


def _anchors(points: Floats, **marks: Floats | float) -> Piece:
    """Wrap points on the game's own head as the piece that `Muscles` takes."""
    piece = Piece(points, np.zeros((0, 3), int), np.zeros((len(points), 4)))
    return piece.marked(**dict.fromkeys(_MARKS, 0.0) | marks)


def _on_their_sides(own: Floats, sides: Floats) -> Floats:
    """Move each lip to its side of the parting, since the muscles tell lips apart by height."""
    x, _, z = own.T
    above = z - parting(_USUAL, x)
    is_lip = (np.abs(x) < _USUAL.mouth_width / 2) & (np.abs(above) < 1.2)
    folded = sides * np.maximum(sides * above, 1e-3)
    return np.column_stack([own[:, :2], np.where(is_lip, z - above + folded, z)])


def _bones(scan: Scan) -> tuple[Flags, Floats]:
    """Return the loose pieces in the mouth, and which of their vertices go with the jaw."""
    islands, points = scan.islands, scan.sculpt.points
    sizes = np.maximum(np.bincount(islands), 1)
    middles = np.column_stack([np.bincount(islands, one) / sizes for one in scan.on_own_head.T])
    is_bone = (insides.is_in_mouth(middles) & (middles[:, 1] < 7.9))[islands] & ~scan.is_skin
    heights = points[:, 2] - parting_level(scan.landmarks, points[:, 0])
    levels = np.bincount(islands, heights) / sizes
    on_jaw = (levels < 0)[islands] * is_bone * 1.0
    for island in np.unique(islands[is_bone & (heights > _TOOTH_CM)]):
        own = (islands == island).nonzero()[0]
        if heights[own].min() < -_TOOTH_CM:  # both gums in one piece, which joins at the throat
            ends = [own[(points[own, 1] + side * heights[own]).argmax()] for side in (1, -1)]
            to_upper, to_lower = scan.sewn.ways_from(list(scan.places[ends]))[:, scan.places[own]]
            on_jaw[own] = ramp(to_upper - to_lower, -1.5, 1.5)
    return is_bone, on_jaw


def _anchored(
    scan: Scan, sides: Floats, is_bone: Flags, on_jaw: Floats
) -> tuple[Piece, list[Piece]]:
    """Return the anchors of all vertices, and new pieces, whose anchors come last."""
    own = _on_their_sides(scan.on_own_head, sides)
    # Teeth must not bend as the spline does.
    rigid = scan.sculpt.points + own_landmarks()["lips_meet"] - scan.landmarks["lips_meet"]
    tongue = scan.sculpt.is_named("tongue") & ~scan.sculpt.is_named("gum") & is_bone
    tongue = tongue * ramp(rigid[:, 1], 3.6, 6.9)
    places = np.where(is_bone[:, None], rigid, own)
    anchors, pieces = [_anchors(places, is_bone=1.0 * is_bone, on_jaw=on_jaw, tongue=tongue)], []
    if found := insides.cavity(scan, sides):
        cavity, starts = found
        pieces.append(cavity)
        depth = scan.sculpt.points[starts, 1] - cavity.points[:, 1]
        anchors.append(_anchors(own[starts], depth=depth))
    if not is_bone.any():
        teeth, own_teeth = insides.teeth(scan)
        pieces.append(teeth)
        anchors.append(own_teeth)
    return joined(*anchors), pieces


def _padded(shifts: Floats, count: int) -> Floats:
    return np.pad(shifts, ((0, count - len(shifts)), (0, 0)))


def _key_shapes(scan: Scan, anchors: Piece, eyes: list[Eye]) -> dict[str, Floats]:
    points, count, marks = scan.sculpt.points, len(anchors.points), scan.landmarks
    width = marks["right_mouth_corner"][0] - marks["left_mouth_corner"][0]
    is_soft = ~np.any([eye.is_ball for eye in eyes], axis=0)
    reach = ramp(anchors.points[:, 2:], -13.0, -9.5)  # the neck stays
    reach[: len(points), 0] *= is_soft
    muscles, shapes = Muscles(anchors), {}
    for name, pose in KEY_SHAPES.items():
        if not name.endswith(SPEAKING_SUFFIX):
            pulls = muscles.shifts(pose) * reach * np.array([width / _USUAL.mouth_width, 1, 1])
            lids = eyes[0].lids(points, pose) + eyes[1].lids(points, pose)
            shapes[name] = pulls + _padded(lids, count)
    for name, turn_deg in GAZES.items() if not is_soft.all() else ():
        balls = eyes[0].gaze(points, turn_deg) + eyes[1].gaze(points, turn_deg)
        shapes[name] = _padded(balls, count)
    return shapes


def _with_mouth_shut(
    sculpt: Sculpt, shapes: dict[str, Floats], edges: tuple[int, int] | None
) -> Sculpt:
    """Shut the mouth. Scans often have their lips a little apart, and could never say "b"."""
    if edges is None:
        return sculpt
    opening = shapes[VISEME_PREFIX + "aa"]
    gap, widening = (np.subtract(*points[list(edges), 2]) for points in (sculpt.points, opening))
    return replace(sculpt, points=sculpt.points - opening * np.clip(gap / max(widening, 0.1), 0, 1))


def rigged(scan: Scan, others: Mapping[str, Floats] = {}) -> Sculpt:
    """Rig a scan, in metres, or raise ValueError. `others` are further morph targets."""
    sculpt = without_films(replace(scan.sculpt, targets=others))
    scan = with_lips_apart(Scan(sculpt, scan.landmarks))
    eyes, (is_bone, on_jaw) = [find_eye(scan, side) for side in ("right", "left")], _bones(scan)
    sides = lip_sides(scan)
    anchors, pieces = _anchored(scan, sides, is_bone, on_jaw)
    sculpt = insides.with_pieces(painted(scan, eyes, is_bone), pieces)
    shapes = _key_shapes(scan, anchors, eyes)
    sculpt = _with_mouth_shut(sculpt, shapes, lip_edges(scan, sides))
    shapes |= {name: _padded(one, len(sculpt.points)) for name, one in scan.sculpt.targets.items()}
    targets = {
        name: (one * (np.abs(one).max(axis=1, keepdims=True) > _FAINTEST_CM)).astype(np.float32)
        for name, one in shapes.items()
    }
    return replace(sculpt, targets=targets).moved(M_PER_CM * np.eye(3))
