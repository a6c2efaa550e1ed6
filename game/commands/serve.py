"""Serve the city's tiles over HTTP, for any seed."""

import argparse
import contextlib
import logging

from game.farm.flags import add_farm_flags
from game.lan import add_web_flags
from game.options import DEFAULT_SEED, add_pack_flag, seed, whole_number

EXAMPLE = "everstreet serve --bind 0.0.0.0 --pack venice"
_PORT = 47_821
_log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_web_flags(parser, _PORT)
    add_pack_flag(parser)
    add = parser.add_argument
    add("--seed", type=seed, default=DEFAULT_SEED, metavar="S", help="of the example that it logs")
    add("--cache-mb", type=whole_number(0, 1 << 20), default=256, metavar="N", help="default: 256")
    add_farm_flags(parser)


def run(options: argparse.Namespace) -> int:
    from engine.meshing.tiles import TileKey
    from game import web
    from game.farm.farm import open_farm, results_of
    from game.farm.jobs import TileJob
    from game.startup import load_kit
    from game.tiles.addresses import Address
    from game.tiles.service import Service
    from game.worlds.packs import id_of
    from netcode.protocol.editions import edition_of

    with web.listening_socket(options.bind, options.port) as door:
        kit = load_kit(options)
        packs, example = (
            list(map(id_of, kit.bundles)),
            Address(options.seed, TileKey(1, 0, 0), "glb"),
        )

        def announce() -> None:
            for url in web.urls_of(door):
                _log.info("listening on %s", url)
            _log.info("a tile: %s%s", url, example.path(edition_of(packs)))

        with contextlib.closing(open_farm(kit, options.ray, options.workers)) as farm:
            # So that the first player does not wait for the workers to start.
            list(results_of(farm, [TileJob(example.seed, example.key)] * farm.size))
            web.run(Service(packs, farm, options.cache_mb << 20).application, door, announce)
    return 0
