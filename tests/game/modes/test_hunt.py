"""The shipped Postcard Hunt, through a real host and real clients."""

import contextlib
from itertools import pairwise

import pytest

from content.design import load_design
from content.packs import PackStack
from engine.city import City
from game.core.script_texts import written
from game.modes.bot_match import play
from game.modes.director import Director
from netcode.protocol.games import Act, JournalFind, JournalScore, KnownPlaces, Sit, Steer
from netcode.protocol.poses import Pose
from tests.game.modes.directed import DirectedGame, mod_with, notices, scores
from tests.netcode.simulation import Weather

pytestmark = pytest.mark.slow
ONE, THREE, FIVE = (0,), (1,), (2,)  # postcards
HINT, SKIP, LEAD = (Act("press", name, "modes/hunt") for name in ("hint", "skip", "lead"))


@pytest.fixture
def begin(city, monkeypatch):
    monkeypatch.setattr("game.modes.party.COUNTDOWN_S", 0.2)
    with contextlib.ExitStack() as stack:

        def start(*names, choices=THREE, bots=0, known=(), city=city, **options):
            game = DirectedGame(city, step_s=0.1, **options)
            stack.enter_context(contextlib.closing(game))
            players = [game.join(name) for name in names]
            game.ask(players[0], KnownPlaces(known))
            game.start("hunt", *players, choices=choices, bots=bots)
            return game, *players

        yield start


def card(player):
    return player.client.games.cards.cards[0]


def lines(player):
    return [written(one) for one in card(player).lines]


def place(player):
    return Pose.of(card(player).picture)


def go(game, player, pose, speed_m_s=7.5, **changes):
    start, start_s = player.path(game.now_s).at_cm, game.now_s
    total_s = max(abs(pose.at_cm - start) / 100 / speed_m_s, 1e-6)

    def path(now_s):
        at_cm = start + (pose.at_cm - start) * min((now_s - start_s) / total_s, 1.0)
        return pose._replace(at_cm=at_cm, **changes)

    player.path = path


def jump(game, player, pose):
    player.client.teleport(pose)
    game.run(1)


def until_postcard(game, player, number):
    game.until(lambda: written(card(player).title).startswith(f"Postcard {number} "), within_s=200)


def found(player):
    return [one.points for one in player.heard(JournalFind)]


def test_two_race_on_a_poor_link_and_the_first_gets_more(begin):
    weather = Weather(0.05, 0.02, loss=0.05, duplicates=0.05)
    game, ann, bob = begin("Ann", "Bob", choices=ONE, weather=weather)
    goal = place(ann)
    go(game, ann, goal)
    go(game, bob, goal, 6.5)
    game.until(lambda: scores(bob)["Ann"], within_s=100)
    assert ("{name} has found it!" in notices(bob), scores(bob)["Bob"]) == (True, 0)
    game.until(lambda: ann.client.games.party.phase == bob.client.games.party.phase == "podium")
    metres = abs(goal.at_cm) / 100 - 12
    expected = {"Ann": 1200 - 1.5 * metres / 7.5, "Bob": 1000 - 1.5 * metres / 6.5}
    assert scores(ann) == scores(bob) == pytest.approx(expected, abs=5)
    assert [one.points for one in bob.heard(JournalScore)] == found(bob) == [scores(bob)["Bob"]]


def test_there_are_three_hints_which_are_spoken_written_and_paid_for(begin):
    game, ann = begin("Ann")
    for press in (HINT, HINT, HINT, HINT, LEAD):
        game.ask(ann, press)
    assert notices(ann) == ["hint_1", "hint_2", "hint_3", "hint_3"]
    worth, way, street, _ = lines(ann)
    assert int(worth.split()[1]) == pytest.approx(1000 - 360, abs=5)
    assert f"It is {round(abs(place(ann).at_cm) / 1000) * 10} m " in way
    game.ask(ann, SKIP)
    assert lines(ann) == [street.replace("It is", "That one was").removesuffix(".")]
    until_postcard(game, ann, 2)
    assert lines(ann) == ["Worth 1000 points"]


def test_it_says_warmer_and_colder_and_flying_halves_the_points(begin):
    game, ann = begin("Ann")
    goal = place(ann)
    go(game, ann, goal._replace(at_cm=-goal.at_cm))
    game.until(lambda: "Colder" in lines(ann))
    go(game, ann, goal, 30, is_flying=True)
    game.run(25)
    assert (notices(ann), found(ann)) == (["Colder", "Warmer", "Hot!"], [])
    ann.stand(goal)
    game.until(lambda: found(ann))
    assert 470 < found(ann)[0] < 485


