"""Matches through a real host and real clients, on the simulated network."""

import contextlib

import pytest

from netcode.protocol.commands import Say, SetTime
from netcode.protocol.games import Act, Sit, Steer
from netcode.protocol.messages import Declined
from netcode.protocol.poses import Pose
from tests.game.modes.directed import DirectedGame, mod_with, notices, scores
from tests.netcode.simulation import Weather

COUNTING = """
mode { title = "Counting", is_joinable = true }
function on.start()
  state.presses = 0
  game.show(nil, { buttons = { { name = "more", label = "More" } } })
  game.allow(nil, { fly = false, travel = false, time = false })
  game.put("ring", { at = { x = 20, y = 0, z = 0 }, radius = 2 })
end
function on.press(player)
  state.presses, state.last = state.presses + 1, player
  game.set_score(player, state.presses)
  game.give(player, "coin")
end
function on.enter(player, name) game.tell(player, name) end
function on.leave(player) game.tell(nil, "left") end
function on.join(player) game.tell(nil, "joined") end
function on.say(player, words)
  if words == "who" then game.tell(player, state.last.name .. " " .. state.last.items.coin) end
  if words == "loop" then while true do end end
  if words == "end" then game.finish() end
end
"""
MORE = Act("press", "more", "modes/counting")


@pytest.fixture
def game(city, tmp_path):
    with contextlib.closing(DirectedGame(city, [mod_with(tmp_path, counting=COUNTING)])) as game:
        yield game


def say(game, player, words):
    player.client.do(Say(words))
    game.run(1.0)


def test_a_match_goes_from_the_lobby_to_the_podium_and_a_rematch(game):
    ann, bob = game.join("Ann"), game.join("Bob")
    game.start("counting", ann, bob, bots=1)
    assert {one.name for one in bob.client.players.values()} == {"Ann", "Bob", "Ada (bot)"}
    game.ask(ann, MORE)
    game.ask(bob, MORE)
    say(game, ann, "end")
    party = ann.client.games.party
    assert (party.phase, scores(ann)) == ("podium", {"Bob": 2, "Ann": 1, "Ada (bot)": 0})
    assert [(one.name, one.points, one.wins) for one in party.totals[:2]] == [
        ("Bob", 5, 1),
        ("Ann", 3, 0),
    ]
    assert len(ann.client.players) == 2
    assert not ann.client.games.entities.entities
    game.ask(ann, Sit(is_ready=True))
    assert ann.client.games.party.phase == "podium"
    game.ask(bob, Sit(is_ready=True))
    assert (bob.client.games.party.phase, bob.client.games.party.round) == ("countdown", 2)


def test_the_host_keeps_players_to_a_scripts_rules_until_the_match_ends(game):
    ann = game.join("Ann")
    game.start("counting", ann)
    ann.client.teleport(Pose(90_000j, 0.0))
    ann.client.do(SetTime(1))
    ann.stand(Pose(0j, 1.0, is_flying=True))
    game.run(1.0)
    assert len(ann.heard(Declined)) == 2
    assert game.host.members[0].position.spot == Pose(0j, 0.0).quantised()
    game.ask(ann, Steer("leave"))
    ann.client.do(SetTime(1))
    game.until(lambda: game.host.event_log.minute == 1)


def test_a_ring_that_is_passed_between_two_ticks_is_entered(game):
    ann = game.join("Ann", Pose(1600 + 0j, 0.0))
    game.start("counting", ann)
    ann.stand(Pose(2400 + 0j, 0.0))
    game.run(1.0)
    assert notices(ann) == ["ring"]


def test_an_entity_that_follows_a_player_is_entered_where_they_are(city, tmp_path):
    script = COUNTING.replace("radius = 2", "radius = 2, follows = game.player(1)")
    with contextlib.closing(DirectedGame(city, [mod_with(tmp_path, counting=script)])) as game:
        ann = game.join("Ann")
        game.start("counting", ann)
        game.run(0.5)
        assert notices(ann) == ["ring"]


def test_a_match_survives_a_killed_host_and_a_lost_player_on_a_bad_network(game):
    game.weather = Weather(0.05, 0.02, loss=0.2, duplicates=0.05)
    ann, bob = game.join("Ann"), game.join("Bob")
    game.start("counting", ann, bob)
    game.ask(bob, MORE)
    game.until(lambda: scores(ann).get("Bob") == 1)
    game.restart()
    game.until(lambda: len(game.host.members) == 2 and bob.client.status == "online")
    game.ask(bob, MORE)
    game.until(lambda: scores(ann) == {"Bob": 2, "Ann": 0})
    bob.is_cut_off = True
    game.until(lambda: "left" in notices(ann))
    bob.is_cut_off = False
    game.until(lambda: notices(ann)[-1] == "joined")
    ann.client.do(Say("who"))
    game.until(lambda: notices(ann)[-1] == "Bob 2")
    assert bob.client.games.is_playing


def test_a_script_that_never_ends_ends_only_its_match(game):
    ann = game.join("Ann")
    game.start("counting", ann)
    say(game, ann, "loop")
    party = ann.client.games.party
    assert (party.phase, ann.client.status) == ("idle", "online")
    assert "counting.lua:19: it runs for too long" in party.mistake
    assert ann.client.games.may("fly")
    game.start("counting", ann)
    assert ann.client.games.is_playing
