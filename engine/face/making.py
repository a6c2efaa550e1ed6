"""Making the head of a `Face`.

Its skin comes from the shape space. All else is built once, for the usual head, and carried along.
"""

import functools
from typing import NamedTuple

import numpy as np

from engine.face import trimmings
from engine.face.complexion import dyed, painted
from engine.face.dyes import Dye
from engine.face.examples import shipped_space, usual_face
from engine.face.eyes import STROKE_SIDES, eyeball
from engine.face.hair import hair
from engine.face.head import M_PER_CM, Head, Model, Shape, bytes_of, shape_of
from engine.face.key_shapes import KEY_SHAPES
from engine.face.muscles import Muscles, lid_shifts
from engine.face.pieces import MIRROR, Floats, Indices, Piece, joined, unit
from engine.face.skull import EYE_CENTRE, LID_RADIUS
from engine.face.traits import Face
from engine.morphing.landmarks import LANDMARKS, MEASUREMENTS

_MM_PER_CM = 10.0
_ANCHORS = 4
_LID_EDGES = [list(LANDMARKS).index(name) for name in ("right_eye_top", "right_eye_bottom")]


class _Worn(NamedTuple):
    piece: Piece
    model: Model
    anchors: Indices
    pulls: Floats

    def moved(self, skin_shifts: Floats) -> Floats:
        return np.asarray(np.einsum("pa,pak->pk", self.pulls, skin_shifts[self.anchors]))


def _worn(piece: Piece) -> _Worn:
    usual = usual_face()
    skin = (usual.marks["dye"] == Dye.SKIN).nonzero()[0]
    own, anchors = piece.points.astype(np.float32), usual.points[skin].astype(np.float32)
    squares = np.square(own).sum(axis=1)[:, None] - 2 * own @ anchors.T + np.square(anchors).sum(1)
    nearest = np.argpartition(squares, _ANCHORS, axis=1)[:, :_ANCHORS]
    pulls = 1.0 / (np.take_along_axis(squares, nearest, axis=1) + 0.5)
    return _Worn(piece, Model.of(piece), skin[nearest], pulls / pulls.sum(axis=1, keepdims=True))


@functools.cache
def _trimming(trait: str, choice: str) -> _Worn:
    if trait == "hair":
        return _worn(joined(trimmings.ears(), *hair(choice)))
    build = trimmings.glasses if trait == "glasses" else trimmings.earrings
    return _worn(build(choice).marked(dye=Dye.NONE))


@functools.cache
def _usual_targets() -> dict[str, Shape]:
    """Return targets for any face, without the lids. Lips that meet at rest move as one in each."""
    usual = usual_face()
    muscles, rest = Muscles(usual), shape_of(usual.points, usual.triangles)
    return {
        name: shape_of(usual.points + muscles.shifts(pose), usual.triangles) - rest
        for name, pose in KEY_SHAPES.items()
    }


@functools.cache
def _moustache() -> tuple[_Worn, dict[str, Shape]]:
    """Return a moustache, and the targets of a face that has it, since it moves with the lip."""
    worn = _worn(trimmings.moustache())
    return worn, {
        name: np.vstack([one, np.pad(worn.moved(one[:, :3]), ((0, 0), (0, 3)))], dtype=np.float32)
        for name, one in _usual_targets().items()
    }


def _nearer_eye(points: Floats, right: Floats) -> Floats:
    return np.asarray(np.where(points[:, :1] < 0, right * MIRROR, right))


def _round_the_eyes(points: Floats, eye: Floats) -> Floats:
    """Put the lids back on the eyeball, since the shape space is linear and an eye is round."""
    usual, centres = usual_face().points, _nearer_eye(points, eye)
    fitting = np.linalg.norm(usual - _nearer_eye(usual, EYE_CENTRE), axis=1)
    reach = np.maximum(np.linalg.norm(points - centres, axis=1), LID_RADIUS)
    reach = np.where(fitting < LID_RADIUS + 0.05, fitting, reach)
    return np.asarray(centres + unit(points - centres) * reach[:, None])


