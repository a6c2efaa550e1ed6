"""Merging key meshes into fewer, with the least error.

The problem is that of Danihelka, Kencl and Zara, "Reduction of Animated Models for Embedded
Devices". A group is replaced by its frequency-weighted mean, and what that costs depends only on
the meshes' inner products, so after one Gram matrix nothing here touches a vertex.
"""

import itertools
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.jit import kernel
from engine.core.structs import Array

Floats = NDArray[Any]
Group = tuple[int, ...]

EXACT_LIMIT = 20  # meshes to be grouped; each one more trebles the time
_RAREST = 1e-6  # so that a mesh that is never shown still joins the group that is most like it


class Reduction(NamedTuple):
    groups: tuple[Group, ...]
    error: float  # root mean square over vertices and showings, in the meshes' unit
    is_optimal: bool


def area_weights(points: Floats, triangles: NDArray[Any]) -> Floats:
    """Return a third of the area of the triangles round each vertex."""
    a, b, c = points[triangles.T]
    areas = np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2
    return np.bincount(triangles.ravel(), areas.repeat(3) / 3, len(points))


def gram_matrix(meshes: Floats, vertex_weights: Floats | None = None) -> Floats:
    """Centre (mesh, vertex, axis) on the mean mesh first, so that no digits cancel later."""
    weights = np.ones(meshes.shape[1]) if vertex_weights is None else vertex_weights
    centred = meshes - meshes.mean(axis=0, dtype=np.float64)
    rows = (centred * np.sqrt(weights / weights.sum())[:, None]).reshape(len(meshes), -1)
    return np.asarray(rows @ rows.T)


def shares_of(frequencies: Floats) -> Floats:
    shares = np.maximum(frequencies / frequencies.sum(), _RAREST)
    return np.asarray(shares / shares.sum())


def merged(meshes: Sequence[Floats], frequencies: Floats, group: Group) -> Floats:
    shares = shares_of(frequencies)[list(group)]
    mean = np.average([meshes[member] for member in group], axis=0, weights=shares)
    return np.asarray(mean, meshes[group[0]].dtype)


def _cost(gram: Floats, shares: Floats, group: Sequence[int]) -> float:
    own, inner = shares[list(group)], gram[np.ix_(group, group)]
    return float(own @ inner.diagonal() - own @ inner @ own / own.sum()) if group else 0.0


def error_of(gram: Floats, frequencies: Floats, groups: Collection[Sequence[int]]) -> float:
    shares = shares_of(frequencies)
    return float(np.sqrt(max(sum(_cost(gram, shares, group) for group in groups), 0.0)))


def _sums_over_subsets(values: Floats) -> Floats:
    """Return the sum of each subset, indexed by a bit for each value."""
    sums = np.zeros(1)
    for value in values:
        sums = np.concatenate([sums, sums + value])
    return sums


def _costs_of_subsets(gram: Floats, shares: Floats) -> Floats:
    weighted, squares = gram * np.outer(shares, shares), np.zeros(1)
    for last, row in enumerate(weighted):
        added = 2 * _sums_over_subsets(row[:last]) + row[last]
        squares = np.concatenate([squares, squares + added])
    totals = _sums_over_subsets(shares)
    totals[0] = 1.0
    costs = _sums_over_subsets(shares * gram.diagonal()) - squares / totals
    costs[0] = np.inf  # no group may be empty
    return np.asarray(costs)


@kernel
def _split_off_a_group(
    costs: Array[float],
    rests: Array[float],
    wanted: Array[int],
    least: Array[float],
    firsts: Array[int],
) -> None:
    """Find the best group for each wanted subset's lowest member, given `rests` for the others.

    The rest never holds bit 0, so `rests` is indexed without that bit.
    """
    for place in range(len(wanted)):
        subset = wanted[place]
        lowest = subset & -subset
        others = subset ^ lowest
        best, first, rest = np.inf, 0, others
        while rest:
            total = costs[subset ^ rest] + rests[rest >> 1]
            if total < best:
                best, first = total, subset ^ rest
            rest = (rest - 1) & others
        least[subset], firsts[subset] = best, first


