"""Make emotes of motion capture, draw them, and pack and unpack clips."""

import argparse

from game.cli.commands.motion import import_, pack, sheet, unpack
from game.cli.subcommands import add_actions, run_action

EXAMPLE = pack.EXAMPLE
_ACTIONS = {"pack": pack, "unpack": unpack, "import": import_, "sheet": sheet}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_actions(parser, _ACTIONS)


def run(options: argparse.Namespace) -> int:
    return run_action(options, _ACTIONS)
