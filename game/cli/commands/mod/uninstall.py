"""Take an installed mod out of the game. Its files are set aside, and saved worlds keep theirs."""

import argparse
import logging

from game.core.errors import printable

EXAMPLE = "everstreet mod uninstall mytown"
_log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("mod", metavar="NAME", help="as 'mod list' shows it, or its folder or zip")


def run(options: argparse.Namespace) -> None:
    from content.sharing import uninstall

    for removal in uninstall(options.mod):
        print(printable(f"Uninstalled {removal.title}. Its files are now {removal.kept}"))
        for pack in removal.dependants:
            _log.warning("warning: '%s' depends on it, and will not load without it", pack.name)
