"""The lobby's rules, a server's rotation, and what a host lets guests do and know."""

import contextlib

import pytest

from game.modes import lobby, rotation
from netcode.protocol.commands import Paint, Say, SetTime
from netcode.protocol.games import Choose, Sit, Steer
from netcode.protocol.messages import Declined
from netcode.protocol.poses import Pose
from tests.game.modes.directed import DirectedGame, mod_with

pytestmark = pytest.mark.slow
SCRIPT = """
mode { title = "Any", least_players = 2, %s }
function on.say(player, words)
  if words == "end" then game.set_score(player, 1) game.finish() end
  if words == "fly" then game.allow(nil, { fly = true }) end
  if words == "hide" then game.hide(player, true) end
end
function on.paint() end
"""
TEAMS = 'teams = { { name = "A", colour = "#ff0000" }, { name = "B", colour = "#0000ff" } }'
FAR = Pose(5e7 + 0j, 0.0)


@pytest.fixture
def game(city, tmp_path, monkeypatch):
    monkeypatch.setattr("game.modes.party.COUNTDOWN_S", 0.5)
    mod = mod_with(tmp_path, solo=SCRIPT % "", teams=SCRIPT % TEAMS)
    with contextlib.closing(DirectedGame(city, [mod])) as game:
        yield game


def say(game, player, words):
    player.client.do(Say(words))
    game.run(1.0)


def reach(game, player, phase, mode=None):
    games = player.client.games
    game.until(lambda: games.party.phase == phase and mode in (None, games.party.mode))
    return games.party


def playing(player):
    seats = player.client.games.humans
    return {one.name for one in seats if not one.is_watching}


def seen_afar(player):
    client = player.client
    return {client.players[slot].name for slot, _, _ in client.games.whereabouts.players}


def test_a_rematch_takes_only_those_who_asked_for_it(game):
    ann, bob = game.join("Ann"), game.join("Bob")
    game.start("solo", ann, bob)
    say(game, ann, "end")
    game.ask(bob, Steer("begin"))
    assert ann.client.games.party.phase == "podium"
    game.ask(ann, Steer("begin"))
    assert (playing(bob), bob.client.games.party.round) == ({"Ann"}, 2)


def test_a_latecomer_plays_the_next_round_and_a_spectator_does_not(game):
    ann, bob, cy = game.join("Ann"), game.join("Bob"), game.join("Cy")
    game.ask(ann, Choose("solo"))
    game.ask(bob, Sit(is_watching=True))
    game.ask(ann, Steer("begin"))
    reach(game, ann, "playing")
    game.ask(cy, Sit())
    assert playing(ann) == {"Ann"}
    say(game, ann, "end")
    game.ask(ann, Choose("teams"))
    game.ask(ann, Steer("begin"))
    assert playing(ann) == {"Ann", "Cy"}
    assert {one.name: one.team for one in ann.client.games.scores.players} == {"Ann": 1, "Cy": 2}


def test_people_are_shared_out_between_the_teams_before_the_bots(game):
    ann, bob = game.join("Ann"), game.join("Bob")
    game.ask(ann, Choose("teams", bots=3))
    game.ask(bob, Sit())
    assert [one.team for one in ann.client.games.humans] == [1, 2]


def test_those_who_wait_get_a_lobby_when_the_last_player_leaves(game):
    ann, bob = game.join("Ann"), game.join("Bob")
    game.start("solo", ann)
    game.ask(bob, Sit(is_watching=True))
    game.ask(ann, Steer("leave"))
    assert (reach(game, bob, "lobby").leader, playing(bob)) == (bob.client.key, {"Bob"})


def test_a_silent_leader_loses_the_lead_to_somebody_who_is_ready(game, monkeypatch):
    monkeypatch.setattr(lobby, "LEADERS_SILENCE_S", 2.0)
    ann, bob = game.join("Ann"), game.join("Bob")
    game.ask(ann, Choose("solo"))
    game.ask(bob, Sit())
    game.run(3.0)
    assert bob.client.games.party.leader == ann.client.key
    game.ask(bob, Sit(is_ready=True))
    game.until(lambda: bob.client.games.is_in_charge)
    assert bob.client.games.party.phase == "lobby"


