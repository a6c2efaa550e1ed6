"""The streets in and round one square, as arcs that each know their neighbours.

An arc is one side of a block: half of a straight piece of street, with the block on its left.
"""

from collections.abc import Sequence

import numpy as np

from engine.core.hashing import mix_point
from engine.core.jit import helper, kernel
from engine.core.plane import CM_PER_M, clamp, dot, length
from engine.core.structs import Array, Struct, array, table, workspace
from engine.traffic.timetable import is_within
from engine.world.blocks import Access, Block, Side
from engine.world.fixtures import (
    MAX_FIXTURES,
    FixtureKind,
    FixtureRules,
    Fixtures,
    following_side,
    list_fixtures,
)
from engine.world.premises import PlaceRules
from engine.world.quarters import Quarter

MARGIN_M = 45.0  # a junction this far outside the square still has all its arms
NONE = -1
NARROWEST_M = 1.2  # of a pavement that people walk on
MAX_ARCS, MAX_GARAGES = 65536, 16384
_MOST_ARMS = 12
_PER_CM = 1.0 / CM_PER_M


class Arc(Struct):
    key: int
    start: complex
    end: complex  # the same, for one that only rounds off a corner
    heading: complex
    length_m: float
    kerb: complex
    front: complex
    half_width_m: float
    pavement_m: float
    narrowest_m: float  # its block's narrowest pavement; 0 if nobody can walk round it
    since_m: float  # as a `Side`'s
    until_m: float
    behind: int
    ahead: int
    is_main: bool
    is_canal: bool
    is_mapped: bool  # in a real town
    access: int
    lift_m: float  # of its start above the land
    end_lift_m: float
    district: int
    before: int  # round its block
    after: int
    onward: int  # the next that has a length
    twin: int  # over the road
    garage: int  # the first on it
    # These three are of the place where it starts.
    node: int
    arms: int
    signal: int
    # These are of traffic that goes its way.
    quota: float  # trips a period
    load: int


class Garage(Struct):
    key: int
    door: complex
    inwards: complex
    arc: int
    following: int  # on the same arc


class Network(Struct):
    corner: complex  # in world centimetres
    arc_count: int
    arcs: Array[Arc] = array(MAX_ARCS)
    garage_count: int
    mapped_garage_count: int
    garages: Array[Garage] = array(MAX_GARAGES)


@helper
def in_metres(network: Network, origin: complex, point: complex) -> complex:
    """Whole centimetres are added first, so that quarters agree on the points that they share."""
    return (point + (origin - network.corner)) * _PER_CM


@helper
def _add_block(
    network: Network,
    origin: complex,
    district: int,
    is_mapped: bool,
    block: Block,
    sides: Array[Side],
) -> None:
    first, narrowest_cm = network.arc_count, 1e9 if block.has_front else 0.0
    for index in range(block.first_side, block.first_side + block.side_count):
        narrowest_cm = min(narrowest_cm, sides[index].pavement_cm)
    for index in range(block.first_side, block.first_side + block.side_count):
        arc, side, after = network.arcs[first + index], sides[index], following_side(block, index)
        arc.key = mix_point(mix_point(0, origin + side.centre), origin + sides[after].centre)
        arc.start = in_metres(network, origin, side.centre)
        arc.end = in_metres(network, origin, sides[after].centre)
        arc.heading, arc.length_m = side.heading, length(arc.end - arc.start)
        arc.kerb = in_metres(network, origin, side.kerb if block.has_front else side.centre)
        arc.front = in_metres(network, origin, side.front if block.has_front else side.centre)
        arc.half_width_m, arc.pavement_m = side.half_width_cm * _PER_CM, side.pavement_cm * _PER_CM
        arc.since_m, arc.until_m = side.since_cm * _PER_CM, side.until_cm * _PER_CM
        arc.behind, arc.ahead, arc.narrowest_m = side.behind, side.ahead, narrowest_cm * _PER_CM
        arc.is_main, arc.is_canal, arc.district = side.is_main, side.is_canal, district
        arc.is_mapped, arc.access = is_mapped, side.access
        arc.lift_m, arc.end_lift_m = side.lift_m, sides[after].lift_m
        if is_mapped and block.has_front:  # one tight corner must not empty a whole block
            arc.narrowest_m = max(arc.pavement_m, NARROWEST_M)
        arc.after, network.arcs[first + after].before = first + after, first + index
        arc.twin = arc.garage = arc.signal = NONE
        for _ in range(block.side_count):
            if sides[after].centre == sides[following_side(block, after)].centre:
                after = following_side(block, after)
        arc.onward = first + after


