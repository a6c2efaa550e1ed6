"""Write a head as binary glTF, with a morph target for each viseme and expression."""

import argparse
from pathlib import Path

from game.cli.commands.head.common import add_face_argument, check_model_output, figure_of
from game.core.output import save_bytes

EXAMPLE = "everstreet head export guide.glb"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT.glb")
    add_face_argument(parser)


def run(options: argparse.Namespace) -> None:
    check_model_output(options.out)
    from engine.face.gltf import head_as_glb

    save_bytes(head_as_glb(figure_of(options.face)), options.out)
