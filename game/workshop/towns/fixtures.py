"""What stands along a town's streets and in its parks: trees, lamps and benches."""

from collections.abc import Iterator, Sequence

import engine.world.town_records as records
from engine.core.plane import cross, unit
from engine.world.fixtures import SPOT_FROM_KERB_CM
from game.workshop.towns.blocks import Block, Frontages
from game.workshop.towns.extract import Extract
from game.workshop.towns.land import Land, Layer
from game.workshop.towns.shapes import Index, dot_at, line, nearest_on, points_of

_LAMP_SPACING_CM, _FROM_JUNCTION_CM, _LAMP_PAVEMENT_CM = 3000.0, 600.0, 180.0
_TREE_SPACING_CM, _FROM_WALL_CM = 1300, 150.0
_BY_A_PATH_CM, _INTO_PATH_CM, _BENCH_REACH_CM = 400.0, 45.0, 3000.0

Placed = tuple[Block, records.Fixture]


def _point(at: complex) -> records.Point:
    return round(at.real), round(at.imag)


def _lamps(block: Block, land: Land) -> Iterator[Placed]:
    owed_cm = _LAMP_SPACING_CM / 2
    for number, side in enumerate(block.sides if block.has_kerb else ()):
        while side.start != side.end and owed_cm < abs(side.end - side.start):
            aside_cm = side.street.width_cm / 2 + SPOT_FROM_KERB_CM
            at = side.start + side.heading * complex(owed_cm, aside_cm)
            is_clear = min(side.since_cm + owed_cm, side.until_cm - owed_cm) > _FROM_JUNCTION_CM
            has_room = side.pavement_cm >= _LAMP_PAVEMENT_CM and side.street.way.traffic != "none"
            if is_clear and has_room and not side.street.lifts_cm and land.is_free(at):
                yield (
                    block,
                    records.Fixture("lamp", _point(at), _point(side.heading * 100j), side=number),
                )
            owed_cm += _LAMP_SPACING_CM
        owed_cm -= abs(side.end - side.start)


def _tree_points(extract: Extract) -> Iterator[complex]:
    mapped = Index(one.shape for one in extract.points if one.tags.get("natural") == "tree")
    yield from (points_of(one)[0] for one in mapped.shapes)
    for row in (line(one.points) for one in extract.lines if one.tags.get("natural") == "tree_row"):
        yield from points_of(row.interpolate(range(0, int(row.length), _TREE_SPACING_CM * 3 // 4)))


def _bench(at: complex, land: Land, frontages: Frontages) -> tuple[Block | None, records.Fixture]:
    """It faces the nearest path or street. People come to it if it is near a pavement."""
    block, number = frontages.nearest(point := dot_at(at))
    side, walks = block.sides[number], land.layers[Layer.WALK]
    way_in = line([at, nearest_on(line([side.start, side.end]), at)])
    facing, path = side.heading * -1j, walks.nearest(point)
    if path is not None and walks.gap_cm(point) < min(_BY_A_PATH_CM, way_in.length / 2):
        facing = (
            unit(nearest_on(walks.shapes[path].buffer(-_INTO_PATH_CM) or point, at) - at) or facing
        )
    is_reached = way_in.length < _BENCH_REACH_CM and not side.street.lifts_cm
    is_reached &= cross(side.heading, at - side.start) > side.street.width_cm / 2
    if is_reached and not (
        land.buildings.meeting(way_in) or land.layers[Layer.WATER].meeting(way_in)
    ):
        return block, records.Fixture("bench", _point(at), _point(facing * 100), side=number)
    return None, records.Fixture("bench", _point(at), _point(facing * 100))


def fixtures_of(
    extract: Extract, land: Land, blocks: Sequence[Block], frontages: Frontages
) -> Iterator[tuple[Block | None, records.Fixture]]:
    """What is on no pavement has no block."""
    for block in blocks:
        yield from _lamps(block, land)
    for one in extract.points:
        if one.tags.get("amenity") == "bench" and land.is_free(at := points_of(one.shape)[0]):
            yield _bench(at, land, frontages)
    for at in _tree_points(extract):
        if land.is_free(at, _FROM_WALL_CM):
            yield None, records.Fixture("tree", _point(at))