def test_a_jump_halves_the_points_and_a_roof_or_a_claim_finds_nothing(begin):
    game, ann, bob = begin("Ann", "Bob")
    goal = place(ann)
    ann.stand(goal)
    game.run(0.2)
    ann.stand(Pose(0j, 0.0))
    jump(game, bob, goal._replace(height_m=goal.height_m + 20))
    assert scores(ann) == {"Ann": 0, "Bob": 0}
    jump(game, bob, goal)
    assert 590 < scores(ann)["Bob"] <= 600
    assert card(ann).timer.shown_ms == pytest.approx(90_000, abs=500)


def test_the_answer_is_shown_between_rounds_where_a_late_skip_costs_nothing(begin):
    game, ann = begin("Ann")
    first = card(ann).picture
    assert (card(ann).map, ann.client.games.entities.entities) == (None, ())
    ann.client.play(SKIP)
    game.ask(ann, SKIP)
    (beacon,) = ann.client.games.entities.entities
    assert (beacon.spot, beacon.is_on_map, card(ann).map) == (first, True, first)
    until_postcard(game, ann, 2)
    assert (card(ann).map, ann.client.games.entities.entities) == (None, ())
    assert (len(card(ann).buttons), card(ann).picture != first, found(ann)) == (2, True, [])


def test_leaving_loses_the_round_and_anybody_may_join_in_any_round(begin):
    game, ann, bob = begin("Ann", "Bob")
    jump(game, ann, place(ann))
    game.ask(bob, SKIP)
    until_postcard(game, ann, 2)
    game.ask(ann, Steer("leave"))
    game.ask(ann, Sit())
    game.ask(cat := game.join("Cat"), Sit())
    assert (scores(bob)["Ann"], lines(ann)) == (found(ann)[0], ["Waiting for the others"])
    jump(game, cat, place(cat))
    assert scores(bob)["Cat"] > 500


def test_a_pause_alone_costs_nothing_and_a_killed_host_keeps_the_hints(begin):
    game, ann = begin("Ann")
    game.ask(ann, HINT)
    game.run(5)
    game.ask(ann, Steer("pause"))
    before = lines(ann)
    game.run(20)
    assert lines(ann) == before
    game.ask(ann, Steer("resume"))
    game.restart()
    game.until(lambda: lines(ann)[0] != before[0] and ann.client.status == "online")
    assert lines(ann)[1] == before[1]


def test_nobody_waits_long_for_bots(begin):
    game, ann = begin("Ann", choices=ONE, bots=2)
    game.ask(ann, SKIP)
    game.until(lambda: card(ann).map, within_s=21)


def test_places_are_alike_for_one_seed_but_avoid_the_journal_and_the_last_hunt(begin):
    first = card(begin("Ann", choices=ONE)[1]).picture
    game, ann, _ = begin("Ann", "Bob", choices=ONE)
    assert card(ann).picture == first
    game.ask(ann, Steer("end"))
    game.start("hunt", ann, choices=ONE)
    _, cat = begin("Cat", known=((first.x_cm, first.y_cm),))
    assert all(card(one).picture.metres_to(first.x_cm, first.y_cm) > 60 for one in (ann, cat))


@pytest.mark.parametrize("pack", ["metropolis", "garden-suburb", "old-town", "roman", "venice"])
def test_each_postcard_is_a_short_walk_from_the_last(begin, pack):
    game, ann = begin("Ann", choices=FIVE, city=City(3, load_design([pack])))
    places = [0j]
    for number in range(1, 6):
        until_postcard(game, ann, number)
        places.append(place(ann).at_cm)
        game.ask(ann, SKIP)
    for here, there in pairwise(places):
        route = game.director.services.geography.walk(here, there)
        assert 140 < route.length_m < 1000
        assert abs(route.points[-1] - there) < 300


def test_eight_bots_of_unequal_skill_finish_the_hunt_that_people_play(city):
    with contextlib.closing(Director(city.seed, PackStack(), lambda: city)) as director:
        result = play(director, "hunt", 8, 0j, 1200.0, {})
    points = sorted(result["scores"].values())
    assert (result["finished"], result["errors"]) == (True, [])
    assert 5 * 90 <= points[0] < points[-1] - 1000 < 5000  # The weakest finds them too, with hints.


def test_a_loop_of_views_is_stopped(city, tmp_path):
    script = 'mode { title = "A" } function on.start() while true do city.view(game.centre) end end'
    stack = PackStack([mod_with(tmp_path, views=script)])
    with contextlib.closing(Director(city.seed, stack, lambda: city)) as director:
        assert "asks the city too much" in play(director, "views", 1, 0j, 1.0, {})["errors"][0]
