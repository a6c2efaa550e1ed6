"""What lies in a reach of a river: its water and walls, and lots for quays, piers and a bridge."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, cast

import numpy as np

from engine.core.hashing import mix_point
from engine.core.plane import dot, length, snap, unit
from engine.core.structs import Array, dtype_of, table
from engine.world.covers import Cover, Drawn, Ground, ground_of
from engine.world.landmarks import NO_LANDMARK
from engine.world.lots import Lot, LotCorner
from engine.world.outlines import Role
from engine.world.parcels import Boundary
from engine.world.quarters import Quarter
from engine.world.rules import Rules, Use
from engine.world.zones import intensity_at

_QUAY_DEPTH_CM = 1400.0
_PIER_CM, _PIER_MARGIN_CM, _SIDES_PER_PIER = 13_000.0, 700.0, 3
_HARBOUR = 0.06, 0.2  # shares of a lake's length
_SHORTEST_QUAY_CM = 800.0


class _Plot(NamedTuple):
    use: Use
    corners: Sequence[complex]  # its front first


def _offset(line: Sequence[complex], by_cm: float) -> list[complex]:
    """Move a line to its left."""
    headings = [unit(b - a) for a, b in pairwise(line)]
    turns = pairwise([headings[0], *headings, headings[-1]])
    return [
        point + snap((a + b) * (1j * by_cm / max(1.0 + dot(a, b), 0.5)))
        for point, (a, b) in zip(line, turns, strict=True)
    ]


def _water(right: Sequence[complex], left: Sequence[complex]) -> Iterator[Drawn]:
    """Fill between two banks that run the same way, in quadrilaterals and triangles."""
    ahead, i, j = unit(right[-1] + left[-1] - right[0] - left[0]), 0, 0
    while i < len(right) - 1 or j < len(left) - 1:
        is_right = j == len(left) - 1 or (
            i < len(right) - 1 and dot(right[i + 1] - left[j + 1], ahead) < 0.0
        )
        yield Drawn(Cover.WATER, [right[i], right[i + 1] if is_right else left[j + 1], left[j]])
        i, j = i + is_right, j + (not is_right)


def _quays(wall: Sequence[complex], is_harbour: Callable[[complex], bool]) -> Iterator[_Plot]:
    """The water is on the wall's left."""
    sides = zip(pairwise(wall), pairwise(_offset(wall, _QUAY_DEPTH_CM)), strict=True)
    for number, ((start, end), (out_start, out_end)) in enumerate(sides):
        ahead = unit(end - start)
        if length(end - start) < _SHORTEST_QUAY_CM or dot(out_end - out_start, ahead) <= 0.0:
            continue
        if number % _SIDES_PER_PIER == 0 and is_harbour(start):
            out, inset = snap(ahead * 1j * _PIER_CM), snap(ahead * _PIER_MARGIN_CM)
            yield _Plot(Use.PIER, [start, end, end - inset + out, start + inset + out])
        else:
            yield _Plot(Use.QUAY, [start, end, out_end, out_start])


def _lots(
    rules: Rules, quarter: Quarter, plots: Sequence[_Plot]
) -> tuple[Array[Lot], Array[LotCorner]]:
    lots, corners, block_key = [], list[tuple[complex, int]](), int(quarter.blocks[0].key)
    for use, points in plots:
        anchor = snap(sum(points) * (1.0 / len(points)))
        key, intensity = (
            mix_point(quarter.key, anchor),
            intensity_at(rules, quarter.origin + anchor),
        )
        lots.append(
            (key, use, anchor, len(corners), len(points), intensity, block_key, NO_LANDMARK)
        )
        corners += zip(points, [Boundary.MAIN_STREET] + 3 * [Boundary.NEIGHBOUR], strict=True)
    return (
        cast("Array[Lot]", np.array(lots, dtype_of(Lot))),
        cast("Array[LotCorner]", np.array(corners, dtype_of(LotCorner))),
    )


def waterfront(
    rules: Rules, quarter: Quarter, lake_share: Callable[[complex], float]
) -> tuple[Array[Lot], Array[LotCorner], Ground]:
    """The outline starts along the right bank. Of its two bridges, the first is its own."""
    rows = table(quarter.outline.points)
    points = (rows["point"] - quarter.origin).tolist()
    far = int((rows["role"] == Role.BRIDGE).argmax()) + 1
    right, left = points[:far], points[far:]
    inset_cm = rules.main.width_cm / 2.0 + rules.main.pavement_cm
    sides = table(quarter.sides)
    sides = sides[sides["centre"] != np.roll(sides["centre"], -1)]
    fronts = dict(sides[["centre", "front"]].tolist())
    walls = [[*dict.fromkeys(fronts[one] for one in bank)] for bank in (right, left)]

    def is_harbour(point: complex) -> bool:
        return _HARBOUR[0] < lake_share(quarter.origin + point) < _HARBOUR[1]

    ahead = unit(left[-1] - right[0])
    start, end = right[0] + ahead * inset_cm, left[-1] - ahead * inset_cm
    aside = ahead * 1j * inset_cm
    deck = [snap(one) for one in (start - aside, end - aside, end + aside, start + aside)]
    plots = [_Plot(Use.BRIDGE, deck), *(one for own in walls for one in _quays(own, is_harbour))]
    # A wall goes on under each bridge, as far as its middle.
    under = [_offset(bank, inset_cm) for bank in (right, left)]
    quays = [
        Drawn(Cover.QUAY, [ends[-1], *wall[::-1], ends[0]])
        for wall, ends in zip(walls, under, strict=True)
    ]
    ground = ground_of([*_water(right, left[::-1]), *quays])
    return *_lots(rules, quarter, plots), ground
