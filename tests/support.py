"""Small helpers for tests that need more than the code under test."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

NO_LANDMARKS = {"pack.toml": 'format = 1\nname = "pack"\nversion = "1"\nreplaces = ["landmarks"]'}


def need_tool(*names):
    """Programs by name, and anything else by its path."""
    found = {one: one.exists() if isinstance(one, Path) else shutil.which(one) for one in names}
    missing = [str(name) for name in names if not found[name]]
    if missing:
        give_up = pytest.fail if os.environ.get("EVERSTREET_REQUIRE_TOOLS") else pytest.skip
        give_up(f"not installed: {', '.join(missing)}")


def shared_path(relative):
    """A file of the reference material that may lie beside the checkout."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"../shared/{relative} is absent")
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
