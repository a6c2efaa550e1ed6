"""Write a packed clip as BVH."""

import argparse
from pathlib import Path

from content.files import read_bytes
from game.core.errors import as_input_errors
from game.core.output import check_output, save_bytes

EXAMPLE = "everstreet motion unpack dance.clip again.bvh"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="IN", help="from `motion pack`")
    parser.add_argument("out", type=Path, metavar="OUT.bvh")


def run(options: argparse.Namespace) -> None:
    check_output(options.out, [".bvh"])
    from content.motion.bvh_writer import as_bvh
    from engine.motion.packing import MAX_PACKED_BYTES, Packed

    data = read_bytes(options.source, MAX_PACKED_BYTES)
    with as_input_errors(ValueError, options.source):
        clip = Packed(data).clip()
    save_bytes(as_bvh(clip), options.out)
