"""What the actions on heads share."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from game.core.errors import InputError, printable
from game.core.output import as_argument, check_output, whole_file

if TYPE_CHECKING:
    from engine.face.figure import Figure
    from engine.rigging.scans import Scan
    from engine.rigging.sculpt import Sculpt

LANDMARKS_HELP = "JSON: each landmark's name, and a vertex's number or [x, y, z]"


def add_face_argument(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument("--face", metavar="CODE", help="a face's code, from the settings file")


def check_model_output(out: Path, *inputs: Path) -> None:
    check_output(out, [".glb"])
    if out.exists() and any(one.exists() and out.samefile(one) for one in inputs):
        raise InputError(f"{out}: is also the input, which would be lost; choose another name")


def figure_of(code: str | None, head: Path | None = None) -> "Figure":
    from content.heads.reading import HeadFile
    from engine.face.appearance import Appearance
    from engine.face.figure import build_figure
    from engine.face.traits import Face

    try:
        face = Face() if code is None else Face.from_code(code)
    except ValueError as error:
        raise InputError(f"--face: {error}") from None
    return build_figure(Appearance(face), HeadFile.at(head).head() if head else None)


def sculpt_at(path: Path) -> "Sculpt":
    from content.heads.reading import HeadFile

    file = HeadFile.at(path)
    sculpt = file.sculpt
    file.log_warnings()
    return sculpt


def scan_of(sculpt: "Sculpt", landmarks: Path) -> "Scan":
    from content.heads.reading import naming
    from content.heads.side_files import read_landmarks
    from engine.rigging.scans import Scan

    with naming(landmarks):
        return Scan.of(sculpt, read_landmarks(landmarks, sculpt))


def write_talking_head(sculpt: "Sculpt", out: Path) -> None:
    with whole_file(out) as file:
        file.write(sculpt.as_glb())
    counts = f"{len(sculpt.triangles):,} triangles and {len(sculpt.targets)} morph targets"
    look = f"everstreet head sheet faces.png --head {as_argument(out)}"
    print(printable(f"Wrote {out}, with {counts}. To see it: {look}"))
