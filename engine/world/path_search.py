"""The cheapest path by length and bend.

Danihelka, Kencl and Zara run Floyd-Warshall on the line graph, whose nodes are streets and whose
edges are bends. Dijkstra's search over directed arcs explores the same graph from one source.
"""

import math

from engine.core.jit import helper
from engine.core.plane import dot
from engine.core.structs import Array, Struct, array
from engine.world.graph import MAX_LINKS, MAX_NODES, Graph, head

_MAX_ARCS = 2 * MAX_LINKS
_OFFER_EFFORT = 6
_SHARPEST_BEND_COSINE = -0.65  # 130 degrees


class PathSearch(Struct):
    # These are the inputs. An infinite cost forbids.
    bend_cost: float
    link_cost: Array[float] = array(MAX_LINKS)
    heading: Array[complex] = array(_MAX_ARCS)
    start_cost: Array[float] = array(_MAX_ARCS)  # for beginning with this arc
    end_cost: Array[float] = array(_MAX_ARCS)  # for finishing with it
    passable: Array[bool] = array(MAX_NODES)
    # The result is the last arc, and the arc before each arc.
    last_arc: int
    previous: Array[int] = array(_MAX_ARCS)
    effort: int  # rises by about one for each nanosecond of work; the caller resets it
    # Working space.
    cost: Array[float] = array(_MAX_ARCS)
    frontier_count: int
    frontier: Array[int] = array(_MAX_ARCS)


@helper
def bend_cost(search: PathSearch, before: complex, after: complex) -> float:
    cosine = dot(before, after)
    return search.bend_cost * (1.0 - cosine) if cosine > _SHARPEST_BEND_COSINE else math.inf


@helper
def _offer(search: PathSearch, arc: int, previous: int, cost: float) -> None:
    search.effort += _OFFER_EFFORT
    cost += search.link_cost[arc >> 1]
    if cost < search.cost[arc]:
        if search.cost[arc] == math.inf:
            search.frontier[search.frontier_count] = arc
            search.frontier_count += 1
        search.cost[arc], search.previous[arc] = cost, previous


@helper
def _take_cheapest(search: PathSearch) -> int:
    """Scan for the cheapest arc, since the frontier holds only a few dozen."""
    best = 0
    search.effort += search.frontier_count
    for slot in range(1, search.frontier_count):
        if search.cost[search.frontier[slot]] < search.cost[search.frontier[best]]:
            best = slot
    arc = search.frontier[best]
    search.frontier_count -= 1
    search.frontier[best] = search.frontier[search.frontier_count]
    return arc


@helper
def cheapest_path(graph: Graph, search: PathSearch) -> float:
    """Find the cheapest path and return its cost, which is infinite when there is none."""
    search.frontier_count, search.last_arc = 0, -1
    for arc in range(2 * graph.link_count):
        search.cost[arc] = math.inf
        _offer(search, arc, -1, search.start_cost[arc])
    best = math.inf
    while search.frontier_count > 0:
        arc = _take_cheapest(search)
        cost = search.cost[arc]
        if cost >= best:
            break
        if cost + search.end_cost[arc] < best:
            best, search.last_arc = cost + search.end_cost[arc], arc
        node = head(graph, arc)
        onward = graph.nodes[node].first_arc if search.passable[node] else -1
        while onward >= 0:
            bend = bend_cost(search, search.heading[arc], search.heading[onward])
            _offer(search, onward, arc, cost + bend)
            onward = graph.next_arc[onward]
    return best
