"""Write a square of the city as a 3D model, or as a 3D Tiles tileset (OUT.json)."""

import argparse
from pathlib import Path

from game.cli.flags.common import DETAILS, add_pool_flags, add_radius_flag, add_world_flags
from game.core.errors import InputError
from game.core.output import check_output
from game.workshop.maps.globe import origin

EXAMPLE = "everstreet export city.glb --seed 7 --radius 300"
LARGEST_RADIUS_M = dict(zip(DETAILS, (1500, 2500, 5000), strict=True))
LARGEST_TILESET_RADIUS_M = 20_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT.{glb,obj,json}")
    add_radius_flag(parser, 250.0, LARGEST_TILESET_RADIUS_M)
    limits = ", ".join(f"{name} to {radius_m}" for name, radius_m in LARGEST_RADIUS_M.items())
    parser.add_argument(
        "--detail",
        type=str.lower,
        choices=DETAILS,
        help=f"default: the finest that the radius allows ({limits})",
    )
    parser.add_argument(
        "--origin", type=origin, metavar="LAT,LON", help="where on Earth a tileset has its middle"
    )
    usage = "add every floor of the building nearest --at; not for a tileset"
    parser.add_argument("--inside", action="store_true", help=usage)
    add_world_flags(parser)
    add_pool_flags(parser)


def _detail(options: argparse.Namespace, *, is_tileset: bool) -> str:
    allowed = [name for name, most_m in LARGEST_RADIUS_M.items() if options.radius <= most_m]
    if is_tileset:
        return str(options.detail or (allowed or DETAILS[::-1])[0])
    if not allowed or options.detail not in (None, *allowed):
        name = options.detail or DETAILS[-1]
        cause = f"with --detail {name}, it may be at most {LARGEST_RADIUS_M[name]}"
        raise InputError(f"--radius: {cause}; for more, write a tileset: OUT.json")
    return str(options.detail or allowed[0])


def run(options: argparse.Namespace) -> None:
    is_tileset = check_output(options.out, [".glb", ".obj", ".json"]) == ".json"
    if options.origin and not is_tileset:
        raise InputError(f"--origin: is only for a name that ends in .json, not {options.out}")
    if options.inside and is_tileset:
        raise InputError(f"--inside: is only for a .glb or an .obj, not {options.out}")
    detail_name = _detail(options, is_tileset=is_tileset)
    from engine.meshing.styles import Detail
    from game.workshop.exports.model import export_model
    from game.workshop.exports.tileset import export_tileset

    export = export_tileset if is_tileset else export_model
    export(options, round(options.radius * 100), Detail[detail_name.upper()])
