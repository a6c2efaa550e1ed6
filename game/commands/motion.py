"""Pack motion capture into a few bytes, and unpack it."""

import argparse

from game.actions import add_actions, run_action
from game.motion import pack, unpack

EXAMPLE = pack.EXAMPLE
_ACTIONS = {"pack": pack, "unpack": unpack}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_actions(parser, _ACTIONS)


def run(options: argparse.Namespace) -> int:
    return run_action(options, _ACTIONS)
