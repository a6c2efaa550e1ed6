"""A quarter while its minor streets are laid, and the test of whether one more fits."""

from engine.core.hashing import chance, mix, mix_point, text_key
from engine.core.jit import helper
from engine.core.plane import distance_to_segment, snap
from engine.core.rings import Ring, append, contains, middle
from engine.core.structs import Array, Struct, array
from engine.core.trig import cos_deg
from engine.world.curves import STRAY_SHARE
from engine.world.graph import (
    CROSSING_CM,
    Graph,
    Junction,
    add_link,
    add_node,
    arc_start,
    clear_graph,
    crowds,
    find_node,
    has_room,
)
from engine.world.landmarks import (
    FORECOURT_CM,
    NO_LANDMARK,
    Precinct,
    crowds_precinct,
    place_landmark,
)
from engine.world.outlines import OutlinePoint, Role
from engine.world.patterns import MAX_TEMPLATE_SIDE, Template
from engine.world.rules import Rules
from engine.world.zones import find_zone

_QUARTER = text_key("quarter")
_BRIDGE_ROOM_CM = 1600.0  # from a main canal's footbridge to any mouth, so that it lands on a quay
_MOUTH_FLARE = 0.5  # how fast a street must draw clear of the main street that it leaves


class Site(Struct):
    """A site is a quarter while it is filled in. Its first nodes and links are its outline.

    Points are relative to `origin`, so that floats stay fine-grained however far out it lies.
    """

    key: int
    origin: complex
    district: int
    is_park: bool
    is_water: bool
    outline: Ring
    precinct: Precinct
    template: Template
    template_nodes: Array[int] = array(MAX_TEMPLATE_SIDE * MAX_TEMPLATE_SIDE)  # -1: outside
    graph: Graph


@helper
def _load_outline(rules: Rules, points: Array[OutlinePoint], site: Site) -> None:
    graph = site.graph
    site.origin, site.outline.count = points[0].point, 0
    site.key = mix_point(mix_point(mix(rules.seed, _QUARTER), site.origin), points[1].point)
    for k in range(len(points)):
        append(site.outline, points[k].point - site.origin, 0)
    clear_graph(graph)
    for k in range(site.outline.count):
        node = graph.nodes[add_node(graph, site.outline.points[k])]
        node.takes_mouths, node.crossing_cm = points[k].takes_mouths, points[k].crossing_cm
        node.group, node.is_wet = 0, rules.main.canals
        from_bridge_cm = (
            points[k].since_cm if points[k].forwards else points[k].until_cm
        ) - CROSSING_CM
        if rules.main.canals and abs(from_bridge_cm) < _BRIDGE_ROOM_CM:
            node.takes_mouths = False
    for k in range(site.outline.count):
        link = add_link(graph, k, (k + 1) % site.outline.count)
        link.is_main, link.key = True, points[k].street
        link.since_cm, link.until_cm = points[k].since_cm, points[k].until_cm
        if rules.main.canals:  # its one crossing comes after its start
            bridged, wet, link.is_canal = Junction.BRIDGED.value, Junction.WET.value, True
            link.behind, link.ahead = (bridged, wet) if points[k].forwards else (wet, bridged)


@helper
def survey_site(rules: Rules, outline: Array[OutlinePoint], site: Site) -> None:
    """Settle what an outline alone decides: its district, its landmark, whether it is a park."""
    zone = site.template.zone
    _load_outline(rules, outline, site)
    find_zone(rules, site.origin + snap(middle(site.outline)), zone)
    zone.centre -= site.origin
    site.district = zone.district
    site.is_park = chance(site.key, 1) < rules.districts[site.district].park_quarter_share
    site.precinct.landmark, site.precinct.axis = NO_LANDMARK, zone.axis
    site.is_water = outline[len(outline) - 1].role == Role.BRIDGE
    if site.outline.count == len(outline) and not site.is_water:  # or it is too long to hold
        place_landmark(rules, site.outline, site.origin, site.precinct)
        site.is_park &= site.precinct.landmark == NO_LANDMARK


@helper
def _is_on_outline(site: Site, point: complex) -> bool:
    return 0 <= find_node(site.graph, point) < site.outline.count


@helper
def fits(rules: Rules, site: Site, a: complex, b: complex) -> bool:
    """Return whether a minor street from a to b keeps its distance from every street so far."""
    graph = site.graph
    if not has_room(graph, 1) or not contains(site.outline, (a + b) * 0.5):
        return False
    min_cosine = cos_deg(rules.main.min_angle_deg)
    district, main = rules.districts[site.district], rules.main
    # Any nearer to a main street, and the block between them would be pinched in two.
    from_main = (main.width_cm + district.street_width_cm) / 2.0 + main.pavement_cm
    from_main += district.pavement_cm + district.clearance_cm * STRAY_SHARE
    from_landmark = district.street_width_cm / 2.0 + district.pavement_cm + FORECOURT_CM
    if crowds_precinct(site.precinct, a, b, from_landmark + district.clearance_cm * STRAY_SHARE):
        return False
    a_is_mouth, b_is_mouth = _is_on_outline(site, a), _is_on_outline(site, b)
    for index in range(graph.link_count):
        if graph.links[index].removed:
            continue
        start, end = arc_start(graph, 2 * index), arc_start(graph, 2 * index + 1)
        gap = district.clearance_cm
        if graph.links[index].is_main:  # which a street must be let near at its own mouth
            gap = from_main
            if a_is_mouth:
                gap = min(gap, distance_to_segment(a, start, end) * _MOUTH_FLARE)
            if b_is_mouth:
                gap = min(gap, distance_to_segment(b, start, end) * _MOUTH_FLARE)
        if crowds(a, b, start, end, gap, min_cosine):
            return False
    return True
