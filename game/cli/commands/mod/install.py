"""Check a mod, and install it for the menu and for --pack NAME."""

import argparse
import logging

from game.cli.commands.mod.check import add_mod_arguments, findings_of, refuse_for
from game.core.errors import printable

EXAMPLE = "everstreet mod install mytown-0.1.zip"
_log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_mod_arguments(parser, "FILE")


def run(options: argparse.Namespace) -> None:
    from content.depends import packs_in_order
    from content.mistakes import Mistakes
    from content.sharing import install

    pack, findings = findings_of(options)
    refuse_for(pack, findings.mistakes)
    folder, replaced = install(pack)
    print(printable(f"Installed {pack.name} {pack.version} in {folder}"))
    if replaced:
        print(printable(f"The one that it replaces is now {replaced}"))
    packs_in_order([folder], unmet := Mistakes())  # what it needs may only have lain beside it
    for line in unmet:
        _log.warning("warning: %s", line)
