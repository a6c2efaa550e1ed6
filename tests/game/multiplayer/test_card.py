"""Clicking a building."""

import re

import pytest

from engine.dialogue.directory import look_up
from game.features.inspect.card import BuildingCard
from game.features.paint.picker import PaintPicker
from netcode.protocol.commands import Paint
from tests.game.multiplayer.test_things import face_a_wall
from tests.game.offscreen import game_of


@pytest.mark.slow
def test_a_clicked_building_is_described_asked_about_and_painted(city):
    with game_of(city, voice="silent") as game:
        viewer = game.viewer
        ada, game.devices.mouse_mode = game.join("Ada", game.ahead(-5)), "confined"
        game.player.pitch_deg = -80.0
        game.press("mouse1")
        assert game.panel is None
        face_a_wall(game)
        listing = look_up(city, anchor := viewer.looked_at(game.context.view()).building)
        game.press("mouse1")
        game.until(lambda: game.panel.lines)
        title, _, *places, use, height, rule = game.panel.lines
        assert places[::3] == [place.name for place in listing.places] != []
        assert all(re.search(r"(Open|Closed) now.*\d\d:\d\d|Always", one) for one in places[2::3])
        assert (title, height) == (listing.address, f"{listing.height_m:.0f} m")
        assert (use.startswith("Offices"), rule.startswith("downtown.cga, line")) == (True, True)
        game.press("1")
        assert game.panel is None
        assert re.search(rf"\b{listing.height_m:.0f} metres high", game.reply())
        game.press("i")
        assert isinstance(game.panel, BuildingCard)
        game.until(lambda: game.panel.lines)
        game.click(350, game.panel.bottom + 36)
        assert isinstance(game.panel, PaintPicker)
        game.press("1")
        game.until(lambda: ada.heard(Paint))
        assert [complex(one.x_cm, one.y_cm) for one in ada.heard(Paint)] == [anchor]
