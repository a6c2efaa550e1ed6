"""Write the layout of a square of the city, as a picture, a drawing or data."""

import argparse
import json
from pathlib import Path

from game.cli.flags.common import add_radius_flag, add_world_flags
from game.core.errors import InputError
from game.core.output import check_output, save_picture, whole_file
from game.workshop.maps.globe import Globe, Origin, origin, town_globe

EXAMPLE = "everstreet map city.png --seed 7 --radius 1500"
LARGEST_RADIUS_M = 10_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT.{png,svg,json,geojson}")
    add_radius_flag(parser, 1000.0, LARGEST_RADIUS_M)
    parser.add_argument(
        "--origin",
        type=origin,
        metavar="LAT,LON",
        help="where on Earth GeoJSON has the middle of the square; default: 0,0, or a town's own",
    )
    add_world_flags(parser)


def run(options: argparse.Namespace) -> None:
    suffix = check_output(options.out, [".png", ".svg", ".json", ".geojson"])
    if options.origin and suffix != ".geojson":
        raise InputError(f"--origin: is only for a name that ends in .geojson, not {options.out}")
    globe = Globe(options.origin or Origin(0.0, 0.0))
    for east_m in (-options.radius, options.radius):
        globe.degrees(east_m, 0.0)  # to refuse it before the work is done
    from tqdm import tqdm

    from engine.plan import plan_of
    from game.core.credit import credit_of
    from game.core.kernels import load_kernels
    from game.workshop.loading import load_city
    from game.workshop.maps.geojson import write_geojson
    from game.workshop.maps.picture import draw_map
    from game.workshop.maps.svg import write_svg

    city = load_city(options)
    load_kernels()
    plan = plan_of(
        city,
        options.at,
        round(options.radius * 100),
        lambda quarters: tqdm(quarters, "Laying out", unit="quarter", delay=2, leave=False),
    )
    if suffix == ".png":
        save_picture(draw_map(city, plan), options.out, credit_of(city.design))
        return
    real = None if options.origin else town_globe(city.design.town, options.at)
    with whole_file(options.out) as file:
        if suffix == ".json":
            file.write(json.dumps(plan, separators=(",", ":")).encode())
        elif suffix == ".geojson":
            write_geojson(city, plan, real or globe, 0j if real else options.at, file)
        else:
            write_svg(city, plan, file)
