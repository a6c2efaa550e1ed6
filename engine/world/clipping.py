"""The outlines that are left of a generated one, where borders run through it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from engine.core.plane import length, segments_cross
from engine.core.structs import Array, table
from engine.core.trig import pseudo_angle
from engine.world.borders import Course, Row
from engine.world.loose_ends import Circle, tie_for
from engine.world.outlines import OutlinePoint, Role
from engine.world.polygons import holds
from engine.world.trimming import spoke, trimmed

Loop = list[Course]
_LONGEST_LOOP = 2048
_MOST_TIES = 32


def _courses(points: Array[OutlinePoint]) -> list[Course]:
    rows = [Row(*one) for one in table(points).tolist()]
    starts = [k for k, row in enumerate(rows) if row.starts_street]
    return [
        Course(tuple(rows[start:end]), rows[end % len(rows)].point)
        for start, end in pairwise([*starts, len(rows)])
    ]


def _without_spurs(streets: Sequence[Course]) -> list[Course]:
    """Where two arms of a junction have become one spoke, the land between them is gone."""
    times = Counter(one.rows[0].street for one in streets)
    return [one for one in streets if times[one.rows[0].street] == 1]


def _sharpest_left(arriving: Course, leaving: Sequence[Course]) -> Course:
    back = (arriving.rows[-1].point - arriving.end).conjugate()

    def angle(one: Course) -> float:
        is_back = one.points[1] == arriving.rows[-1].point
        return -1.0 if is_back else pseudo_angle((one.points[1] - one.start) * back)

    return max(leaving, key=angle)


def _traced(streets: Sequence[Course], border: Sequence[Course]) -> Iterator[Loop]:
    leaving: defaultdict[complex, list[Course]] = defaultdict(list)
    for one in (*streets, *border):
        leaving[one.start].append(one)
    walked: set[Course] = set()
    for first in streets:
        loop, here = list[Course](), first
        while here not in walked and leaving[here.end] and len(loop) < _LONGEST_LOOP:
            loop.append(here)
            walked.add(here)
            here = _sharpest_left(here, leaving[here.end])
        if loop and here == first:
            yield loop


def _ring(loop: Loop) -> list[complex]:
    return [row.point for one in loop for row in one.rows]


def _ties(loop: Loop, border: Sequence[Course], covers: Callable[[complex], bool]) -> Loop:
    """Return two streets, each both ways, to a border that lies wholly within a loop."""
    ring, own = _ring(loop), set(_ring(loop))
    starts = np.array([one.start for one in border if one.rows[0].role != Role.FIXED], complex)
    ports = [one for one in starts[holds(ring, starts)].tolist() if one not in own]
    if not ports:
        return []
    edges = [*pairwise([*ring, ring[0]]), *((one.start, one.end) for one in border)]
    junctions = [one.rows[0] for one in loop if one.rows[0].role == Role.STREET]
    pairs, ties = [(row, port) for row in junctions for port in ports], list[Course]()
    for _ in range(2):
        taken = ties[0].end if ties else None
        pairs.sort(
            key=lambda pair: (
                length(pair[0].point - pair[1])
                - (0.0 if taken is None else length(pair[1] - taken))
            )
        )
        for row, port in pairs:
            middle = (row.point + port) * 0.5
            is_inside = holds(ring, np.array([middle]))[0] and not covers(middle)
            if is_inside and not any(segments_cross(row.point, port, *one) for one in edges):
                ties += spoke(row, port), spoke(port, row)
                edges.append((row.point, port))
                pairs = [one for one in pairs if one[0] != row and one[1] != port]
                break
    return ties


def _with_mouths_settled(loop: Loop, border: set[Course]) -> Loop:
    """No side street starts in a corner, or where the outline passes twice."""
    passes, settled = Counter(_ring(loop)), []
    for before, one in pairwise([loop[-1], *loop]):
        is_corner = one in border and before not in border
        if is_corner or passes[one.start] > 1:
            first = one.rows[0]._replace(takes_mouths=False)
            settled.append(one._replace(rows=(first, *one.rows[1:])))
        else:
            settled.append(one)
    return settled


def clipped(
    points: Array[OutlinePoint],
    border: Sequence[Course],
    covers: Callable[[complex], bool],
    avoid: Sequence[Circle] = (),
) -> list[Loop]:
    """`border` must have every piece within `trimming.REACH_CM` of the outline's bounds.

    The streets that lead on from a fixed one keep out of `avoid` if they can.
    """
    whole = _courses(points)
    ports = np.array([end for one in border for end in (one.start, one.end)])
    streets = _without_spurs(
        [
            piece
            for one, following in pairwise([*whole, whole[0]])
            for piece in trimmed(one, following.rows[0], ports, covers)
        ]
    )
    loops = list(_traced(streets, border))
    if ties := [one for loop in loops for one in _ties(loop, border, covers)]:
        streets += ties
        loops = list(_traced(streets, border))
    for _ in range(_MOST_TIES):
        if not (ties := [one for loop in loops for one in tie_for(loop, border, avoid)]):
            break
        streets += ties
        loops = list(_traced(streets, border))
    return [_with_mouths_settled(loop, set(border)) for loop in loops]
