"""Minor streets: a pattern fitted into one quarter, from its outline and key alone."""

import math

from engine.core.hashing import chance, mix_point
from engine.core.jit import helper, kernel
from engine.core.plane import clamp, cross, length, snap, unit
from engine.core.rings import cast_ray, contains, distance_to_ring
from engine.core.structs import Array
from engine.core.trig import sin_deg
from engine.world.canals import dig_canals
from engine.world.curves import STRAY_SHARE
from engine.world.flow import clearing_rank
from engine.world.graph import (
    Graph,
    add_link,
    add_node,
    arc_start,
    arc_vector,
    find_node,
    has_room,
    junction_reach_cm,
    merge_groups,
    reattach_links,
)
from engine.world.infill import lay_infill
from engine.world.outlines import OutlinePoint
from engine.world.patterns import MAX_TEMPLATE_SIDE, place_template, row_stride, template_point
from engine.world.rules import Pattern, Rules
from engine.world.site import Site, fits, survey_site

_REACH_BLOCKS = 1.7  # how far past its last junction a street looks for a main street
_CUL_DE_SAC_BLOCKS = 0.55
_MOUTH_TRIES = 3
_TURN_SHARE = 0.4  # the share of the least angle between streets that a bend may use up
_NO_MARKINGS_CM = 100_000.0  # puts the next crossing out of sight


@helper
def _find_mouth(rules: Rules, site: Site, start: complex, toward: complex) -> int:
    """Return the outline node at which a street heading out of the quarter can end, or -1."""
    heading = unit(toward - start)
    side, distance = cast_ray(site.outline, start + heading, heading)
    if side < 0 or distance > _REACH_BLOCKS * length(toward - start):
        return -1
    hit, tried_cm = start + heading * distance, -1.0
    for _ in range(_MOUTH_TRIES):
        mouth, nearest_cm = -1, rules.main.mouth_spacing_cm
        for index in range(site.outline.count):
            apart_cm = length(site.outline.points[index] - hit)
            if site.graph.nodes[index].takes_mouths and tried_cm < apart_cm < nearest_cm:
                mouth, nearest_cm = index, apart_cm
        if mouth < 0:
            break
        point = site.outline.points[mouth]
        if point != start and fits(rules, site, start, point):
            return mouth
        tried_cm = nearest_cm
    return -1


@helper
def _place_junctions(rules: Rules, site: Site) -> None:
    template, graph = site.template, site.graph
    clearance = rules.districts[site.district].clearance_cm
    for column in range(template.column_count):
        for row in range(template.row_count):
            point = template_point(rules, template, template.first + complex(column, row))
            node = -1
            if contains(site.outline, point) and distance_to_ring(site.outline, point) >= clearance:
                node = add_node(graph, point) if has_room(graph, 1) else -1
            elif template.pattern == Pattern.GRID:
                node = find_node(graph, point)
                node = node if node >= 0 and graph.nodes[node].takes_mouths else -1
            site.template_nodes[column * MAX_TEMPLATE_SIDE + row] = node


@helper
def _template_node(site: Site, index: complex) -> int:
    within = index - site.template.first
    row = int(within.imag) % site.template.row_count
    return site.template_nodes[int(within.real) * MAX_TEMPLATE_SIDE + row]


@helper
def _try_street(rules: Rules, site: Site, here: complex, there: complex) -> None:
    """Lay the template's street between two indices, as far as the quarter allows."""
    graph, template, district = site.graph, site.template, rules.districts[site.district]
    key = mix_point(site.key, here + there)
    if _template_node(site, here) < 0 or (_template_node(site, there) >= 0 and key % 2 == 0):
        here, there = there, here
    start, end = _template_node(site, here), _template_node(site, there)
    if start < 0:
        return
    a, b = graph.nodes[start].point, template_point(rules, template, there)
    bow = template_point(rules, template, (here + there) * 0.5) - (a + b) * 0.5
    bow_cm = cross(unit(b - a), bow)
    rank = chance(key, 0)
    if chance(key, 2) < district.missing_clumping:
        rank = clearing_rank(rules, site.origin + snap((a + b) * 0.5))
    is_missing = rank < district.missing_share
    if is_missing:
        tip = a + snap((b - a) * _CUL_DE_SAC_BLOCKS)
        roomy = distance_to_ring(site.outline, tip) >= district.clearance_cm
        wanted = chance(key, 1) < district.cul_de_sac_share
        if not (wanted and roomy and fits(rules, site, a, tip)):
            return
        end = add_node(graph, tip)
    elif end < 0:
        end = _find_mouth(rules, site, a, b)
    elif not fits(rules, site, a, b):
        return
    if end >= 0:
        link = add_link(graph, start, end)
        link.key, link.is_cul_de_sac = key, is_missing
        share = length(graph.nodes[end].point - a) / length(b - a)
        link.bow_cm = bow_cm * min(share * share, 1.0)
        line = complex(0.5, here.imag) if here.imag == there.imag else complex(here.real, 0.5)
        link.name_key = key if is_missing else mix_point(template.zone.key, line * 2.0)
        merge_groups(graph, start, end)


