"""Garages, benches and the spots for other street furniture. Meshes and traffic both read them."""

from enum import IntEnum

from engine.core.hashing import chance, mix, text_key
from engine.core.jit import helper, kernel
from engine.core.plane import cross, distance_to_segment, dot, length, unit
from engine.core.structs import Array, Struct, array
from engine.world.blocks import Block, Side
from engine.world.graph import CROSSING_CM
from engine.world.lots import Lot, LotCorner
from engine.world.parcels import Boundary
from engine.world.premises import PlaceRules, Units, add_units
from engine.world.rules import MAX_DISTRICTS, Use

MAX_FIXTURES = 32768
SPOT_FROM_KERB_CM = 85.0
GARAGE_WIDTH_CM, GARAGE_DEPTH_CM = 340.0, 650.0
PARK_PATH_CM = 110.0  # how much of each edge of a park's lot is left to walk on
_SPOT_FROM_JUNCTION_CM = 550.0  # clear of the crossing
_SPOT_FROM_BRIDGE_CM = 700.0
_BRIDGE_CM = 6000.0
_SPOT_FROM_DRIVE_CM = 380.0
_GARAGE_SPACING_CM, _GARAGE_FROM_JUNCTION_CM, _JAMB_CM = 4500.0, 1100.0, 40.0
_SHARED_FRONT_CM = 1300.0  # a front this wide has room for a garage beside its door
_BENCH_SHARE, _BENCH_PAVEMENT_CM, _BENCH_EDGE_CM = 0.1, 280.0, 1200.0
_FIXTURES = text_key("fixtures")


class FixtureKind(IntEnum):
    SPOT = 0
    BENCH = 1
    GARAGE = 2
    TREE = 3  # this and the rest only where a real town has them
    LAMP = 4
    STATUE = 5
    FOUNTAIN = 6


class FixtureRules(Struct):
    spacing_cm: float
    main_has_traffic: bool
    has_traffic: Array[bool] = array(MAX_DISTRICTS)
    has_benches: Array[bool] = array(MAX_DISTRICTS)


class Fixture(Struct):
    kind: int
    key: int
    point: complex  # the middle of a spot or a bench, or of a garage's door
    inwards: complex  # the way that a bench faces, or that a garage is entered
    side: int  # among its quarter's; or -1, in a park
    lot: int  # or -1, on a pavement


class Fixtures(Struct):
    count: int
    items: Array[Fixture] = array(MAX_FIXTURES)
    units: Units  # working space


@helper
def _add(out: Fixtures, kind: int, key: int, point: complex, inwards: complex) -> Fixture:
    out.count = min(out.count + 1, MAX_FIXTURES)
    fixture = out.items[out.count - 1]
    fixture.kind, fixture.key, fixture.point, fixture.inwards = kind, key, point, inwards
    fixture.side = fixture.lot = -1
    return fixture


@helper
def following_side(block: Block, side: int) -> int:
    return block.first_side + (side + 1 - block.first_side) % block.side_count


@helper
def side_at(sides: Array[Side], block: Block, point: complex, reach_cm: float) -> int:
    """Return the side whose front is nearest a point, or -1 if none is within reach."""
    nearest = -1
    for index in range(block.first_side, block.first_side + block.side_count):
        side, following = sides[index], sides[following_side(block, index)]
        if side.centre != following.centre and side.front != following.front:
            gap_cm = distance_to_segment(point, side.front, following.front)
            nearest, reach_cm = (index, gap_cm) if gap_cm < reach_cm else (nearest, reach_cm)
    return nearest


@helper
def _holds(lot: Lot, corners: Array[LotCorner], point: complex, margin_cm: float) -> bool:
    for k in range(lot.corner_count):
        start = corners[lot.first_corner + k].point
        end = corners[lot.first_corner + (k + 1) % lot.corner_count].point
        if cross(unit(end - start), point - start) < margin_cm:
            return False
    return True


@helper
def _garage_door(lot: Lot, corners: Array[LotCorner], k: int) -> tuple[complex, complex]:
    """Return the door of the garage on one edge of a lot, and the way in; or no way in."""
    corner, key = corners[lot.first_corner + k], mix(mix(lot.key, _FIXTURES), k)
    edge = corners[lot.first_corner + (k + 1) % lot.corner_count].point - corner.point
    ahead, room_cm = unit(edge), GARAGE_WIDTH_CM / 2.0 + _JAMB_CM
    is_wanted = chance(key, 0) * _GARAGE_SPACING_CM < length(edge) or lot.use == Use.PARKING
    if corner.boundary == Boundary.NEIGHBOUR or length(edge) < 3.0 * room_cm or not is_wanted:
        return 0j, 0j
    for end in range(2):
        is_at_start = (chance(key, 1) < 0.5) == (end == 0)
        door = corner.point + ahead * (room_cm if is_at_start else length(edge) - room_cm)
        back, half = door + ahead * 1j * GARAGE_DEPTH_CM, ahead * (GARAGE_WIDTH_CM / 2.0)
        if _holds(lot, corners, back - half, 0.0) and _holds(lot, corners, back + half, 0.0):
            return door, ahead * 1j
    return 0j, 0j


@helper
def _front_is_taken(
    places: PlaceRules, district: int, lot: Lot, corners: Array[LotCorner], units: Units
) -> bool:
    """A garage must cover no shop's window and no place's door."""
    units.count = 0
    add_units(places, district, lot, corners, units)
    front_cm = length(corners[lot.first_corner + 1].point - corners[lot.first_corner].point)
    if units.count == 0:
        return False
    return not places.kinds[units.items[0].kind].is_whole or front_cm < _SHARED_FRONT_CM


