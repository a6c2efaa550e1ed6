"""Learn from a folder of aligned scans, and make a talking head of given measurements."""

import argparse
from pathlib import Path

from content.mistakes import hint
from game.cli.commands.head.common import LANDMARKS_HELP, check_model_output
from game.cli.flags.common import number, seed

EXAMPLE = "everstreet head train scans new.glb --landmarks scans.json --size nose_width=27"


def _size(text: str) -> tuple[str, float]:
    from engine.morphing.landmarks import MEASUREMENTS

    name, has_value, value = (part.strip() for part in text.casefold().partition("="))
    if name not in MEASUREMENTS:
        cause = f"there is no measurement '{name}'{hint(name, MEASUREMENTS)}"
        raise argparse.ArgumentTypeError(f"{cause}\nThere are {', '.join(MEASUREMENTS)}.")
    if not has_value:
        raise argparse.ArgumentTypeError(f"should be {name}=MILLIMETRES")
    return name, number(-500, 500)(value.removesuffix("mm"))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="scans of one topology, in one place and pose")
    add("out", type=Path, metavar="OUT.glb")
    add(
        "--landmarks",
        type=Path,
        required=True,
        metavar="FILE",
        help=f"of the first scan. {LANDMARKS_HELP}",
    )
    add(
        "--size", type=_size, action="append", default=[], metavar="NAME=MM", help="may be repeated"
    )
    add("--random", type=seed, metavar="SEED", help="draw the other sizes, instead of their means")


def run(options: argparse.Namespace) -> None:
    check_model_output(options.out)
    from content.heads.folders import matching_meshes
    from content.heads.reading import naming
    from content.heads.side_files import read_landmarks
    from engine.morphing.landmarks import LANDMARKS
    from engine.rigging.rig import rigged
    from engine.rigging.scans import Scan
    from engine.rigging.training import ScanSpace
    from game.workshop.heads.rigging import write_talking_head

    first, shapes, _ = matching_meshes(options.folder, but_for=options.out)
    first.log_warnings()
    with naming(options.landmarks):
        scan = Scan.of(first.sculpt, read_landmarks(options.landmarks, first.sculpt, LANDMARKS))
    with naming(options.folder):
        space = ScanSpace(scan, list(shapes.values()))
        for name, size_mm in options.size:
            space.check(name, size_mm)
        others = space.usual_mm if options.random is None else space.random_mm(options.random)
        face, met = space.face(wanted := space.completed(dict(options.size), others))
        talking = rigged(face)
    print(f"{'millimetres':<14}{'mean':>7}{'spread':>8}{'asked':>8}{'made':>8}")
    for name, usual in space.usual_mm.items():
        print(
            f"{name:<14}{usual:7.1f}{space.spreads_mm[name]:8.1f}{wanted[name]:8.1f}{met[name]:8.1f}"
        )
    write_talking_head(talking, options.out)
