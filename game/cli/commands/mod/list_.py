"""List the packs that ship and those that are installed."""

import argparse
import json
import logging

from game.core.errors import printable

EXAMPLE = "everstreet mod list"
_log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print them as JSON")


def run(options: argparse.Namespace) -> None:
    from content.finding import known_packs, mods_folder
    from content.mistakes import Mistakes

    mistakes = Mistakes()
    packs = list(known_packs(mistakes))
    for pack in packs:
        pack.read_manifest(mistakes)
    for mistake in mistakes:
        _log.warning("warning: %s", mistake)
    rows = [
        {
            "name": pack.name,
            "version": pack.version,
            "origin": "shipped" if pack.is_shipped else "installed",
            "description": pack.description,
        }
        for pack in packs
    ]
    if options.json:
        listed = [row | {"path": str(pack.source)} for row, pack in zip(rows, packs, strict=True)]
        print(json.dumps({"folder": str(mods_folder()), "packs": listed}))
        return
    widths = {key: max(len(row[key]) for row in rows) for key in rows[0]}
    for row in rows:
        line = "  ".join(text.ljust(widths[key]) for key, text in row.items())
        print(printable(line).replace("\n", " ").rstrip())
    print(printable(f"\nMods are installed in {mods_folder()}"))
