"""Questions about polygons of any size, in NumPy and with the same answer on every machine."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray


def holds(ring: Sequence[complex], points: NDArray[np.complex128]) -> NDArray[np.bool_]:
    """Return which points are inside a ring."""
    starts = np.asarray(ring)[None, :] - points[:, None]
    ends = np.roll(starts, -1, axis=1)
    is_across = (starts.imag > 0.0) != (ends.imag > 0.0)
    is_east = (starts.real * ends.imag > starts.imag * ends.real) == (ends.imag > 0.0)
    return np.asarray((is_across & is_east).sum(axis=1) % 2 == 1)


def _dot(a: NDArray[np.complex128], b: NDArray[np.complex128] | complex) -> NDArray[np.float64]:
    return np.asarray(a.real * b.real + a.imag * b.imag)


def _nearest_shares(
    points: NDArray[np.complex128], spans: NDArray[np.complex128] | complex
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return how far along lines from 0 some points are nearest, and the gaps there, squared."""
    lines = np.asarray(spans)
    shares = np.clip(_dot(points, lines) / np.maximum(_dot(lines, lines), 1e-12), 0.0, 1.0)
    gaps = points - lines * shares
    return shares, _dot(gaps, gaps)


def shares_within(
    ring: Sequence[complex], start: complex, end: complex, margin: float = 0.0
) -> tuple[float, float]:
    """Return the first and last shares of a line that are in a ring, or within a margin of it.

    If it misses, the first is the greater.
    """
    corners, way = np.asarray(ring) - start, end - start
    spans, lefts = np.roll(corners, -1) - corners, _dot(corners, way * 1j)
    is_cut = (lefts > 0.0) != (np.roll(lefts, -1) > 0.0)
    cuts = _dot(corners[is_cut], spans[is_cut] * 1j) / _dot(spans[is_cut] * 1j, way)
    shares, squares = _nearest_shares(corners, way)
    found = [*cuts[(cuts >= 0.0) & (cuts <= 1.0)], *shares[squares < margin * margin]]
    for share, is_held in enumerate(holds(ring, np.array([start, end])).tolist()):
        if is_held or _nearest_shares(way * share - corners, spans)[1].min() < margin * margin:
            found.append(share)
    return float(min(found, default=1.0)), float(max(found, default=0.0))
