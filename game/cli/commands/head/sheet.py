"""Draw every viseme and expression, from the front and at three quarters."""

import argparse
from pathlib import Path

from game.cli.commands.head.common import add_face_argument, figure_of
from game.core.output import check_output, save_picture

EXAMPLE = "everstreet head sheet faces.png --head avatar.glb"
_COLUMNS = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT.png")
    whose = parser.add_mutually_exclusive_group()
    whose.add_argument("--head", type=Path, metavar="FILE", help="a glTF, GLB or VRM head")
    add_face_argument(whose)


def run(options: argparse.Namespace) -> None:
    check_output(options.out, [".png"])
    figure = figure_of(options.face, options.head)
    from game.workshop.heads.portraits import contact_sheet, key_shape_frames

    save_picture(contact_sheet(figure, key_shape_frames(), _COLUMNS), options.out)
