"""The real window, with real keys and a real pointer."""

import os
import time

import pytest
import shapely
from PIL import Image

from engine.core.plane import unit
from engine.core.trig import direction
from engine.plan import plan_of
from engine.sim.collision import BODY_RADIUS_M
from tests.engine.world.soundness import shapes
from tests.game.window import playing

SMALL = ("--seed=7", "--size=640x360")


def gap_to_buildings_m(city, at):
    plan = plan_of(city, complex(round(at.real * 100), round(at.imag * 100)), 4000)
    return shapely.distance(shapes(plan, "buildings"), shapely.Point(0, 0)).min()


def test_a_player_walks_turns_meets_a_wall_and_quits(city):
    with playing(*SMALL) as game:
        start = game.state()
        with game.holding("w"):
            walked = game.until(lambda state: abs(state["at"] - start["at"]) > 2)
        ahead = direction(90 - start["heading"])
        assert unit(walked["at"] - start["at"]) == pytest.approx(ahead, abs=0.02)

        here = game.state()["at"]
        side = min((1, -1), key=lambda side: gap_to_buildings_m(city, here - side * ahead * 1j))
        game.move_mouse(side * 750, 0, steps=25)
        assert game.state()["heading"] == pytest.approx((start["heading"] + side * 90) % 360, abs=1)

        with game.holding("w"):
            time.sleep(2)
            stopped, later = game.state(), game.state()
        assert abs(later["at"] - stopped["at"]) < 0.1
        assert gap_to_buildings_m(city, later["at"]) == pytest.approx(BODY_RADIUS_M, abs=0.2)

        game.xdotool("key", "Escape", "key", "q")
        assert game.ended() == 0


@pytest.mark.slow
def test_a_typed_question_is_answered_and_no_voice_outlives_the_game():
    with playing(*SMALL) as game:
        game.until(lambda _: any("says" in line for line in game.said))
        game.xdotool("key", "e")
        start = game.until(lambda state: state["talking"] == "1")
        game.xdotool("type", "--delay", 80, "where am Ix\b?\n")
        state = game.until(lambda _: any("'where am I?' as where_am_i" in one for one in game.said))
        assert state["at"] == start["at"]  # the w and the a did not walk
        game.xdotool("key", "Escape")
        assert game.until(lambda state: state["talking"] == "0")["paused"] == "0"
        game.xdotool("key", "Escape", "sleep", 0.5, "key", "q")
        assert game.ended() == 0


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["relative", "confined", "drag"])
def test_every_mouse_mode_turns_alike_and_none_drifts_after_a_resize(mode):
    with playing(*SMALL, f"--mouse={mode}") as game:
        game.xdotool("windowsize", game.window, 801, 451)
        game.until(lambda state: state["size"] == "801x451")
        if mode == "drag":
            game.xdotool("mousemove", "--window", game.window, 300, 200, "mousedown", 1)
        game.until(lambda state: state["mouse"] != "relative")  # which Xvfb refuses
        start = [game.state() for _ in range(2)][-1]  # a new mode takes some frames to settle
        game.move_mouse(250, -100)
        game.until(lambda state: 29 < (state["heading"] - start["heading"]) % 360 < 90)
        game.xdotool("windowsize", game.window, 777, 433)
        game.until(lambda state: state["size"] == "777x433")
        for state in (game.state(), game.state()):
            assert (state["heading"] - start["heading"]) % 360 == pytest.approx(30, abs=0.01)
            assert state["pitch"] - start["pitch"] == pytest.approx(12, abs=0.01)


@pytest.mark.slow
def test_flying_pausing_full_screen_screenshots_and_the_close_button(tmp_path):
    with playing(*SMALL, home=os.environ | {"EVERSTREET_HOME": str(tmp_path)}) as game:
        game.xdotool("key", "f")
        with game.holding("space"):
            game.until(lambda state: state["up"] > 20)

        game.xdotool("key", "Escape")
        paused = game.until(lambda state: state["paused"] == "1")
        with game.holding("w"):
            game.move_mouse(40, 0, steps=2)
            assert game.state() == paused
        game.xdotool("mousemove", "--window", game.window, 600, 99, "click", 1)
        game.until(lambda state: state["paused"] == "0")

        game.xdotool("key", "F11")
        game.until(lambda state: state["size"] == "1920x1080")
        game.xdotool("key", "F12", "sleep", 0.5, "key", "F11")
        game.until(lambda state: state["size"] == "640x360")

        game.xdotool("key", "alt+F4")
        assert game.ended() == 0
    (screenshot,) = (tmp_path / "screenshots").iterdir()
    with Image.open(screenshot) as picture:
        assert picture.size == (1920, 1080)
        assert len(picture.getcolors(1 << 24)) > 1000
