"""Write a square of the city as a 3D model, with its materials."""

import argparse
import functools
import logging
from pathlib import Path

from game.errors import InputError
from game.options import DETAILS, add_world_flags, number
from game.output import check_output

EXAMPLE = "everstreet export city.glb --seed 7 --radius 300"
LARGEST_RADIUS_M = dict(zip(DETAILS, (1500, 2500, 5000), strict=True))
_log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT.{glb,obj}")
    parser.add_argument(
        "--radius",
        type=number(1, max(LARGEST_RADIUS_M.values())),
        default=250.0,
        metavar="M",
        help="half the side of the square; default: 250",
    )
    limits = ", ".join(f"{name} to {radius_m}" for name, radius_m in LARGEST_RADIUS_M.items())
    parser.add_argument(
        "--detail",
        type=str.lower,
        choices=DETAILS,
        help=f"default: the finest that the radius allows ({limits})",
    )
    add_world_flags(parser)


def _detail(options: argparse.Namespace) -> str:
    allowed = [name for name, most_m in LARGEST_RADIUS_M.items() if options.radius <= most_m]
    if options.detail not in (None, *allowed):
        most_m = LARGEST_RADIUS_M[options.detail]
        raise InputError(f"--radius: with --detail {options.detail}, it may be at most {most_m}")
    return str(options.detail or allowed[0])


def run(options: argparse.Namespace) -> int:
    check_output(options.out, [".glb", ".obj"])
    detail_name, radius_cm = _detail(options), round(options.radius * 100)
    from tqdm import tqdm

    from engine.exporting.region import meshes_of, sectors_of
    from engine.meshing.styles import Detail
    from engine.world.rules import GENERATOR_VERSION
    from game.model_files import save_model
    from game.startup import load_city, load_kernels

    city, detail = load_city(options), Detail[detail_name.upper()]
    load_kernels()
    warn_once = functools.cache(lambda warning: _log.warning("%s", warning))
    sectors = sectors_of(options.at, radius_cm, detail)
    objects = (
        (sector.name, meshes_of(city.mesher, sector, options.at, detail, warn_once))
        for sector in tqdm(sectors, "Building", unit="sector", delay=2, leave=False)
    )
    about = {
        "generator": GENERATOR_VERSION,
        "seed": city.seed,
        "centre_cm": [int(options.at.real), int(options.at.imag)],
        "radius_cm": radius_cm,
        "detail": detail_name,
    }
    save_model(objects, city.design.surfaces, options.out, about)
    return 0