@helper
def _is_driveable(rules: FixtureRules, district: int, side: Side, door: complex) -> bool:
    along_cm = dot(door - side.centre, side.heading)
    is_clear = min(side.since_cm + along_cm, side.until_cm - along_cm) > _GARAGE_FROM_JUNCTION_CM
    has_traffic = rules.main_has_traffic if side.is_main else rules.has_traffic[district] != 0
    return is_clear and has_traffic and not side.is_canal


@helper
def _add_park_benches(lot: Lot, corners: Array[LotCorner], number: int, out: Fixtures) -> None:
    for k in range(lot.corner_count):
        corner, key = corners[lot.first_corner + k], mix(mix(lot.key, _FIXTURES), k)
        edge = corners[lot.first_corner + (k + 1) % lot.corner_count].point - corner.point
        point = corner.point + edge * 0.5 + unit(edge) * 1j * (PARK_PATH_CM + 50.0)
        is_wanted = length(edge) > _BENCH_EDGE_CM and chance(key, 0) < 0.5
        if is_wanted and _holds(lot, corners, point, PARK_PATH_CM):
            _add(out, FixtureKind.BENCH.value, key, point, unit(edge) * -1j).lot = number


@helper
def _blocks_a_drive(out: Fixtures, first: int, last: int, point: complex) -> bool:
    for index in range(first, last):
        garage = out.items[index]
        apart = (point - garage.point) * garage.inwards.conjugate()
        is_before_it = abs(apart.imag) < _SPOT_FROM_DRIVE_CM and -1000.0 < apart.real < 0.0
        if garage.kind == FixtureKind.GARAGE and is_before_it:
            return True
    return False


@helper
def _is_bridge(sides: Array[Side], block: Block, side: int) -> bool:
    """Of the sides round a reach of a river, only the bridges are this long."""
    return length(sides[following_side(block, side)].centre - sides[side].centre) > _BRIDGE_CM


@helper
def _add_spots(
    rules: FixtureRules, district: int, sides: Array[Side], block: Block, first: int, out: Fixtures
) -> None:
    """Add spots evenly along each kerb, except before the garages from `first` on."""
    last = out.count
    for k in range(block.side_count):
        side = sides[block.first_side + k]
        kerb = sides[following_side(block, block.first_side + k)].kerb - side.kerb
        count = int(length(kerb) / rules.spacing_cm + 0.5)
        if block.use == Use.WATER and _is_bridge(sides, block, block.first_side + k):
            continue
        for spot in range(count):
            inwards, key = side.heading * 1j, mix(mix(block.key, -1 - k), spot)
            point = side.kerb + kerb * ((spot + 0.5) / count) + inwards * SPOT_FROM_KERB_CM
            along_cm = dot(point - side.centre, side.heading)
            since_cm, until_cm = side.since_cm + along_cm, side.until_cm - along_cm
            is_clear = min(since_cm, until_cm) > _SPOT_FROM_JUNCTION_CM
            if side.is_canal and side.is_main:  # its crossing is half way along
                from_bridge_cm = min(abs(since_cm - CROSSING_CM), abs(until_cm - CROSSING_CM))
                is_clear = from_bridge_cm > _SPOT_FROM_BRIDGE_CM
            if is_clear and not _blocks_a_drive(out, first, last, point):
                has_room = rules.has_benches[district] and side.pavement_cm >= _BENCH_PAVEMENT_CM
                is_bench = has_room and chance(key, _FIXTURES) < _BENCH_SHARE
                kind = FixtureKind.BENCH.value if is_bench else FixtureKind.SPOT.value
                _add(out, kind, key, point, inwards).side = block.first_side + k


@helper
def add_fixtures(
    rules: FixtureRules,
    places: PlaceRules,
    district: int,
    lots: Array[Lot],
    corners: Array[LotCorner],
    sides: Array[Side],
    block: Block,
    out: Fixtures,
) -> None:
    first = out.count
    for number in range(len(lots)):
        lot = lots[number]
        if lot.block_key != block.key or lot.use >= Use.LANDMARK:
            continue
        if lot.use == Use.PARK or lot.use == Use.SQUARE:
            if rules.has_benches[district]:
                _add_park_benches(lot, corners, number, out)
            continue
        for k in range(lot.corner_count):
            door, inwards = _garage_door(lot, corners, k)
            side = side_at(sides, block, door, 20.0) if inwards != 0j else -1
            if side < 0 or not _is_driveable(rules, district, sides[side], door):
                continue
            if k > 0 or not _front_is_taken(places, district, lot, corners, out.units):
                key = mix(mix(lot.key, _FIXTURES), k)
                garage = _add(out, FixtureKind.GARAGE.value, key, door, inwards)
                garage.side, garage.lot = side, number
                break
    _add_spots(rules, district, sides, block, first, out)


@kernel
def list_fixtures(
    rules: FixtureRules,
    places: PlaceRules,
    district: int,
    lots: Array[Lot],
    corners: Array[LotCorner],
    blocks: Array[Block],
    sides: Array[Side],
    out: Fixtures,
) -> None:
    out.count = 0
    for index in range(len(blocks)):
        if blocks[index].has_front:
            add_fixtures(rules, places, district, lots, corners, sides, blocks[index], out)
