"""Loading the compiled kernels, with a progress bar on the first launch."""

import contextlib
import logging
import os
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, ThreadPoolExecutor

from engine.core.folders import HOME_VARIABLE, KERNELS_VARIABLE, is_writable, preferred_cache_folder
from engine.warm_up import uncompiled_modules, warm_up
from game.core.language import N_

COMPILING = N_("Compiling the city generator (first launch only)")
_POLL_S = 0.05
_log = logging.getLogger(__name__)


def load_kernels(
    report: Callable[[float], None] = lambda _: None, *, gives_way: bool = False
) -> None:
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
        warm_up(report_both, gives_way=gives_way)
        report_both(1.0)


class BackgroundLoad:
    """Loads the kernels behind a menu, which needs none of them."""

    def __init__(self) -> None:
        self.share: float | None = None  # of the compiling that is done, if there is any
        self._is_stopped, self._worker = False, ThreadPoolExecutor(1, "kernels")
        self._loading = self._worker.submit(load_kernels, self._note, gives_way=True)

    @property
    def is_done(self) -> bool:
        return self._loading.done()

    def wait(self, report: Callable[[float], None]) -> None:
        while not self.is_done:
            if self.share is not None:
                report(self.share)
            time.sleep(_POLL_S)
        self._loading.result()

    def close(self) -> None:
        """Stop compiling. The kernels that are finished stay in the cache."""
        self._is_stopped = True
        self._worker.shutdown()

    def _note(self, share: float) -> None:
        if self._is_stopped:
            raise CancelledError
        self.share = share
