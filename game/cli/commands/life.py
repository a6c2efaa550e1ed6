"""Write where the vehicles and people of a square are, at readings of the world's clock."""

import argparse
import json
from pathlib import Path

from game.cli.flags.common import add_radius_flag, add_world_flags, number, time_of_day
from game.core.errors import InputError
from game.core.output import check_output, whole_file

EXAMPLE = "everstreet life life.json --seed 7 --radius 300 --from 100 --seconds 90 --step 0.25"
LARGEST_RADIUS_M, MOST_FRAMES, LATEST_S = 3000, 100_000, 1e10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("out", type=Path, metavar="OUT.json")
    add_radius_flag(parser, 300.0, LARGEST_RADIUS_M)
    usage = "the world's clock in the first frame; default: 0"
    add("--from", dest="first", type=number(0, LATEST_S), default=0.0, metavar="S", help=usage)
    usage = "until the last frame; default: 90"
    add("--seconds", type=number(0, 1e6), default=90.0, metavar="S", help=usage)
    usage = "between frames; default: 0.25"
    add("--step", type=number(0.001, 1e6), default=0.25, metavar="S", help=usage)
    usage = "the time of day when the clock reads 0; default: 15:00"
    add("--time", type=time_of_day, default=15.0, metavar="HH:MM", help=usage)
    add_world_flags(parser)


def run(options: argparse.Namespace) -> None:
    check_output(options.out, [".json"])
    count = int(options.seconds / options.step + 1e-6) + 1
    if count > MOST_FRAMES:
        raise InputError(f"--seconds and --step: {count:,} frames is more than {MOST_FRAMES:,}")
    from tqdm import tqdm

    from engine.life import frames_of
    from game.core.credit import credit_of, json_member
    from game.core.kernels import load_kernels
    from game.workshop.loading import load_city

    city = load_city(options)
    load_kernels()
    clocks_s = [round(options.first + frame * options.step, 6) for frame in range(count)]
    radius_cm, centre = round(options.radius * 100), [int(options.at.real), int(options.at.imag)]
    frames = frames_of(city, options.at, radius_cm, round(60 * options.time), clocks_s)
    with whole_file(options.out) as file:  # a frame at a time, since all of them can be gigabytes
        file.write(b"{" + json_member(credit_of(city.design)))
        file.write(f'"centre_cm":{centre},"radius_cm":{radius_cm},"frames":['.encode())
        for index, frame in enumerate(
            tqdm(frames, total=count, unit="frame", delay=2, leave=False)
        ):
            file.write(b"," * (index > 0) + json.dumps(frame, separators=(",", ":")).encode())
        file.write(b"]}")
