"""Noticing that packs have been saved, by polling their paths.

A system's file events lose a folder that is replaced, as git and `mod install` replace them, and do
not come from network drives at all.
"""

import threading
import time
from collections.abc import Iterable
from pathlib import Path

from content.files import PackError
from content.listing import files_in

_LOOK_EVERY_S = 0.05
_BUSIEST_SHARE = 0.02  # the most of the time that is spent polling a large pack

Stamps = dict[Path, object]


def _stamp(source: Path) -> object:
    try:
        files = files_in(source) if source.is_dir() else [source]
        states = ((path, path.stat()) for path in files)
        return [(path, one.st_mtime_ns, one.st_size, one.st_ino) for path, one in states]
    except (OSError, PackError) as error:
        return str(error)


def stamps_of(sources: Iterable[Path]) -> Stamps:
    return {source: _stamp(source) for source in sources}


def wait_for_save(known: Stamps, stop: threading.Event) -> bool:
    """Wait until the stamps change and settle, as editors save in steps. False means stopped."""
    last, pause_s = known, _LOOK_EVERY_S
    while not stop.wait(pause_s):
        start_s = time.thread_time()
        stamps = stamps_of(known)
        if stamps == last != known:
            return True
        rest_s = (time.thread_time() - start_s) / _BUSIEST_SHARE if last == stamps else 0.0
        last, pause_s = stamps, max(_LOOK_EVERY_S, rest_s)
    return False
