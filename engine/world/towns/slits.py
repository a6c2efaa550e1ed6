"""One ring for a footprint with courtyards: a slit of 2 cm leads to each of them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.core.plane import length, snap, unit

_HALF_SLIT_CM = 1.0
_CLEAR_CM = 3.0  # that a slit keeps from the corners of the walls that it joins
_TRIED_WALLS = 16  # of a courtyard, the longest
_SHARES = (0.5, 0.3, 0.7)  # of the way along them

Corner = tuple[complex, int]  # and a label for the edge that leaves it
Ring = list[Corner]


class _Slit(NamedTuple):
    cuts_front: bool
    length_cm: float
    wall: int  # of the courtyard
    edge: int  # of the ring
    starts: list[complex]
    ends: list[complex]


def _slit_from(rings: Sequence[Ring], number: int) -> _Slit | None:
    """Find the shortest that runs straight from a wall of one ring to the first ring."""
    points = [np.array([at for at, _ in ring]) for ring in rings]
    starts = np.concatenate(points)
    spans = np.concatenate([np.roll(one, -1) for one in points]) - starts
    first, slits = sum(map(len, rings[:number])), []
    walls = sorted(range(len(rings[number])), key=lambda k: -length(spans[first + k]))
    for wall, share in ((k, share) for k in walls[:_TRIED_WALLS] for share in _SHARES):
        start, span = complex(starts[first + wall]), complex(spans[first + wall])
        along = unit(span)
        # Where each edge begins and ends: along the wall, and into the building.
        (a, a_in), (b, b_in) = (
            (
                one.real * along.real + one.imag * along.imag - length(span) * share,
                one.imag * along.real - one.real * along.imag,
            )
            for one in (starts - start, starts + spans - start)
        )
        is_met = (np.minimum(a, b) < _CLEAR_CM) & (np.maximum(a, b) > -_CLEAR_CM)
        part = np.clip(a / np.where(a == b, 1.0, a - b), 0.0, 1.0)
        depths = a_in + (b_in - a_in) * part
        is_met[first + wall] = False
        edge = int(np.where(is_met & (depths > 0.0), depths, np.inf).argmin())
        if edge < len(rings[0]) and depths[edge] > 0 and -a[edge] < -_CLEAR_CM > b[edge]:
            sides = -_HALF_SLIT_CM, _HALF_SLIT_CM
            hit, way = complex(starts[edge]), complex(spans[edge])
            mouth = [snap(start + span * share + along * side) for side in sides]
            ends = [snap(hit + way * float((a[edge] - x) / (a[edge] - b[edge]))) for x in sides]
            slits.append(_Slit(edge == 0, float(depths[edge]), wall, edge, mouth, ends))
    return min(slits, key=lambda one: one[:2], default=None)


def slit_ring(rings: Sequence[Ring], label: int) -> Ring:
    """Join clockwise courtyards to an anticlockwise ring. The slits' sides get `label`.

    The first edge is kept whole if it can be. A courtyard that no slit reaches is left out.
    """
    ring, *waiting = rings
    failures = 0
    while failures < len(waiting):
        slit, court = _slit_from([ring, *waiting], 1), waiting.pop(0)
        if slit is None:  # it may be behind another
            waiting, failures = [*waiting, court], failures + 1
            continue
        detour = [
            (slit.ends[1], label),
            (slit.starts[1], court[slit.wall][1]),
            *court[slit.wall + 1 :],
            *court[: slit.wall + 1],
            (slit.starts[0], label),
            (slit.ends[0], ring[slit.edge][1]),
        ]
        ring, failures = [*ring[: slit.edge + 1], *detour, *ring[slit.edge + 1 :]], 0
    return ring
