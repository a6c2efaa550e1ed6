"""Cutting roads into stretches that one repeating image can mark.

A road's vertex holds the metres past the last junction, from the centre line, and short of the
next junction. Its shader marks it by the nearer junction, which no single image can.
"""

from collections.abc import Iterator
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from engine.exporting.patterns import DASH_PERIOD_M, MARKINGS_START_M, ROAD_SPAN_M

Triangles = NDArray[np.float64]  # [triangle, corner, number]; the last three are those metres
_PAST, _ACROSS, _SHORT = -3, -2, -1


class Stretch(IntEnum):
    BARE = 0  # within a junction
    STOP = 1  # next to one, with the stop line
    CROSSING = 2  # next to one, without
    RUN = 3


def _cut(triangles: Triangles, heights: NDArray[np.float64]) -> tuple[Triangles, Triangles]:
    """The parts where `heights`, one for each corner, are below zero, and the rest."""
    is_below = heights < 0.0
    count = is_below.sum(axis=1)
    is_cut = (count == 1) | (count == 2)
    is_tip_below = count[is_cut] == 1
    tip = (is_below[is_cut] == is_tip_below[:, None]).argmax(axis=1)
    order = np.arange(len(tip))[:, None], (tip[:, None] + np.arange(3)) % 3
    a, b, c = triangles[is_cut][order].swapaxes(0, 1)
    at_a, at_b, at_c = heights[is_cut][order].T[..., None]
    ab, ac = a + (b - a) * (at_a / (at_a - at_b)), a + (c - a) * (at_a / (at_a - at_c))
    tips, *bases = (np.stack(one, axis=1) for one in ((a, ab, ac), (ab, b, c), (ab, c, ac)))
    below, above = (
        np.concatenate(
            [triangles[count == whole], tips[has_tip], *(one[~has_tip] for one in bases)]
        )
        for whole, has_tip in ((3, is_tip_below), (0, ~is_tip_below))
    )
    return below, above


def stretches(
    triangles: Triangles, *, keeps_left: bool = False
) -> Iterator[tuple[Stretch, Triangles]]:
    """The three distances of each corner give way to its two coordinates in the image."""
    halves = _cut(triangles, triangles[..., _PAST] - triangles[..., _SHORT])
    nears = (Stretch.CROSSING, Stretch.STOP) if keeps_left else (Stretch.STOP, Stretch.CROSSING)
    for half, along, near in zip(halves, (_PAST, _SHORT), nears, strict=True):
        bare, marked = _cut(half, half[..., along] - MARKINGS_START_M)
        first, run = _cut(marked, marked[..., along] - MARKINGS_START_M - DASH_PERIOD_M)
        for stretch, part in ((Stretch.BARE, bare), (near, first), (Stretch.RUN, run)):
            metres = np.stack([part[..., along] - MARKINGS_START_M, part[..., _ACROSS]], axis=-1)
            yield stretch, np.concatenate([part[..., :_PAST], metres / ROAD_SPAN_M], axis=-1)
