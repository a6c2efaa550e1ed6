"""Whole streets from junction to junction, with widths that keep clear of buildings."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import shapely
from shapely.ops import substring

import engine.world.town_records as records
from engine.core.plane import cross, dot, unit
from engine.world.borders import JUNCTION_REACH_CM, UNMARKED_CM
from engine.world.graph import CROSSING_CM
from engine.world.towns.sheets import BORDER_KIND
from game.workshop.towns.graph import Graph, Piece
from game.workshop.towns.ring_road import Ring
from game.workshop.towns.shapes import Index, Shape, dot_at, line, points_of, whole
from game.workshop.towns.ways import Way

_STRAIGHT_CM, _TURNING_CM = 25.0, 300.0
_NARROWEST_CM, _LEAST_PAVEMENT_CM, _WALKWAY_CM = 300, 100, 100
_MOST_REACH_WIDTHS = 3.0
_RAMP_FOOT_CM = 50.0  # the ground goes on under a ramp, until that is well clear of its kerbs


def on_the_ground(points: Sequence[complex], lifts_cm: Sequence[int]) -> Shape:
    """Return the parts of a line that are not raised."""
    if not any(lifts_cm):
        return line(points)
    parts = []
    for ends in pairwise(zip(points, lifts_cm, strict=True)):
        (low, low_cm), (high, high_cm) = sorted(ends, key=lambda one: one[1])
        if low_cm < _RAMP_FOOT_CM:
            share = min((_RAMP_FOOT_CM - low_cm) / max(high_cm - low_cm, 1), 1.0)
            parts.append(line([low, low + (high - low) * share]))
    return shapely.line_merge(shapely.MultiLineString(parts))


@dataclass(eq=False)
class Street:
    id: str
    way: Way
    points: list[complex]
    width_cm: int = 0
    reach_cm: list[int] = field(default_factory=list)
    lifts_cm: list[int] = field(default_factory=list)

    @property
    def is_border(self) -> bool:
        return self.way.kind == BORDER_KIND

    @property
    def shape(self) -> Shape:
        return line(self.points)

    def record(self) -> records.Street:
        way, (behind_cm, ahead_cm) = self.way, self.reach_cm
        return records.Street(
            self.id,
            way.kind,
            records.flattened(self.points),
            self.width_cm,
            way.name,
            way.is_main or self.is_border,
            way.traffic,
            (behind_cm, ahead_cm),
            self.lifts_cm,
            way.is_bridge,
        )


Arc = tuple[Street, bool]  # and whether it runs against the street


def points_along(arc: Arc) -> list[complex]:
    return arc[0].points[:: -1 if arc[1] else 1]


def _goes_on(graph: Graph, before: complex, node: complex) -> complex | None:
    """Return the next node of the same street, if there is no junction or change here."""
    if len(graph.neighbours[node]) != 2:
        return None
    (after,) = set(graph.neighbours[node]) - {before}
    first, second = graph.way(before, node), graph.way(node, after)
    is_same = all(getattr(first, key) == getattr(second, key) for key in _SAME)
    is_in_turn = ((before, node) in graph.pieces) == ((node, after) in graph.pieces)
    is_same &= first.kind != BORDER_KIND and (is_in_turn or first.traffic != "one_way")
    return after if is_same else None


_SAME = ("kind", "name", "traffic", "is_bridge", "layer")


def _chains(graph: Graph) -> Iterator[list[complex]]:
    taken: set[Piece] = set()
    for piece in graph.pieces:
        if piece in taken:
            continue
        points = list(piece)
        for _ in range(2):
            while points[0] != points[-1] and (after := _goes_on(graph, *points[-2:])) is not None:
                points.append(after)
            points.reverse()
        taken.update(pairwise(points), pairwise(points[::-1]))
        yield points


def _width_cm(street: Street, buildings: Index) -> int:
    if street.way.traffic == "none":
        return _WALKWAY_CM
    room_cm = 2 * (min(buildings.gap_cm(street.shape), 1e5) - _LEAST_PAVEMENT_CM)
    return round(max(min(street.way.width_cm, room_cm), _NARROWEST_CM))


def _short_of_the_wall(points: list[complex], buildings: Index) -> list[complex]:
    """A street that ends at a gateway must leave room for the pavement round its end."""
    shape, back_cm = line(points), _TURNING_CM - buildings.gap_cm(dot_at(points[-1]))
    if back_cm <= 0 or shape.length < 3 * _TURNING_CM:
        return points
    *kept, end = points_of(substring(shape, 0.0, shape.length - back_cm))
    return kept if abs(end - kept[-1]) < _STRAIGHT_CM else [*kept, whole(end)]


def arms_of(streets: Sequence[Street]) -> dict[complex, list[Arc]]:
    arms = defaultdict(list)
    for street in streets:
        arms[street.points[0]].append((street, False))
        arms[street.points[-1]].append((street, True))
    return arms


def heading_of(arc: Arc) -> complex:
    start, following = points_along(arc)[:2]
    return unit(following - start)


def _reach_cm(arc: Arc, arms: Sequence[Arc]) -> float:
    """Return how far from a junction an arm has drawn clear of the others."""
    if len(arms) <= 2:
        return -UNMARKED_CM
    own_cm, reach_cm = arc[0].width_cm / 2, 0.0
    for other in (one for one in arms if one != arc):
        cosine, sine = (way(heading_of(arc), heading_of(other)) for way in (dot, cross))
        other_cm = other[0].width_cm / 2
        clear_cm = (other_cm + own_cm * max(cosine, 0.0)) / max(abs(sine), 1e-3)
        if cosine > -0.7:
            reach_cm = max(reach_cm, min(clear_cm, _MOST_REACH_WIDTHS * max(own_cm, other_cm)))
    # Even a short street has a crossing, so that the pavements on its two sides are joined.
    return min(reach_cm, arc[0].shape.length - CROSSING_CM - 1.0)


def streets_of(graph: Graph, ring: Ring, buildings: Index) -> list[Street]:
    streets, times, pieces = [], Counter[str](), set(graph.pieces)
    for chain in _chains(graph):
        way = max((one for one in pairwise(chain)), key=lambda one: abs(one[1] - one[0]))
        street = Street("", graph.way(*way), chain)
        fewer = points_of(street.shape.simplify(_STRAIGHT_CM))
        new = set(pairwise(fewer)) - set(pairwise(chain))
        if not any(one in pieces or one[::-1] in pieces for one in new):
            street.points = fewer
            pieces |= new
        for _ in range(2):
            street.points.reverse()
            if len(graph.neighbours[street.points[-1]]) == 1:
                street.points = _short_of_the_wall(street.points, buildings)
        times[street.way.id] += 1
        street.id = f"{street.way.id}-{times[street.way.id]}"
        street.width_cm = _width_cm(street, buildings)
        streets.append(street)
    arms, marked = arms_of(streets), {ring.points[one] for one in ring.marked}
    for street in streets:
        for end, is_against in ((street.points[0], False), (street.points[-1], True)):
            border_cm = JUNCTION_REACH_CM if end in marked else -UNMARKED_CM
            reach_cm = border_cm if street.is_border else _reach_cm((street, is_against), arms[end])
            street.reach_cm.append(round(reach_cm))
    _name_after_neighbours(streets)
    return streets


def _name_after_neighbours(streets: Sequence[Street]) -> None:
    """An address needs a street's name, so a slip road takes that of the nearest with one."""
    named = [one for one in streets if one.way.name]
    index = Index(one.shape for one in named)
    for street in (one for one in streets if named and not (one.way.name or one.is_border)):
        nearest = index.nearest(street.shape.interpolate(0.5, normalized=True)) or 0
        street.way = street.way._replace(name=named[nearest].way.name)
