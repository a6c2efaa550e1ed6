"""Write a packed clip as BVH."""

import argparse
from pathlib import Path

from content.files import read_bytes
from game.core.errors import InputError
from game.core.output import check_output, whole_file

EXAMPLE = "everstreet motion unpack dance.clip again.bvh"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="IN", help="from `motion pack`")
    parser.add_argument("out", type=Path, metavar="OUT.bvh")


def run(options: argparse.Namespace) -> int:
    check_output(options.out, [".bvh"])
    from content.motion.bvh_writer import as_bvh
    from engine.motion.packing import MAX_PACKED_BYTES, Packed

    data = read_bytes(options.source, MAX_PACKED_BYTES)
    try:
        clip = Packed(data).clip()
    except ValueError as error:
        raise InputError(f"{options.source}: {error}") from None
    with whole_file(options.out) as file:
        file.write(as_bvh(clip))
    return 0
