"""The steps that take a world from each older format to the next."""

from collections.abc import Callable

from msgspec.structs import replace

from game.storage.worlds.database import Database
from game.storage.worlds.schema import RECORDS_TABLE, UNKNOWN_PROBE, VEHICLES_TABLE, WorldRow


def _forget_mesh_probe(database: Database) -> None:
    """Format 1's probe was made from meshes, so no later release can check it."""
    database.put(replace(database.only(WorldRow), probe=UNKNOWN_PROBE))


def _add_vehicles(database: Database) -> None:
    database.run(VEHICLES_TABLE)


def _add_records(database: Database) -> None:
    database.run(RECORDS_TABLE)


# The key is the format that a step starts from. All steps run inside one transaction.
MIGRATIONS: dict[int, Callable[[Database], object]] = {
    1: _forget_mesh_probe,
    2: _add_vehicles,
    3: _add_records,
}
