"""Commands that are made of actions, as `mod new` is.

Like a command, an action is a module with a docstring, EXAMPLE, add_arguments and run.
"""

import argparse
from collections.abc import Mapping
from types import ModuleType

from content.files import PackError
from game.core.errors import InputError


def add_actions(parser: argparse.ArgumentParser, modules: Mapping[str, ModuleType]) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    for name, module in modules.items():
        summary, example = str(module.__doc__), f"example: {module.EXAMPLE}"
        action = actions.add_parser(name, help=summary, description=summary, epilog=example)
        module.add_arguments(action)
        action.add_argument(
            "--debug", action="store_true", default=argparse.SUPPRESS, help="show tracebacks"
        )


def run_action(options: argparse.Namespace, modules: Mapping[str, ModuleType]) -> int:
    try:
        return int(modules[options.action].run(options))
    except PackError as error:
        raise InputError(str(error)) from error