def test_the_running_score_outlasts_a_restart_but_not_the_night(game):
    direct, now_s = game.director.step, 1e9

    def on_the_calendar(report):
        report.unix_s = now_s
        return direct(report)

    game.director.step = on_the_calendar
    ann = game.join("Ann")
    game.start("solo", ann)
    say(game, ann, "end")
    game.ask(ann, Steer("leave"))
    game.restart()
    direct, game.director.step = game.director.step, on_the_calendar
    now_s += 3600
    bob = game.join("Bob")
    game.until(lambda: bob.client.games.party.totals)
    now_s += lobby.EVENING_GAP_S
    game.ask(bob, Choose("solo"))
    assert not reach(game, bob, "lobby").totals


def test_a_server_rotates_its_modes_for_those_who_have_not_opted_out(game, monkeypatch):
    for name, value in {"LOBBY_S": 3.0, "PODIUM_S": 2.0, "_LEAST_WARNING_S": 1.0}.items():
        monkeypatch.setattr(rotation, name, value)
    game.host.games.rotate(("solo", "teams"))
    ann, bob = game.join("Ann"), game.join("Bob")
    game.until(lambda: playing(ann) == {"Ann", "Bob"} and ann.client.games.party.due_ms)
    game.ask(bob, Steer("leave"))
    for request in (Choose("teams"), Steer("end")):
        game.ask(ann, request)
    assert [one.reason for one in ann.heard(Declined)] == ["This server chooses the games."]
    for mode in ("solo", "teams", "solo"):
        assert (reach(game, ann, "playing", mode).leader, playing(ann)) == (None, {"Ann"})
        ann.client.do(Say("end"))
        reach(game, ann, "podium")
    reach(game, ann, "lobby", "teams")
    game.ask(ann, Steer("leave"))
    assert reach(game, ann, "lobby", "teams").due_ms is None
    game.ask(bob, Sit())
    reach(game, bob, "playing", "teams")
    game.host.games.rotate(())
    game.until(lambda: bob.client.games.is_in_charge)


def test_a_rotation_goes_on_past_a_match_whose_players_have_gone(game, monkeypatch):
    monkeypatch.setattr(rotation, "DESERTED_S", 1.0)
    game.host.games.rotate(("solo", "teams"))
    ann = game.join("Ann")
    game.ask(ann, Sit(is_ready=True))
    reach(game, ann, "playing")
    bob, ann.is_cut_off = game.join("Bob"), True
    reach(game, bob, "lobby", "teams")
    assert playing(bob) == {"Bob"}


def test_guests_are_kept_from_what_the_host_forbids_but_for_what_a_match_needs(game):
    game.host.games.forbid_guests(("time", "paint", "fly"))
    ann, in_the_air = game.join("Ann"), Pose(0j, 1.0, is_flying=True)
    games = ann.client.games
    game.until(lambda: set(games.rules.forbidden) == {"time", "paint", "fly"})
    game.start("solo", ann)
    ann.stand(in_the_air)
    for command in (SetTime(1), Paint(0, 0, 255)):
        ann.client.do(command)
    game.run(1.0)
    assert (len(ann.heard(Declined)), game.host.members[0].position.spot.is_flying) == (2, False)
    assert (games.may("paint"), games.may("fly")) == (True, False)
    say(game, ann, "fly")
    ann.stand(in_the_air)
    game.until(lambda: games.may("fly") and game.host.members[0].position.spot.is_flying)
    say(game, ann, "end")
    assert not (games.may("fly") or game.host.members[0].position.spot.is_flying)
    game.host.games.forbid_guests(())
    game.until(lambda: not games.rules.forbidden)


def test_far_players_are_told_of_unless_they_hide_from_the_other_team(game):
    ann, bob, cy = game.join("Ann", FAR), game.join("Bob"), game.join("Cy")
    game.until(lambda: seen_afar(bob) == {"Ann"} and seen_afar(ann) == {"Bob", "Cy"})
    assert bob.client.games.whereabouts.players == ((ann.client.slot, 5e7, 0),)
    game.start("teams", ann, bob, cy)
    say(game, ann, "hide")
    game.run(2.5)
    assert (seen_afar(bob), seen_afar(cy)) == (set(), {"Ann"})
    bob.client.visit(ann.client.slot)
    game.until(lambda: bob.heard(Declined))
    say(game, ann, "end")
    game.until(lambda: seen_afar(bob) == {"Ann"})
