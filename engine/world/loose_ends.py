"""Leading a fixed street on to a junction, where it would end in the middle of a quarter.

Only that quarter changes. It is cut in two, so that the street has a quarter on each side, and
side streets can join it.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.core.plane import distance_to_segment, length, segments_cross
from engine.world.borders import Course, Row
from engine.world.outlines import Role
from engine.world.polygons import holds
from engine.world.trimming import spoke

_ROOM_CM = 6000.0  # a tie has no need to keep further than this from other streets
_OPEN, _LEAST_OPEN = 0.7, 0.3  # sines of the angle between a tie and another street


class Circle(NamedTuple):
    centre: complex
    radius_cm: float


class _Tie(NamedTuple):
    junction: Row
    port: complex


def _openness(tie: _Tie, corners: Sequence[complex]) -> float:
    """Return 0 if a tie touches a corner, and 1 if it is square to the streets and far from all."""
    ends = tie.junction.point, tie.port
    return min(
        distance_to_segment(one, *ends) / min(_ROOM_CM, *(length(one - end) for end in ends))
        for one in corners
        if one not in ends
    )


def _ranked(
    loop: Sequence[Course],
    border: Sequence[Course],
    ports: Sequence[complex],
    avoid: Sequence[Circle],
) -> Iterator[tuple[tuple[bool, bool, bool, float], _Tie]]:
    """Yield each tie that is possible, after its drawbacks from the worst, and its cost."""
    ring = [row.point for one in loop for row in one.rows]
    edges = [*pairwise([*ring, ring[0]]), *((one.start, one.end) for one in border)]
    on_border = {end for one in border for end in (one.start, one.end)}
    corners = [*dict.fromkeys(start for start, _ in edges)]
    for junction in (one.rows[0] for one in loop if one.start not in on_border):
        for port in ports:
            tie, ends = _Tie(junction, port), (junction.point, port)
            is_inside = holds(ring, np.array([port + (junction.point - port) * 0.5]))[0]
            if not is_inside or any(segments_cross(*ends, *one) for one in edges):
                continue
            if (sine := min(_openness(tie, corners), _OPEN)) > 0.0:
                is_in_way = any(distance_to_segment(x.centre, *ends) < x.radius_cm for x in avoid)
                cost = length(port - junction.point) / (sine * sine)
                is_tied = ring.count(junction.point) > 1  # so the street would lead nowhere new
                yield (sine < _LEAST_OPEN, is_in_way, is_tied, cost), tie


def tie_for(
    loop: Sequence[Course], border: Sequence[Course], avoid: Sequence[Circle]
) -> list[Course]:
    """Return one more street for a loop, both ways, if it needs one and can have one."""
    fixed = [one for one in border if one.rows[0].role == Role.FIXED]
    if not fixed:
        return []
    ring = [row.point for one in loop for row in one.rows]
    arms, own = Counter(one.start for one in fixed), set(ring)
    ports = np.array([*arms])
    adrift = [one for one in ports[holds(ring, ports)].tolist() if one not in own]
    dead_ends = [
        one.end
        for one, following in pairwise([*loop, loop[0]])
        if one.rows[0].role == Role.FIXED and following.points == [one.end, one.start]
    ]
    # A street that touches no other must be joined somehow, but a dead end is better than a sliver.
    for choice in ([one for one in adrift if arms[one] == 1], adrift, dead_ends):
        best = min(_ranked(loop, border, choice, avoid), key=lambda one: one[0], default=None)
        if best and (choice is adrift or not best[0][0]):
            junction, port = best[1]
            return [spoke(junction, port), spoke(port, junction)]
    return []
