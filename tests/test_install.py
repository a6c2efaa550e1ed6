"""The wheel and the examples, as a user meets them."""

import os
import shutil
import tomllib
import zipfile

import psutil
import pytest
from PIL import Image

from engine.core.folders import HOME_VARIABLE, KERNELS_VARIABLE
from game.core.kernels import load_kernels
from tests.game.window import playing
from tests.support import ROOT, need_module, run_python
from tools.check_wheels import SYSTEMS, without_wheels

PACKAGES = ("content", "engine", "game", "netcode")
# The feature needs a game to run in; game/test_features.py plays it.
EXAMPLES = sorted(set((ROOT / "examples").glob("*.py")) - {ROOT / "examples" / "odometer.py"})


@pytest.mark.slow
def test_a_wheel_runs_from_a_read_only_folder_with_no_home_and_compiles_nothing_again(tmp_path):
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
    arguments = "-B", "-m", "game", "shot", tmp_path / "wheel.png", "--size=320x180"
    done = run_python(*arguments, cwd=installed, EVERSTREET_HOME="", PYTHONPATH="", **nowhere)
    assert (done.returncode, "Compiling" in done.stderr) == (0, False), done.stderr
    assert set(installed.rglob("*")) == before  # root may write anywhere, so look instead

    run_python("-m", "game", "shot", tmp_path / "source.png", "--size=320x180")
    with Image.open(tmp_path / "wheel.png") as wheel, Image.open(tmp_path / "source.png") as usual:
        assert wheel.tobytes() == usual.tobytes()


def test_with_no_cache_to_write_to_the_player_is_told_of_the_cost(monkeypatch, caplog):
    monkeypatch.setenv(HOME_VARIABLE, f"{os.devnull}/nowhere")
    monkeypatch.delenv(KERNELS_VARIABLE)
    load_kernels()
    assert "every launch compiles anew" in caplog.text


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
@pytest.mark.slow
def test_an_example_runs(example):
    done = run_python(example)
    assert (done.returncode, done.stderr, bool(done.stdout)) == (0, "", True)


@pytest.mark.slow
def test_the_check_for_wheels_finds_a_release_that_pip_would_compile():
    need_module("uv")
    wanted, windows = ["pocketsphinx==5.1.1"], SYSTEMS["Windows"]
    found = [list(without_wheels(wanted, windows, python)) for python in ("3.11", "3.12")]
    assert found == [[], ["pocketsphinx 5.1.1"]]


@pytest.mark.slow
def test_on_the_first_launch_the_face_editor_works_while_kernels_compile(tmp_path):
    home = os.environ | dict.fromkeys((HOME_VARIABLE, KERNELS_VARIABLE), str(tmp_path))
    with playing("--size=640x360", home=home) as game:
        game.wait_for("Compiling")
        game.press("Return", "Up", "Up", "Up", "Return", "Down", "Down", "Right", "Escape")
        children = psutil.Process(game.process.pid).children()
        assert {one.nice() for one in children if "engine.compiling" in one.cmdline()} == {10}
        game.xdotool("key", "alt+F4")
        assert game.ended() == 0  # and so no compiler is left
    assert tomllib.loads((tmp_path / "settings.toml").read_text())["face"] != "auto"
    assert not any(tmp_path.glob("run_rules-*/*/*.nbc"))