@kernel
def add_streets(
    network: Network,
    origin: complex,
    district: int,
    is_mapped: bool,
    blocks: Array[Block],
    sides: Array[Side],
    fixtures: Fixtures,
) -> None:
    for index in range(len(blocks)):
        _add_block(network, origin, district, is_mapped, blocks[index], sides)
    for index in range(fixtures.count):
        fixture = fixtures.items[index]
        if fixture.kind == FixtureKind.GARAGE and network.garage_count < MAX_GARAGES:
            garage = network.garages[network.garage_count]
            garage.key, garage.door = fixture.key, in_metres(network, origin, fixture.point)
            garage.inwards, garage.arc = fixture.inwards, network.arc_count + fixture.side
            garage.following = network.arcs[garage.arc].garage
            network.arcs[garage.arc].garage = network.garage_count
            network.garage_count += 1
            network.mapped_garage_count += is_mapped
    network.arc_count += len(sides)


@helper
def next_arm(network: Network, arm: int) -> int:
    """Return the next arc, clockwise, that starts where this one does."""
    return network.arcs[network.arcs[arm].twin].onward


@kernel
def count_arms(network: Network) -> None:
    """A node that is not wholly known is left with no arms, and nothing goes there."""
    for index in range(network.arc_count):
        arc = network.arcs[index]
        arm, arc.node = index, index
        for count in range(1, _MOST_ARMS if is_within(arc.start, -MARGIN_M) else 0):
            if network.arcs[arm].twin == NONE:
                break
            arm = next_arm(network, arm)
            arc.node = min(arc.node, arm)
            if arm == index:
                arc.arms = count
                break


@helper
def along(arc: Arc, point: complex) -> float:
    return dot(point - arc.start, arc.heading)


@helper
def is_open(arc: Arc) -> bool:
    """Return whether vehicles may go its way."""
    return arc.access == Access.BOTH_WAYS or arc.access == Access.ONE_WAY


@helper
def is_one_way(arc: Arc) -> bool:
    """Return whether its street is, whichever way."""
    return arc.access == Access.ONE_WAY or arc.access == Access.NO_ENTRY


@helper
def is_raised(arc: Arc) -> bool:
    return arc.lift_m + arc.end_lift_m > 0.0


@helper
def lift_at(arc: Arc, point: complex) -> float:
    share = clamp(along(arc, point) / max(arc.length_m, 1e-9), 0.0, 1.0)
    return arc.lift_m + (arc.end_lift_m - arc.lift_m) * share


@helper
def nearest_on(start: complex, end: complex, point: complex) -> complex:
    edge = end - start
    return start + edge * clamp(dot(point - start, edge) / max(dot(edge, edge), 1e-9), 0.0, 1.0)


def fixtures_of(rules: FixtureRules, places: PlaceRules, quarter: Quarter) -> Fixtures:
    """The result is valid until this thread's next call."""
    found = workspace(Fixtures)
    if quarter.mapped:
        found.count = min(len(quarter.mapped.fixtures), MAX_FIXTURES)
        found.items[: found.count] = quarter.mapped.fixtures[: found.count]
        return found
    lots = quarter.lots, quarter.lot_corners
    list_fixtures(rules, places, quarter.district, *lots, quarter.blocks, quarter.sides, found)
    return found


def network_of(
    rules: FixtureRules, places: PlaceRules, corner: complex, quarters: Sequence[Quarter]
) -> tuple[Network, list[tuple[Quarter, int]]]:
    """Also return the quarters that it had room for, each with its first arc."""
    network, added = Network.new(corner=corner), []
    for one in quarters:
        if network.arc_count + len(one.sides) <= MAX_ARCS:
            added.append((one, int(network.arc_count)))
            fixtures = fixtures_of(rules, places, one)
            where = one.origin, one.district, one.mapped is not None
            add_streets(network, *where, one.blocks, one.sides, fixtures)
    arcs = table(network.arcs)[: network.arc_count]
    long = (arcs["length_m"] > 0).nonzero()[0]
    middles = (arcs["start"] + arcs["end"])[long]
    spans = abs((arcs["end"] - arcs["start"]).real)[long]  # a bridge may share a street's middle
    order = np.lexsort((spans, middles.imag, middles.real))
    pairs = ((np.diff(middles[order]) == 0) & (np.diff(spans[order]) == 0)).nonzero()[0]
    first, second = long[order[pairs]], long[order[pairs + 1]]
    arcs["twin"][first], arcs["twin"][second] = second, first
    count_arms(network)
    return network, added
