"""What people go to, along the arcs of a square: doors, benches, and paths through parks."""

from engine.core.hashing import mix
from engine.core.jit import helper, kernel
from engine.core.plane import CM_PER_M, distance_to_segment, unit
from engine.core.structs import Array, Struct, array
from engine.traffic.network import MAX_ARCS, NONE, Network, in_metres
from engine.traffic.timetable import is_within
from engine.world.blocks import Block, Side
from engine.world.fixtures import PARK_PATH_CM, FixtureKind, Fixtures, side_at
from engine.world.lots import Lot, LotCorner
from engine.world.parcels import Boundary
from engine.world.rules import Use

MAX_DOORS, MAX_OUTINGS, MAX_WAYPOINTS = 16384, 4096, 16
_INSIDE_CM, _BEFORE_BENCH_CM, _ON_THE_EDGE_CM = 90.0, 75.0, 60.0


class Entrance(Struct):
    """A door that people may use, in centimetres from its quarter's origin."""

    lot: int
    point: complex


class Door(Struct):
    inside: complex
    gate: complex  # where its path meets the pavement
    following: int  # one more than the next on the same arc


class Outing(Struct):
    """The middle of a walk, from one pavement to another, perhaps with a seat on the way."""

    key: int
    first_arc: int
    last_arc: int
    count: int
    points: Array[complex] = array(MAX_WAYPOINTS)
    rest: int  # the point before the seat, or NONE
    seat: complex
    facing: complex


class Sights(Struct):
    door_count: int
    doors: Array[Door] = array(MAX_DOORS)
    first_doors: Array[int] = array(MAX_ARCS)  # for each arc, one more than its first
    outing_count: int
    outings: Array[Outing] = array(MAX_OUTINGS)


@helper
def _arc_at(blocks: Array[Block], sides: Array[Side], lot: Lot, point: complex, first: int) -> int:
    for index in range(len(blocks)):
        if blocks[index].key == lot.block_key:
            side = side_at(sides, blocks[index], point, 2.0 * PARK_PATH_CM)
            return first + side if side >= 0 else NONE
    return NONE


@helper
def add_door(
    network: Network,
    origin: complex,
    arc: int,
    gate: complex,
    door: complex,
    ahead: complex,
    out: Sights,
) -> None:
    """The door's wall runs `ahead`, with the building on its left."""
    if out.door_count < MAX_DOORS:
        own = out.doors[out.door_count]
        own.gate = in_metres(network, origin, gate)
        own.inside = in_metres(network, origin, door + ahead * 1j * _INSIDE_CM)
        out.door_count += 1
        own.following, out.first_doors[arc] = out.first_doors[arc], out.door_count


@helper
def _open_outing(out: Sights, key: int) -> Outing:
    outing = out.outings[min(out.outing_count, MAX_OUTINGS - 1)]
    outing.key, outing.count, outing.rest = key, 0, NONE
    return outing


@helper
def _add_waypoint(network: Network, origin: complex, outing: Outing, point: complex) -> None:
    outing.points[min(outing.count, MAX_WAYPOINTS - 1)] = in_metres(network, origin, point)
    outing.count += 1


@helper
def _add_seat(
    network: Network, origin: complex, outing: Outing, at: complex, facing: complex
) -> None:
    outing.rest, outing.seat, outing.facing = outing.count, in_metres(network, origin, at), facing
    _add_waypoint(network, origin, outing, at + facing * _BEFORE_BENCH_CM)


@helper
def _keep_outing(out: Sights, outing: Outing) -> None:
    is_whole = outing.count <= MAX_WAYPOINTS and min(outing.first_arc, outing.last_arc) != NONE
    if is_whole and is_within(outing.points[0], 0.0) and out.outing_count < MAX_OUTINGS - 1:
        out.outing_count += 1


@helper
def _walk_round(
    network: Network,
    origin: complex,
    number: int,
    lot: Lot,
    corners: Array[LotCorner],
    fixtures: Fixtures,
    outing: Outing,
) -> tuple[complex, complex]:
    """Follow a lot's inner edges from the street back to it, and return both ends."""
    first, count, start, end = lot.first_corner, lot.corner_count, 0j, 0j
    for k in range(1, count + 1):
        corner, following = corners[first + k % count], corners[first + (k + 1) % count]
        is_inner = corner.boundary == Boundary.NEIGHBOUR
        if is_inner or outing.count > 0:
            end = corner.point + unit(lot.anchor - corner.point) * _ON_THE_EDGE_CM
            start = start if outing.count else end
            _add_waypoint(network, origin, outing, end)
            if not is_inner:
                break
            for index in range(fixtures.count * (outing.rest == NONE)):
                bench = fixtures.items[index]
                if bench.lot == number and bench.kind == FixtureKind.BENCH:
                    gap_cm = distance_to_segment(bench.point, corner.point, following.point)
                    if gap_cm < 2.0 * PARK_PATH_CM and outing.rest == NONE:
                        _add_seat(network, origin, outing, bench.point, bench.inwards)
    return start, end


@kernel
def add_sights(
    network: Network,
    origin: complex,
    first_arc: int,
    blocks: Array[Block],
    sides: Array[Side],
    lots: Array[Lot],
    corners: Array[LotCorner],
    fixtures: Fixtures,
    entrances: Array[Entrance],
    out: Sights,
) -> None:
    for index in range(len(entrances)):
        point, lot = entrances[index].point, lots[entrances[index].lot]
        start = corners[lot.first_corner].point
        ahead = unit(corners[lot.first_corner + 1].point - start)
        own = (point - start) * ahead.conjugate()
        arc = _arc_at(blocks, sides, lot, start + ahead * own.real, first_arc)
        if arc != NONE and own.imag > -CM_PER_M / 2.0:
            gate = start + ahead * complex(own.real, -40.0)
            add_door(network, origin, arc, gate, point, ahead, out)
    for index in range(fixtures.count):
        bench = fixtures.items[index]
        if bench.kind == FixtureKind.BENCH and max(bench.side, bench.lot) >= 0:
            outing = _open_outing(out, bench.key)
            _add_seat(network, origin, outing, bench.point, bench.inwards)
            outing.first_arc = outing.last_arc = first_arc + bench.side
            if bench.side < 0:
                arc = _arc_at(blocks, sides, lots[bench.lot], bench.point, first_arc)
                outing.first_arc = outing.last_arc = arc
            _keep_outing(out, outing)
    for number in range(len(lots)):
        lot = lots[number]
        is_open = lot.use == Use.PARK or lot.use == Use.SQUARE
        if is_open and corners[lot.first_corner].boundary != Boundary.NEIGHBOUR:
            outing = _open_outing(out, mix(lot.key, -1))
            start, end = _walk_round(network, origin, number, lot, corners, fixtures, outing)
            outing.first_arc = (
                _arc_at(blocks, sides, lot, start, first_arc) if outing.count else NONE
            )
            outing.last_arc = _arc_at(blocks, sides, lot, end, first_arc)
            _keep_outing(out, outing)
