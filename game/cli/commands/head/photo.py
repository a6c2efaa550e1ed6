"""Measure the face in a photograph, and print its code."""

import argparse
import json
import sys
from pathlib import Path

from game.cli.commands.head.common import add_face_argument, face_from
from game.core.errors import InputError

EXAMPLE = "everstreet head photo me.jpg"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("picture", type=Path, metavar="PICTURE", help="JPEG, PNG, WebP or BMP")
    add_face_argument(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(options: argparse.Namespace) -> None:
    from engine.tracking import models
    from engine.tracking.landmarks import Landmarker
    from game.cli.progress import progress_bar
    from game.storage.photographs import SMILE_NOTE, Refusal, likeness_in, read_picture

    start, path = face_from(options.face), options.picture
    if (rgb := read_picture(path)) is None:
        cause = Refusal.BAD_FILE.value if path.exists() else "there is no such file"
        raise InputError(f"{path}: {cause}")
    if not models.is_installed():
        raise RuntimeError(models.NO_EXTRA)
    try:
        with progress_bar("Fetching the face model") as report:
            landmarker = Landmarker(models.fetch_models(report))
    except models.TrackingError as error:
        raise RuntimeError(str(error)) from error
    likeness = likeness_in(rgb, landmarker)
    if isinstance(likeness, Refusal):
        raise InputError(f"{path}: {likeness.value}")
    code = start.changed(**likeness.traits).code
    if likeness.is_smiling:
        print(SMILE_NOTE, file=sys.stderr)
    answer = {"code": code, "traits": likeness.traits, "smiling": likeness.is_smiling}
    print(json.dumps(answer) if options.json else code)
