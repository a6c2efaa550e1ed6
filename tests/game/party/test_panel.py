"""An evening at the Games panel, through the game's own keys."""

import pytest

from game.features.map.feature import Maps
from game.features.party.feature import GamesMenu
from netcode.protocol.commands import Say
from netcode.protocol.games import Choose, Steer
from tests.game.modes.directed import mod_with
from tests.game.party.at_the_panel import choose, game_with_modes, texts

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("own_notebooks")]
PRESSING = """
mode {
  title = "Pressing", summary = "Press first.", rules = { "The first to press wins." },
  options = { { name = "worth", label = "Worth", choices = { 1, 7 } } },
  teams = { { name = "Red", colour = "#e04030" }, { name = "Blue", colour = "#3070e0" } },
  least_players = 2,
}
function on.start() game.show(nil, { buttons = { { name = "win", label = "Win" } } }) end
function on.press(player) game.set_score(player, game.options.worth) game.finish() end
function on.say() error("oh dear") end
"""


@pytest.fixture
def game(city, tmp_path, monkeypatch):
    monkeypatch.setattr("game.modes.party.COUNTDOWN_S", 0.5)
    with game_with_modes(city, [mod_with(tmp_path, pressing=PRESSING, broken="mode {")]) as game:
        yield game


def reach(game, phase):
    game.until(lambda: game.client.games.party.phase == phase)


def test_a_game_is_chosen_played_and_won_and_its_mistake_is_shown(game):
    pressed = []
    game.get(GamesMenu).extras.append(lambda: [("Extra", lambda: pressed.append(game.panel))])
    game.press("escape")
    choose(game, "Games")
    game.until(lambda: "broken.lua" in "".join(texts(game)))
    choose(game, "Extra")
    assert pressed == [None]
    game.press("j")
    for caption in ("Pressing", "Worth", "Begin"):
        choose(game, caption)
    reach(game, "playing")
    assert game.panel is None
    game.press("j")
    choose(game, "Win")
    game.until(lambda: "Your team wins!" in texts(game))
    assert {"Red", "Blue", "7", "This evening", "1 win"} <= set(texts(game))
    assert not any("(bot)" in one for one in game.remarks)
    game.press("space")  # as of a player who is still jumping
    assert not game.client.games.seat.is_ready
    choose(game, "Rematch")
    reach(game, "playing")
    game.client.do(Say("anything"))
    game.until(lambda: "pressing.lua:10: oh dear" in game.notices.latest)
    game.press("j")
    choose(game, "Clear the score")
    game.until(lambda: not game.client.games.party.totals)


def test_a_far_friend_is_on_the_map_and_at_the_minimap_s_edge(game):
    ann, maps = game.join("Ann", game.ahead(0, at_cm=game.player.pose.at_cm + 3e7)), game.get(Maps)
    game.until(lambda: maps.minimap.edge_arrows.shown)
    ((way, _),) = maps.minimap.edge_arrows.shown
    assert (way.real > 70, way.imag) == (True, 0)
    (pin,) = (one for one in maps.pins() if one.text == "Ann")
    assert abs(pin.at_cm - ann.pose.at_cm) < 2
    game.leave(ann)
    game.until(lambda: not maps.minimap.edge_arrows.shown)


def test_a_latecomer_is_told_and_watches_from_the_air(game):
    ann = game.join("Ann", game.ahead(30))
    ann.client.play(Choose("pressing"))
    game.until(lambda: "Pressing is about to begin  ·  J to join" in game.notices.latest)
    ann.client.play(Steer("begin"))
    reach(game, "playing")
    game.press("j")
    assert "Join now" not in texts(game)
    choose(game, "Watch")
    choose(game, "Go to Ann")
    game.until(lambda: game.player.is_flying and not game.player.is_held)
    assert abs(game.player.pose.at_cm - ann.pose.at_cm) < 500
