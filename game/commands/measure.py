"""Measure the streets of a real map."""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING

from game.errors import InputError

if TYPE_CHECKING:
    from game.survey.network import Network

EXAMPLE = "everstreet measure porto.osm --json"
_BAR = "{l_bar}{bar}| {elapsed}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("map", type=Path, metavar="MAP", help="OpenStreetMap XML or PBF, GeoJSON or GraphML")
    add("--json", action="store_true", help="print one JSON object")
    add("--crs", help="its coordinate system, such as EPSG:2263 or metres; default: its own")


def _read(options: argparse.Namespace) -> "Network":
    from tqdm import tqdm

    from game.survey.reading import read_map

    with tqdm(desc="Reading", total=100, bar_format=_BAR, delay=2, leave=False) as bar:
        return read_map(options.map, options.crs, lambda done: bar.update(int(100 * done) - bar.n))


def run(options: argparse.Namespace) -> int:
    from game.survey.statistics import NoAreaError, measure
    from game.survey.summary import summary

    try:
        figures = measure(_read(options))
    except NoAreaError:
        cause = "has too few streets to measure: its junctions enclose no area"
        raise InputError(f"{options.map}: {cause}") from None
    print(json.dumps(figures._asdict()) if options.json else summary(figures))
    return 0
