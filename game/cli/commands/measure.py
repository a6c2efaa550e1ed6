"""Measure the streets of a real map, and make a pack that imitates them."""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from game.core.errors import InputError, printable
from game.core.output import as_argument, check_new_folder

if TYPE_CHECKING:
    from game.workshop.survey.network import Network

EXAMPLE = "everstreet measure porto.osm --pack-out porto"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("map", type=Path, metavar="MAP", help="OpenStreetMap XML or PBF, GeoJSON or GraphML")
    add("--json", action="store_true", help="print one JSON object")
    add("--pack-out", type=Path, metavar="DIR", help="a new folder, for the pack")
    add("--crs", help="its coordinate system, such as EPSG:2263 or metres; default: its own")


def _read(options: argparse.Namespace) -> "Network":
    from game.cli.progress import progress_bar
    from game.workshop.survey.reading import read_map

    with progress_bar("Reading") as report:
        return read_map(options.map, options.crs, report)


def _measure(options: argparse.Namespace) -> tuple[dict[str, Any], list[str]]:
    from game.workshop.survey.statistics import measure
    from game.workshop.survey.summary import summary

    network = _read(options)
    figures = measure(network)
    if options.pack_out is None:
        return figures._asdict(), [summary(figures)]
    from game.workshop.fitting.making import make_pack
    from game.workshop.fitting.similarity import Sample

    pattern, picture, evaluation = make_pack(
        Sample(network, figures), options.map, options.pack_out
    )
    pack = {"pattern": pattern, "picture": str(picture), **evaluation.as_json()}
    advice = [
        f"The pattern is {pattern}. {picture} shows both maps. To play it:",
        f"  everstreet --pack {as_argument(options.pack_out)}",
    ]
    return {**figures._asdict(), "pack": pack}, [
        summary(figures),
        "",
        *evaluation.lines(),
        "",
        *advice,
    ]


def run(options: argparse.Namespace) -> int:
    from game.workshop.survey.statistics import NoAreaError

    if options.pack_out is not None:
        check_new_folder(options.pack_out)
    try:
        result, lines = _measure(options)
    except NoAreaError:
        cause = "has too few streets to measure: its junctions enclose next to no area"
        raise InputError(f"{options.map}: {cause}") from None
    print(json.dumps(result) if options.json else printable("\n".join(lines)))
    return 0
