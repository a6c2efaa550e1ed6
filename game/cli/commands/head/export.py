"""Write a head as binary glTF, with a morph target for each viseme and expression."""

import argparse
from pathlib import Path

from game.cli.commands.head.common import add_face_argument, check_model_output, figure_of
from game.core.output import whole_file

EXAMPLE = "everstreet head export guide.glb"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT.glb")
    add_face_argument(parser)


def run(options: argparse.Namespace) -> int:
    check_model_output(options.out)
    from engine.face.gltf import head_as_glb

    figure = figure_of(options.face)
    with whole_file(options.out) as file:
        file.write(head_as_glb(figure))
    return 0
