"""The walk round each piece of land between streets, with its kerb and its building line.

A bridge over another street makes one walk of those on its two sides, which may cross itself.
"""

import cmath
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise, product
from typing import NamedTuple

import shapely

from engine.core.plane import cross, dot, unit
from game.workshop.towns.shapes import Index, Shape, area_of, line, pairs, points_of, whole
from game.workshop.towns.streets import Arc, Street, arms_of, heading_of, points_along

_MAIN_PAVEMENT_CM, _PAVEMENT_CM, _LEAST_PAVEMENT_CM = 420.0, 300.0, 100.0
_WALKED_SHARE, _LEAST_SHARE = 0.9, 0.2  # of a pavement's width
_NARROWINGS = sorted(product((1.0, 0.7, 0.45, 0.2, -0.2, -0.5), repeat=2), key=sum, reverse=True)
_MITRE_LIMIT, _ASTRAY_CM, _ISLAND_CM = 3.0, 20.0, 70.0


class Side(NamedTuple):
    start: complex
    end: complex  # the same, where it only rounds a dead end
    heading: complex
    street: Street
    since_cm: float
    until_cm: float
    pavement_cm: float


@dataclass(eq=False)
class Block:
    arcs: list[Arc]
    sides: list[Side]
    kerbs: list[complex]
    fronts: list[complex]
    has_kerb: bool

    def span(self, ring: Sequence[complex], side: int) -> tuple[complex, complex]:
        return ring[side], ring[(side + 1) % len(ring)]


def usual_pavement_cm(street: Street) -> float:
    if street.way.traffic == "none":
        return max((street.way.width_cm - street.width_cm) / 2, _LEAST_PAVEMENT_CM)
    return _MAIN_PAVEMENT_CM if street.way.is_main or street.is_border else _PAVEMENT_CM


def _walks(streets: Sequence[Street]) -> Iterator[list[Arc]]:
    following: dict[Arc, Arc] = {}
    for arms in arms_of(streets).values():
        arms.sort(key=lambda arc: cmath.phase(heading_of(arc)))
        following.update(((b[0], not b[1]), a) for a, b in pairwise([arms[-1], *arms]))
    while following:
        walk = [next(iter(following))]
        while (arc := following.pop(walk[-1])) != walk[0]:
            walk.append(arc)
        if not any(street.is_border and is_against for street, is_against in walk):
            yield walk


def _sides(walk: list[Arc], buildings: Index) -> Iterator[Side]:
    for before, arc in pairwise([walk[-1], *walk]):
        (street, is_against), points = arc, points_along(arc)
        behind_cm, ahead_cm = street.reach_cm[:: -1 if is_against else 1]
        half_cm, usual_cm = street.width_cm / 2, usual_pavement_cm(street)
        along_cm = [0.0, *accumulate(abs(b - a) for a, b in pairwise(points))]
        for (start, end), at_cm in zip(pairwise(points), along_cm, strict=False):
            heading = unit(end - start)
            room_cm = buildings.gap_cm(line([one + heading * 1j * half_cm for one in (start, end)]))
            marks = at_cm - behind_cm, along_cm[-1] - at_cm - ahead_cm
            pavement_cm = max(min(usual_cm, room_cm), _LEAST_PAVEMENT_CM)
            if at_cm == 0.0 and before == (street, not is_against):
                yield Side(start, start, heading * 1j, street, 0.0, 0.0, pavement_cm)
            yield Side(start, end, heading, street, *marks, pavement_cm)


def _mitre(before: Side, after: Side, first_cm: float, second_cm: float) -> complex:
    sine, most_cm = cross(before.heading, after.heading), _MITRE_LIMIT * max(first_cm, second_cm)
    if abs(sine) < 0.35 and dot(before.heading, after.heading) > 0.0:
        return after.start + unit(before.heading + after.heading) * 1j * max(first_cm, second_cm)
    offset = (after.heading * first_cm - before.heading * second_cm) / (sine or 1e-6)
    return after.start + offset * min(1.0, most_cm / max(abs(offset), 1e-6))


def _inset(sides: list[Side], depths_cm: list[float], face: Shape) -> tuple[list[complex], Shape]:
    """Return a point for each side's start, and the land that is so far from all the sides."""
    corners = zip(pairwise([sides[-1], *sides]), pairwise([depths_cm[-1], *depths_cm]), strict=True)
    points = [_mitre(*own, *depths) for own, depths in corners]
    lines = [line([one.start, one.end]) for one in sides]
    land = face.difference(shapely.union_all(shapely.buffer(lines, depths_cm, quad_segs=2)))
    if not land.is_empty:
        moves = shapely.shortest_line(land, shapely.points(pairs(points)))
        points = [
            points_of(move)[0] if move.length > _ASTRAY_CM else point
            for point, move in zip(points, moves, strict=True)
        ]
    return [*map(whole, points)], land


def _keep_out_of_buildings(
    centres: list[complex], kerbs: list[complex], fronts: list[complex], buildings: Index
) -> None:
    """A corner is as deep as the wider of its two sides, so the other may cut through a wall."""

    def narrowed(k: int, share: float) -> tuple[complex, complex]:
        """Below 0, the kerb gives way too."""
        kerb = kerbs[k] + (kerbs[k] - centres[k]) * min(share, 0.0)
        return whole(kerb), whole(kerb + (fronts[k] - kerbs[k]) * max(share, _LEAST_SHARE))

    for ends in pairwise([*range(len(kerbs)), 0]):
        for shares in _NARROWINGS:
            pavement = [*map(narrowed, ends, shares)]
            walked = line([kerb + (front - kerb) * _WALKED_SHARE for kerb, front in pavement])
            if not buildings.meeting(walked):
                for k, corner in zip(ends, pavement, strict=True):
                    kerbs[k], fronts[k] = corner
                break


def _block(walk: list[Arc], buildings: Index) -> Block:
    sides = list(_sides(walk, buildings))
    centres = [one.start for one in sides]
    face = area_of(shapely.Polygon(pairs(centres))) if len(centres) > 2 else shapely.Polygon()
    is_raised = any(street.way.is_bridge or street.lifts_cm for street, _ in walk)
    if is_raised and not line([*centres, centres[0]]).is_simple:
        face = shapely.Polygon()
    halves_cm = [one.street.width_cm / 2 for one in sides]
    kerbs, land = _inset(sides, halves_cm, face)
    if not face.is_empty and land.buffer(-_ISLAND_CM).is_empty:
        return Block(walk, sides, centres, centres, False)
    depths_cm = [half + one.pavement_cm for half, one in zip(halves_cm, sides, strict=True)]
    fronts, land = _inset(sides, depths_cm, face)
    if land.is_empty and not face.is_empty:  # it is all pavement
        fronts = _inset(sides, [one + _ISLAND_CM for one in halves_cm], face)[0]
    _keep_out_of_buildings(centres, kerbs, fronts, buildings)
    return Block(walk, sides, kerbs, fronts, True)


def blocks_of(streets: Sequence[Street], buildings: Index) -> list[Block]:
    return [_block(walk, buildings) for walk in _walks(streets)]


class Frontages:
    """It finds the side of a block that something stands on."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        self._sides = [
            (block, number)
            for block in blocks
            for number, side in enumerate(block.sides)
            if block.has_kerb and side.start != side.end
        ]
        self._index = Index(line(block.span(block.fronts, k)) for block, k in self._sides)

    def nearest(self, shape: Shape) -> tuple[Block, int]:
        return self._sides[self._index.nearest(shape) or 0]

    def line_of(self, block: Block, side: int) -> Shape:
        return line(block.span(block.fronts, side))
