"""Serve the city's tiles over HTTP, for any seed."""

import argparse
import contextlib
import logging

from game.cli.flags.common import add_pack_flag, add_pool_flags, seed, whole_number
from game.cli.flags.network import add_web_flags
from game.core.seeds import DEFAULT_SEED

EXAMPLE = "everstreet serve --bind 0.0.0.0 --pack venice"
_PORT = 47_821
_log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_web_flags(parser, _PORT)
    add_pack_flag(parser)
    add = parser.add_argument
    add("--seed", type=seed, default=DEFAULT_SEED, metavar="S", help="of the example that it logs")
    add("--cache-mb", type=whole_number(0, 1 << 20), default=256, metavar="N", help="default: 256")
    add_pool_flags(parser)


def run(options: argparse.Namespace) -> None:
    from engine.meshing.tiles import TileKey
    from game.core.credit import credit_of
    from game.network.tile_paths import TilePath
    from game.services import web
    from game.services.tiles.service import TileService
    from game.services.worker_pool.jobs import TileJob
    from game.services.worker_pool.pool import open_pool, results_of
    from game.storage.worlds.packs import id_of
    from game.workshop.loading import load_setup
    from netcode.protocol.editions import edition_of

    with web.listening_socket(options.bind, options.port) as listener:
        setup, design = load_setup(options)
        packs = list(map(id_of, setup.bundles))
        example = TilePath(options.seed, TileKey(1, 0, 0), "glb")

        def announce() -> None:
            for url in web.urls_of(listener):
                _log.info("listening on %s", url)
            _log.info("a tile: %s%s", url, example.path(edition_of(packs)))

        with contextlib.closing(open_pool(setup, options.ray, options.workers)) as pool:
            # Start the workers now, so that the first player does not wait for them.
            list(results_of(pool, [TileJob(example.seed, example.key)] * pool.size))
            service = TileService(packs, pool, options.cache_mb << 20, credit_of(design))
            web.run(service.application, listener, announce)