def _thicken(points: Floats, is_stroke: Floats, factor: float) -> None:
    rings = points[is_stroke].reshape(-1, STROKE_SIDES, 3)
    middles = rings.mean(axis=1, keepdims=True)
    points[is_stroke] = (middles + factor * (rings - middles)).reshape(-1, 3)


def _opening(points: Floats, eye: Floats) -> float:
    _, ahead, up = (points[shipped_space().landmarks[_LID_EDGES]] - eye).T
    return float(np.ptp(np.arctan2(up, ahead)))


def _with_lids(targets: dict[str, Shape], points: Floats, eye: Floats) -> dict[str, Shape]:
    """Add lids to the targets, turning about this face's eye as far as its opening needs."""
    usual, own = usual_face(), dict(targets)
    lids = (usual.marks["upper_lid"] + usual.marks["lower_lid"]).nonzero()[0]
    factor = _opening(points, eye) / _opening(usual.points, EYE_CENTRE)
    upper, lower = (factor * usual.marks[name][lids] for name in ("upper_lid", "lower_lid"))
    normals = unit(points[lids] - _nearer_eye(points[lids], eye))
    for name, pose in KEY_SHAPES.items():
        if pose.upper_lids or pose.lower_lids:
            shifts = lid_shifts(points[lids], eye, upper, lower, pose)
            own[name] = targets[name].copy()
            own[name][lids, :3] += shifts * M_PER_CM
            own[name][lids, 3:] += unit(normals + shifts / LID_RADIUS) - normals
    return own


def _fitted(face: Face, worn: _Worn, skin_shifts: Floats) -> Model:
    shape = worn.model.shape.copy()
    shape[:, :3] += worn.moved(skin_shifts) * M_PER_CM
    return Model(shape, bytes_of(dyed(face, worn.piece)), worn.model.triangles)


def _together(*models: Model) -> Model:
    starts = np.cumsum([0, *(len(one.shape) for one in models)], dtype=np.uint32)
    return Model(
        np.vstack([one.shape for one in models]),
        np.vstack([one.colours for one in models]),
        np.vstack([one.triangles + start for one, start in zip(models, starts, strict=False)]),
    )


@functools.cache
def _eyeball(iris: str) -> Model:
    """Make an eyeball with the normals of a true sphere, so that its highlight is round."""
    ball = Model.of(eyeball(iris))
    ball.shape[:, 3:] = unit(ball.shape[:, :3])
    return ball


def shaped_face(sizes_cm: Floats) -> tuple[Floats, Floats]:
    """Return the points of `usual_face` with these `MEASUREMENTS`, and the right eye's centre."""
    shaped = shipped_space().face(sizes_cm)
    return _round_the_eyes(shaped[:-1], shaped[-1]), shaped[-1]


def build_head(face: Face) -> Head:
    usual, sizes_mm = usual_face(), face.measurements_mm()
    points, eye = shaped_face(np.array([sizes_mm[name] for name in MEASUREMENTS]) / _MM_PER_CM)
    _thicken(points, usual.marks["is_lash"] > 0, 0.35 + 0.83 * face.share("lashes"))
    _thicken(points, usual.marks["dye"] == Dye.BROW, 0.5 * 3.8 ** face.share("brows"))
    shifts, (colours, relief) = points - usual.points, painted(face)
    shape = shape_of(points, usual.triangles)
    shape[:, :3] += shape[:, 3:] * relief[:, None] * M_PER_CM
    skin = Model(shape, bytes_of(colours), np.ascontiguousarray(usual.triangles, np.uint32))
    targets = _usual_targets()
    if face.choice("beard") in ("Moustache", "Goatee", "Full"):
        moustache, targets = _moustache()
        skin = _together(skin, _fitted(face, moustache, shifts))
    choices = {trait: face.choice(trait) for trait in ("hair", "glasses", "earrings")}
    worn = (_trimming(trait, choice) for trait, choice in choices.items() if choice != "None")
    return Head(
        skin,
        _with_lids(targets, points, eye),
        _together(*(_fitted(face, one, shifts) for one in worn)),
        face.skin,
        tuple((_eyeball(face.iris), eye * side * M_PER_CM) for side in (1.0, MIRROR)),
    )
