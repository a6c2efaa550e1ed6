"""Make a still head talk, by carrying the visemes and expressions over to it."""

import argparse
from pathlib import Path

from game.cli.commands.head.common import LANDMARKS_HELP, check_model_output
from game.core.errors import printable
from game.core.output import save_bytes, unused_path

EXAMPLE = "everstreet head rig scan.obj talking.glb --landmarks scan.json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="IN", help="OBJ, VRML, glTF or GLB")
    parser.add_argument("out", type=Path, metavar="OUT.glb")
    how = parser.add_mutually_exclusive_group(required=True)
    how.add_argument("--landmarks", type=Path, metavar="FILE", help=LANDMARKS_HELP)
    how.add_argument("--pick", action="store_true", help="click on the landmarks, in a window")


def run(options: argparse.Namespace) -> None:
    check_model_output(options.out, options.source)
    from content.heads.reading import naming
    from content.heads.side_files import landmarks_as_json
    from engine.rigging.rig import rigged
    from game.workshop.heads.rigging import scan_of, sculpt_at, write_talking_head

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
            raise SystemExit(1)
        landmarks = unused_path(options.out.parent, f"{options.out.stem}.landmarks", ".json")
        save_bytes(landmarks_as_json(places), landmarks)
        print(printable(f"Wrote {landmarks}, for --landmarks."))
    with naming(options.source):
        write_talking_head(rigged(scan_of(sculpt, landmarks)), options.out)
