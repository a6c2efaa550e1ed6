"""What a world's file says of its city: the seed, the probe, and its copies of the packs."""

from collections.abc import Sequence

from content.bundles import Bundle, check_totals
from content.files import PackError
from game.storage.worlds.database import Database
from game.storage.worlds.packs import check_stack
from game.storage.worlds.schema import PackFileRow, PackRow, WorldRow
from netcode.protocol import limits
from netcode.protocol.values import PackId, World


def write_origins(database: Database, world: World, bundles: Sequence[Bundle]) -> None:
    start = world.start_x_cm, world.start_y_cm
    row = WorldRow(1, world.id, world.name, world.seed, world.generator, world.probe, *start)
    with database.transaction():
        database.put(row)
        database.run("DELETE FROM packs")
        database.run("DELETE FROM pack_files")
        for layer, (pack, bundle) in enumerate(zip(world.packs, bundles, strict=True)):
            database.put(PackRow(layer, pack.name, pack.digest))
            for path, data in bundle.files.items():
                database.put(PackFileRow(layer, path, data))


def read_world(database: Database) -> World:
    row = database.only(WorldRow)
    packs = list(database.rows(PackRow, "ORDER BY layer LIMIT ?", limits.MOST_PACKS + 1))
    if not 1 <= len(packs) <= limits.MOST_PACKS:
        raise database.damaged(f"it should have from 1 to {limits.MOST_PACKS} packs")
    return World(
        id=row.id,
        name=row.name,
        seed=row.seed,
        generator=row.generator,
        packs=tuple(PackId(name=pack.name, digest=pack.digest) for pack in packs),
        probe=row.probe,
        start_x_cm=row.start_x_cm,
        start_y_cm=row.start_y_cm,
    )


def read_bundles(database: Database, world: World) -> list[Bundle]:
    """The file may be a stranger's, so its packs are held to every limit again."""
    bundles = []
    try:
        for layer, pack in enumerate(world.packs):
            source, files, size = f"its pack '{pack.name}'", {}, 0
            for row in database.rows(PackFileRow, "WHERE layer = ?", layer):
                files[row.path] = row.data
                check_totals(source, len(files), size := size + len(row.data))
            bundles.append(Bundle(source, files))
            check_stack(bundles)
            if bundles[-1].digest != pack.digest:
                raise PackError(f"{source} does not match its digest")
    except PackError as error:
        raise database.damaged(error) from None
    return bundles
