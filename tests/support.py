"""Small helpers for tests that need more than the code under test."""

import contextlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import filelock
import platformdirs
import pytest

ROOT = Path(__file__).parents[1]

NO_LANDMARKS = {"pack.toml": 'format = 1\nname = "pack"\nversion = "1"\nreplaces = ["landmarks"]'}


def give_up(reason):
    """Skip a test that lacks something, or in CI, where nothing may be lacking, fail it."""
    (pytest.fail if os.environ.get("EVERSTREET_REQUIRE_TOOLS") else pytest.skip)(reason)


def need_module(name):
    if importlib.util.find_spec(name) is None:
        give_up(f"the Python package {name} is not installed")
    return importlib.import_module(name)


@contextlib.contextmanager
def model_home(name):
    """Give a home for a downloaded model, which lasts between clones. Workers take turns at it."""
    folder = platformdirs.user_cache_path("everstreet-tests", appauthor=False, ensure_exists=True)
    with filelock.FileLock(folder / f"{name}.lock"):
        yield str(folder / name)


def need_tool(*names):
    """Require programs by name, and anything else by its path."""
    found = {one: one.exists() if isinstance(one, Path) else shutil.which(one) for one in names}
    missing = [str(name) for name in names if not found[name]]
    if missing:
        give_up(f"not installed: {', '.join(missing)}")


def shared_path(relative):
    """Find a file of the reference material that may lie beside the checkout."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        give_up(f"../shared/{relative} is absent")
    return path


def run_python(*arguments, timeout_s=600, cwd=ROOT, **environment):
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {name: str(value) for name, value in environment.items()},
        capture_output=True,
        text=True,
        timeout=timeout_s,
        check=False,
    )
