"""The ring road round a town, and the links that join every street to it."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import shapely

from engine.world.towns.sheets import BORDER_KIND
from game.workshop.towns.graph import Graph
from game.workshop.towns.shapes import (
    Index,
    Shape,
    dot_at,
    line,
    nearest_on,
    pairs,
    points_of,
    whole,
)
from game.workshop.towns.ways import Way

RING_WIDTH_CM = 1000
_VERGE_CM = 3600  # from the last of the town to the ring's middle
_PORT_SPACING_CM, _LEAST_SPACING_CM, _PORTS_PER_CROSSING = 4800, 2400, 6
_EDGE_CM, _CUT_EDGE_CM = 4000, 25_000  # a dead end this near the town's edge was going on
_LONGEST_LINK_CM, _LINK_WIDTH_CM, _CLEAR_CM = 15_000, 300, 150
_LINK_TRIES = 60


class Ring(NamedTuple):
    points: list[complex]  # anticlockwise
    marked: list[int]

    @property
    def shape(self) -> Shape:
        return shapely.Polygon(pairs(self.points))


class _Obstacles:
    def __init__(self, graph: Graph, buildings: Index) -> None:
        self._streets, self._buildings = Index(map(line, graph.pieces)), buildings
        self._links: list[Shape] = []

    def take(self, start: complex, end: complex) -> bool:
        """Return whether a link is clear. If it is, later ones must keep clear of it."""
        nudge = (end - start) * (1.0 / abs(end - start))
        link = line([start + nudge, end - nudge])
        if self._streets.meeting(link) or self._buildings.near(link, _CLEAR_CM):
            return False
        if is_clear := not shapely.intersects(self._links, link).any():
            self._links.append(link)
        return is_clear


def _targets(curve: Shape, end: complex, before: complex) -> Iterator[complex]:
    """A street goes straight on to the ring, unless that is much further."""
    nearest = nearest_on(curve, end)
    ray = line([end, end + (end - before) * (1.6 * abs(nearest - end) / abs(end - before))])
    yield from points_of(ray.intersection(curve))[:1]
    yield nearest


def _arrivals(graph: Graph, curve: Shape, obstacles: _Obstacles) -> list[float]:
    """Lead the streets that the extract has cut on to the ring, and return where along it."""
    ends = [(node, others[0]) for node, others in graph.neighbours.items() if len(others) == 1]
    ports: list[float] = []
    for end, before in sorted(ends, key=lambda one: -graph.way(*one).width_cm):
        way, reach_cm = graph.way(end, before), _CUT_EDGE_CM if end in graph.cut_ends else _EDGE_CM
        is_near = curve.distance(dot_at(end)) < _VERGE_CM + reach_cm
        for target in _targets(curve, end, before) if is_near else ():
            along_cm, round_cm = curve.project(dot_at(target)), curve.length
            gaps_cm = [
                (min((one - along_cm) % round_cm, (along_cm - one) % round_cm), one)
                for one in ports
            ]
            gap_cm, taken = min(gaps_cm, default=(math.inf, 0.0))
            along_cm = taken if gap_cm < _LEAST_SPACING_CM else along_cm
            if obstacles.take(end, port := _port(curve, along_cm)):
                is_outwards = (before, end) in graph.pieces
                graph.add(
                    [end, port] if is_outwards else [port, end], way._replace(is_bridge=False)
                )
                ports += [] if along_cm in ports else [along_cm]
                break
    return sorted(ports)


def _port(curve: Shape, along_cm: float) -> complex:
    return whole(points_of(curve.interpolate(along_cm % curve.length))[0])


def _ring(curve: Shape, arrivals: list[float]) -> Ring:
    points, marked = list[complex](), list[int]()
    for start_cm, end_cm in pairwise([*arrivals, arrivals[0] + curve.length]):
        count = math.ceil((end_cm - start_cm) / _PORT_SPACING_CM)
        marked += range(len(points), len(points) + max(count - 2, 1), _PORTS_PER_CROSSING)
        points += [_port(curve, start_cm + (end_cm - start_cm) * k / count) for k in range(count)]
    return Ring(points, marked)


def _link(
    graph: Graph, island: list[complex], joined: list[complex], obstacles: _Obstacles
) -> bool:
    targets = shapely.STRtree(shapely.points(pairs(joined)))
    own, theirs = targets.query_nearest(shapely.points(pairs(island)), all_matches=False)
    links = [(island[a], joined[b]) for a, b in zip(own, theirs, strict=True)]
    for start, end in sorted(links, key=lambda one: abs(one[0] - one[1]))[:_LINK_TRIES]:
        is_worth_it = abs(end - start) < _LONGEST_LINK_CM or len(island) > len(joined) / 4
        if is_worth_it and obstacles.take(start, end):
            way = graph.way(start, graph.neighbours[start][0])
            graph.add([start, end], Way(way.id, "pedestrian", way.name, _LINK_WIDTH_CM, "none"))
            return True
    return False


def enclose(graph: Graph, buildings: Index, left_out: Counter[str]) -> Ring:
    """Add a ring road to the graph. Islands get a link for those on foot, or are removed."""
    nodes = shapely.multipoints(pairs(list(graph.neighbours)))
    hull = shapely.GeometryCollection([nodes, *buildings.shapes]).convex_hull
    curve = shapely.orient_polygons(hull.buffer(_VERGE_CM)).exterior
    obstacles = _Obstacles(graph, buildings)
    ring = _ring(curve, _arrivals(graph, curve, obstacles) or [0.0])
    graph.add([*ring.points, ring.points[0]], Way("border", BORDER_KIND, "", RING_WIDTH_CM, "both"))
    joined, *islands = sorted(
        graph.components(), key=lambda one: (ring.points[0] not in one, -len(one))
    )
    for island in islands:
        if _link(graph, island, joined, obstacles):
            joined += island
            continue
        left_out["streets that nothing leads to"] += 1
        for piece in {(a, b) for a in island for b in graph.neighbours[a]} & graph.pieces.keys():
            graph.remove(piece)
    return ring
