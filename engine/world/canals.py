"""Which of a quarter's streets are canals, and how each ends.

A canal has the place and the width of the street that it stands for, so the network keeps all its
guarantees. A junction is water if every street at it is a canal, or if it lies on a main canal.
"""

from engine.core.hashing import chance
from engine.core.jit import helper
from engine.core.plane import length
from engine.world.graph import Graph, Junction, arc_start, arc_vector
from engine.world.rules import Rules
from engine.world.site import Site
from engine.world.terrain import is_valley

BRIDGE_WIDTH_CM = 300.0
BRIDGE_STEPS = 4  # from the middle of a footbridge to each end
_BRIDGE_RISE = 0.17  # a share of half the span
_MARGIN_CM = 3000.0  # for a street's bow and width


@helper
def bridge_rise_m(half_width_cm: float, share: float) -> float:
    """Return a footbridge's rise over its pavements, a share of the way from middle to end."""
    return _BRIDGE_RISE * half_width_cm / 100.0 * (1.0 - share * share)


@helper
def _flood_junctions(graph: Graph, first: int) -> None:
    """Mark as wet the nodes from `first` on whose streets are all canals."""
    for index in range(first, graph.node_count):
        graph.nodes[index].is_wet = True
    for index in range(graph.link_count):
        link = graph.links[index]
        if not (link.removed or link.is_canal):
            graph.nodes[link.start].is_wet &= link.start < first
            graph.nodes[link.end].is_wet &= link.end < first


@helper
def _drain_mismatches(graph: Graph, first: int) -> bool:
    """A canal may end only at a junction or a dead end, and not where a street merely goes on."""
    changed = False
    for index in range(first, graph.link_count):
        link = graph.links[index]
        for end in (link.start, link.end):
            node = graph.nodes[end]
            if link.is_canal and not link.removed and node.degree == 2 and not node.is_wet:
                link.is_canal, changed = False, True
    return changed


@helper
def _junction(graph: Graph, node: int, has_bridge: bool) -> int:
    if not graph.nodes[node].is_wet:
        return Junction.DRY.value
    return Junction.BRIDGED.value if has_bridge else Junction.WET.value


@helper
def dig_canals(rules: Rules, site: Site) -> None:
    """Dig canals while minor streets are still straight, with a footbridge each where needed."""
    graph, first, share = site.graph, site.outline.count, rules.districts[site.district].canal_share
    for index in range(first, graph.link_count):
        link, half = graph.links[index], arc_vector(graph, 2 * index) * 0.5
        middle = site.origin + arc_start(graph, 2 * index) + half
        is_wanted = chance(link.name_key, 5) < share
        link.is_canal = is_wanted and is_valley(rules, middle, length(half) + _MARGIN_CM)
    _flood_junctions(graph, first)
    while _drain_mismatches(graph, first):
        _flood_junctions(graph, first)
    for index in range(first, graph.link_count):
        link = graph.links[index]
        start, end = graph.nodes[link.start], graph.nodes[link.end]
        is_crossed = end.degree > 2 and not end.is_wet
        link.behind = _junction(graph, link.start, link.is_canal and not is_crossed)
        link.ahead = _junction(graph, link.end, link.is_canal and start.degree <= 2)
