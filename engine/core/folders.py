"""Where the game keeps things on this machine."""

import atexit
import functools
import os
import shutil
import sys
import tempfile
from pathlib import Path

import platformdirs

from engine.core.permissions import can_write_in

APP_NAME = "everstreet"
HOME_VARIABLE = "EVERSTREET_HOME"
KERNELS_VARIABLE = "EVERSTREET_KERNELS"
BUNDLED_KERNELS = Path(sys.prefix, "everstreet-kernels")
IS_BUNDLE = BUNDLED_KERNELS.is_dir()  # and so no extra can be installed


def _home() -> Path | None:
    home = os.environ.get(HOME_VARIABLE)
    return Path(home).absolute() if home else None


def preferred_cache_folder() -> Path:
    home = _home()
    return home / "cache" if home else platformdirs.user_cache_path(APP_NAME, appauthor=False)


def data_folder() -> Path:
    """Return the folder for what a player would miss: worlds, settings, and their key."""
    return _home() or platformdirs.user_data_path(APP_NAME, appauthor=False)


def screenshot_folder() -> Path:
    home = _home()
    return home / "screenshots" if home else platformdirs.user_pictures_path() / "Everstreet"


def is_writable(folder: Path) -> bool:
    """Create the folder, and try it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return can_write_in(folder)


@functools.cache
def cache_folder() -> Path | None:
    """The preferred cache, else one that lasts for this run, else None."""
    if is_writable(preferred_cache_folder()):
        return preferred_cache_folder()
    try:
        # A fresh private folder: code is loaded from it, so nobody else may have written there.
        temporary = tempfile.mkdtemp(prefix=f"{APP_NAME}-")
    except OSError:
        return None
    atexit.register(shutil.rmtree, temporary, ignore_errors=True)
    return Path(temporary)


def kernel_folder() -> Path | None:
    """Return where compiled kernels are kept. Several homes can share one such folder."""
    if (shared := os.environ.get(KERNELS_VARIABLE)) and is_writable(Path(shared)):
        return Path(shared).absolute()
    cache = cache_folder()
    return cache / "kernels" if cache and is_writable(cache / "kernels") else None
