"""Make a pack with the real town of an OpenStreetMap extract."""

import argparse
import json
from pathlib import Path

from game.cli.flags.common import number
from game.core.errors import InputError, printable
from game.core.output import as_argument, check_new_folder
from game.workshop.maps.globe import origin
from game.workshop.towns.limits import LEAST_RADIUS_M, MOST_RADIUS_M, USUAL_RADIUS_M, Crop

EXAMPLE = "everstreet town helsinki.osm.pbf helsinki"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("map", type=Path, metavar="MAP", help="OpenStreetMap XML or PBF, or Overpass JSON")
    add("folder", type=Path, metavar="DIR", help="a new folder, for the pack")
    add("--around", type=origin, metavar="LAT,LON", help="crop the map to a circle round here")
    add(
        "--radius",
        type=number(LEAST_RADIUS_M, MOST_RADIUS_M),
        metavar="M",
        help=f"of that circle, in metres; default: {USUAL_RADIUS_M}",
    )
    add("--json", action="store_true", help="print one JSON object")


def run(options: argparse.Namespace) -> None:
    from game.cli.progress import progress_bar
    from game.workshop.towns.making import make_town

    if options.radius and not options.around:
        raise InputError("--radius: needs --around LAT,LON, the middle of the circle")
    crop = Crop(options.around, options.radius or USUAL_RADIUS_M) if options.around else None
    check_new_folder(options.folder)
    with progress_bar("Importing") as report:
        result = make_town(options.map, options.folder, report, crop)
    made_up = result["made_up_buildings"]
    lines = [
        "{streets:,} streets, {buildings:,} buildings and {places:,} places.".format_map(result),
        *[f"The map has few buildings, so {made_up:,} of those are made up."] * bool(made_up),
        *(f"Left out: {count:,} {reason}." for reason, count in result["left_out"].items()),
        f"To play it:\n  everstreet --pack {as_argument(options.folder)}",
    ]
    print(json.dumps(result) if options.json else printable("\n".join(lines)))
