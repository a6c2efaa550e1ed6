"""What is worked out before anything is drawn: rows of scores, cards, pointers and sounds."""

import numpy as np
import pytest

from engine.render.chimes import CHIMES, RATE, chime
from engine.sim.position import Position
from engine.streaming.view import View
from game.features.games.card_view import CardContent, clock_text
from game.features.games.cards import fitted
from game.features.games.pointer import pointer_place
from game.features.games.scoreboard import MOST_PLAYERS, score_rows
from netcode.client.games import GameView
from netcode.protocol.games import Party, Scores, Standing, Text

KEYS = [bytes([number]) * 32 for number in range(12)]


def view_of(own, *standings):
    games = GameView(own)
    games.take(Party("playing"))
    games.take(Scores(standings))
    return games


def test_the_own_row_is_shown_however_far_down_it_is():
    standings = [Standing(key, f"P{key[0]}", 0, 20.5 - key[0]) for key in KEYS]
    standings[0] = Standing(KEYS[0], "P0", 0, 99, Text("1:02"))
    rows = score_rows(view_of(KEYS[10], *standings), KEYS[10])
    assert len(rows) == MOST_PLAYERS
    assert [(one.rank, one.score) for one in rows[:2]] == [("1", "1:02"), ("2", "19.5")]
    assert [(one.rank, one.name) for one in rows if one.is_own] == [("11", "P10")]


def test_a_hidden_player_is_known_only_to_their_team_and_only_during_the_match():
    standings = [
        Standing(key, "P", team, 0, is_hidden=True)
        for key, team in zip(KEYS, (1, 1, 2, 0, 0), strict=False)
    ]
    for own, hidden in ((0, [2, 3, 4]), (3, [0, 1, 2, 4]), (9, [0, 1, 2, 3, 4])):
        games = view_of(KEYS[own], *standings)
        assert [key[0] for key in KEYS if games.hides(key)] == hidden
    games.take(Party("podium"))
    assert not any(map(games.hides, KEYS))


def test_later_cards_shorten_and_then_go():
    card = CardContent("Title", False, None, ["one", "two", "three"], [("1", "Press")])
    for room, lines in ((500, [3, 3, 3]), (360, [3, 3, 1]), (280, [3, 0, 0]), (10, [3])):
        assert [len(one.lines) for one in fitted([card] * 3, room)] == lines


def test_a_clock_shows_hours_only_when_there_are_any():
    assert [clock_text(seconds) for seconds in (0, 95, 3725)] == ["0:00", "1:35", "1:02:05"]


def test_a_pointer_is_over_a_goal_in_view_and_otherwise_towards_it():
    eye, half_size = Position.at(1e14 + 1e14j), 640 + 360j
    view = View(eye, 0.0, 0.0, 1.0, 9 / 16)
    assert pointer_place(view, eye.moved(5 + 10j), half_size) == (pytest.approx(320), False)
    for offset, way in ((-10j, -1j), (-30 + 1j, -1), (0j, -1j)):
        at, is_aside = pointer_place(view, eye.moved(offset), half_size)
        assert is_aside
        assert at / abs(at) == pytest.approx(way, abs=0.01)


@pytest.mark.parametrize("name", CHIMES)
def test_a_chime_is_short_and_has_no_click(name):
    samples = chime(name)
    assert len(samples) < RATE
    assert np.abs(samples).max() > 5000
    assert max(abs(samples[0]), abs(samples[-1])) < 10
