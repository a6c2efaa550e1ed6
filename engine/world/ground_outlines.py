"""The water and the open ground of a quarter, as rings for plans and maps."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from engine.world.covers import Cover
from engine.world.quarters import Quarter

OPEN_COVERS = (Cover.LAWN, Cover.SQUARE, Cover.PARKING, Cover.SAND, Cover.BALLAST)
Ring = list[complex]


def _joined(pieces: Sequence[Ring]) -> Iterator[Ring]:
    """Join rings by dropping the edges that two of them share."""
    edges = [(a, b) for ring in pieces for a, b in pairwise([*ring, ring[0]])]
    known, onward = set(edges), defaultdict[complex, Ring](list)
    for start, end in edges:
        if (end, start) not in known:
            onward[start].append(end)
    for first in list(onward):
        ring, at = [], first
        while onward[at]:
            ring.append(at)
            at = onward[at].pop()
        if len(ring) > 2:
            yield ring


def rings_of(quarter: Quarter, cover: Cover, *, is_far: bool = False) -> list[Ring]:
    """Return world points. A river's triangles are joined; a town's pieces overlap a little."""
    if not len(quarter.ground.shapes):
        return []
    pieces = quarter.ground.outlines(cover, is_far=is_far)
    rings = pieces if quarter.mapped else _joined(pieces)
    return [[point + quarter.origin for point in ring] for ring in rings]
