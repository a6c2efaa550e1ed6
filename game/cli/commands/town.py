"""Make a pack with the real town of an OpenStreetMap extract."""

import argparse
import json
from pathlib import Path

from game.core.errors import printable
from game.core.output import as_argument, check_new_folder

EXAMPLE = "everstreet town helsinki.osm.pbf helsinki"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("map", type=Path, metavar="MAP", help="OpenStreetMap XML or PBF, or Overpass JSON")
    add("folder", type=Path, metavar="DIR", help="a new folder, for the pack")
    add("--json", action="store_true", help="print one JSON object")


def run(options: argparse.Namespace) -> None:
    from game.cli.progress import progress_bar
    from game.workshop.towns.making import make_town

    check_new_folder(options.folder)
    with progress_bar("Importing") as report:
        result = make_town(options.map, options.folder, report)
    lines = [
        "{streets:,} streets, {buildings:,} buildings and {places:,} places.".format_map(result),
        *(f"Left out: {count:,} {reason}." for reason, count in result["left_out"].items()),
        f"To play it:\n  everstreet --pack {as_argument(options.folder)}",
    ]
    print(json.dumps(result) if options.json else printable("\n".join(lines)))
