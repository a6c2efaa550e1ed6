"""What lies in a reach of a river: its water and walls, and lots for quays, piers and a bridge."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple, cast

import numpy as np

from engine.core.hashing import mix_point
from engine.core.plane import cross, dot, length, segments_within, snap, unit
from engine.core.structs import Array, dtype_of, table
from engine.world.covers import Cover, Drawn, Ground, ground_of
from engine.world.landmarks import NO_LANDMARK
from engine.world.lots import Lot, LotCorner
from engine.world.outlines import Role
from engine.world.parcels import Boundary
from engine.world.quarters import Quarter
from engine.world.river_banks import LEFT, RIGHT
from engine.world.rules import Rules, Use
from engine.world.zones import intensity_at

_PIER_CM = 13_000.0
_MOLE_CM = 17_000.0  # the first pier on each bank, which has the lighthouse
_NARROWEST_PIER_CM, _BERTH_CM, _MOST_PIERS = 2800.0, 10_000.0, 6
_QUAY_DEPTH_CM, _SHORTEST_QUAY_CM = 1400.0, 300.0
_UNDER_DECK_M = 0.4  # from the pavement down to the top of a wall under a bridge

Line = Sequence[complex]
Test = Callable[[complex], bool]


class _Plot(NamedTuple):
    use: Use
    corners: Line  # its front first


def _banks(quarter: Quarter) -> tuple[Line, Line]:
    """Return the right embankment and the left. Each has the water on its left."""
    rows = table(quarter.outline.points)
    points = (rows["point"] - quarter.origin).tolist()
    far = int((rows["role"] == Role.BRIDGE).argmax()) + 1
    return points[:far], points[far:]


def _walls(quarter: Quarter) -> tuple[Line, Line]:
    """Return the edges of the two embankments' pavements, from bridge to bridge."""
    sides = table(quarter.sides)
    sides = sides[sides["centre"] != np.roll(sides["centre"], -1)]
    fronts = dict(sides[["centre", "front"]].tolist())
    right, left = ([*dict.fromkeys(fronts[one] for one in bank)] for bank in _banks(quarter))
    return right, left


def _triangles(right: Line, left: Line) -> Iterator[Line]:
    """Fill between two walls, by the shortest ways across."""
    left, i, j = left[::-1], 0, 0
    while i < len(right) - 1 or j < len(left) - 1:
        choices = [
            (cross(point - right[i], left[j] - right[i]) <= 0.0, length(point - other), is_left)
            for is_left, ahead, other in (
                (0, right[i + 1 :], left[j]),
                (1, left[j + 1 :], right[i]),
            )
            for point in ahead[:1]
        ]
        is_left = min(choices)[2]
        yield right[i], left[j + 1] if is_left else right[i + 1], left[j]
        i, j = i + 1 - is_left, j + is_left


def open_water(quarter: Quarter) -> Iterator[Line]:
    """Yield triangles that cover a reach's water, except where it is under a bridge."""
    is_reach = len(quarter.blocks) == 1 and quarter.blocks[0].use == Use.WATER
    return _triangles(*_walls(quarter)) if is_reach and not quarter.mapped else iter(())


def is_mole(side: complex) -> bool:
    return length(side) > (_PIER_CM + _MOLE_CM) / 2.0


def _piers(wall: Line, order: Sequence[int], is_harbour: Test) -> dict[int, Line]:
    """Return the corners of those that there is room for, by the side that each stands on."""
    piers, middles = dict[int, Line](), list[tuple[complex, complex]]()
    for side in order:
        start, end = wall[side : side + 2]
        out = snap(unit(end - start) * 1j * (_PIER_CM if piers else _MOLE_CM))
        root = (start + end) * 0.5
        is_wide = length(end - start) >= _NARROWEST_PIER_CM
        is_wanted = is_wide and len(piers) < _MOST_PIERS
        if not (is_wanted and is_harbour(start + out) and is_harbour(end + out)):
            continue
        if not any(segments_within(root, root + out, *one, _BERTH_CM) for one in middles):
            piers[side] = start, end, end + out, start + out
            middles.append((root, root + out))
    return piers


