"""The ground of whatever passes over: ramps, decks, parapets, walls and piers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

import engine.world.town_records as records
from engine.core.plane import CM_PER_M, dot, unit
from engine.world.covers import Cover
from engine.world.terrain import KERB_HEIGHT_M
from game.workshop.towns.decks import Slab, joint_of, slabs_of
from game.workshop.towns.extract import Extract, Line
from game.workshop.towns.lifts import set_lifts
from game.workshop.towns.runs import Mode, Run, runs_of
from game.workshop.towns.shapes import (
    Index,
    Shape,
    area_of,
    lines_in,
    pairs,
    points_of,
    polygons_in,
)
from game.workshop.towns.streets import Street, on_the_ground

_STEP_CM, _HEADROOM_CM, _DECK_CM, _OPEN_CM, _FENCED_CM = 35.0, 330.0, 70.0, 220.0, 60.0
_TOUCHING_CM, _OVERLAP_CM, _SMALLEST_CM2, _MOST_CORNERS = 3.0, 1.5, 300.0, 8
_PIER_SPACING_CM, _PIER_HALF_CM, _PIER_SHARE = 2000.0, 45.0, 0.45
_NEIGHBOURS_CM = 4000.0
_FINE = Cover.KERB, Cover.RAILS


def _record(cover: Cover, slab: Slab, points: list[complex], by_cm: float = 0.0) -> records.Ground:
    lifts_cm = [max(round(slab.lift_cm(one) + by_cm), 0) for one in points]
    flat = records.flattened(points)
    return records.Ground(
        cover.name.lower(), flat, "near" if cover in _FINE else "always", lifts_cm
    )


def _areas(cover: Cover, slab: Slab, shape: Shape) -> Iterator[records.Ground]:
    """An area with lifts must be convex."""
    for polygon in polygons_in(shape.simplify(1.0)):
        is_convex = polygon.convex_hull.area - polygon.area < _SMALLEST_CM2
        is_whole = is_convex and len(polygon.exterior.coords) <= _MOST_CORNERS
        pieces = (
            polygon.convex_hull if is_whole else shapely.constrained_delaunay_triangles(polygon)
        )
        for piece in (one for one in polygons_in(pieces) if one.area > _SMALLEST_CM2):
            grown = piece.buffer(_OVERLAP_CM, join_style="mitre", mitre_limit=2.0)
            yield _record(cover, slab, points_of(shapely.orient_polygons(grown).exterior)[:-1])


def _rim(area: Shape) -> Shape:
    """Return the edge of an area, with that on its left."""
    rings = (one.exterior for one in polygons_in(shapely.orient_polygons(area)))
    return shapely.MultiLineString([one.coords for one in rings])


def _edges(cover: Cover, slab: Slab, shape: Shape, by_cm: float = 0.0) -> Iterator[records.Ground]:
    merged = shapely.line_merge(shapely.MultiLineString(lines_in(shape)), directed=True)
    for part in (one for one in lines_in(merged) if one.length > 4 * _TOUCHING_CM):
        yield _record(cover, slab, points_of(part), by_cm)


def _united(shapes: Sequence[Shape], margin_cm: float = 0.0) -> Shape:
    return shapely.union_all([shapely.Polygon(), *shapes]).buffer(margin_cm, join_style="mitre")


def _joints(raised: Sequence[Run]) -> Iterator[Slab]:
    arms = defaultdict(list)
    for run in raised:
        for end, inner in ((0, 1), (-1, -2)):
            heading = unit(run.points[inner] - run.points[end])
            arms[run.mode, run.points[end]].append((joint_of(run, end), heading))
    for own in arms.values():
        is_straight = len(own) == 2 and dot(own[0][1], own[1][1]) < -0.99999
        if len(own) > 1 and not is_straight:
            yield min((one for one, _ in own), key=lambda one: one.deck.area)


class Flyovers:
    """Making this gives the streets their lifts, and the points that those need."""

    def __init__(self, extract: Extract, streets: Sequence[Street], town: Shape) -> None:
        runs = list(runs_of(streets, extract.lines))
        runs = [one for one in runs if one.mode == Mode.STREET or town.intersects(one.shape)]
        carried = set(set_lifts(runs))
        raised = [one for one in runs if one.lifts_cm is not None and one not in carried]
        for run in raised:
            if isinstance(run.source, Street):
                run.source.points, run.source.lifts_cm = run.profile()
        self.level_lines = _level_lines(extract, runs, raised, carried)
        index = Index(one.shape for one in runs)
        near = {k for one in raised for k in index.near(one.shape, _NEIGHBOURS_CM)}
        slabs = (slab for k in sorted(near) if runs[k] not in carried for slab in slabs_of(runs[k]))
        self._slabs = [one for one in (*slabs, *_joints(raised)) if town.intersects(one.deck)]
        self._index = Index(one.deck for one in self._slabs)
        self.decks = [one.deck for one in self._slabs if max(one.lifts_cm) > 0.0]

    def ground(self) -> Iterator[records.Ground]:
        piers: list[complex] = []
        for slab in (one for one in self._slabs if max(one.lifts_cm) >= 1.0):
            others = self._others(slab)
            passed = [one for one, over_cm in others if over_cm >= _HEADROOM_CM]
            is_open = slab.run.is_bridge and min(slab.lifts_cm) > _OPEN_CM
            is_open |= any(one.run.mode != Mode.PATH for one in passed)
            yield from _slab_ground(slab, others, is_open=is_open)
            middle = sum(slab.ends) / 2
            is_due = all(abs(middle - one) > _PIER_SPACING_CM for one in piers[-2:])
            if is_open and is_due and (pier := _pier(slab, passed)):
                piers.append(middle)
                yield pier

    def _others(self, slab: Slab) -> list[tuple[Slab, float]]:
        """Return each slab that this one touches, and how far above it this one is there."""
        found, reach = [], slab.deck.buffer(2 * _TOUCHING_CM, join_style="mitre")
        for other in (self._slabs[k] for k in self._index.meeting(reach)):
            if other is not slab and (shared := points_of(other.deck.intersection(reach).centroid)):
                found.append((other, slab.lift_cm(shared[0]) - other.lift_cm(shared[0])))
        return found


def _level_lines(
    extract: Extract, runs: Sequence[Run], raised: Sequence[Run], carried: set[Run]
) -> list[Line]:
    """Return the extract's lines, less the parts of them that are off the ground."""
    changed = {id(one.source) for one in (*raised, *carried)}
    lines = [one for one in extract.lines if id(one) not in changed]
    for run in runs:
        if id(run.source) in changed and isinstance(run.source, Line) and run not in carried:
            parts = lines_in(on_the_ground(*run.profile()))
            lines += [run.source._replace(points=points_of(one)) for one in parts]
    return lines


