"""Draw heads, write them as 3D models, and make other heads talk."""

import argparse

from game.cli.commands.head import crowd, export, morph, reduce, rig, sheet, train
from game.cli.subcommands import add_actions, run_action

EXAMPLE = "everstreet head sheet faces.png"
_ACTIONS = {
    "sheet": sheet,
    "crowd": crowd,
    "export": export,
    "reduce": reduce,
    "rig": rig,
    "morph": morph,
    "train": train,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_actions(parser, _ACTIONS)


def run(options: argparse.Namespace) -> int:
    return run_action(options, _ACTIONS)
