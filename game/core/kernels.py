"""Loading the compiled kernels, with a progress bar on the first launch."""

import contextlib
import logging
import os
from collections.abc import Callable

from engine.core.folders import HOME_VARIABLE, KERNELS_VARIABLE, is_writable, preferred_cache_folder
from engine.warm_up import uncompiled_modules, warm_up

COMPILING = "Compiling the city generator (first launch only)"
_log = logging.getLogger(__name__)


def load_kernels(report: Callable[[float], None] = lambda _: None) -> None:
    """Show progress on stderr, if there is anything to compile."""
    if not (os.environ.get(KERNELS_VARIABLE) or is_writable(preferred_cache_folder())):
        _log.warning(
            "cannot write to %s, so every launch compiles anew; set %s to a writable folder",
            preferred_cache_folder(),
            HOME_VARIABLE,
        )
    if not uncompiled_modules():
        warm_up(report)
        return
    from tqdm import tqdm  # A warm start has no use for it.

    bar = tqdm(desc=COMPILING, total=100, bar_format="{l_bar}{bar}| {elapsed}", disable=None)
    if bar.disable:
        _log.info("%s...", COMPILING)

    def report_both(share: float) -> None:
        bar.update(round(100 * share) - bar.n)
        report(share)

    with contextlib.closing(bar):
        warm_up(report_both)
        report_both(1.0)
