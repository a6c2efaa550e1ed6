"""Interfaces: where main streets cross an edge of the tessellation.

Both triangles at an edge work out its interfaces from the edge alone, so their streets meet.
They lie where avenues cross it: those of a grid district's lattice, or else the lines of the
orientation field. So they line up from edge to edge, and main streets run on for kilometres
instead of tracing a honeycomb.
"""

import math

from engine.core.hashing import mix, mix_point, spread, text_key
from engine.core.jit import helper
from engine.core.plane import dot, left_of, length, precedes, snap, unit
from engine.core.structs import Array, Struct, array
from engine.core.trig import sin_deg
from engine.world.flow import flow_heading, flow_index
from engine.world.rules import Pattern, Rules
from engine.world.zones import Zone, even_index, find_zone, lattice_index, lattice_point

MAX_INTERFACES = 48
_MAX_PER_EDGE = MAX_INTERFACES // 3
_INTERFACE = text_key("interface")
# A lattice runs on across an edge, so its junctions need only be clearly on one side.
_LATTICE_MARGIN_CM = 100.0


class Interface(Struct):
    point: complex
    heading: complex  # into the triangle
    inwards: complex  # square to its edge
    on_lattice: bool
    junction: complex  # on a lattice: the first junction inside the triangle


class Triangle(Struct):
    """A triangle runs anticlockwise, with edge `k` from corner `k` to the next."""

    corners: Array[complex] = array(3)
    zones: Array[Zone] = array(3)
    zone: Zone  # the zone of most of its corners
    has_lattice: bool  # two corners are in one grid zone


class Interfaces(Struct):
    count: int
    items: Array[Interface] = array(MAX_INTERFACES)


@helper
def is_lattice_edge(triangle: Triangle, k: int) -> bool:
    return triangle.has_lattice and triangle.zones[k].key == triangle.zones[(k + 1) % 3].key


@helper
def set_triangle(rules: Rules, triangle: Triangle, a: complex, b: complex, c: complex) -> None:
    zones = triangle.zones
    triangle.corners[0], triangle.corners[1], triangle.corners[2] = a, b, c
    for k in range(3):
        find_zone(rules, triangle.corners[k], zones[k])
    triangle.zone, triangle.has_lattice = zones[0], False
    for k in range(3):
        if zones[k].key == zones[(k + 1) % 3].key:
            triangle.zone = zones[k]
            triangle.has_lattice = rules.districts[zones[k].district].pattern == Pattern.GRID


@helper
def fits_junction(rules: Rules, triangle: Triangle, point: complex, on_lattice: bool) -> bool:
    """Return whether a point is far enough inside to keep clear of what the neighbours build."""
    for k in range(3):
        shared = on_lattice and is_lattice_edge(triangle, k)
        margin = _LATTICE_MARGIN_CM if shared else rules.main.edge_margin_cm
        if left_of(point, triangle.corners[k], triangle.corners[(k + 1) % 3]) < margin:
            return False
    return True


@helper
def _add(found: Interfaces, point: complex, heading: complex, inwards: complex) -> Interface:
    interface = found.items[found.count]
    interface.point, interface.heading, interface.on_lattice = point, heading, False
    interface.inwards = inwards
    found.count += 1
    return interface


@helper
def _is_clear(found: Interfaces, first: int, point: complex, gap: float) -> bool:
    for index in range(first, found.count):
        if length(found.items[index].point - point) < gap:
            return False
    return True


@helper
def _corner_room(triangle: Triangle, k: int, point: complex) -> float:
    apex = triangle.corners[(k + 2) % 3]
    return min(
        left_of(point, triangle.corners[(k + 1) % 3], apex),
        left_of(point, apex, triangle.corners[k]),
    )


@helper
def _ordered_ends(triangle: Triangle, k: int) -> tuple[complex, complex, complex]:
    """Return an edge's ends in the order that both its triangles use, and the way into this one."""
    start, end = triangle.corners[k], triangle.corners[(k + 1) % 3]
    inwards = unit(end - start) * 1j
    return (start, end, inwards) if precedes(start, end) else (end, start, inwards)