def _optimal_groups(gram: Floats, shares: Floats, keep: int) -> list[Group]:
    """Groups are taken in the order of their lowest members.

    So once j are taken the first j meshes are gone, and that stage has a table 2^j times smaller:
    all the stages together visit at most 3^n / 4 pairs of subsets.
    """
    costs = _costs_of_subsets(gram, shares)
    least, choices = costs[:: 1 << keep - 1].copy(), []
    for taken in reversed(range(keep - 1)):
        own = costs[:: 1 << taken].copy()
        rests, least, firsts = least, np.full(len(own), np.inf), np.zeros(len(own), np.int64)
        wanted = np.arange(1 if taken else len(own) - 1, len(own))
        if taken == 1:
            # This is the largest stage. One answer is known by now, with the first two meshes
            # alone, and what is left by a first group that costs more than that cannot be the best.
            wanted = wanted[costs[-1 - 2 * wanted] <= rests[-1] + 1e-9 * abs(costs[-1])]
        _split_off_a_group(own, rests, wanted, least, firsts)
        choices.append(firsts)
    left, subsets = len(costs) - 1, []
    for taken, firsts in enumerate(reversed(choices)):
        subsets.append(int(firsts[left >> taken]) << taken)
        left ^= subsets[-1]
    return [tuple(k for k in range(len(gram)) if bits >> k & 1) for bits in (*subsets, left)]


def _good_groups(gram: Floats, shares: Floats, keep: int) -> list[Group]:
    """Merge the cheapest pairs by Ward's method, then move single meshes while that helps."""
    groups = [[member] for member in range(len(gram))]
    while len(groups) > keep:
        means = np.zeros((len(groups), len(gram)))
        for row, group in zip(means, groups, strict=True):
            row[group] = shares[group]
        totals = means.sum(axis=1)
        inner = means @ gram @ means.T / np.outer(totals, totals)
        apart = np.add.outer(inner.diagonal(), inner.diagonal()) - 2 * inner
        added = apart * np.outer(totals, totals) / np.add.outer(totals, totals)
        np.fill_diagonal(added, np.inf)
        first, second = sorted(divmod(int(added.argmin()), len(groups)))
        groups[first] += groups.pop(second)
    slack, has_moved = 1e-12 * float(gram.trace()), True
    while has_moved:
        has_moved = False
        for source, target in itertools.permutations(groups, 2):
            for member in source[:] if len(source) > 1 else ():
                without = [one for one in source if one != member]
                before = _cost(gram, shares, source) + _cost(gram, shares, target)
                after = _cost(gram, shares, without) + _cost(gram, shares, [*target, member])
                if without and after < before - slack:
                    source.remove(member)
                    target.append(member)
                    has_moved = True
    return [tuple(sorted(group)) for group in groups]


def reduce(gram: Floats, frequencies: Floats, keep: int, apart: Collection[int] = ()) -> Reduction:
    """Merge meshes into `keep` groups, of which each mesh in `apart` has one to itself.

    Past `EXACT_LIMIT` the groups are good, but may not be the best, and the result says so.
    """
    free = [member for member in range(len(gram)) if member not in apart]
    fewest, wanted = len(apart) + bool(free), keep - len(apart)
    if not fewest <= keep <= len(gram):
        raise ValueError(f"should be from {fewest} to {len(gram)}, not {keep}")
    is_optimal = len(free) <= EXACT_LIMIT or wanted in (1, len(free))
    groups: list[Group] = [(member,) for member in apart]
    if free:
        search = _optimal_groups if len(free) <= EXACT_LIMIT else _good_groups
        found = search(gram[np.ix_(free, free)], shares_of(frequencies)[free], wanted)
        groups += [tuple(free[member] for member in group) for group in found]
    return Reduction(tuple(sorted(groups)), error_of(gram, frequencies, groups), is_optimal)
