"""Pack a BVH or AMC clip, with no joint further from its place than a bound."""

import argparse
import json
from pathlib import Path

from game.cli.commands.motion.sources import add_source_flags, read_capture
from game.cli.flags.common import number
from game.core.errors import InputError, as_input_errors, printable
from game.core.output import check_output, save_bytes

EXAMPLE = "everstreet motion pack dance.bvh dance.clip --max-error-cm 0.5"
_CAPTURE_SUFFIXES = (".bvh", ".amc", ".asf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", type=Path, metavar="IN", help="a .bvh or an .amc")
    add("out", type=Path, metavar="OUT", help="by custom, a .clip")
    add("--max-error-cm", type=number(0.01, 100), default=1.0, metavar="E", help="default: 1")
    add_source_flags(parser)
    add("--unit-cm", type=number(0.001, 1000), metavar="U", help="of a BVH; default: by its height")
    add("--json", action="store_true", help="print one JSON object")


def run(options: argparse.Namespace) -> None:
    out = options.out
    if check_output(out, [out.suffix.lower()]) in _CAPTURE_SUFFIXES:
        raise InputError(f"{out}: would be taken for motion capture; end its name in .clip")
    from engine.motion.kinematics import errors_between
    from engine.motion.packing import Packed, pack
    from game.cli.progress import progress_bar

    clip = read_capture(options, options.unit_cm)
    with as_input_errors(ValueError, options.source), progress_bar("Packing") as report:
        data = pack(clip, options.max_error_cm, report)
    errors = errors_between(clip, Packed(data).clip())
    save_bytes(data, out)
    frames, unit_cm = len(clip.values), clip.skeleton.cm_per_unit
    if options.json:
        sizes = {"frames": frames, "raw_bytes": clip.raw_bytes, "packed_bytes": len(data)}
        print(json.dumps(sizes | errors._asdict() | {"unit_cm": unit_cm}))
        return
    ratio = f"{clip.raw_bytes / len(data):.1f} times smaller than floats"
    print(printable(f"Wrote {out}: {frames:,} frames in {len(data):,} bytes, {ratio}."))
    worst = f"{errors.max_error_cm:.3g} cm and {errors.max_error_deg:.2g} degrees"
    print(f"Joints are off by {errors.mean_error_cm:.2g} cm on average, and at most by {worst}.")
    if options.source.suffix.lower() == ".bvh" and not options.unit_cm:
        print(
            f"A unit was taken to be {unit_cm:.3g} cm, from the skeleton's height; see --unit-cm."
        )
