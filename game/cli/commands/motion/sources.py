"""The flags that say how to read motion capture."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from game.cli.flags.common import number
from game.core.errors import InputError

if TYPE_CHECKING:
    from engine.motion.clips import Clip


def add_source_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--skeleton", type=Path, metavar="F.asf", help="of an AMC; default: the one beside it")
    add("--fps", type=number(1, 1000), metavar="N", help="of an AMC; default: 120")


def read_capture(options: argparse.Namespace, unit_cm: float | None = None) -> "Clip":
    from content.motion.amc import USUAL_FPS, read_amc
    from content.motion.bvh import read_bvh

    source, suffix = options.source, options.source.suffix.lower()
    if suffix == ".amc" and not unit_cm:
        return read_amc(source, options.skeleton, options.fps or USUAL_FPS)
    if suffix == ".bvh" and not (options.skeleton or options.fps):
        return read_bvh(source, unit_cm)
    if suffix in (".amc", ".bvh"):
        raise InputError(f"{source}: --skeleton and --fps are for AMC, and --unit-cm is for BVH")
    raise InputError(f"{source}: the name should end in .bvh or .amc")
