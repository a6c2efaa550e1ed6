"""Draw 24 random faces, and print their codes."""

import argparse
from dataclasses import replace
from pathlib import Path

from game.cli.flags.common import seed
from game.core.output import check_output, save_picture
from game.core.seeds import DEFAULT_SEED

EXAMPLE = "everstreet head crowd people.png --seed 7"
_COLUMNS, _ROWS = 8, 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT.png")
    parser.add_argument("--seed", type=seed, default=DEFAULT_SEED, help="each gives other faces")


def run(options: argparse.Namespace) -> None:
    check_output(options.out, [".png"])
    from engine.core.hashing import mix, text_key
    from engine.face.appearance import appearance_of
    from engine.face.figure import build_figure
    from engine.face.traits import random_face
    from game.workshop.heads.portraits import crowd_sheet

    keys = [mix(text_key(options.seed), place) for place in range(_COLUMNS * _ROWS)]
    people = [replace(appearance_of(key), face=random_face(key)) for key in keys]
    save_picture(
        crowd_sheet([build_figure(appearance) for appearance in people], _COLUMNS), options.out
    )
    for place, appearance in enumerate(people):
        print(f"row {place // _COLUMNS + 1}, face {place % _COLUMNS + 1}: {appearance.face.code}")
