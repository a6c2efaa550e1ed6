"""A hunt that is played through the game's own keys."""

import numpy as np
import pytest

from game.features.card_pictures.card_map import CardMap
from game.features.card_pictures.feature import CardPictures
from game.features.games.cards import GameCards
from game.features.party.feature import GamesMenu
from game.storage.notebook import Notebook
from game.storage.place_codes import viewpoint_of
from netcode.protocol.games import Choose, Steer
from netcode.protocol.poses import Pose
from tests.game.modes.directed import mod_with
from tests.game.party.at_the_panel import choose, game_with_modes
from tests.support import ROOT

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("own_notebooks")]
ECHO = """
mode { title = "Echo" }
function on.ask(player, intent)
  game.guide_event(player, "no_such_event")
  game.guide_says(player, text("You meant {intent}.", { intent = intent }))
end
"""


@pytest.fixture(autouse=True)
def short_countdown(monkeypatch):
    monkeypatch.setattr("game.modes.party.COUNTDOWN_S", 0.2)


def begin(game, mode, choices=()):
    game.client.play(Choose(mode, choices))
    game.client.play(Steer("begin"))
    game.until(lambda: game.client.games.party.phase == "playing")


def card(game):
    return game.client.games.cards.cards[0]


def hears(game, words):
    game.until(lambda: words in " ".join(game.subtitles))


def test_a_player_takes_hints_finds_the_place_sees_the_answer_and_keeps_a_journal(city, tmp_path):
    script = (ROOT / "content/packs/metropolis/modes/hunt.lua").read_text(encoding="utf-8")
    unhurried = script.replace("ANSWER_S = 10\n", "ANSWER_S = 1000\n")  # for a slow machine
    assert unhurried != script
    with game_with_modes(city, [mod_with(tmp_path, hunt=unhurried)]) as game:
        begin(game, "hunt", (0,))
        spot, pictures = card(game).picture, game.get(CardPictures)
        place, probe = Pose.of(spot), game.client.offer.world.probe
        game.until(lambda: game.get(GamesMenu).picture)
        game.until(lambda: game.get(GameCards).views[0].content.picture)
        assert np.asarray(pictures.pictures[spot]).std() > 30
        assert "cost" in game.ask("give me a hint")
        assert len(card(game).lines) == 1
        game.ask("yes")
        hears(game, "metres")
        game.press("escape")
        game.press("j")
        choose(game, "Hint, for 120")
        game.until(lambda: len(card(game).lines) == 3)
        hears(game, street := card(game).lines[2].fields[-1].value)
        assert game.guide.escort.mode != "lead"
        game.press("j")
        choose(game, "Hint, for 120")
        game.until(lambda: game.guide.escort.mode == "lead")
        assert abs(game.guide.escort.route[-1] - place.at_cm) < 300
        game.client.teleport(place)
        game.until(lambda: game.get(CardMap).spot == spot)
        game.until(lambda: game.context.notebook.pages.finds)
        game.press("j")
        choose(game, "Journal")
        game.until(lambda: getattr(game.panel, "page", None) and game.panel.page.picture)
        game.until(lambda: game.client.games.scores.players[0].score)
        points = game.client.games.scores.players[0].score
    pages = Notebook(probe, None, pytest.fail).pages
    (find,) = pages.finds
    assert (pages.best_score, find.points, find.street) == (points, points, street)
    assert abs(viewpoint_of(find.code).at_cm - place.at_cm) < 50


def test_a_script_hears_what_the_guide_is_asked_and_answers_through_her(city, tmp_path):
    with game_with_modes(city, [mod_with(tmp_path, echo=ECHO)]) as game:
        begin(game, "echo")
        game.ask("what time is it")
        hears(game, "You meant")
        assert "You meant what_time." in " ".join(game.subtitles)
