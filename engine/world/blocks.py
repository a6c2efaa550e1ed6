"""Blocks: the faces of a quarter's streets, inset to the kerb and to the building line.

A block's sides carry their own half of the carriageway and their pavement. Blocks therefore tile
the plane exactly, with nothing overlapping and no need to know the next quarter.
"""

import math
from enum import IntEnum

from engine.core.hashing import chance, mix_point
from engine.core.jit import helper, kernel
from engine.core.plane import cross, dot, length, segments_within, snap, unit
from engine.core.rings import MAX_RING_POINTS, Ring, append, area, contains, corner, crosses_itself
from engine.core.structs import Array, Struct, array
from engine.world.graph import Junction, arc_start, arc_vector, head, next_in_face
from engine.world.lakes import Lake, flood_park
from engine.world.landmarks import NO_LANDMARK
from engine.world.rules import Pattern, Rules, Use
from engine.world.site import Site

MAX_BLOCKS = 2048
MAX_SIDES = 32768
_GENTLE_COSINE = 0.8
_EIGHTH_TURN = complex(math.sqrt(0.5), math.sqrt(0.5))
_CLEARANCE_SHARE = 0.95  # An inset must keep this share of its depth from every street.


class Access(IntEnum):
    """This says whether vehicles may go a side's way. Generated streets are all open both ways."""

    BOTH_WAYS = 0
    ONE_WAY = 1
    NO_ENTRY = 2
    ON_FOOT = 3


class Side(Struct):
    """A side runs from one corner of a block to the next. One of no length rounds off a corner."""

    centre: complex  # where it starts on the street's centre line
    kerb: complex
    front: complex
    heading: complex
    is_main: bool
    half_width_cm: float
    pavement_cm: float
    since_cm: float
    until_cm: float
    is_canal: bool
    behind: int  # a `Junction`
    ahead: int
    access: int
    lift_m: float  # of its start above the ground, where it passes over another street


class Block(Struct):
    key: int
    use: int
    first_side: int
    side_count: int
    has_kerb: bool  # without one it is all carriageway
    has_front: bool  # without one it is a traffic island
    has_landmark: bool
    lake: Lake


class Blocks(Struct):
    count: int
    items: Array[Block] = array(MAX_BLOCKS)
    side_count: int
    sides: Array[Side] = array(MAX_SIDES)
    # Working space.
    centre_line: Ring
    inset: Ring  # tagged with the index of each side that has survived
    depth_cm: Array[float] = array(MAX_RING_POINTS)


@helper
def _add_side(out: Blocks, block: Block, centre: complex, heading: complex) -> Side:
    if block.side_count < MAX_RING_POINTS and out.side_count < MAX_SIDES:
        block.side_count += 1
        out.side_count += 1
    side = out.sides[out.side_count - 1]
    side.centre, side.heading = centre, heading
    side.is_main, side.since_cm, side.until_cm = False, -math.inf, -math.inf
    return side


@helper
def _set_widths(rules: Rules, site: Site, side: Side, is_main: bool) -> None:
    district = rules.districts[site.district]
    side.half_width_cm = (rules.main.width_cm if is_main else district.street_width_cm) / 2
    side.pavement_cm = rules.main.pavement_cm if is_main else district.pavement_cm


@helper
def _round_corner(
    rules: Rules, site: Site, out: Blocks, block: Block, arc: int, after: int
) -> None:
    """Add the sides of no length that keep the corner between two arcs well-shaped."""
    graph = site.graph
    point = arc_start(graph, after)
    first, second = unit(arc_vector(graph, arc)), unit(arc_vector(graph, after))
    was_main, is_main = graph.links[arc >> 1].is_main, graph.links[after >> 1].is_main
    if dot(first, second) > _GENTLE_COSINE:
        if was_main != is_main:  # the street changes width: taper it
            taper = first * _EIGHTH_TURN.conjugate() if was_main else second * _EIGHTH_TURN
            _set_widths(rules, site, _add_side(out, block, point, taper), True)
    elif cross(first, second) <= 0.0:  # the outside of a bend, or the end of a cul-de-sac
        halfway = unit((first - second) * -1j)
        if is_main and not was_main:
            _set_widths(rules, site, _add_side(out, block, point, first * _EIGHTH_TURN), True)
        for heading in (unit(first + halfway), halfway, unit(halfway + second)):
            _set_widths(rules, site, _add_side(out, block, point, heading), was_main or is_main)
        if was_main and not is_main:
            taper = second * _EIGHTH_TURN.conjugate()
            _set_widths(rules, site, _add_side(out, block, point, taper), True)
    elif head(graph, arc) < site.outline.count and not (was_main or is_main):
        # Two mouths at one place: keep the corner between them off the main street.
        _set_widths(rules, site, _add_side(out, block, point, unit(first + second)), True)


@helper
def _collect_sides(rules: Rules, site: Site, out: Blocks, block: Block, arc: int) -> None:
    graph = site.graph
    block.first_side, block.side_count = out.side_count, 0
    out.centre_line.count = 0
    while not graph.walked[arc]:
        graph.walked[arc] = True
        link, vector = graph.links[arc >> 1], arc_vector(graph, arc)
        side = _add_side(out, block, arc_start(graph, arc), unit(vector))
        _set_widths(rules, site, side, link.is_main)
        side.is_main, side.since_cm, side.until_cm = link.is_main, link.since_cm, link.until_cm
        if arc & 1:
            side.since_cm = link.until_cm - length(vector)
            side.until_cm = link.since_cm + length(vector)
        append(out.centre_line, side.centre, out.side_count - 1)
        side.is_canal = link.is_canal
        side.behind, side.ahead = (
            (link.ahead, link.behind) if arc & 1 else (link.behind, link.ahead)
        )
        after, first_rounding = next_in_face(graph, arc), out.side_count
        _round_corner(rules, site, out, block, arc, after)
        for index in range(first_rounding, out.side_count):
            side = out.sides[index]
            side.is_canal = graph.nodes[head(graph, arc)].is_wet
            side.behind = side.ahead = Junction.WET.value if side.is_canal else Junction.DRY.value
        arc = after


