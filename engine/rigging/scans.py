"""A still head with its landmarks, stood upright, and aligned with the game's own."""

import functools
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from engine.face.dyes import Dye
from engine.face.examples import landmark_vertices, usual_face
from engine.face.pieces import MIRROR, Floats, Indices
from engine.morphing.alignment import Alignment, Similarity, align, best_fit
from engine.morphing.landmarks import LANDMARKS, NEEDED, Landmarks
from engine.morphing.surfaces import Surface
from engine.rigging.sculpt import Flags, Sculpt

_SQUARE_WITHIN = np.cos(np.radians(20.0))  # a head that is this nearly on the axes is left on them
_SAME_UNIT = 0.15  # in powers of ten
_FURTHEST_OFF_CM, _WORST_FIT_CM, _LEAST_APART_CM = 3.0, 2.2, 0.2
_FACE_RADIUS_CM = 6.0  # from a landmark; a neck or shoulders have nothing to match


@functools.cache
def own_landmarks() -> Landmarks:
    return dict(zip(LANDMARKS, usual_face().points[landmark_vertices()], strict=True))


def _rows(landmarks: Landmarks, names: list[str] | tuple[str, ...] = NEEDED) -> Floats:
    return np.array([landmarks[name] for name in names])


def _upright(landmarks: Landmarks) -> Similarity:
    """Return the fit to centimetres. A file that seems to be in a metric unit keeps its size."""
    places, own = _rows(landmarks), _rows(own_landmarks())
    if not np.ptp(places, axis=0).any():
        raise ValueError("the landmarks are all in one place")
    turn, scale, _ = best_fit(places, own)
    if (np.abs(turn).max(axis=0) > _SQUARE_WITHIN).all():
        turn = np.rint(turn)
    if abs(np.log10(scale) - round(np.log10(scale))) < _SAME_UNIT:
        scale = 10.0 ** round(np.log10(scale))
    return Similarity(turn, scale, own.mean(axis=0) - scale * places.mean(axis=0) @ turn)


def _misfit(places: Floats) -> float:
    own = _rows(own_landmarks())
    return float(np.linalg.norm(best_fit(places, own)(places) - own))


def _check(landmarks: Landmarks, surface: Surface) -> None:
    names, places = list(landmarks), _rows(landmarks, list(landmarks))
    fit = best_fit(_rows(landmarks), _rows(own_landmarks()))
    misses = np.linalg.norm(fit(places) - _rows(own_landmarks(), names), axis=1)
    apart = np.linalg.norm(places[:, None] - places, axis=2) + np.eye(len(places))
    if apart.min() < _LEAST_APART_CM:
        first, second = divmod(int(apart.argmin()), len(places))
        raise ValueError(f"the landmarks {names[first]} and {names[second]} are in one place")
    for name, place in landmarks.items():
        if np.linalg.norm(surface.points[surface.nearest(place)] - place) > _FURTHEST_OFF_CM:
            raise ValueError(f"the landmark {name} is not on the mesh")
    if _misfit(_rows(landmarks) * MIRROR) < 0.7 * _misfit(_rows(landmarks)):
        raise ValueError("the landmarks have left and right swapped; they are the face's own")
    if np.where(np.isin(names, NEEDED), misses, misses / 2).max() > _WORST_FIT_CM:
        name = names[misses.argmax()]
        raise ValueError(
            f"the landmark {name} is far from where a face has {LANDMARKS[name].where}"
        )


@dataclass(frozen=True, eq=False)
class Scan:
    """A scan is in centimetres, about where the game's own head is."""

    sculpt: Sculpt
    landmarks: Landmarks

    @classmethod
    def of(cls, sculpt: Sculpt, landmarks: Landmarks) -> Self:
        """Raise ValueError for landmarks that cannot be right."""
        fit = _upright(landmarks)
        stood = replace(sculpt, targets={}, mixes={}).moved(fit.scale * fit.turn, fit.shift)
        scan = cls(stood, {name: fit(place) for name, place in landmarks.items()})
        _check(scan.landmarks, stood.surface)
        return scan

    @functools.cached_property
    def _sewing(self) -> tuple[Surface, Indices]:
        return self.sculpt.surface.sewn()

    @property
    def sewn(self) -> Surface:
        return self._sewing[0]

    @property
    def places(self) -> Indices:
        """Return the index in `sewn` of each of the sculpt's vertices."""
        return self._sewing[1]

    @functools.cached_property
    def islands(self) -> Indices:
        return self.sewn.islands()[self.places]

    @functools.cached_property
    def is_skin(self) -> Flags:
        nose = self.sculpt.surface.nearest(self.landmarks["nose_tip"])
        return np.asarray(self.islands == self.islands[nose])

    def skin(self, radius_cm: float = np.inf) -> Surface:
        is_kept = np.zeros(len(self.sewn.points), bool)
        is_kept[self.places[self.is_skin]] = True
        away = np.linalg.norm(self.sewn.points[:, None] - _rows(self.landmarks), axis=2)
        return self.sewn.only(is_kept & (away.min(axis=1) < radius_cm))

    def aligned_with(self, other: "Scan") -> Alignment:
        names = [name for name in self.landmarks if name in other.landmarks]
        starts, ends = _rows(self.landmarks, names), _rows(other.landmarks, names)
        return align(self.skin(), starts, other.skin(), ends)

    @functools.cached_property
    def on_own_head(self) -> Floats:
        """Return where each vertex would be, if this were the game's own head."""
        usual, names = usual_face(), list(self.landmarks)
        is_outside = np.isin(usual.marks["dye"], (Dye.SKIN, Dye.LIPS)) & (usual.points[:, 1] > 2)
        own = Surface(usual.points, usual.triangles).only(is_outside)
        starts, ends = _rows(self.landmarks, names), _rows(own_landmarks(), names)
        alignment = align(self.skin(_FACE_RADIUS_CM), starts, own, ends)
        # The matches follow the surfaces' shapes; the lips and lids must stay on their landmarks.
        return alignment.pinned(starts, ends)(self.sculpt.points)


def morphed(first: Scan, second: Scan, share: float) -> tuple[Scan, dict[str, Floats]]:
    """Return the first mesh part of the way to the second's shape, and a target for each end."""
    alignment, points = first.aligned_with(second), first.sculpt.points
    shifts = alignment.carried(points) - points
    landmarks = {
        name: place + share * (alignment.carried(place[None])[0] - place)
        for name, place in first.landmarks.items()
    }
    between = Scan(replace(first.sculpt, points=points + share * shifts), landmarks)
    return between, {"first": -share * shifts, "second": (1 - share) * shifts}
