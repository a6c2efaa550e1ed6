"""Getting from a command's flags to a city that is ready to use."""

import argparse
import contextlib
import logging
from collections.abc import Callable
from typing import TYPE_CHECKING

from content.design import load_design
from content.files import PackError
from engine.city import City
from engine.core.folders import HOME_VARIABLE, is_writable, preferred_cache_folder
from engine.warm_up import uncompiled_modules, warm_up
from game.errors import InputError

if TYPE_CHECKING:
    from game.farm.jobs import Kit

COMPILING = "Compiling the city generator (first launch only)"
_log = logging.getLogger(__name__)


def load_city(options: argparse.Namespace) -> City:
    try:
        design = load_design(options.pack)
    except PackError as error:
        raise InputError(str(error)) from error
    for warning in design.dressing.rule_book.warnings:
        _log.warning("%s", warning)
    return City(options.seed, design)


def load_kit(options: argparse.Namespace) -> "Kit":
    """For workers. The packs are checked here, and compiled for those on this machine."""
    from game.farm.jobs import Kit
    from game.worlds.packs import read_over_default

    load_city(options)
    if options.ray is None:
        load_kernels()
    return Kit(read_over_default(options.pack))


def load_kernels(report: Callable[[float], None] = lambda _: None) -> None:
    """Shows progress on stderr, if there is anything to compile."""
    if not is_writable(preferred_cache_folder()):
        _log.warning(
            "cannot write to %s, so every launch compiles anew; set %s to a writable folder",
            preferred_cache_folder(),
            HOME_VARIABLE,
        )
    if not uncompiled_modules():
        warm_up(report)
        return
    from tqdm import tqdm  # here, since a warm start has no use for it

    bar = tqdm(desc=COMPILING, total=100, bar_format="{l_bar}{bar}| {elapsed}", disable=None)
    if bar.disable:
        _log.info("%s...", COMPILING)

    def report_both(share: float) -> None:
        bar.update(round(100 * share) - bar.n)
        report(share)

    with contextlib.closing(bar):
        warm_up(report_both)
        report_both(1.0)
