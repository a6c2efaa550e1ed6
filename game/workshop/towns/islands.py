"""Links for streets that nothing leads to, clear of buildings and of other streets."""

from collections import defaultdict
from collections.abc import Iterator

import shapely

from game.workshop.towns.extract import Line
from game.workshop.towns.graph import Graph
from game.workshop.towns.shapes import Index, Shape, line, lines_in, pairs, points_of
from game.workshop.towns.ways import Way

LINK_TRIES = 60
_LONGEST_LINK_CM, _LINK_WIDTH_CM, _CLEAR_CM = 15_000, 300, 150
_LARGE_ISLAND, _FURTHEST_LINK_CM = 30, 100_000  # an island of so many nodes is worth such a link


class Obstacles:
    def __init__(self, graph: Graph, buildings: Index) -> None:
        self._streets, self._buildings = Index(map(line, graph.pieces)), buildings
        self._links: list[Shape] = []

    def take(self, start: complex, end: complex) -> bool:
        """Return whether a link is clear. If it is, later ones must keep clear of it."""
        if abs(end - start) < 3.0:
            return False
        nudge = (end - start) * (1.0 / abs(end - start))
        link = line([start + nudge, end - nudge])
        if self._streets.meeting(link) or self._buildings.near(link, _CLEAR_CM):
            return False
        if is_clear := not shapely.intersects(self._links, link).any():
            self._links.append(link)
        return is_clear


def _link(graph: Graph, island: list[complex], joined: list[complex], obstacles: Obstacles) -> bool:
    targets = shapely.STRtree(shapely.points(pairs(joined)))
    own, theirs = targets.query_nearest(shapely.points(pairs(island)), all_matches=False)
    links = [(island[a], joined[b]) for a, b in zip(own, theirs, strict=True)]
    is_large = len(island) >= _LARGE_ISLAND
    for start, end in sorted(links, key=lambda one: abs(one[0] - one[1]))[:LINK_TRIES]:
        if (is_large or abs(end - start) < _LONGEST_LINK_CM) and obstacles.take(start, end):
            way = graph.way(start, graph.neighbours[start][0])
            graph.add([start, end], Way(way.id, "pedestrian", way.name, _LINK_WIDTH_CM, "none"))
            return True
    return False


def _unlinked(graph: Graph, root: complex, obstacles: Obstacles) -> list[list[complex]]:
    """Link what islands can be linked, each perhaps by way of another, and return the rest."""
    first, *islands = sorted(graph.components(), key=lambda one: (root not in one, -len(one)))
    nodes, joined, count = list(graph.neighbours), set(first), 0
    index = Index(shapely.points(pairs(nodes)))
    while count != (count := len(islands)):
        left = []
        for island in islands:
            reach_cm = _FURTHEST_LINK_CM if len(island) >= _LARGE_ISLAND else _LONGEST_LINK_CM
            near = (nodes[k] for k in index.near(line(island).envelope, reach_cm))
            targets = [one for one in near if one in joined]
            if targets and _link(graph, island, targets, obstacles):
                joined.update(island)
            else:
                left.append(island)
        islands = left
    return islands


def _as_paths(graph: Graph, island: list[complex]) -> Iterator[Line]:
    """Take an island out of the graph, since nothing that follows streets could reach it."""
    pieces = defaultdict(list)
    for piece in [(a, b) for a in island for b in graph.neighbours[a] if (a, b) in graph.pieces]:
        pieces[graph.remove(piece)].append(pairs(piece))
    for way, own in pieces.items():
        tags = {"highway": "footway", "name": way.name, "width": f"{way.width_cm / 100}"}
        for part in lines_in(shapely.line_merge(shapely.MultiLineString(own))):
            points = points_of(part)
            name = f"{way.id}@{points[1].real:.0f},{points[1].imag:.0f}"
            yield Line(
                name, tags | {"bridge": "yes"} if way.is_bridge else tags, points, (False, False)
            )


def join_islands(graph: Graph, root: complex, obstacles: Obstacles) -> list[Line]:
    """Each gets a link for those on foot, or else is returned as paths."""
    return [path for one in _unlinked(graph, root, obstacles) for path in _as_paths(graph, one)]
