"""Faces from measurements, after Zhang and Prakash, "Face to Face".

Each feature has principal components of its own, and radial basis functions that lead from its
measurements to them. The features are added to the mean face, each fading out round its edge.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.morphing.landmarks import LANDMARKS, MEASUREMENTS, Floats, measured

FEWEST_EXAMPLES = 4
_VARIANCE_KEPT = 0.98
_SMOOTHINGS = 10.0 ** np.arange(-3, 5)
_RIDGE = 0.02  # holds back what a few examples cannot tell apart
_CORRECTIONS = 12
# A feature is whole within so many eye spans of these landmarks. The outline is everywhere.
_REGIONS = {
    "outline": ((), 0.0),
    "eyes": (("_eye_", "_brow"), 0.28),
    "nose": (("nose_",), 0.1),
    "mouth": (("lip", "mouth_"), 0.1),
    "chin": (("chin",), 0.2),
}
_FADE = 0.2  # eye spans


class FaceRegion(NamedTuple):
    columns: NDArray[Any]  # which measurements are its own
    components: Floats  # (component, vertex, axis), faded at the feature's edge
    centres: Floats  # the examples' measurements, in standard deviations
    widths: Floats
    weights: Floats  # a row for each centre, one for a constant, and one for each measurement

    def scores(self, deviations: Floats) -> Floats:
        basis = _basis(deviations[self.columns], self.centres, self.widths)
        return np.asarray(basis @ self.weights)


def _basis(deviations: Floats, centres: Floats, widths: Floats) -> Floats:
    """Return Hardy's multiquadrics, and a linear part that carries on beyond the examples."""
    squares = np.square(deviations[..., None, :] - centres).sum(axis=-1)
    constant = np.ones((*deviations.shape[:-1], 1))
    return np.concatenate([np.sqrt(squares + widths**2), constant, deviations], axis=-1)


@dataclass(frozen=True, eq=False)
class ShapeSpace:
    mean: Floats
    landmarks: NDArray[Any]  # vertices, in the order of `LANDMARKS`
    spreads: Floats  # the standard deviation of each measurement
    features: tuple[FaceRegion, ...]

    def measure(self, points: Floats) -> Floats:
        return measured(points[..., self.landmarks, :])

    def _shaped(self, deviations: Floats, vertices: Any) -> Floats:
        points = self.mean[vertices].astype(np.float64)
        for one in self.features:
            points += np.einsum("c,cvk->vk", one.scores(deviations), one.components[:, vertices])
        return np.asarray(points)

    def face(self, wanted: Floats, corrections: int = _CORRECTIONS) -> Floats:
        """Features overlap, so what is asked for is corrected until the landmarks agree."""
        asked = best = (wanted - self.measure(self.mean)) / self.spreads
        least = np.inf
        for _ in range(corrections):
            missed = (wanted - measured(self._shaped(asked, self.landmarks))) / self.spreads
            if (size := np.abs(missed).sum()) > 0.9 * least:  # the examples cannot give it
                break
            best, least, asked = asked, size, asked + missed
        return self._shaped(best, slice(None))

    def arrays(self) -> dict[str, NDArray[Any]]:
        return {"mean": self.mean, "landmarks": self.landmarks, "spreads": self.spreads} | {
            f"{name}_{field}": array
            for name, feature in zip(_REGIONS, self.features, strict=True)
            for field, array in feature._asdict().items()
        }

    @classmethod
    def from_arrays(cls, arrays: Any) -> "ShapeSpace":
        features = (
            FaceRegion(*(arrays[f"{name}_{field}"] for field in FaceRegion._fields))
            for name in _REGIONS
        )
        return cls(arrays["mean"], arrays["landmarks"], arrays["spreads"], tuple(features))


def _mask(mean: Floats, landmarks: NDArray[Any], feature: str) -> Floats:
    words, reach = _REGIONS[feature]
    if not words:
        return np.ones(len(mean))
    places = dict(zip(LANDMARKS, mean[landmarks], strict=True))
    span = np.linalg.norm(places["right_eye_outer"] - places["left_eye_outer"])
    own = np.array([at for name, at in places.items() if any(word in name for word in words)])
    away = np.linalg.norm(mean[:, None] - own, axis=2).min(axis=1) / span
    return np.asarray(np.exp(-np.square(np.maximum(away - reach, 0.0) / _FADE)))


def _fitted(centres: Floats, widths: Floats, scores: Floats) -> Floats:
    """Fit with the smoothing that best predicts each example when that is left out."""
    design = _basis(centres, centres, widths)
    tries = []
    for smoothing in _SMOOTHINGS:
        penalty = np.r_[np.full(len(centres), smoothing), 0.0, np.full(centres.shape[1], _RIDGE)]
        solver = np.linalg.solve(design.T @ design + np.diag(penalty), design.T)
        own_pull = np.einsum("ij,ji->i", design, solver)[:, None]
        left_out = (scores - design @ (solver @ scores)) / np.maximum(1.0 - own_pull, 1e-9)
        tries.append((float(np.square(left_out).sum()), solver @ scores))
    return np.asarray(min(tries, key=lambda one: one[0])[1])


def _feature(columns: NDArray[Any], centres: Floats, changes: Floats) -> FaceRegion:
    _, sizes, axes = np.linalg.svd(changes.reshape(len(changes), -1), full_matrices=False)
    explained = np.cumsum(sizes**2)
    # Fewer components than measurements could not meet them all, however little each one moves.
    count = int(np.searchsorted(explained, _VARIANCE_KEPT * explained[-1])) + 1
    axes = axes[: max(count, len(columns) + 1)]
    apart = np.linalg.norm(centres[:, None] - centres, axis=2)
    widths = np.sort(apart, axis=1)[:, 1]
    weights = _fitted(centres, widths, changes.reshape(len(changes), -1) @ axes.T)
    components = axes.reshape(len(axes), -1, 3).astype(np.float32)
    return FaceRegion(columns, components, centres, widths, weights)


def train(examples: Floats, landmarks: NDArray[Any]) -> ShapeSpace:
    """Train on (example, vertex, axis): heads of one topology, all in the same place and pose."""
    mean, sizes = examples.mean(axis=0), measured(examples[:, landmarks])
    spreads = np.maximum(sizes.std(axis=0), 1e-6 * np.ptp(mean))
    deviations, changes = (sizes - sizes.mean(axis=0)) / spreads, examples - mean
    normal = deviations.T @ deviations + _RIDGE * np.eye(len(spreads))
    effects = np.einsum("me,evk->mvk", np.linalg.solve(normal, deviations.T), changes)
    features = []
    for name in _REGIONS:
        is_own = np.array([one.feature == name for one in MEASUREMENTS.values()])
        # What the other features explain is taken out first, or a wide jaw would be learnt twice.
        own = changes - np.tensordot(deviations[:, ~is_own], effects[~is_own], 1)
        faded = own * _mask(mean, landmarks, name)[:, None]
        features.append(_feature(is_own.nonzero()[0], deviations[:, is_own], faded))
    return ShapeSpace(mean.astype(np.float32), landmarks, spreads, tuple(features))
