"""The wheel and the examples, as a user meets them."""

import os
import shutil
import zipfile

import pytest
from PIL import Image

from tests.support import ROOT, run_python

PACKAGES = ("content", "engine", "game", "netcode")
# The feature needs a game to run in; game/test_features.py plays it.
EXAMPLES = sorted(set((ROOT / "examples").glob("*.py")) - {ROOT / "examples" / "odometer.py"})


@pytest.mark.slow
def test_a_wheel_runs_from_a_read_only_folder_with_no_home_and_no_cache(tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    for name in PACKAGES:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    shipped = {path.relative_to(source).as_posix() for path in source.rglob("*.*")}
    for name in ("LICENSE", "README.md", "pyproject.toml", "setup.cfg"):
        shutil.copy(ROOT / name, source)
    built = run_python("-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, cwd=source)
    assert built.returncode == 0, built.stderr
    with zipfile.ZipFile(*tmp_path.glob("*.whl")) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info/" not in name} == shipped
        wheel.extractall(installed)
    assert "everstreet = game.cli:main" in next(installed.glob("*/entry_points.txt")).read_text()

    before = set(installed.rglob("*"))
    nowhere = dict.fromkeys(("HOME", "XDG_CACHE_HOME"), f"{os.devnull}/nowhere")
    arguments = "-B", "-m", "game", "shot", tmp_path / "cold.png", "--size=320x180"
    done = run_python(*arguments, cwd=installed, EVERSTREET_HOME="", PYTHONPATH="", **nowhere)
    assert (done.returncode, "every launch compiles anew" in done.stderr) == (0, True), done.stderr
    assert set(installed.rglob("*")) == before  # root may write anywhere, so look instead

    run_python("-m", "game", "shot", tmp_path / "warm.png", "--size=320x180")
    with Image.open(tmp_path / "cold.png") as cold, Image.open(tmp_path / "warm.png") as warm:
        assert cold.tobytes() == warm.tobytes()


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
@pytest.mark.slow
def test_an_example_runs(example):
    done = run_python(example)
    assert (done.returncode, done.stderr, bool(done.stdout)) == (0, "", True)
