"""An unexpected error in play: the world is saved, and the player gets a report to send."""

import sys
from pathlib import Path

import pytest

from engine.core.folders import HOME_VARIABLE
from game.core import reports
from tests.game.window import playing
from tests.support import run_python
from tools.benchmarks.dedicated import spare_home

FAULTY = """
import sys
from game.app.feature_list import FEATURES
from game.cli import main
from game.features.base import Feature

class Faulty(Feature):
    def advance(self, frame):
        if self.context.player.pose.height_m > 25:
            raise KeyError("a bug")

FEATURES.append(Faulty)
sys.exit(main())
"""


@pytest.mark.slow
def test_the_world_is_saved_and_the_menu_says_where_the_report_is():
    with spare_home() as home:
        with playing("--size=640x360", home=home, game=(sys.executable, "-c", FAULTY)) as game:
            game.press("Return", "Return")
            game.wait_for("first frame")
            game.press("f")
            with game.holding("space"):
                said = game.wait_for(r"Sorry, .* Your world is saved\. .* attach (.*)", 0)
            game.wait_for("at the menu", game.said.index(said.string))
        report = Path(said[1]).read_text()
        assert Path(said[1]).parent == Path(home[HOME_VARIABLE], "reports")
        assert all(part in report for part in ("KeyError: 'a bug'", "llvmpipe", "place: ", "seed"))
        with playing("--size=640x360", home=home) as game:
            game.press("Return")
            game.wait_for("first frame")
            assert game.state()["up"] > 15


def test_a_report_names_no_home_folder_and_old_ones_make_way(tmp_path, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path))
    monkeypatch.setenv("HOME", "/home/ada")
    (folder := tmp_path / "reports").mkdir()
    for number in range(30):
        (folder / f"everstreet-2000{number:02}.txt").touch()
    told = str(reports.crash(ValueError("in /home/ada/mods"), {"seed": 7}))
    kept = sorted(folder.iterdir())
    assert (len(kept), kept[0].name) == (20, "everstreet-200011.txt")
    assert told.startswith("Sorry, something went wrong. If") and told.endswith(str(kept[-1]))
    assert "ValueError: in ~/mods" in kept[-1].read_text()


def test_with_no_terminal_a_failure_is_logged_and_shown(tmp_path):
    (box := tmp_path / "zenity").write_text(f'#!/bin/sh\necho "$@" > "{tmp_path}/shown"\n')
    box.chmod(0o755)
    for flag in ("--size=big", "--quality=best"):
        done = run_python("-m", "game.desktop", flag, EVERSTREET_HOME=tmp_path, PATH=tmp_path)
        assert (done.returncode, done.stdout, done.stderr) == (2, "", "")
    log, shown = tmp_path / "everstreet.log", (tmp_path / "shown").read_text()
    assert "'best'" in log.read_text() and "'best'" in shown and str(log) in shown
    assert "--size" in (tmp_path / "everstreet.old.log").read_text()
