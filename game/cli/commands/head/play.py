"""Play an MPEG-4 facial animation stream on a head, as a strip of pictures or a film."""

import argparse
from pathlib import Path

from game.cli.commands.head.common import add_face_argument, figure_of
from game.core.errors import as_input_errors
from game.core.output import check_output

EXAMPLE = "everstreet head play joy.fap joy.mp4 --head avatar.glb"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("stream", type=Path, metavar="IN.fap")
    parser.add_argument("out", type=Path, metavar="OUT.{png,mp4}")
    whose = parser.add_mutually_exclusive_group()
    whose.add_argument("--head", type=Path, metavar="FILE", help="a glTF, GLB or VRM head")
    add_face_argument(whose)


def run(options: argparse.Namespace) -> None:
    check_output(options.out, [".png", ".mp4"])
    from content.face_animations import read_animation

    with as_input_errors():
        animation = read_animation(options.stream)
    figure = figure_of(options.face, options.head)
    from game.workshop.heads.talking_pictures import write_animation

    write_animation(animation, figure, options.out)
