"""What the actions on heads share."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from game.core.errors import InputError, as_input_errors
from game.core.output import check_output

if TYPE_CHECKING:
    from engine.face.figure import Figure
    from engine.face.traits import Face

LANDMARKS_HELP = "JSON: each landmark's name, and a vertex's number or [x, y, z]"


def add_face_argument(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument("--face", metavar="CODE", help="a face's code, from the settings file")


def check_model_output(out: Path, *inputs: Path) -> None:
    check_output(out, [".glb"])
    if out.exists() and any(one.exists() and out.samefile(one) for one in inputs):
        raise InputError(f"{out}: is also the input, which would be lost; choose another name")


def face_from(code: str | None) -> "Face":
    from engine.face.traits import Face

    with as_input_errors(ValueError, "--face"):
        return Face() if code is None else Face.from_code(code)


def figure_of(code: str | None, head: Path | None = None) -> "Figure":
    from content.heads.reading import HeadFile
    from engine.face.appearance import Appearance
    from engine.face.figure import build_figure

    return build_figure(Appearance(face_from(code)), HeadFile.at(head).head() if head else None)
