"""The ring road round a town, and the links that join every street to it."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import shapely

from engine.world.towns.sheets import BORDER_KIND
from game.workshop.towns.extract import Extract, Line
from game.workshop.towns.graph import Graph
from game.workshop.towns.islands import LINK_TRIES, Obstacles, join_islands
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
from game.workshop.towns.water import water_areas
from game.workshop.towns.ways import Way

RING_WIDTH_CM = 1000
_VERGE_CM = 3600  # from the last of the town to the ring's middle
_PORT_SPACING_CM, _LEAST_SPACING_CM, _PORTS_PER_CROSSING = 4800, 2400, 6
_EDGE_CM, _CUT_EDGE_CM = 4000, 25_000  # a dead end this near the town's edge was going on
_SEA_CM, _SHORE_CM, _BAY_CORNER_CM, _LEAST_BAY_CM2 = 30_000, 15_000, 12_000, 20_000e4


class Ring(NamedTuple):
    points: list[complex]  # anticlockwise
    marked: list[int]

    @property
    def shape(self) -> Shape:
        return shapely.Polygon(pairs(self.points))


def _targets(curve: Shape, end: complex, before: complex) -> Iterator[complex]:
    """A street goes straight on to the ring, unless that is much further."""
    nearest = nearest_on(curve, end)
    ray = line([end, end + (end - before) * (1.6 * abs(nearest - end) / abs(end - before))])
    yield from points_of(ray.intersection(curve))[:1]
    yield nearest


def _arrivals(graph: Graph, curve: Shape, obstacles: Obstacles) -> list[float]:
    """Lead the streets that the extract has cut on to the ring, and return where along it."""
    ends = [(node, others[0]) for node, others in graph.neighbours.items() if len(others) == 1]
    ports, round_cm = list[float](), curve.length
    for end, before in sorted(ends, key=lambda one: -graph.way(*one).width_cm):
        way, reach_cm = graph.way(end, before), _CUT_EDGE_CM if end in graph.cut_ends else _EDGE_CM
        is_near = curve.distance(dot_at(end)) < _VERGE_CM + reach_cm
        for target in _targets(curve, end, before) if is_near else ():
            along_cm = curve.project(dot_at(target))
            gaps_cm = [(_gap_cm(round_cm, along_cm, one), one) for one in ports]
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


def _gap_cm(round_cm: float, first_cm: float, second_cm: float) -> float:
    return min((first_cm - second_cm) % round_cm, (second_cm - first_cm) % round_cm)


def _port(curve: Shape, along_cm: float) -> complex:
    return whole(points_of(curve.interpolate(along_cm % curve.length))[0])


def _ring(curve: Shape, arrivals: list[float]) -> Ring:
    points, marked = list[complex](), list[int]()
    for start_cm, end_cm in pairwise([*arrivals, arrivals[0] + curve.length]):
        count = math.ceil((end_cm - start_cm) / _PORT_SPACING_CM)
        marked += range(len(points), len(points) + max(count - 2, 1), _PORTS_PER_CROSSING)
        points += [_port(curve, start_cm + (end_cm - start_cm) * k / count) for k in range(count)]
    return Ring(points, marked)


def _gates(graph: Graph, curve: Shape, obstacles: Obstacles) -> list[float]:
    """A town whose streets all stay within it still needs a way out for cars."""
    driven = {
        node: way for piece, way in graph.pieces.items() for node in piece if way.traffic != "none"
    }
    nodes = [node for node in max(graph.components(), key=len) if node in driven]
    gaps_cm, ports = shapely.distance(curve, shapely.points(pairs(nodes))), list[float]()
    for node in (nodes[k] for k in gaps_cm.argsort(kind="stable")[:LINK_TRIES]):
        along_cm = curve.project(dot_at(node))
        is_apart = all(_gap_cm(curve.length, along_cm, one) > curve.length / 5 for one in ports)
        if is_apart and obstacles.take(node, port := _port(curve, along_cm)):
            graph.add([node, port], driven[node]._replace(traffic="both", is_bridge=False, layer=0))
            ports.append(along_cm)
    return sorted(ports)


def _course(graph: Graph, buildings: Index, extract: Extract) -> Shape:
    """The ring takes in some of the sea, so that a town on the coast has a bay."""
    nodes = shapely.multipoints(pairs(list(graph.neighbours)))
    hull = shapely.GeometryCollection([nodes, *buildings.shapes]).convex_hull
    in_view, waters = hull.buffer(_SEA_CM).intersection(extract.bounds), Index(water_areas(extract))
    seas = [waters.shapes[k] for k in waters.near(hull, _SHORE_CM)]
    bays = [one for one in shapely.intersection(seas, in_view) if one.area > _LEAST_BAY_CM2]
    if bays:
        rounded = shapely.GeometryCollection([hull, *bays]).convex_hull
        rounded = rounded.buffer(-_BAY_CORNER_CM).buffer(_BAY_CORNER_CM)
        hull = shapely.GeometryCollection([hull, rounded]).convex_hull
    return shapely.orient_polygons(hull.buffer(_VERGE_CM)).exterior


def enclose(graph: Graph, buildings: Index, extract: Extract) -> tuple[Ring, list[Line]]:
    """Add a ring road to the graph. Islands get a link for those on foot, or come back as paths."""
    curve, obstacles = _course(graph, buildings, extract), Obstacles(graph, buildings)
    arrivals = _arrivals(graph, curve, obstacles) or _gates(graph, curve, obstacles)
    ring = _ring(curve, arrivals or [0.0])
    graph.add([*ring.points, ring.points[0]], Way("border", BORDER_KIND, "", RING_WIDTH_CM, "both"))
    return ring, join_islands(graph, ring.points[0], obstacles)
