"""Make, check, share and install mods."""

import argparse

from game.cli.commands.mod import build, check, install, list_, new, pack
from game.cli.subcommands import add_actions, run_action

EXAMPLE = "everstreet mod new mytown"
_ACTIONS = {
    "new": new,
    "check": check,
    "pack": pack,
    "install": install,
    "list": list_,
    "build": build,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_actions(parser, _ACTIONS)


def run(options: argparse.Namespace) -> int:
    return run_action(options, _ACTIONS)