@helper
def _meeting_point(out: Blocks, block: Block, before: int, after: int) -> complex:
    first, second = out.sides[block.first_side + before], out.sides[block.first_side + after]
    a = first.centre + first.heading * 1j * out.depth_cm[before]
    b = second.centre + second.heading * 1j * out.depth_cm[after]
    sine = cross(first.heading, second.heading)
    if abs(sine) < 0.01:  # as good as parallel
        return b
    return a + first.heading * (cross(b - a, second.heading) / sine)


@helper
def _collapse(out: Blocks, block: Block) -> None:
    """Move every side inwards, dropping, worst first, those that turn inside out."""
    inset = out.inset
    while inset.count >= 3:
        for k in range(inset.count):
            before = inset.tags[(k - 1) % inset.count]
            inset.points[k] = _meeting_point(out, block, before, inset.tags[k])
        worst, shortest = -1, 0.0
        for k in range(inset.count):
            heading = out.sides[block.first_side + inset.tags[k]].heading
            size = dot(corner(inset, k + 1) - inset.points[k], heading)
            if size < shortest:
                worst, shortest = k, size
        if worst < 0:
            return
        inset.count -= 1
        for k in range(worst, inset.count):
            inset.tags[k] = inset.tags[k + 1]


@helper
def _is_near(ring: Ring, start: complex, end: complex, gap: float) -> bool:
    for k in range(ring.count):
        if segments_within(start, end, ring.points[k], corner(ring, k + 1), gap):
            return True
    return False


@helper
def _is_sound(out: Blocks, block: Block) -> bool:
    inset, streets = out.inset, out.centre_line
    if area(inset) <= 0.0 or crosses_itself(inset) or not contains(streets, inset.points[0]):
        return False
    for k in range(streets.count):
        gap = out.depth_cm[streets.tags[k] - block.first_side] * _CLEARANCE_SHARE
        if _is_near(inset, streets.points[k], corner(streets, k + 1), gap):
            return False
    return True


@helper
def _reaches_main_street(rules: Rules, site: Site, inset: Ring) -> bool:
    """Across a narrow street, a block can reach a wide one that is none of its own sides."""
    outline, half_width_cm = site.outline, rules.main.width_cm / 2
    for k in range(outline.count):
        if _is_near(inset, outline.points[k], corner(outline, k + 1), half_width_cm):
            return True
    return False


@helper
def _inset(out: Blocks, block: Block, to_front: bool) -> bool:
    """Set each side's kerb or front. A collapsed side starts where the next survivor does."""
    inset = out.inset
    inset.count = 0
    for k in range(block.side_count):
        side = out.sides[block.first_side + k]
        out.depth_cm[k] = side.half_width_cm + (side.pavement_cm if to_front else 0.0)
        append(inset, 0j, k)
    _collapse(out, block)
    if not _is_sound(out, block):
        return False
    survivor = 0
    for k in range(block.side_count):
        side = out.sides[block.first_side + k]
        side.front = snap(corner(inset, survivor))
        if not to_front:
            side.kerb = side.front
        if survivor < inset.count and inset.tags[survivor] == k:
            survivor += 1
    return True


@helper
def _choose_use(rules: Rules, site: Site, out: Blocks, block: Block) -> int:
    district = rules.districts[site.district]
    is_hub = district.pattern == Pattern.RADIAL and contains(
        out.centre_line, site.template.zone.centre
    )
    ticket = chance(block.key, 0)
    if site.is_water:
        return Use.WATER.value
    if block.has_landmark:
        return Use.BUILDING.value
    if site.is_park or ticket < district.park_share:
        return Use.PARK.value
    block_cm2 = district.block_length_cm * district.block_width_cm
    if area(out.centre_line) < block_cm2 and (is_hub or 1.0 - ticket < district.square_share):
        return Use.SQUARE.value
    return Use.BUILDING.value


@kernel
def trace_blocks(rules: Rules, site: Site, out: Blocks) -> None:
    graph = site.graph
    out.count, out.side_count = 0, 0
    for arc in range(2 * graph.link_count):
        link = graph.links[arc >> 1]
        is_outside = link.is_main and arc & 1 == 1
        if not (graph.walked[arc] or link.removed or is_outside or out.count == MAX_BLOCKS):
            block = out.items[out.count]
            out.count += 1
            block.key = mix_point(
                mix_point(site.key, arc_start(graph, arc)), arc_vector(graph, arc)
            )
            _collect_sides(rules, site, out, block, arc)
            is_whole = block.side_count < MAX_RING_POINTS and out.side_count < MAX_SIDES
            block.has_kerb = is_whole and _inset(out, block, False)
            block.has_front = (
                block.has_kerb
                and _inset(out, block, True)
                and not _reaches_main_street(rules, site, out.inset)
            )
            has_one = block.has_front and site.precinct.landmark != NO_LANDMARK
            block.has_landmark = has_one and contains(out.inset, site.precinct.centre)
            block.use, block.lake.is_there = _choose_use(rules, site, out, block), False
            is_flooded = chance(block.key, 2) < rules.districts[site.district].lake_share
            if block.has_front and block.use == Use.PARK and is_flooded:
                flood_park(rules, out.inset, site.origin, block.key, block.lake)