@helper
def _lattice_zone(own: Triangle, other: Triangle) -> Zone:
    if own.has_lattice and other.has_lattice:
        return own.zone if own.zone.key < other.zone.key else other.zone
    return own.zone if own.has_lattice else other.zone


@helper
def _avenue_index(rules: Rules, own: Triangle, other: Triangle, point: complex) -> complex:
    """Avenues lie where either part of the result is a whole number."""
    if not (own.has_lattice or other.has_lattice):
        return flow_index(rules, point)
    zone = _lattice_zone(own, other)
    index, district = even_index(rules, zone, point), rules.districts[zone.district]
    return complex(index.real / district.blocks_along, index.imag / district.blocks_across)


@helper
def _leads_on(rules: Rules, triangle: Triangle, index: complex, step: complex) -> bool:
    """Return whether a lattice junction fits a triangle, as does the next ahead or to a side."""
    if not fits_junction(rules, triangle, lattice_point(rules, triangle.zone, index), True):
        return False
    for turn in (1 + 0j, 1j, -1j):
        onward = lattice_point(rules, triangle.zone, index + step * turn)
        if fits_junction(rules, triangle, onward, True):
            return True
    return False


@helper
def _add_lattice_crossing(
    rules: Rules,
    own: Triangle,
    other: Triangle,
    point: complex,
    heading: complex,
    found: Interfaces,
) -> None:
    """An avenue crosses if the junctions at both ends of its block lead somewhere."""
    index = lattice_index(rules, own.zone, point)
    step = snap(heading * own.zone.axis.conjugate())
    inner, outer = snap(index + step * 0.5), snap(index - step * 0.5)
    if _leads_on(rules, own, inner, step) and _leads_on(rules, other, outer, -step):
        interface = _add(found, point, heading, heading)
        interface.on_lattice, interface.junction = True, lattice_point(rules, own.zone, inner)


@helper
def _add_avenues(
    rules: Rules,
    own: Triangle,
    other: Triangle,
    k: int,
    across: bool,
    found: Interfaces,
    first: int,
) -> None:
    """Add the crossings of one family of avenues with edge `k`."""
    start, end, inwards = _ordered_ends(own, k)
    at_start = _avenue_index(rules, own, other, start)
    at_end = _avenue_index(rules, own, other, end)
    low, high = (at_start.imag, at_end.imag) if across else (at_start.real, at_end.real)
    gap = rules.main.interface_gap_cm
    for line in range(math.floor(min(low, high)) + 1, math.ceil(max(low, high))):
        if found.count - first >= _MAX_PER_EDGE:
            return
        point = start + snap((end - start) * ((line - low) / (high - low)))
        if own.has_lattice or other.has_lattice:
            heading = _lattice_zone(own, other).axis * (1 + 0j if across else 1j)
        else:
            heading = flow_heading(rules, point, across)
        if dot(heading, inwards) < 0.0:
            heading = -heading
        ahead = snap(heading * rules.main.segment_cm)  # an avenue must not run into a corner
        if is_lattice_edge(own, k):
            _add_lattice_crossing(rules, own, other, point, heading, found)
        elif (
            dot(heading, inwards) >= sin_deg(rules.main.crossing_angle_deg)
            and min(_corner_room(own, k, point), _corner_room(other, 0, point)) >= gap
            and _is_clear(found, first, point, gap)
            and min(_corner_room(own, k, point + ahead), _corner_room(other, 0, point - ahead)) > 0
        ):
            _add(found, point, heading, inwards)


@helper
def add_interfaces(rules: Rules, own: Triangle, other: Triangle, k: int, found: Interfaces) -> None:
    """Add the interfaces of edge `k`, which is edge 0 of `other`. There is always at least one."""
    first = found.count
    for family in range(2):
        _add_avenues(rules, own, other, k, family == 1, found, first)
    if found.count == first:
        start, end, inwards = _ordered_ends(own, k)
        key = mix_point(mix_point(mix(rules.seed, _INTERFACE), start), end)
        _add(found, start + snap((end - start) * (0.5 + spread(key, 0) / 8.0)), inwards, inwards)
