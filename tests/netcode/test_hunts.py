"""The host as the judge of a Postcard Hunt."""

import pytest

from netcode.protocol import hunts
from netcode.protocol.hunts import PlayHunt, StartHunt
from netcode.protocol.messages import Declined
from netcode.protocol.poses import Pose
from tests.netcode.simulation import Game, Weather

PLACES = [Pose(4000 * (number + 1) + 0j, 0.0) for number in range(hunts.ROUNDS)]
START = StartHunt(tuple(pose.quantised() for pose in PLACES))


def go(game, player, pose, speed_m_s=7.5, **changes):
    start, start_s = player.path(game.now_s).at_cm, game.now_s
    total_s = max(abs(pose.at_cm - start) / 100 / speed_m_s, 1e-6)

    def path(now_s):
        at_cm = start + (pose.at_cm - start) * min((now_s - start_s) / total_s, 1.0)
        return pose._replace(at_cm=at_cm, **changes)

    player.path = path


def points(player):
    return {one.name: one.points for one in player.client.hunt.hunters}


def play(game, player, move, round_=0):
    player.client.play(PlayHunt(move, round_))
    game.run(0.5)


def begin(*names, **options):
    game = Game(step_s=0.05, **options)
    players = [game.join(name) for name in names]
    players[0].client.play(START)
    game.until(lambda: all(one.client.hunt for one in players))
    for player in players[1:]:
        play(game, player, "join")
    game.until(lambda: len(points(players[0])) == len(names))
    return game, *players


def test_two_race_on_a_poor_link_and_end_with_the_same_scores():
    game, ann, bob = begin("Ann", "Bob", weather=Weather(0.05, 0.02, loss=0.05, duplicates=0.05))
    for number, place in enumerate(PLACES):
        go(game, ann, place, 7.5 if number % 2 else 4.0)
        go(game, bob, place, 4.0 if number % 2 else 7.5)
        game.until(lambda n=number: ann.client.hunt.round == bob.client.hunt.round == n + 1)
    assert (ann.client.hunt.is_on, ann.client.hunt) == (False, bob.client.hunt)
    leads = [own - other for own, other in zip(*points(bob).values(), strict=True)]
    assert leads == pytest.approx([-200, 200, -200, 200, -200], abs=15)
    assert min(min(one) for one in points(ann).values()) > 950


def test_hints_cost_points_and_there_are_three():
    game, ann = begin("Ann")
    for _ in range(5):
        play(game, ann, "hint")
    go(game, ann, PLACES[0])
    game.until(lambda: points(ann)["Ann"])
    assert points(ann)["Ann"][0] == pytest.approx(1000 - 360 - 9, abs=3)
    assert ann.client.hunt.hunters[0].hints == 0


@pytest.mark.parametrize("way", ["flying", "teleporting"])
def test_any_way_but_on_foot_halves_the_points(way):
    game, ann = begin("Ann")
    if way == "flying":
        go(game, ann, PLACES[0], 30, is_flying=True)
        game.run(3)
        assert points(ann) == {"Ann": ()}
    else:
        ann.client.teleport(PLACES[0])
    ann.stand(PLACES[0])
    game.until(lambda: points(ann)["Ann"])
    assert 490 < points(ann)["Ann"][0] <= 500


def test_nobody_finds_a_place_from_a_roof_or_by_claiming_to_be_there():
    game, ann, bob = begin("Ann", "Bob")
    ann.stand(PLACES[0])
    game.run(0.15)
    ann.stand(Pose(0j, 0.0))
    bob.client.teleport(roof := PLACES[0]._replace(height_m=20.0))
    bob.stand(roof)
    game.run(3)
    assert points(ann) == {"Ann": (), "Bob": ()}


@pytest.mark.slow
def test_a_round_ends_for_everybody_soon_after_a_find():
    game, ann, bob = begin("Ann", "Bob")
    go(game, ann, PLACES[0])
    game.until(lambda: points(bob)["Ann"])
    found_s = game.now_s
    game.until(lambda: points(bob)["Bob"] == (0,), within_s=100)
    assert game.now_s - found_s == pytest.approx(hunts.AFTER_A_FIND_S, abs=0.5)


def test_a_skip_that_arrives_late_does_not_cost_the_next_round():
    game, ann = begin("Ann")
    play(game, ann, "skip")
    play(game, ann, "skip")
    assert (points(ann), ann.client.hunt.round) == ({"Ann": (0,)}, 1)


def test_leaving_loses_the_round_and_coming_back_keeps_the_score():
    game, ann, bob = begin("Ann", "Bob")
    go(game, ann, PLACES[0])
    play(game, bob, "skip")
    game.until(lambda: ann.client.hunt.round == 1)
    (found,) = points(ann)["Ann"]
    play(game, ann, "leave", 1)
    assert set(points(bob)) == {"Bob"}
    play(game, ann, "join", 1)
    assert points(bob) == {"Bob": (0,), "Ann": (found, 0)}


def test_a_second_hunt_waits_until_the_hunters_have_gone():
    game, ann = begin("Ann")
    bob = game.join("Bob")
    bob.client.play(START)
    game.run(0.5)
    assert ("on already" in bob.heard(Declined)[0].reason, set(points(bob))) == (True, {"Ann"})
    ann.client.close()
    game.run(0.5)
    bob.client.play(START)
    game.run(0.5)
    assert set(points(bob)) == {"Bob"}


def test_a_lone_hunter_s_pause_stops_the_clock_until_they_resume_or_someone_joins():
    game, ann = begin("Ann")
    game.run(20)
    play(game, ann, "pause")
    hunt = ann.client.hunt
    worth = hunt.worth(hunt.hunters[0], hunt.paused_ms)
    game.run(30)
    play(game, ann, "resume")
    assert ann.client.hunt.round_ends_ms - hunt.round_ends_ms == pytest.approx(30_500, abs=200)
    assert ann.client.hunt.worth(hunt.hunters[0], hunt.paused_ms + 30_500) == pytest.approx(
        worth, abs=1
    )
    play(game, ann, "pause")
    play(game, game.join("Bob"), "join")
    play(game, ann, "pause")
    assert (len(ann.client.hunt.hunters), ann.client.hunt.paused_ms) == (2, None)
