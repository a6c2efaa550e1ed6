"""Make a talking head that is part of the way from one still head to another."""

import argparse
from pathlib import Path

from game.cli.commands.head.common import LANDMARKS_HELP, check_model_output
from game.cli.flags.common import number
from game.core.errors import InputError

EXAMPLE = "everstreet head morph ann.obj bob.obj both.glb --landmarks ann.json bob.json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("first", type=Path, metavar="FIRST", help="its mesh and its colours are kept")
    add("second", type=Path, metavar="SECOND", help="of any topology")
    add("out", type=Path, metavar="OUT.glb")
    each = f"one for each head, or one for both. {LANDMARKS_HELP}"
    add("--landmarks", type=Path, nargs="+", required=True, metavar="FILE", help=each)
    add("--share", type=number(0, 1), default=0.5, help="of the second (default: 0.5)")


def run(options: argparse.Namespace) -> None:
    check_model_output(options.out, options.first, options.second)
    if len(options.landmarks) > 2:
        raise InputError("--landmarks: takes one file or two")
    from content.heads.reading import naming
    from engine.rigging.rig import rigged
    from engine.rigging.scans import morphed
    from game.workshop.heads.rigging import scan_of, sculpt_at, write_talking_head

    first = scan_of(sculpt_at(options.first), options.landmarks[0])
    second = scan_of(sculpt_at(options.second), options.landmarks[-1])
    with naming(options.first):
        write_talking_head(rigged(*morphed(first, second, options.share)), options.out)