@helper
def _lay_template(rules: Rules, site: Site) -> None:
    template = site.template
    wraps = template.pattern == Pattern.RADIAL
    for column in range(template.column_count):
        stride = row_stride(template, column)
        for row in range(0, template.row_count, stride):
            here = template.first + complex(column, row)
            if column + 1 < template.column_count:
                _try_street(rules, site, here, here + 1.0)
            if wraps or row + 1 < template.row_count:
                _try_street(rules, site, here, here + 1j * stride)


@helper
def _prune(graph: Graph) -> None:
    """Remove islands, and dead ends that were not meant as cul-de-sacs."""
    changed = True
    while changed:
        changed = False
        for index in range(graph.link_count):
            link = graph.links[index]
            start, end = graph.nodes[link.start], graph.nodes[link.end]
            dangles = min(start.degree, end.degree) == 1 and not link.is_cul_de_sac
            if not link.removed and (dangles or start.group != 0):
                link.removed = changed = True
                start.degree -= 1
                end.degree -= 1
    reattach_links(graph)


@helper
def _crossing_cm(rules: Rules, site: Site, node: int) -> float:
    """Return how far along a minor street from a node its crossing lies."""
    if site.graph.nodes[node].degree <= 2:
        return -_NO_MARKINGS_CM
    on_main = node < site.outline.count
    width = rules.main.width_cm if on_main else rules.districts[site.district].street_width_cm
    return junction_reach_cm(site.graph, node, width / 2.0)


@helper
def _bend(rules: Rules, site: Site, index: int) -> None:
    """Replace a straight link by pieces along a parabola."""
    graph, whole = site.graph, site.graph.links[index]
    start, chord, last = arc_start(graph, 2 * index), arc_vector(graph, 2 * index), whole.end
    limit = min(rules.districts[site.district].clearance_cm, length(chord) / 2.0) * STRAY_SHARE
    if site.template.pattern != Pattern.RADIAL or min(whole.start, last) < site.outline.count:
        # Its ends must not turn into the streets that they meet. A ring's neighbours turn with it.
        limit = min(limit, length(chord) / 4.0 * sin_deg(rules.main.min_angle_deg * _TURN_SHARE))
    bow = unit(chord) * 1j * clamp(whole.bow_cm, -limit, limit)
    # Use enough pieces to stay within about half a metre of the curve.
    pieces = math.ceil(math.sqrt(length(bow) / 60.0))
    if not has_room(graph, pieces):
        return
    link = whole
    for piece in range(1, pieces):
        share = piece / pieces
        link.end = add_node(graph, start + snap(chord * share + bow * (4.0 * share * (1 - share))))
        step_cm = length(graph.nodes[link.end].point - graph.nodes[link.start].point)
        following = add_link(graph, link.end, last)
        following.key, following.name_key = whole.key, whole.name_key
        following.since_cm, following.until_cm = link.since_cm + step_cm, link.until_cm - step_cm
        following.is_canal = link.is_canal
        following.behind = link.behind
        following.ahead = link.ahead
        graph.nodes[link.end].is_wet, link = link.is_canal, following


@kernel
def lay_minor_streets(rules: Rules, outline: Array[OutlinePoint], site: Site) -> None:
    graph = site.graph
    survey_site(rules, outline, site)
    if site.is_park or site.is_water or site.outline.count < len(outline):
        return
    place_template(rules, site.template, site.outline, site.key)
    _place_junctions(rules, site)
    _lay_template(rules, site)
    _prune(graph)
    lay_infill(rules, site)
    dig_canals(rules, site)
    straight_links = graph.link_count
    for index in range(site.outline.count, straight_links):
        link = graph.links[index]
        link.since_cm = -_crossing_cm(rules, site, link.start)
        link.until_cm = length(arc_vector(graph, 2 * index)) - _crossing_cm(rules, site, link.end)
    for index in range(site.outline.count, straight_links):
        if not graph.links[index].removed:
            _bend(rules, site, index)
    reattach_links(graph)
