"""Measure the streets of a real map, and make a pack that imitates them."""

import argparse
import json
from pathlib import Path
from typing import Any

from game.core.errors import InputError, printable
from game.core.output import as_argument, check_new_folder

EXAMPLE = "everstreet measure porto.osm --pack-out porto"
_SUMMARY = """\
area            {hull_km2:,.3f} km2, with {street_km:,.1f} km of street
junctions       {junctions:,}, or {junctions_km2:,.1f} in a km2
segments        {segments:,}, or {segments_km2:,.1f} in a km2
their length    {straight_mean_m:.1f} m, deviation {straight_sd_m:.1f} m
circuity        {circuity:.3f} in all, {circuity_per_segment:.3f} for the mean segment
dead ends       {dead_end:.1%}
two-way         {two_way:.1%}
three-way       {three_way:.1%}
four-way        {four_way:.1%}
five or more    {five_plus:.1%}
angle between   {angle_mean_deg:.1f} degrees, deviation {angle_sd_deg:.1f}
turn going on   {turn_mean_deg:.1f} degrees, deviation {turn_sd_deg:.1f}
square corners  {square_corners:.1%}
grid bearing    {bearing_deg:.1f} degrees
entropy         {entropy:.3f}, from 1.386 for one grid to 3.584 for no order"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("map", type=Path, metavar="MAP", help="OpenStreetMap XML or PBF, GeoJSON or GraphML")
    add("--json", action="store_true", help="print one JSON object")
    add("--pack-out", type=Path, metavar="DIR", help="a new folder, for the pack")
    add("--crs", help="its coordinate system, such as EPSG:2263 or metres; default: its own")


def _measure(options: argparse.Namespace) -> tuple[dict[str, Any], list[str]]:
    from game.cli.progress import progress_bar
    from game.workshop.survey.reading import read_map
    from game.workshop.survey.statistics import measure

    with progress_bar("Reading") as report:
        network = read_map(options.map, options.crs, report)
    figures = measure(network)
    result = figures._asdict()
    lines = [_SUMMARY.format_map(result)]
    if folder := options.pack_out:
        from game.workshop.fitting.making import make_pack
        from game.workshop.fitting.similarity import Sample

        pattern, picture, evaluation = make_pack(Sample(network, figures), options.map, folder)
        result["pack"] = {"pattern": pattern, "picture": str(picture), **evaluation.as_json()}
        advice = f"The pattern is {pattern}. {picture} shows both maps. To play it:"
        lines += ["", *evaluation.lines(), "", advice, f"  everstreet --pack {as_argument(folder)}"]
    return result, lines


def run(options: argparse.Namespace) -> None:
    from game.workshop.survey.statistics import NoAreaError

    if options.pack_out is not None:
        check_new_folder(options.pack_out)
    try:
        result, lines = _measure(options)
    except NoAreaError:
        cause = "has too few streets to measure: its junctions enclose next to no area"
        raise InputError(f"{options.map}: {cause}") from None
    print(json.dumps(result) if options.json else printable("\n".join(lines)))
