"""Write the rooms, doors and furniture of the buildings in a square, or draw their floor plans."""

import argparse
import json
from pathlib import Path

from game.cli.flags.common import add_radius_flag, add_world_flags, whole_number
from game.core.output import check_output, save_picture, whole_file

EXAMPLE = "everstreet inside rooms.png --seed 7 --radius 40 --floors 3"
LARGEST_RADIUS_M, MOST_FLOORS = 3000, 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("out", type=Path, metavar="OUT.{json,png}")
    add_radius_flag(parser, 60.0, LARGEST_RADIUS_M)
    usage = "how many of the lowest floors; default: 2"
    add("--floors", type=whole_number(1, MOST_FLOORS), default=2, metavar="N", help=usage)
    add_world_flags(parser)


def run(options: argparse.Namespace) -> None:
    check_output(options.out, [".json", ".png"])
    from tqdm import tqdm

    from engine.inside import insides_of
    from game.core.credit import credit_of, json_member, with_credit
    from game.core.kernels import load_kernels
    from game.workshop.loading import load_city

    city, radius_cm = load_city(options), round(options.radius * 100)
    credit = credit_of(city.design)
    load_kernels()
    insides = insides_of(city, options.at, radius_cm, options.floors)
    buildings = tqdm(insides, unit="building", delay=2, leave=False)
    if options.out.suffix.lower() == ".png":
        from game.workshop.maps.floor_plans import draw_floor_plans

        picture = draw_floor_plans(buildings, options.at, radius_cm, options.floors)
        save_picture(with_credit(picture, credit), options.out, credit)
        return
    with whole_file(options.out) as file:  # a building at a time, since all can be gigabytes
        file.write(b'{%b"buildings":[' % json_member(credit))
        for index, building in enumerate(buildings):
            file.write(b"," * (index > 0) + json.dumps(building, separators=(",", ":")).encode())
        file.write(b"]}")