def _quays(wall: Line, across: Line, piers: dict[int, Line]) -> Iterator[_Plot]:
    """A quay's ends lie along whatever is next to it. `across` is the way of each bridge."""
    normals = [unit(b - a) * 1j for a, b in pairwise(wall)]
    ways = [across[0], *(unit(a + b) for a, b in pairwise(normals)), across[1]]
    for side in piers:
        ways[side] = ways[side + 1] = normals[side]
    outer = [point + snap(way * _QUAY_DEPTH_CM) for point, way in zip(wall, ways, strict=True)]
    for side, (start, end) in enumerate(pairwise(wall)):
        back_cm = dot(outer[side + 1] - outer[side], unit(end - start))
        if side in piers:
            yield _Plot(Use.PIER, piers[side])
        elif min(length(end - start), back_cm) > _SHORTEST_QUAY_CM:
            yield _Plot(Use.QUAY, [start, end, outer[side + 1], outer[side]])


def _lots(
    rules: Rules, quarter: Quarter, plots: Sequence[_Plot]
) -> tuple[Array[Lot], Array[LotCorner]]:
    lots, corners, block_key = [], list[tuple[complex, int]](), int(quarter.blocks[0].key)
    for use, points in plots:
        anchor = snap(sum(points) * (1.0 / len(points)))
        key = mix_point(quarter.key, anchor)
        intensity = intensity_at(rules, quarter.origin + anchor)
        lots.append(
            (key, use, anchor, len(corners), len(points), intensity, block_key, NO_LANDMARK)
        )
        corners += zip(points, [Boundary.MAIN_STREET] + 3 * [Boundary.NEIGHBOUR], strict=True)
    return (
        cast("Array[Lot]", np.array(lots, dtype_of(Lot))),
        cast("Array[LotCorner]", np.array(corners, dtype_of(LotCorner))),
    )


def _corner(landing: complex, first: complex, second: complex, inset_cm: float) -> complex:
    """Return where the pavements of two streets that leave a point have their outer corner."""
    a, b = unit(first - landing), unit(second - landing)
    return landing + snap((a + b) * (inset_cm / abs(cross(a, b))))


def waterfront(
    rules: Rules, quarter: Quarter, behind: Line, is_harbour: Callable[[int, complex], bool]
) -> tuple[Array[Lot], Array[LotCorner], Ground]:
    """Of a reach's two bridges, the first is its own. `behind` is the port before it on each bank.

    All points are from the quarter's origin. `is_harbour` says where a bank's piers may end.
    """
    (right, left), walls = _banks(quarter), _walls(quarter)
    inset_cm = rules.main.width_cm / 2.0 + rules.main.pavement_cm
    first, last = unit(left[-1] - right[0]), unit(left[0] - right[-1])
    deck = [
        walls[0][0],
        walls[1][-1],
        _corner(left[-1], right[0], behind[1], inset_cm),
        _corner(right[0], left[-1], behind[0], inset_cm),
    ]
    plots, drawn = [_Plot(Use.BRIDGE, deck)], [Drawn(Cover.SOFFIT, deck)]
    # A wall goes on under each bridge as far as its middle, where the next reach takes it up.
    whole = []
    for bank, wall, across, side in (
        (right, walls[0], (first, last), RIGHT),
        (left, walls[1], (-last, -first), LEFT),
    ):
        onwards = range(len(wall) - 1)[::-side]
        plots += _quays(wall, across, _piers(wall, onwards, partial(is_harbour, side)))
        ends = bank[0] + snap(across[0] * inset_cm), bank[-1] + snap(across[1] * inset_cm)
        whole.append([ends[0], *wall, ends[1]])
        drawn.append(Drawn(Cover.QUAY, wall[::-1]))
        for under in (whole[-1][1::-1], whole[-1][:-3:-1]):
            drawn.append(Drawn(Cover.QUAY, under, lifts_m=(-_UNDER_DECK_M,) * 2))
    drawn += (Drawn(Cover.WATER, one) for one in _triangles(*whole))
    return *_lots(rules, quarter, plots), ground_of(drawn)
