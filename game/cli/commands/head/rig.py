"""Make a still head talk, by carrying the visemes and expressions over to it."""

import argparse
from pathlib import Path

from game.cli.commands.head.common import (
    LANDMARKS_HELP,
    check_model_output,
    scan_of,
    sculpt_at,
    write_talking_head,
)
from game.core.errors import printable
from game.core.output import whole_file

EXAMPLE = "everstreet head rig scan.obj talking.glb --landmarks scan.json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="IN", help="OBJ, VRML, glTF or GLB")
    parser.add_argument("out", type=Path, metavar="OUT.glb")
    how = parser.add_mutually_exclusive_group(required=True)
    how.add_argument("--landmarks", type=Path, metavar="FILE", help=LANDMARKS_HELP)
    how.add_argument("--pick", action="store_true", help="click on the landmarks, in a window")


def _free_name(out: Path) -> Path:
    path, copy = out.with_suffix(".landmarks.json"), 1
    while path.exists():
        path = out.with_suffix(f".landmarks-{(copy := copy + 1)}.json")
    return path


def run(options: argparse.Namespace) -> int:
    check_model_output(options.out, options.source)
    from content.heads.reading import naming
    from content.heads.side_files import landmarks_as_json
    from engine.rigging.rig import rigged

    sculpt, landmarks = sculpt_at(options.source), options.landmarks
    if options.pick:
        from engine.render.display import NoScreenError
        from game.workshop.heads.picking import pick_landmarks

        try:
            places = pick_landmarks(sculpt, options.source.name)
        except NoScreenError as error:
            raise NoScreenError(f"--pick: {error}; give --landmarks FILE instead") from None
        if places is None:
            print("The window was closed, so nothing was written.")
            return 1
        with whole_file(landmarks := _free_name(options.out)) as file:
            file.write(landmarks_as_json(places))
        print(printable(f"Wrote {landmarks}, for --landmarks."))
    with naming(options.source):
        write_talking_head(rigged(scan_of(sculpt, landmarks)), options.out)
    return 0
