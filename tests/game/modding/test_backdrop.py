"""The city behind the menu follows the packs that are chosen."""

import contextlib
import time

import pytest

from engine.render.display import Display
from game.app.entering import Frontend
from game.app.lobby import open_lobby
from game.core.kernels import BackgroundLoad
from game.core.quality import Quality
from game.network.lan import LanOptions
from tests.game.menus import Player
from tests.game.offscreen import PATIENCE_S


@pytest.mark.slow
def test_a_chosen_mod_is_seen_and_a_broken_one_is_explained(make_pack, tmp_path, monkeypatch):
    monkeypatch.setattr("content.finding.data_folder", lambda: tmp_path)
    wide = make_pack({"a.toml": "[main_streets]\nwidth_m = 23"}, "mods/wide")
    broken = make_pack({"a.toml": "[main_streets]\nwidht_m = 9"}, "mods/broken")

    def shown_width_cm():
        return lobby.backdrop.viewer and lobby.backdrop.viewer.city.design.rules.main.width_cm

    def choose_until(pack, condition):
        player.menu._column.page.focus(pack)
        player.press("enter")
        deadline = time.monotonic() + PATIENCE_S
        while not condition():
            assert time.monotonic() < deadline, player.texts
            lobby.backdrop.advance(0.1)
            player.frame()

    with contextlib.closing(Display(for_window=False)) as display:
        display.open((320, 180), 0)
        player = Player(display, None)
        stage = Frontend(display, player.hands, Quality("low", (70, 100, 300), 0, 40 << 20))
        with open_lobby(stage, LanOptions(is_announced=False), BackgroundLoad()) as lobby:
            player.menu, player.overlay = lobby.menu, lobby._overlay
            player.frame()
            player.click("That's me")
            player.click("New world")
            player.click("Estuary")
            choose_until(wide, lambda: shown_width_cm() == 2300)
            choose_until(broken, lambda: player.reads("did you mean 'width_m'"))
            choose_until(broken, lambda: not player.reads("did you mean"))
