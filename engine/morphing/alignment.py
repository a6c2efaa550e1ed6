"""Finding, for each point of one surface, the same point of another.

After Hu, Zhou and Wu, "A Dense Point-to-Point Alignment Method for Realistic 3D Face Morphing
and Animation": a spline through the landmarks, and then closest points, one to one.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import RBFInterpolator
from scipy.spatial import KDTree

from engine.morphing.landmarks import Floats
from engine.morphing.surfaces import Surface

UNMATCHED = -1
_CANDIDATES = 3  # with more, a vertex that loses its own is matched far from where it belongs
_CURVATURES_SHARE = 0.2  # Distance is the rest of how unlike two points are.
_NEIGHBOURS = 48


class Similarity(NamedTuple):
    turn: Floats
    scale: float
    shift: Floats

    def __call__(self, points: Floats) -> Floats:
        return np.asarray(self.scale * points @ self.turn + self.shift)


def best_fit(source: Floats, target: Floats, *, may_scale: bool = True) -> Similarity:
    """Fit pairs of points by Procrustes' method, without mirroring."""
    middle, goal = source.mean(axis=0), target.mean(axis=0)
    left, sizes, right = np.linalg.svd((source - middle).T @ (target - goal))
    signs = np.array([1.0, 1.0, np.sign(np.linalg.det(left @ right))])
    turn = left * signs @ right
    scale = float(sizes @ signs / np.square(source - middle).sum()) if may_scale else 1.0
    return Similarity(turn, scale, goal - scale * middle @ turn)


def spline(source: Floats, target: Floats) -> Callable[[Floats], Floats]:
    """Fit the thin-plate spline of three dimensions, whose kernel is the distance itself.

    Landmarks cover only the front of a head, where depth varies little. So the spline bends what
    the best similarity leaves, and has no linear part to shear the back of the skull.
    """
    fit = best_fit(source, target)
    bend = RBFInterpolator(source, target - fit(source), kernel="linear", degree=0)
    return lambda points: np.asarray(fit(points) + bend(points))


def one_to_one(source: Surface, target: Surface) -> NDArray[Any]:
    """Give each source vertex a target vertex of its own, or `UNMATCHED` if all near are taken.

    In each round every vertex asks for its best free candidate, and the most similar gets it.
    """
    count = min(_CANDIDATES, len(target.points))
    apart, candidates = KDTree(target.points).query(source.points, range(1, count + 1))
    unlike = np.abs(source.curvatures()[:, None] - target.curvatures()[candidates])
    # The two are in different units, so each is taken relative to its usual size.
    costs = sum(
        share * term / max(float(np.median(term)), 1e-12)
        for share, term in ((1 - _CURVATURES_SHARE, apart), (_CURVATURES_SHARE, unlike))
    )
    matches, is_taken = np.full(len(apart), UNMATCHED), np.zeros(len(target.points), bool)
    asking = np.arange(len(apart))
    while len(asking):
        prices = np.where(is_taken[candidates[asking]], np.inf, np.asarray(costs)[asking])
        order = np.argsort(prices.min(axis=1))[: np.isfinite(prices).any(axis=1).sum()]
        asking = asking[order]
        wanted = candidates[asking, prices[order].argmin(axis=1)]
        won, winners = np.unique(wanted, return_index=True)
        matches[asking[winners]], is_taken[won] = won, True
        asking = np.delete(asking, winners)
    return matches


class Alignment(NamedTuple):
    warp: Callable[[Floats], Floats]  # the spline alone
    warped: Floats
    matches: NDArray[Any]
    target: Floats

    def pinned(self, starts: Floats, ends: Floats) -> Callable[[Floats], Floats]:
        """Return a mapping like `carried` that leaves each landmark exactly on its counterpart."""
        mend = RBFInterpolator(starts, ends - self.carried(starts), kernel="linear", degree=0)
        return lambda points: np.asarray(self.carried(points) + mend(points))

    def carried(self, points: Floats) -> Floats:
        """Map points on or near the source to the target, averaging matches to keep it smooth."""
        warped, is_matched = self.warp(points), self.matches != UNMATCHED
        known = self.warped[is_matched]
        misses = self.target[self.matches[is_matched]] - known
        apart, nearest = KDTree(known).query(warped, range(1, min(_NEIGHBOURS, len(known)) + 1))
        weights = np.exp(-2.0 * np.square(apart / np.maximum(apart[:, -1:], 1e-12)))
        shares = weights / weights.sum(1)[:, None]
        return np.asarray(warped + np.einsum("pn,pn...->p...", shares, misses[nearest]))


def align(source: Surface, starts: Floats, target: Surface, ends: Floats) -> Alignment:
    """`starts` and `ends` are the same landmarks on the source and on the target."""
    warp = spline(starts, ends)
    warped = Surface(warp(source.points), source.triangles)
    return Alignment(warp, warped.points, one_to_one(warped, target), target.points)
