"""Merge a head's key meshes into fewer, with the least error."""

import argparse
import json
from pathlib import Path

from game.cli.commands.head.common import check_model_output
from game.core.errors import printable
from game.core.output import save_bytes

EXAMPLE = "everstreet head reduce guide.glb small.glb --keep 8 --keep-lips"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", type=Path, metavar="IN", help="glTF or GLB, or a folder of OBJ or VRML meshes")
    add("out", type=Path, metavar="OUT.glb")
    add("--keep", type=int, required=True, metavar="M", help="how many key meshes are left")
    add("--keep-lips", action="store_true", help="leave the viseme of p, b and m as it is")
    add("--all", action="store_true", help="merge all morph targets, and not only the visemes")
    add("--weights", default="uniform", help="of vertices: uniform (default), area, or a file")
    how_often = parser.add_mutually_exclusive_group().add_argument
    how_often("--text", type=Path, metavar="FILE", help="count the visemes as this is spoken")
    how_often("--frequencies", type=Path, metavar="FILE", help="JSON: a number for each key mesh")
    add("--json", action="store_true", help="print one JSON object")


def run(options: argparse.Namespace) -> None:
    check_model_output(options.out, options.source)
    from engine.morphing.reduction import EXACT_LIMIT
    from game.workshop.heads.reducing import reduced

    result, data = reduced(options)
    save_bytes(data, options.out)
    if options.json:
        print(json.dumps(result._asdict()))
        return
    for group in result.groups:
        print(printable(" + ".join(group)))
    kind = (
        "the least possible"
        if result.optimal
        else f"by a heuristic, as there are over {EXACT_LIMIT}"
    )
    print(f"Error: {result.error:.4g} in the model's unit, {kind}.")
    sizes = f"{result.bytes_after:,} bytes, from {result.bytes_before:,}"
    print(printable(f"Wrote {options.out}: {sizes}."))
