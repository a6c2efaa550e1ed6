"""Draw the guide's head, or write it as a 3D model."""

import argparse
from pathlib import Path

from game.output import check_output, whole_file

EXAMPLE = "everstreet head sheet faces.png"
_ACTIONS = {
    "sheet": (".png", "every viseme and expression, from the front and at three quarters"),
    "export": (".glb", "binary glTF, with a morph target for each"),
}
_SHEET_COLUMNS = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    for name, (suffix, summary) in _ACTIONS.items():
        example = f"example: everstreet head {name} guide{suffix}"
        action = actions.add_parser(name, help=summary, description=summary, epilog=example)
        action.add_argument("out", type=Path, metavar=f"OUT{suffix}")
        action.add_argument(
            "--debug", action="store_true", default=argparse.SUPPRESS, help="show tracebacks"
        )


def run(options: argparse.Namespace) -> int:
    check_output(options.out, [_ACTIONS[options.action][0]])
    from engine.face.figure import build_figure
    from engine.face.looks import Looks

    figure = build_figure(Looks())
    with whole_file(options.out) as file:
        if options.action == "export":
            from engine.face.gltf import head_as_glb

            file.write(head_as_glb(figure))
        else:
            from game.portraits import contact_sheet, key_shape_frames

            contact_sheet(figure, key_shape_frames(), _SHEET_COLUMNS).save(file, "PNG")
    return 0
