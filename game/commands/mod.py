"""Make, check, share and install mods."""

import argparse

from content.files import PackError
from game.errors import InputError
from game.modding import build, check, install, list_, new, pack

EXAMPLE = "everstreet mod new mytown"
# Like a command, each has a docstring, EXAMPLE, add_arguments and run.
_ACTIONS = {
    "new": new,
    "check": check,
    "pack": pack,
    "install": install,
    "list": list_,
    "build": build,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    for name, module in _ACTIONS.items():
        summary, example = str(module.__doc__), f"example: {module.EXAMPLE}"
        action = actions.add_parser(name, help=summary, description=summary, epilog=example)
        module.add_arguments(action)
        action.add_argument(
            "--debug", action="store_true", default=argparse.SUPPRESS, help="show tracebacks"
        )


def run(options: argparse.Namespace) -> int:
    try:
        return int(_ACTIONS[options.action].run(options))
    except PackError as error:
        raise InputError(str(error)) from error