def _pier(slab: Slab, passed: Sequence[Slab]) -> records.Ground | None:
    half = complex(_PIER_HALF_CM, _PIER_SHARE * (slab.run.half_cm + slab.run.pavement_cm))
    middle, heading = sum(slab.ends) / 2, unit(slab.ends[1] - slab.ends[0])
    ring = [middle + heading * one for one in (-half, half.conjugate(), half, -half.conjugate())]
    foot = shapely.Polygon(pairs(ring))
    if slab.is_round or any(one.deck.intersects(foot) for one in passed):
        return None
    return _record(Cover.WALL, slab, [*ring, ring[0]], -_DECK_CM)


def _slab_ground(
    slab: Slab, others: Sequence[tuple[Slab, float]], *, is_open: bool
) -> Iterator[records.Ground]:
    """Nothing of it stands in the way of a road, unless it clears that road's traffic."""
    is_railway = slab.run.mode == Mode.RAILWAY
    close = [one for one, over_cm in others if -_HEADROOM_CM < over_cm < _HEADROOM_CM]
    joined = [one for one, over_cm in others if abs(over_cm) < _STEP_CM]
    roads = _united([one.road for one in close if one.run.mode == Mode.STREET or is_railway])
    pavement = area_of(slab.deck.difference(slab.road).difference(roads))
    deck = area_of(shapely.union_all([slab.road, pavement]))
    yield from _areas(Cover.BALLAST if is_railway else Cover.ASPHALT, slab, slab.road)
    yield from _areas(Cover.PAVEMENT, slab, pavement)
    kerbs = _rim(pavement).intersection(_united([roads, slab.road], _TOUCHING_CM))
    yield from _edges(Cover.KERB, slab, kerbs)
    if is_railway and not slab.is_round:
        yield _record(Cover.RAILS, slab, list(slab.ends), KERB_HEIGHT_M * CM_PER_M)
    rim = _rim(deck).difference(_united([roads], -4 * _TOUCHING_CM))
    outer = _beyond(rim, _united([one.deck for one in joined], _TOUCHING_CM / 3))
    if is_open or max(slab.lifts_cm) > _FENCED_CM:
        yield from _edges(Cover.PARAPET, slab, outer)
    if is_open:
        yield from _areas(Cover.SOFFIT, slab, deck)
    elif max(slab.lifts_cm) > _FENCED_CM:  # its ends too, where a bridge may begin
        yield from _edges(Cover.WALL, slab, rim, 10.0 - _DECK_CM - KERB_HEIGHT_M * CM_PER_M)
    else:
        yield from _edges(Cover.WALL, slab, outer)


def _beyond(rim: Shape, decks: Shape) -> Shape:
    """Keep the pieces of an edge that have no other deck just outside them."""
    kept = []
    for start, end in (piece for one in lines_in(rim) for piece in pairwise(points_of(one))):
        out = unit(end - start) * -1j * _TOUCHING_CM
        for part in lines_in(shapely.LineString(pairs([start + out, end + out])).difference(decks)):
            first, *_, last = points_of(part)
            kept.append(
                pairs(
                    [
                        start if abs(first - out - start) < 3 else first - out,
                        end if abs(last - out - end) < 3 else last - out,
                    ]
                )
            )
    return shapely.MultiLineString(kept)
