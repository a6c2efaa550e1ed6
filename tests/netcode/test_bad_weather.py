"""Seeded games on bad networks."""

import itertools

import numpy as np
import pytest

from netcode.protocol.commands import (
    Event,
    GuideSays,
    Mark,
    Paint,
    Say,
    SetTime,
    Unmark,
    anchor_of,
    cell_of,
)
from netcode.protocol.messages import Declined, Placed, Refusal
from netcode.protocol.poses import BodyId, Pose
from tests.netcode.simulation import Game, Weather
from tools.benchmarks.random_walk import RandomWalk

STORM = Weather(latency_s=1.0, jitter_s=0.3, loss=0.25, duplicates=0.25)
DRIZZLE = Weather(latency_s=0.1, jitter_s=0.01, loss=0.05)
HOMES_CM = (0, 3000, -2000, 900_000)  # three neighbours, and one 9 km away


def whim(luck, home_cm, serial, own_markers):
    spot = home_cm + serial, 10
    command = luck.choice(
        [
            Say(f"line {serial}"),
            SetTime(serial % 1440),
            Mark(*spot, 0, f"note {serial}"),
            Paint(round(home_cm, -5), luck.randrange(3), serial),  # neighbours share these
            GuideSays(*spot, f"guide {serial}"),
            Unmark(*own_markers.pop()) if own_markers else Say(f"more {serial}"),
        ]
    )
    own_markers += [spot] * isinstance(command, Mark)
    return command


def stormy_game(seed, duration_s):
    """Everyone does things at random; one is cut off for a while, and the host crashes once."""
    game = Game(seed, STORM, step_s=0.05, password="swordfish")
    players = [game.add(f"P{k}", Pose(complex(x), 0.0)) for k, x in enumerate(HOMES_CM)]
    game.until(lambda: all(len(one.client.confirmed.cells) == 25 for one in players), 300)
    done, markers, serials = [[] for _ in players], [[] for _ in players], itertools.count()

    def act():
        for k, player in enumerate(players):
            if game.luck.random() < 0.04:
                done[k].append(whim(game.luck, HOMES_CM[k], next(serials), markers[k]))
                assert player.client.do(done[k][-1])

    game.run(duration_s / 4, act)
    players[1].is_cut_off = True
    game.run(duration_s / 4, act)
    players[1].is_cut_off = False
    game.run(duration_s / 4, act)
    game.restart()
    game.run(duration_s / 4, act)
    game.until(lambda: not any(one.client.unanswered for one in players), 600)
    players[0].client.do(Say("the end"))
    done[0].append(Say("the end"))
    game.until(lambda: all(Say("the end") in one.commands()[-1:] for one in players), 300)
    return game, players, done


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 20))]
)
@pytest.mark.slow
def test_in_a_storm_each_event_reaches_those_it_concerns_once_and_in_order(seed):
    game, players, done = stormy_game(seed, 100)
    stored = game.store.recent_events()
    assert len(stored) > 250
    for player, commands, home_cm in zip(players, done, HOMES_CM, strict=True):
        assert not player.heard(Declined)
        assert [one.command for one in stored if one.author == player.client.key] == commands
        concerning = [
            one
            for one in stored
            if cell_of(one.command) is None or abs(one.command.x_cm - home_cm) < 100_000
        ]
        assert len(concerning) < len(stored)
        assert player.heard(Event) == concerning
        world = player.client.world
        things = [
            one for cell in player.client.confirmed.cells for one in game.store.things_in(cell)
        ]
        assert world.things == {anchor_of(one.command): one for one in things} != {}
        assert world.minute == game.store.minute()


@pytest.mark.slow
def test_one_seed_replays_the_same_game():
    def story(seed):
        game, players, _ = stormy_game(seed, 12)
        return game.now_s, game.traffic.sent, [player.commands() for player in players]

    assert story(1) == story(1) != story(2)


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 10))]
)
@pytest.mark.slow
def test_on_a_poor_link_others_move_smoothly_and_nobody_is_pulled_back(city, seed):
    game, path = Game(seed, DRIZZLE), RandomWalk(city, seed, 30.0, 80.0)
    walker, watcher = game.join("Ann", path.pose), game.join("Bob")
    game.run(4.0)
    body, seen, playheads = BodyId(walker.client.slot), [], []

    def look():
        seen.append((watcher.client.bodies(game.now_s)[body], game.now_s))
        playheads.append(watcher.client._tracks[body].playhead_s)

    game.run(60.0, look)
    misses_m, lags_s = np.array([path.miss(*one, 1.0) for one in seen]).T
    speeds = np.diff(playheads) * 60  # of the playback: 1 is true to life
    assert not walker.heard(Placed) and not walker.heard(Refusal)
    assert np.percentile(misses_m, 99) < 0.1
    assert np.median(lags_s) < 0.55  # of which 0.2 is the latency
    assert speeds.min() >= 0 and speeds.max() <= 1.16
    assert np.mean(speeds < 0.84) < 0.005


def test_a_partition_of_a_minute_heals_by_itself():
    game = Game(0, DRIZZLE, step_s=0.05)
    ann = game.join("Ann", lambda now_s: Pose(complex(320 * now_s), 0.0))
    bob = game.join("Bob", Pose(15_000 + 0j, 0.0))
    ann.is_cut_off = True
    ann.client.do(Say("as it broke"))
    game.run(30.0)
    assert (ann.client.status, ann.client.trouble) == ("offline", "The host does not answer.")
    assert list(bob.client.players) == [bob.client.slot]
    ann.client.do(Paint(9000, 0, 0xFF0000))
    bob.client.do(Say("where is she?"))
    assert len(ann.client.world.things) == 1  # she sees her own at once
    game.run(30.0)
    ann.is_cut_off = False
    game.until(lambda: ann.client.status == "online", 10.0)
    game.run(3.0)
    story = [Say("where is she?"), Say("as it broke"), Paint(9000, 0, 0xFF0000)]
    assert ann.commands() == bob.commands() == story
    assert not ann.heard(Placed)
    (pose,) = bob.client.bodies(game.now_s).values()
    assert pose.at_cm.real == pytest.approx(320 * game.now_s, abs=400)
