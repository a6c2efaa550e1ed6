"""Stopping one main street short of a border, and leading its ends to ports.

A street is cut where it comes within `GAP_CM` of a port, and goes straight on to that port. Such
spokes each end at their nearest port, so no two cross. The result depends on the street and the
ports alone, so the quarters on its two sides agree.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.hashing import mix
from engine.core.plane import cross, dot, length, snap, unit
from engine.world.borders import JUNCTION_REACH_CM, Course, Row, key_between
from engine.world.graph import NO_CROSSING
from engine.world.outlines import Role

GAP_CM = 5000.0  # well over half of a border's longest piece, so that no street slips between ports
_SHORTEST_STUB_CM = 2000.0  # a junction this near to the gap leads straight to its own port
_SHORTEST_DETOUR_CM = 9000.0  # a street that leaves a border and comes back sooner is dropped
_SHORTEST_PIECE_CM = 900.0
REACH_CM = int(GAP_CM + _SHORTEST_STUB_CM) + 1  # how far trimming can move a street

Ports = NDArray[np.complex128]


class _Corner(NamedTuple):
    point: complex
    takes_mouths: bool = False
    crossing_cm: float = NO_CROSSING


class _Cut(NamedTuple):
    """A place along a street. With no port, it is one of the street's ends."""

    along_cm: float
    port: complex | None = None


def _ports_near(ports: Ports, points: Sequence[complex], reach_cm: float) -> list[complex]:
    east, north = [one.real for one in points], [one.imag for one in points]
    is_near = (ports.real > min(east) - reach_cm) & (ports.real < max(east) + reach_cm)
    is_near &= (ports.imag > min(north) - reach_cm) & (ports.imag < max(north) + reach_cm)
    return [*ports[is_near].tolist()]


def _free_stretches(
    points: Sequence[complex], along_cm: Sequence[float], ports: Ports
) -> Iterator[tuple[_Cut, _Cut]]:
    gaps = []
    for (start, end), (from_cm, to_cm) in zip(pairwise(points), pairwise(along_cm), strict=True):
        ahead = unit(end - start)
        for port in _ports_near(ports, (start, end), GAP_CM):
            aside_cm, middle_cm = cross(ahead, port - start), from_cm + dot(ahead, port - start)
            half_cm = math.sqrt(max(GAP_CM * GAP_CM - aside_cm * aside_cm, 0.0))
            low_cm, high_cm = max(middle_cm - half_cm, from_cm), min(middle_cm + half_cm, to_cm)
            if low_cm < high_cm:
                gaps.append((low_cm, high_cm, port.real, port.imag))
    reached = _Cut(0.0)
    for low_cm, high_cm, east, north in sorted(gaps):
        if low_cm > reached.along_cm:
            yield reached, _Cut(low_cm, complex(east, north))
        if high_cm > reached.along_cm:
            reached = _Cut(high_cm, complex(east, north))
    if reached.along_cm < along_cm[-1]:
        yield reached, _Cut(along_cm[-1])


def _point_at(points: Sequence[complex], along_cm: Sequence[float], at_cm: float) -> complex:
    k = max(k for k in range(len(points) - 1) if along_cm[k] <= at_cm)
    return points[k] + snap(unit(points[k + 1] - points[k]) * (at_cm - along_cm[k]))


def _course(corners: Sequence[_Corner], key: int, *, forwards: bool) -> Course:
    """The corners are in the outline's direction. Markings run from each crossing to the next."""
    along_cm = [0.0, *accumulate(length(b.point - a.point) for a, b in pairwise(corners))]
    marked = [k for k, one in enumerate(corners) if one.crossing_cm != NO_CROSSING]
    rows = []
    for k, corner in enumerate(corners[:-1]):
        last, following = max(one for one in marked if one <= k), min(m for m in marked if m > k)
        since_cm = along_cm[k] - along_cm[last] - corners[last].crossing_cm
        until_cm = along_cm[following] - along_cm[k] - corners[following].crossing_cm
        marks = corner.takes_mouths, corner.crossing_cm, since_cm, until_cm
        rows.append(Row(corner.point, key, forwards, k == 0, *marks, Role.STREET, 0))
    return Course(tuple(rows), corners[-1].point)


def _at_port(port: complex) -> _Corner:
    return _Corner(port, False, JUNCTION_REACH_CM)


def spoke(start: Row | complex, end: Row | complex) -> Course:
    """Join a junction, given as its row, and a port. All arms that come to this are one street."""
    first, last = (
        _Corner(one.point, False, one.crossing_cm) if isinstance(one, Row) else _at_port(one)
        for one in (start, end)
    )
    if first.crossing_cm == NO_CROSSING or last.crossing_cm == NO_CROSSING:
        first, last = _at_port(first.point), _at_port(last.point)
    key = key_between(first.point, last.point)
    return _course([first, last], key, forwards=isinstance(start, Row))


def _nearest_port(ports: Ports, point: complex) -> complex:
    near = _ports_near(ports, [point], REACH_CM)
    return min(near, key=lambda port: (length(port - point), port.real, port.imag))


def trimmed(
    street: Course, after: Row, ports: Ports, covers: Callable[[complex], bool]
) -> list[Course]:
    """Return what is left of a street. `after` is the outline's row at its end."""
    first, rows = street.rows[0], [*street.rows, after]
    rows = rows if first.forwards else rows[::-1]
    points = [row.point for row in rows]
    along_cm = [0.0, *accumulate(length(b - a) for a, b in pairwise(points))]
    left = []
    for number, (start, end) in enumerate(_free_stretches(points, along_cm, ports)):
        span_cm = end.along_cm - start.along_cm
        if covers(_point_at(points, along_cm, start.along_cm + span_cm / 2.0)):
            continue
        if start.port is None and end.port is None:
            return [street]
        if start.port is not None and end.port is not None:
            if span_cm < _SHORTEST_DETOUR_CM or start.port == end.port:
                continue
        elif span_cm < _SHORTEST_STUB_CM:
            junction = rows[0] if start.port is None else rows[-1]
            port = _nearest_port(ports, junction.point)
            left.append(spoke(junction, port) if junction is first else spoke(port, junction))
            continue
        low_cm = start.along_cm + _SHORTEST_PIECE_CM * (start.port is not None)
        high_cm = end.along_cm - _SHORTEST_PIECE_CM * (end.port is not None)
        before, beyond = (
            []
            if cut.port is None
            else [_Corner(_point_at(points, along_cm, cut.along_cm)), _at_port(cut.port)]
            for cut in (start, end)
        )
        kept = [
            _Corner(row.point, row.takes_mouths, row.crossing_cm)
            for row, at_cm in zip(rows, along_cm, strict=True)
            if low_cm <= at_cm <= high_cm
        ]
        corners = [*before[::-1], *kept, *beyond][:: 1 if first.forwards else -1]
        left.append(_course(corners, mix(first.street, number), forwards=first.forwards))
    return left if first.forwards else left[::-1]
