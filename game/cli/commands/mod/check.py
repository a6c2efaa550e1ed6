"""Report every mistake in a mod and what it overrides, and try its rules on sample lots."""

import argparse
import gc
import json
import logging
from collections.abc import Sequence, Sized
from typing import TYPE_CHECKING

from game.cli.flags.common import add_pack_flag, seed
from game.core.errors import InputError, counted, printable
from game.core.seeds import DEFAULT_SEED

if TYPE_CHECKING:
    from content.checking import Findings
    from content.finding import Pack

EXAMPLE = "everstreet mod check mytown"
_log = logging.getLogger(__name__)


def add_mod_arguments(parser: argparse.ArgumentParser, metavar: str = "DIR") -> None:
    parser.add_argument("mod", metavar=metavar, help="a folder, a zip, or the name of a pack")
    add_pack_flag(parser, "a pack to lay under it, such as one that it depends on; repeatable")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_mod_arguments(parser)
    usage = "a city in which to try its fixed streets and landmarks; repeatable"
    parser.add_argument("--seed", type=seed, action="append", default=[], metavar="S", help=usage)
    parser.add_argument("--strict", action="store_true", help="fail for warnings too")
    parser.add_argument("--json", action="store_true", help="also print the findings as JSON")


def _prepare(mistakes: Sized) -> bool:
    """Load the kernels, unless there are mistakes to report and they would have to compile."""
    from engine.warm_up import uncompiled_modules
    from game.core.kernels import load_kernels

    if not uncompiled_modules():
        return True
    if not mistakes:
        load_kernels()
    return not mistakes


def findings_of(
    options: argparse.Namespace, seeds: Sequence[str] = ()
) -> tuple["Pack", "Findings"]:
    from content.finding import find_pack
    from content.mistakes import Mistakes
    from game.modes.checking import check_scripts

    pack = find_pack(options.mod)
    gc.disable()  # collecting Numba's objects as they are made would be a sixth of the wait
    try:
        from content.checking import check_mod  # A bad zip is refused before Numba loads.

        findings = check_mod(pack, options.pack, _prepare, seeds or [DEFAULT_SEED])
    finally:
        gc.enable()
    check_scripts([pack], in_scripts := Mistakes())
    findings = findings._replace(mistakes=list(dict.fromkeys([*findings.mistakes, *in_scripts])))
    for warning in findings.warnings:
        _log.warning("warning: %s", warning)
    return pack, findings


def refuse_for(pack: "Pack", mistakes: Sequence[str]) -> None:
    if mistakes:
        raise InputError(
            "\n".join([f"{pack.source} has {counted(mistakes, 'mistake')}:", *mistakes])
        )


def run(options: argparse.Namespace) -> None:
    pack, findings = findings_of(options, options.seed)
    if options.json:
        overrides = [
            {"pack": one.pack.name, "other": one.other.name, "items": one.items}
            for one in findings.overrides
        ]
        about = {"name": pack.name, "version": pack.version}
        print(json.dumps(about | findings._asdict() | {"overrides": overrides}))
    for one in () if options.json else findings.overrides:
        print(printable(f"{one.pack.name} overrides {one.other.name} in:"))
        print(*(printable(f"  {item}") for item in one.items), sep="\n")
    refuse_for(pack, findings.mistakes)
    if options.strict and findings.warnings:
        raise InputError(f"{pack.source} has {counted(findings.warnings, 'warning')}")
    if not options.json:
        warnings = f", {counted(findings.warnings, 'warning')}" if findings.warnings else ""
        print(printable(f"{pack.name} {pack.version}: no mistakes{warnings}"))
