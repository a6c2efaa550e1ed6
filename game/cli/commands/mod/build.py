"""Build one building from a rule file or a rule package, on a rectangular lot."""

import argparse
import json
import logging
import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from game.cli.flags.common import DETAILS, add_pack_flag, add_picture_flags, number, seed
from game.core.errors import as_input_errors, printable
from game.core.output import check_output, save_picture

if TYPE_CHECKING:
    from engine.building import Building

EXAMPLE = "everstreet mod build rules/house.cga --lot 12x20 --out house.png"
_SHORTEST_SIDE_M, _LONGEST_SIDE_M = 0.1, 1000.0
_log = logging.getLogger(__name__)


def _lot(text: str) -> tuple[float, float]:
    try:
        width, depth = map(float, re.split(r"[xX\N{MULTIPLICATION SIGN}]", text))
        if all(_SHORTEST_SIDE_M <= side <= _LONGEST_SIDE_M for side in (width, depth)):
            return width, depth
    except ValueError:
        pass
    sides = f"from {_SHORTEST_SIDE_M:g} to {_LONGEST_SIDE_M:g} m"
    raise argparse.ArgumentTypeError(f"'{text}' is not a lot such as 12x20, with sides {sides}")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("rules", type=Path, metavar="RULES.{cga,rpk}")
    lot_help = "metres along the street, and back from it; default: 20x15"
    add("--lot", type=_lot, default=(20.0, 15.0), metavar="WxD", help=lot_help)
    add("--start", metavar="RULE", help="default: the one marked @StartRule, or else Lot")
    add("--out", type=Path, metavar="OUT.{png,glb,obj}", help="a picture or a model of it")
    add("--json", action="store_true", help="print its measurements as JSON")
    add("--seed", type=seed, default="0", metavar="S", help="for the rules' chances")
    add("--detail", type=str.lower, choices=DETAILS, default="near", help="default: near")
    add_pack_flag(parser)
    view = add_picture_flags(parser, hours=14.0, has_quality=False).add_argument
    view(
        "--heading", type=number(-360, 720), default=325.0, metavar="DEG", help="0 faces the front"
    )
    view("--pitch", type=number(-90, 90), default=-18.0, metavar="DEG", help="positive is up")


def _measurements(building: "Building") -> dict[str, Any]:
    from engine.core.mesh_measures import area_m2, size_m, triangle_count

    east, north, up = (round(side, 4) for side in size_m(building.mesh))
    return {
        "triangles": triangle_count(building.mesh),
        "area_m2": round(area_m2(building.mesh), 4),
        "size_m": [east, up, north],
        "warnings": building.warnings,
        "reports": building.reports,
        "printed": building.printed,
    }


def _shown(value: float | list[str]) -> str:
    return " | ".join(value) if isinstance(value, list) else f"{value:.10g}"


def _summary(found: dict[str, Any]) -> str:
    size = " x ".join(f"{side:.2f}" for side in found["size_m"])
    reports = (
        f"{key}: {', '.join(f'{name} {_shown(value)}' for name, value in report.items())}"
        for key, report in found["reports"].items()
    )
    totals = f"{found['triangles']:,} triangles, {found['area_m2']:,.1f} m2, {size} m (y is up)"
    return "\n".join([*found["printed"], *reports, totals])


def run(options: argparse.Namespace) -> None:
    suffix = options.out and check_output(options.out, [".png", ".glb", ".obj"])
    from content.assets.loose import home_of
    from content.design import library_of
    from engine.building import build
    from engine.core.folders import kernel_folder
    from engine.grammar.machine import run_rules
    from engine.grammar.syntax import RuleError
    from engine.meshing.planting import Planter

    stack, files, name = home_of(options.rules, options.pack)
    library, lod = library_of(stack, files), DETAILS.index(options.detail)
    if run_rules.needs_compiling(kernel_folder()):
        _log.info("Compiling the rule machine (first use only)...")
    with as_input_errors(RuleError):
        building = build(
            library.rule_book, library.palette, name, options.lot, options.start, options.seed, lod
        )
    building = replace(building, mesh=Planter(library.surfaces).with_trees(building.mesh))
    found = _measurements(building)
    if not found["triangles"]:
        found["warnings"] = [*building.warnings, f"{options.rules}: the rules built nothing"]
    for warning in found["warnings"]:
        _log.warning("%s", warning)
    if suffix == ".png":
        from game.workshop.building_preview import draw_building

        save_picture(draw_building(building.mesh, library.surfaces, options), options.out)
    elif suffix:
        from game.workshop.exports.model_files import save_model

        about = {"seed": options.seed, "lot_m": options.lot, "detail": options.detail}
        save_model([(options.rules.stem, [building.mesh])], library.surfaces, options.out, about)
    print(json.dumps(found) if options.json else printable(_summary(found)))
