"""Hunts that a script plays through the game's own keys."""

import numpy as np
import pytest

from game.features.hunt.feature import PostcardHunt
from game.storage.notebook import Notebook
from game.storage.place_codes import viewpoint_of
from netcode.protocol.hunts import HINT_POINTS, HINTS, ROUNDS, PlayHunt
from netcode.protocol.poses import Pose
from netcode.transport.identity import Identity
from netcode.transport.mailbox import now_s
from tests.game.offscreen import game_of
from tests.netcode.real import LOOPBACK, Visitor

pytestmark = pytest.mark.usefixtures("own_notebooks")


def choose(game, caption):
    if game.panel is None:
        game.press("j")
    game.until(lambda: any(one.startswith(caption) for one in game.panel.page.choices))
    captions = [one.startswith(caption) for one in game.panel.page.choices]
    game.press(str(captions.index(True) + 1))


def start(game):
    choose(game, "Start a hunt")
    game.until(lambda: game.get(PostcardHunt).picture)


def own(game):
    return game.client.hunt.hunter(game.client.key)


def take_a_hint(game):
    before = own(game).hints
    choose(game, "Hint")
    game.until(lambda: own(game).hints > before)
    return game.reply()


def find_with_the_guide(game):
    found = len(own(game).points)
    game.until(lambda: game.get(PostcardHunt).picture)
    for _ in range(HINTS):
        take_a_hint(game)
    game.until(lambda: (game.follow(), len(own(game).points) > found)[1])
    game.devices.held = set()


@pytest.mark.slow
def test_the_postcard_is_of_the_place_and_the_hints_are_true(city):
    with game_of(city, size=(210, 140), voice="silent") as game:
        start(game)
        place = Pose.of(game.client.hunt.postcards[0])
        assert np.asarray(game.get(PostcardHunt).picture).std() > 30
        assert "metres" in take_a_hint(game)
        street = take_a_hint(game)
        assert game.guide.escort.mode != "lead"
        take_a_hint(game)
        assert abs(game.guide.escort.route[-1] - place.at_cm) < 300
        game.client.teleport(place)
        game.until(lambda: own(game).points)
        game.until(lambda: "Found it" in game.notices.latest)
        assert game.notices.latest.split(": ")[1].split(",")[0] in street


@pytest.mark.slow
def test_the_guide_sells_a_hint_to_one_who_asks_and_agrees(city):
    with game_of(city, voice="silent") as game:
        start(game)
        choose(game, "Go and look")
        game.until(lambda: game.panel is None)
        assert ("cost" in game.ask("give me a hint"), own(game).hints) == (True, 0)
        game.ask("yes")
        game.until(lambda: own(game).hints == 1)


@pytest.mark.slow
def test_a_scripted_player_walks_a_whole_hunt_alone_and_keeps_a_journal(city):
    with game_of(city, voice="silent") as game:
        start(game)
        client = game.client
        for _ in range(ROUNDS):
            find_with_the_guide(game)
        game.until(lambda: "The hunt is over" in game.notices.latest)
        points, places, probe = own(game).points, client.hunt.postcards, client.offer.world.probe
        choose(game, "Journal")
        game.until(lambda: game.panel.page.picture)
    assert all(450 < one + HINTS * HINT_POINTS <= 1000 for one in points)
    pages = Notebook(probe, None, pytest.fail).pages
    assert (pages.best_score, tuple(find.points for find in pages.finds)) == (sum(points), points)
    for find, place in zip(pages.finds, places, strict=True):
        assert abs(viewpoint_of(find.code).at_cm - Pose.of(place).at_cm) < 50


@pytest.mark.slow
def test_two_finish_a_hunt_over_real_sockets_with_the_same_scores_on_both_sides(city):
    with game_of(city, voice="silent") as game:
        port = game.hosting.listen(Identity.new(), "", LOOPBACK, 0)
        with Visitor(port, "Ada") as ada:
            ada.join(game.ahead(3))
            game.friends.append(ada)
            ada.advance = lambda: ada.client.advance(now_s())
            start(game)
            ada.client.play(PlayHunt("join", 0))
            game.until(lambda: len(game.client.hunt.hunters) == 2)
            for number in range(ROUNDS):
                find_with_the_guide(game)
                ada.client.teleport(Pose.of(ada.client.hunt.postcards[number]))
                game.until(lambda n=number: game.client.hunt.round > n)
            game.until(lambda: not ada.client.hunt.is_on)
            assert ada.client.hunt == game.client.hunt
            assert "You win" in game.notices.latest
            assert all(min(one.points) > 0 for one in ada.client.hunt.hunters)


@pytest.mark.slow
def test_enter_starts_a_hunt(city):
    with game_of(city, voice="silent") as game:
        game.press("j")
        game.press("enter")
        assert game.panel.page.caption.startswith("Choosing")


@pytest.mark.slow
def test_hints_are_kept_a_pause_stops_the_clock_and_the_end_can_be_read(city):
    with game_of(city, size=(450, 360), voice="silent") as game:
        start(game)
        feature, first = game.get(PostcardHunt), game.client.hunt.postcards
        take_a_hint(game)
        said = take_a_hint(game)
        game.until(lambda: len(feature.hints) == 2)
        assert " m " in feature.hints[0]
        assert feature.hints[1].removeprefix("It is on ").rstrip(".") in said
        game.press("escape")
        game.until(lambda: game.client.hunt.paused_ms is not None)
        game.press("q")
        assert not game.context.is_over
        game.press("escape")
        game.press("escape")
        game.until(lambda: game.client.hunt.paused_ms is None)
        game.press("j")
        assert game.panel.page.hints == feature.hints
        for number in range(ROUNDS):
            choose(game, "Skip")
            game.until(lambda n=number: game.client.hunt.round > n)
        assert ("That one was on" in game.notices.latest, feature.hints) == (True, [])
        game.until(lambda: game.panel.page.caption == "The hunt is over: 0 points")
        assert game.picture()[55:80, 170:280].min(axis=2).max() > 180  # white, over the panel
        start(game)
        second = game.client.hunt.postcards
        assert min(a.metres_to(b.x_cm, b.y_cm) for a in first for b in second) > 50
