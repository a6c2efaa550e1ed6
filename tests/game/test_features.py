"""Plugging a feature into the loop, and the stack of panels."""

import runpy
from unittest import mock

import numpy as np
import pytest
from PIL import Image

from game.features.chat.feature import Chat
from game.features.guide.feature import Guides
from game.features.pause import Pause
from game.input.keys import ACTIONS, USUAL_KEYS, add_action
from game.input.snapshot import Input
from game.ui.panels import Panel
from game.ui.shapes import add_panel
from tests.game.offscreen import WITHOUT_LESSONS, changed, game_of
from tests.support import ROOT


class Sheet(Panel):
    """Fills the window with one colour, and keeps the keys that it is given."""

    def __init__(self, overlay, colour):
        self.root, self.keys = overlay.anchor(0, 0), []
        add_panel(self.root, (-1e4, 1e4, -1e4, 1e4), (*colour, 1.0))

    def handle(self, given):
        self.keys += given.pressed
        return True


@pytest.fixture(scope="module")
def odometer():
    with mock.patch.dict(ACTIONS), mock.patch.dict(USUAL_KEYS):
        yield runpy.run_path(str(ROOT / "examples" / "odometer.py"))["Odometer"]


@pytest.fixture(scope="module")
def game(city, odometer):
    with game_of(city, voice="silent", features=[*WITHOUT_LESSONS, odometer]) as game:
        yield game


def test_the_example_is_a_short_feature_with_a_key_of_its_own(game):
    assert len((ROOT / "examples" / "odometer.py").read_text().splitlines()) < 40
    start_cm, game.devices.held = game.player.state.position.world_cm, {"w"}
    game.until(lambda: abs(game.player.state.position.world_cm - start_cm) > 500)
    game.devices.held = set()
    game.press("f4")
    assert game.notices.latest == "You have come 5 m"


@pytest.mark.parametrize(("name", "key"), [("map", "z"), ("zoom", "m")])
def test_an_action_cannot_take_the_name_or_the_key_of_another(name, key):
    with pytest.raises(ValueError, match="is taken"):
        add_action(name, "Caption", key)


def test_every_listed_action_is_a_feature_s_or_the_player_s_own(game):
    handled = [k for one in game.session.features for k in (*one.actions, *one.global_actions)]
    held = ["forward", "back", "left", "right", "run", "up", "down", "ask_aloud"]
    assert sorted(handled + held) == sorted([*ACTIONS, "pause"])


def test_the_pause_menu_takes_a_screenshot_without_itself(game, tmp_path, monkeypatch):
    monkeypatch.setattr("game.features.screenshots.screenshot_folder", lambda: tmp_path)
    game.press("escape")
    with_menu = game.picture()
    dict(row for rows in game.get(Pause).extras for row in rows())["Take a screenshot"]()
    game.until(lambda: game.notices.latest.startswith("Saved"))
    for _ in range(30):  # until the notice has gone, since later tests share this game
        game.context.screen.advance(1.0)
    assert changed(game.picture(), with_menu).mean() < 0.1
    game.press("escape")
    with Image.open(next(tmp_path.glob("*.png"))) as saved:
        assert changed(np.asarray(saved).astype(int), with_menu).mean() > 0.1


def test_a_feature_that_is_listed_too_late_is_named(game):
    with mock.patch.object(game.context, "features", []), pytest.raises(LookupError) as caught:
        Chat(game.context)
    assert Guides.__name__ in str(caught.value)


def test_the_top_panel_has_the_keys_and_the_pointer_and_is_drawn_last(game):
    screen = game.context.screen
    upper, lower = Sheet(screen.overlay, (0, 1, 0)), Sheet(screen.overlay, (1, 0, 0))
    with mock.patch.object(game.devices, "capture_mouse") as capture:
        screen.panels.open(lower)
        screen.panels.open(upper)
        game.press("f")
        assert tuple(game.picture()[20, 80]) == (0, 255, 0)
        game.press("escape")
        game.press("m")
        assert tuple(game.picture()[20, 80]) == (255, 0, 0)
        game.press("escape")
    assert (upper.keys, lower.keys) == (["f", "escape"], ["m", "escape"])
    assert (game.panel, game.player.is_flying) == (None, False)
    assert [call.kwargs["captured"] for call in capture.call_args_list] == [False, True]


def test_losing_the_focus_pauses_and_closes_a_map_but_keeps_a_half_typed_line(game):
    panels = game.context.screen.panels
    for key, is_kept in (("m", False), ("enter", True)):
        game.press(key)
        opened, game.devices.has_focus = game.panel, False
        game.type("half")
        game.devices.has_focus = True
        assert (panels.pauses, opened in panels) == (True, is_kept)
        game.press("escape")
    assert (panels.pauses, game.panel.text) == (False, "half")
    game.press("escape")


def test_keys_that_follow_in_the_same_frame_go_to_the_panel_that_the_first_opened(game):
    game.devices.pressed, game.devices.to_type = ["enter", "f", "m"], "\rfm"
    game.frame()
    assert (game.panel.text, game.player.is_flying) == ("fm", False)
    game.context.screen.panels.handle(Input(["escape", "enter"], typed="\x1b\r"))
    assert (game.panel, game.client.unanswered) == (None, 0)
