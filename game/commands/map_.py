"""Write the layout of a square of the city, as a picture or as JSON."""

import argparse
import json
from pathlib import Path

from game.options import add_world_flags, number
from game.output import check_output, whole_file

EXAMPLE = "everstreet map city.png --seed 7 --radius 1500"
LARGEST_RADIUS_M = 10_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT.{png,json}")
    parser.add_argument(
        "--radius",
        type=number(1, LARGEST_RADIUS_M),
        default=1000.0,
        metavar="M",
        help="half the side of the square; default: 1000",
    )
    add_world_flags(parser)


def run(options: argparse.Namespace) -> int:
    suffix = check_output(options.out, [".png", ".json"])
    from tqdm import tqdm

    from engine.plan import plan_of
    from game.map_picture import draw_map
    from game.startup import load_city, load_kernels

    city = load_city(options)
    load_kernels()
    plan = plan_of(
        city,
        options.at,
        round(options.radius * 100),
        lambda quarters: tqdm(quarters, "Laying out", unit="quarter", delay=2, leave=False),
    )
    with whole_file(options.out) as file:
        if suffix == ".json":
            file.write(json.dumps(plan, separators=(",", ":")).encode())
        else:
            draw_map(city, plan).save(file, "PNG")
    return 0
