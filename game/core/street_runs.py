"""Finding room for the names of a real town's streets, whose pieces are too short one by one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.core.plane import dot, unit

_STRAIGHT_COSINE = 0.985  # ten degrees
Piece = tuple[complex, complex]


class Run(NamedTuple):
    name: str
    start: complex
    end: complex


def _straights(pieces: Iterable[Piece]) -> Iterator[Piece]:
    """Grow the longest piece at both ends while the street goes straight on, and then the next."""
    ordered = sorted(pieces, key=lambda one: -abs(one[1] - one[0]))
    onward = defaultdict[complex, list[complex]](list)
    for start, end in ordered:
        onward[start].append(end)
        onward[end].append(start)

    def grown(at: complex, way: complex) -> complex:
        while ahead := [one for one in onward[at] if dot(unit(one - at), way) > _STRAIGHT_COSINE]:
            onward[at].remove(ahead[0])
            onward[ahead[0]].remove(at)
            at = ahead[0]
        return at

    for start, end in ordered:
        if end in onward[start]:
            way = unit(end - start)
            yield grown(start, -way), grown(start, way)


def straight_runs(lines: Iterable[tuple[str, Sequence[complex]]]) -> list[Run]:
    """Join the lines that share a name into straight runs, and list the longest first."""
    pieces = defaultdict[str, list[Piece]](list)
    for name, points in lines:
        pieces[name] += pairwise(points)
    found = (Run(name, *ends) for name, own in pieces.items() for ends in _straights(own))
    return sorted(found, key=lambda one: -abs(one.end - one.start))
