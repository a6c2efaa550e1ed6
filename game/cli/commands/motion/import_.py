"""Make an emote of motion capture, and put it on your emote wheel."""

import argparse
import math
import re
from pathlib import Path

from game.cli.commands.motion.sources import add_source_flags, read_capture
from game.cli.flags.common import number
from game.core.errors import InputError, printable
from game.core.output import check_output, save_bytes

EXAMPLE = "everstreet motion import 131_04.amc --name 'Moon walk' --from 1 --to 8"
_NAME = re.compile(r"\w[\w '-]{0,39}")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", type=Path, metavar="IN", help="a .bvh, an .amc or a .clip")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--name", help="on the wheel; default: the file's")
    where.add_argument("--out", type=Path, metavar="F.clip", help="write it there, as for a pack")
    add("--from", dest="from_s", type=number(0, 1e6), default=0.0, metavar="S", help="in seconds")
    add("--to", dest="to_s", type=number(0, 1e6), default=math.inf, metavar="S", help="in seconds")
    add_source_flags(parser)


def _own_file(options: argparse.Namespace) -> Path:
    from content.motion.emotes import emote_files, name_of, own_folder

    if options.name is not None and not _NAME.fullmatch(options.name):
        raise InputError("--name should be 1 to 40 letters, digits, spaces or hyphens")
    name = name_of(Path(f"{options.name}.clip") if options.name else options.source)
    if other := emote_files([own_folder().parent]).get(name):
        raise InputError(f"{other}: is already the emote '{name}'; delete it, or give a --name")
    own_folder().mkdir(parents=True, exist_ok=True)
    return own_folder() / f"{name}.clip"


def run(options: argparse.Namespace) -> None:
    from content.motion.emotes import as_emote, read_packed
    from engine.motion.packing import Packed

    source, out = options.source, options.out or _own_file(options)
    check_output(out, [".clip"])
    clip = read_packed(source)[1] if source.suffix.lower() == ".clip" else read_capture(options)
    data = as_emote(source, clip, options.from_s, options.to_s)
    save_bytes(data, out)
    packed = Packed(data)
    print(printable(f"Wrote {out}: {packed.frames * packed.frame_s:.1f} s in {len(data):,} bytes."))
    if not options.out:
        print("It is on your emote wheel, even in a game that is running.")
