"""Draw one frame of the game to a PNG, with no window."""

import argparse
from pathlib import Path

from game.cli.flags.common import (
    add_picture_flags,
    add_place_flag,
    add_world_flags,
    number,
    whole_number,
)
from game.core.output import check_output, save_picture
from game.storage.place_codes import packs_of

EXAMPLE = "everstreet shot city.png --seed 7 --height 150 --heading 45"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("out", type=Path, metavar="OUT.png")
    add("--height", type=number(0.3, 5000), metavar="M", help="default: on the nearest pavement")
    add("--heading", type=number(-360, 720), metavar="DEG", help="clockwise from north")
    add("--pitch", type=number(-90, 90), metavar="DEG", help="positive is up")
    usage = "stand on this floor of the nearest building; 0 is the ground floor"
    add("--inside", type=whole_number(0, 1000), metavar="FLOOR", help=usage)
    add_place_flag(parser)
    add_world_flags(parser)
    add_picture_flags(parser)


def run(options: argparse.Namespace) -> None:
    check_output(options.out, [".png"])
    from engine.sim.movement import EYE_HEIGHT_M
    from engine.world.terrain import KERB_HEIGHT_M
    from game.core.credit import credit_of
    from game.workshop.loading import load_city
    from game.workshop.snapshot import draw_snapshot

    if place := options.place:
        options.seed, options.at = place.seed, place.at_cm
        options.pack = options.pack or packs_of(place)
        options.height = place.above_ground_m + KERB_HEIGHT_M + EYE_HEIGHT_M
        options.heading, options.pitch = place.heading_deg, place.pitch_deg
    city = load_city(options)
    view = options.height, options.heading, options.pitch, options.inside
    picture = draw_snapshot(city, options, *view, lands=bool(place))
    save_picture(picture, options.out, credit_of(city.design))
