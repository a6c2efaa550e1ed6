"""Reducing 16 key meshes to 10, beside the paper's algorithm and beside k-means."""

import argparse
import statistics
import warnings

import numba
import numpy as np
from scipy.cluster.vq import kmeans2

from engine.face.appearance import Appearance
from engine.face.fewer_visemes import USUAL_FREQUENCIES, with_fewer_visemes
from engine.face.figure import build_figure
from engine.face.head import Head
from engine.face.key_shapes import VISEME_PREFIX
from engine.face.pieces import Floats
from engine.morphing.reduction import error_of, gram_matrix, reduce, shares_of
from tools.benchmarks.report import Figures, note
from tools.benchmarks.timing import timed

_MESHES, _KEEP, _TRIANGLES = 16, 10, 3000
_MOUTH_M = (0.0, 0.08, -0.05)
_KMEANS_STARTS = 200
_FAR = 1e30  # fast arithmetic knows no infinity


def key_meshes(head: Head, triangle_count: int = _TRIANGLES) -> tuple[Floats, Floats]:
    """Return the visemes and a smile, on the triangles round the mouth, and their frequencies."""
    points, triangles = head.face.shape[:, :3], head.face.triangles
    away = np.linalg.norm(points[triangles].mean(axis=1) - _MOUTH_M, axis=1)
    used = np.unique(triangles[np.argsort(away)[:triangle_count]])
    names = [*(VISEME_PREFIX + name for name in USUAL_FREQUENCIES), "smile"]
    frequencies = list(USUAL_FREQUENCIES.values())
    meshes = [head.blended({name: 1.0})[used, :3] for name in names]
    return np.array(meshes, float), np.array([*frequencies, statistics.mean(frequencies)])


@numba.njit(fastmath=True)
def papers_least_distance(meshes: Floats, shares: Floats, keep: int) -> float:
    """Run the paper's Algorithm 1 at its best: vectorised, and visiting only true subsets."""
    count, length = meshes.shape
    least, mean = np.full((keep, 1 << count), _FAR), np.empty(length)
    for subset in range(1, 1 << count):
        members = [k for k in range(count) if subset >> k & 1]
        mean[:], total, distance = 0.0, 0.0, 0.0
        for k in members:
            total += shares[k]
        for k in members:
            share = shares[k] / total
            for place in range(length):
                mean[place] += share * meshes[k, place]
        for k in members:
            squares = 0.0
            for place in range(length):
                squares += (meshes[k, place] - mean[place]) ** 2
            distance += shares[k] * squares
        least[0, subset] = distance
    for groups in range(1, keep):
        for subset in range(1, 1 << count):
            part, best = subset, _FAR
            while part:
                best = min(best, least[0, part] + least[groups - 1, subset ^ part])
                part = (part - 1) & subset
            least[groups, subset] = best
    return float(least[keep - 1, -1])


def _kmeans_errors(gram: Floats, frequencies: Floats, keep: int) -> Floats:
    """Run SciPy's k-means++. It has no weights, so each mesh is repeated by its frequency."""
    sizes, axes = np.linalg.eigh(gram)
    copies = np.maximum(np.rint(500 * shares_of(frequencies)).astype(int), 1)
    rows, errors = (axes * np.sqrt(np.maximum(sizes, 0.0))).repeat(copies, axis=0), []
    for start in range(_KMEANS_STARTS):
        with warnings.catch_warnings(action="ignore"):  # of a cluster that has come out empty
            labels = kmeans2(rows, keep, minit="++", seed=start)[1][copies.cumsum() - 1]
        groups = [np.flatnonzero(labels == one).tolist() for one in set(labels)]
        errors.append(error_of(gram, frequencies, groups))
    return np.array(errors)


def _viseme_bytes(head: Head) -> int:
    return sum(one.nbytes for name, one in head.targets.items() if name.startswith(VISEME_PREFIX))


def run(options: argparse.Namespace, triangle_count: int = _TRIANGLES) -> Figures:
    note("visemes")
    figure = build_figure(Appearance())
    meshes, frequencies = key_meshes(figure.head, triangle_count)
    rows, shares = meshes.reshape(_MESHES, -1), shares_of(frequencies)
    papers_least_distance(rows[:3], shares[:3], 2)
    reduce(gram := gram_matrix(meshes), frequencies, _KEEP)
    own_s, found = timed(lambda: reduce(gram_matrix(meshes), frequencies, _KEEP), times=21)
    repeats = max(round(3 * options.scale), 1)
    papers_s, least = timed(papers_least_distance, rows, shares, _KEEP, times=repeats)
    kmeans = _kmeans_errors(gram, frequencies, _KEEP)
    before, after = map(_viseme_bytes, (figure.head, with_fewer_visemes(figure.head, _KEEP)))
    return {
        "reduce_s": round(own_s, 4),
        "paper_s": round(papers_s, 3),
        "speedup": round(papers_s / own_s, 1),
        "error_mm": round(1000 * found.error, 4),
        "paper_error_mm": round(1000 * float(np.sqrt(least / meshes.shape[1])), 4),
        "kmeans_error_mm": round(1000 * float(np.median(kmeans)), 4),
        "kmeans_best_error_mm": round(1000 * float(kmeans.min()), 4),
        "kmeans_optimal_share": round(float(np.mean(kmeans < found.error * (1 + 1e-9))), 3),
        "bytes_before": before,
        "bytes_after": after,
        "bytes_distant": _viseme_bytes(figure.distant_head),
        "memory_saved_share": round(1 - after / before, 3),
        "meshes": _MESHES,
        "kept": _KEEP,
        "triangles": triangle_count,
    }
