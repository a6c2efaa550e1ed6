"""An extract's streets as straight pieces that meet only at their ends."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

from game.workshop.towns.extract import Line
from game.workshop.towns.shapes import Index, Shape, line, lines_in, points_of, whole
from game.workshop.towns.ways import Way, is_reversed, way_of

Piece = tuple[complex, complex]


class Graph:
    def __init__(self) -> None:
        self.pieces: dict[Piece, Way] = {}  # each the way of its traffic
        self.neighbours: defaultdict[complex, list[complex]] = defaultdict(list)
        self.cut_ends: set[complex] = set()  # where the extract has cut a street off

    def add(self, points: Sequence[complex], way: Way) -> None:
        for start, end in pairwise(points):
            if start != end and end not in self.neighbours[start]:
                self.pieces[start, end] = way
                self.neighbours[start].append(end)
                self.neighbours[end].append(start)

    def remove(self, piece: Piece) -> Way:
        for start, end in (piece, piece[::-1]):
            self.neighbours[start].remove(end)
            if not self.neighbours[start]:
                del self.neighbours[start]
        return self.pieces.pop(piece)

    def way(self, start: complex, end: complex) -> Way:
        return self.pieces.get((start, end)) or self.pieces[end, start]

    def components(self) -> Iterator[list[complex]]:
        seen: set[complex] = set()
        for first in [node for node, others in self.neighbours.items() if others]:
            found = [] if first in seen else [first]
            seen.add(first)
            for node in found:
                found += (new := [one for one in self.neighbours[node] if one not in seen])
                seen.update(new)
            if found:
                yield found


def _join_at_crossings(graph: Graph) -> None:
    """Two streets on one layer that cross with no shared node were meant to have one."""
    pieces = list(graph.pieces)
    index, cuts = Index(map(line, pieces)), defaultdict(list)
    for first, second in index.tree.query(index.shapes, "crosses").T.tolist():
        if (
            first < second
            and graph.pieces[pieces[first]].layer == graph.pieces[pieces[second]].layer
        ):
            point = whole(points_of(index.shapes[first].intersection(index.shapes[second]))[0])
            cuts[pieces[first]].append(point)
            cuts[pieces[second]].append(point)
    for (start, end), points in cuts.items():
        points.sort(key=lambda one: abs(one - start))
        graph.add([start, *points, end], graph.remove((start, end)))


def graph_of(streets: Sequence[Line], bounds: Shape) -> Graph:
    graph = Graph()
    for street in sorted(streets, key=lambda one: (-way_of(one).width_cm, one.id)):
        ends = street.points[0], street.points[-1]
        graph.cut_ends.update(
            end for end, is_cut in zip(ends, street.is_cut, strict=True) if is_cut
        )
        points, way = street.points[:: -1 if is_reversed(street.tags) else 1], way_of(street)
        if bounds.covers(line(points)):
            graph.add(points, way)
            continue
        for piece in pairwise(points):
            for inside in lines_in(shapely.intersection(line(piece), bounds)):
                own = sorted(map(whole, points_of(inside)), key=lambda one: abs(one - piece[0]))
                graph.cut_ends.update(set(own) - set(piece))
                graph.add(own, way)
    if graph.pieces:
        _join_at_crossings(graph)
    return graph
