"""GraphML as OSMnx saves it. Its nodes are the junctions, and its edges the segments."""

import re

import numpy as np

from game.workshop.survey.network import Network
from game.workshop.survey.readers.common import MapData, steps
from game.workshop.survey.readers.xml import Attributes, ElementError, number
from game.workshop.survey.source import Source

_Edge = tuple[str, str, tuple[complex, ...]]  # its two nodes, and its line if it has one


def _line(text: str) -> tuple[complex, ...]:
    found = re.fullmatch(r"LINESTRING\s*[ZM]*\s*\(([^()]*)\)", text.strip(), re.IGNORECASE)
    if not found:
        raise ElementError(f"an edge's geometry should be a LINESTRING, not '{text:.40}'")
    pairs = ([*point.split(), None, None] for point in found[1].split(","))
    return tuple(complex(number(x, "an x"), number(y, "a y")) for x, y, *_ in pairs)


class GraphMl:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._names: dict[str | None, str] = {}  # the keys' names, by id
        self._graph: dict[str, str] = {}
        self._data = self._graph  # that of the graph, node or edge being read
        self._key = ""
        self._attributes: Attributes = {}
        self._nodes: dict[str, complex] = {}
        self._edges: list[_Edge] = []
        self._point_count = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "key":
            self._names[attributes.get("id")] = attributes.get("attr.name", "").lower()
        elif tag == "data":
            self._key = self._names.get(attributes.get("key"), "")
        elif tag in ("node", "edge"):
            self._data, self._attributes = {}, dict(attributes)

    def end(self, tag: str, text: str) -> None:
        if tag == "data":
            self._data[self._key] = text
        elif tag == "node":
            name = self._attributes.get("id", "")
            x, y = (number(self._data.get(key), f"{key} of node {name:.40}") for key in "xy")
            self._nodes[name] = complex(x, y)
        elif tag == "edge":
            line = _line(self._data["geometry"]) if self._data.get("geometry") else ()
            ends = self._attributes.get("source", ""), self._attributes.get("target", "")
            self._edges.append((*ends, line))
            self._point_count += max(len(line) - 1, 1)
        if tag in ("node", "edge"):
            self._data = self._graph
            self._source.check_points(max(self._point_count, len(self._nodes)))

    def _bends(self, start: str, end: str, line: tuple[complex, ...]) -> tuple[complex, ...]:
        """Return the bends from `start` to `end`, which are the same for both directions."""
        for name in (start, end):
            if name not in self._nodes:
                cause = f"the edge from {start:.40} to {end:.40} has no node {name:.40}"
                raise self._source.error(cause)
        if len(line) < 3:
            return ()
        if start == end:
            is_reversed = (line[1].real, line[1].imag) > (line[-2].real, line[-2].imag)
        else:
            is_reversed = abs(line[0] - self._nodes[start]) > abs(line[-1] - self._nodes[start])
        return line[-2:0:-1] if is_reversed else line[1:-1]

    def finish(self) -> MapData:
        ordered = ((min(one, other), max(one, other), line) for one, other, line in self._edges)
        streets = dict.fromkeys(
            (start, end, self._bends(start, end, line)) for start, end, line in ordered
        )
        numbers = {name: index for index, name in enumerate(self._nodes)}
        points, nodes, sizes = list(self._nodes.values()), [], []
        for start, end, bends in streets:
            nodes += [numbers[start], *range(len(points), len(points) + len(bends)), numbers[end]]
            points += bends
            sizes.append(len(bends) + 2)
        # Until OSMnx has simplified a graph, every bend of a street is a node.
        is_raw = "osmnx" in self._graph.get("created_with", "").lower() and not (
            self._graph.get("simplified", "").strip().lower() == "true"
            or any(bends for _, _, bends in streets)
        )
        network = Network.of_nodes(
            np.array(points, complex),
            np.array(nodes, np.int64)[steps(sizes)],
            None if is_raw else np.arange(len(numbers)),
        )
        return MapData(network, self._graph.get("crs") or None)
