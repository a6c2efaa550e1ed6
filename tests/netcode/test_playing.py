"""The rules of the game, on a good network."""

import itertools

import pytest

from engine.face.traits import random_face
from netcode.client.client import Joined, Left
from netcode.host.interest import NEAREST
from netcode.host.store import StoreError
from netcode.protocol import limits
from netcode.protocol.commands import Anchor, Event, Mark, Paint, Say, SetTime, Unmark
from netcode.protocol.messages import Declined, Placed, PoseBatch, Presence, Welcome
from netcode.protocol.poses import BodyId, Pose, unpack
from netcode.protocol.values import Companion
from netcode.protocol.wire import ProtocolError
from tests.netcode.simulation import Game, Weather


@pytest.fixture
def game():
    return Game(step_s=0.025)


def east(metres, **rest):
    return Pose(complex(metres * 100), 0.0, **rest)


def settle(game):
    game.until(lambda: not any(one.client.unanswered for one in game.players.values()))
    game.run(0.3)


def reasons(player):
    return [one.reason for one in player.heard(Declined)]


@pytest.mark.parametrize("origin_cm", [0j, -32_768 + 65_536j, 10**14 - 10**14 * 1j])
def test_a_pose_arrives_to_the_centimetre_anywhere(game, origin_cm):
    pose = Pose(origin_cm - 20_001 + 3j, 12.34, 90.0, -30, True)
    ann, bob = game.join("Ann", pose), game.join("Bob", Pose(origin_cm, 0.0))
    game.run(0.5)
    assert bob.client.bodies(game.now_s) == {BodyId(ann.client.slot): pose}


def test_players_are_told_who_comes_and_goes(game):
    ann, bob = game.join("Ann"), game.join("Bob")
    bob.client.close()
    game.run(0.3)
    story = [(type(one), one.player.name) for one in ann.heard((Joined, Left))]
    assert story == [(Joined, "Bob"), (Left, "Bob")]
    assert ann.client.bodies(game.now_s) == {}


def test_the_nearest_get_every_pose_and_the_rest_in_sight_five_a_second():
    game = Game(step_s=0.05)
    viewer, crowds = game.join("Viewer"), []
    distances_m = [*range(1, NEAREST + 1), 100, 249, 251]
    others = [game.add(f"P{metres}", east(metres)) for metres in distances_m]
    game.until(lambda: all(one.client.status == "online" for one in others))
    game.run(0.5)
    poll = viewer.poll
    viewer.poll = lambda: crowds.extend(arrivals := poll()) or arrivals
    game.run(2.0)
    slots = [
        pose[0].slot for one, _ in crowds if isinstance(one, PoseBatch) for pose in unpack(one)
    ]
    rates = [slots.count(one.client.slot) / 2 for one in others]
    assert rates == pytest.approx([20] * NEAREST + [5, 5, 0], rel=0.11)


def test_a_player_who_runs_too_fast_is_put_back_and_one_who_flies_is_not(game):
    flier = game.join("Ann", lambda now_s: east(150 * now_s, is_flying=True))
    runner = game.join("Bob", lambda now_s: east(8 * now_s))
    cheat = game.join("Eve", lambda now_s: east(20 * now_s))
    game.run(6.0)
    assert not flier.heard(Placed) and not runner.heard(Placed)
    assert {one.cause for one in cheat.heard(Placed)} == {"too fast"}


def test_a_leap_is_granted_only_as_a_request(game):
    ann, bob = game.join("Ann"), game.join("Bob", east(5000))
    ann.stand(east(5000))
    game.run(1.0)
    assert bob.client.bodies(game.now_s) == {} and ann.heard(Placed)[0].spot.x_cm == 0
    ann.stand(east(0))
    game.run(0.2)
    ann.client.visit(bob.client.slot)
    game.until(lambda: ann.heard(Placed)[-1].cause == "visit")
    ann.stand(Pose.of(ann.heard(Placed)[-1].spot))
    game.run(0.5)
    assert list(bob.client.bodies(game.now_s).values()) == [east(5000)]
    ann.client.teleport(east(-9))
    ann.client.visit(99)
    game.run(0.1)
    assert "teleport" in [one.cause for one in ann.heard(Placed)]
    assert reasons(ann) == ["That player has left."]


def test_markers_and_paint_come_to_those_who_come_near_and_chat_to_all(game):
    ann, bob = game.join("Ann"), game.join("Bob", east(4000))
    for command in (
        Mark(100, 0, 0, "here"),
        Paint(900, 0, 1),
        Paint(900, 0, 2),
        Say("hi"),
        SetTime(5),
    ):
        ann.client.do(command)
    settle(game)
    assert bob.commands() == [Say("hi"), SetTime(5)] and bob.client.world.things == {}
    start_s = game.now_s
    bob.path = lambda now_s: east(4000 - 150 * (now_s - start_s), is_flying=True)
    game.until(lambda: bob.client.world.things)
    assert 1000 < bob.path(game.now_s).at_cm.real / 100 < 1600
    assert bob.client.world.things == ann.client.world.things
    assert bob.client.world.things[Anchor("paint", 900, 0)].command.colour == 2
    game.until(lambda: not bob.client.world.things)
    assert len(bob.client.confirmed.cells) <= 49


def test_the_host_declines_what_is_out_of_reach_or_another_s(game):
    ann, bob = game.join("Ann"), game.join("Bob")
    ann.client.do(Mark(1, 2, 0, "mine"))
    settle(game)
    for command in (Unmark(1, 2), Mark(1, 2, 0, "no, mine"), Paint(20_100, 0, 7)):
        bob.client.do(command)
    settle(game)
    assert reasons(bob) == ["That marker is Ann's."] * 2 + ["That is too far away."]
    assert [one.command.note for one in bob.client.world.things.values()] == ["mine"]


def test_markers_have_a_limit_for_each_player_and_things_one_for_each_cell(monkeypatch):
    monkeypatch.setattr(limits, "MOST_THINGS_IN_A_CELL", limits.MOST_MARKERS + 1)
    game = Game(step_s=0.05)
    ann = game.join()
    for k in range(limits.MOST_MARKERS + 1):
        ann.client.do(Mark(k, 0, 0, ""))
    ann.client.do(Paint(1, 1, 1))
    ann.client.do(Paint(2, 2, 2))
    settle(game)
    assert [reason[:20] for reason in reasons(ann)] == [
        "You have 200 markers",
        "This part of the cit",
    ]
    assert len(ann.client.world.things) == limits.MOST_MARKERS + 1


def test_a_client_keeps_neither_a_bad_command_nor_too_many(game):
    client = game.add().client
    with pytest.raises(ProtocolError):
        client.do(Say("x" * (limits.LONGEST_CHAT + 1)))
    taken = [client.do(Say("x")) for _ in range(limits.MOST_WAITING_COMMANDS + 1)]
    assert taken == [True] * limits.MOST_WAITING_COMMANDS + [False]


def test_a_player_comes_back_to_their_place_and_name_and_the_latest_chat(game):
    ann = game.join("Ann", east(77))
    ann.client.do(Say("back soon"))
    settle(game)
    ann.client.close()
    game.run(11.0)  # an autosave
    game.restart()
    assert game.join("ANN\u200b").client.name == "ANN\u200b 2"
    again = game.join("Ann", identity=ann.identity)
    assert (again.client.name, again.client.offer.spot.x_cm) == ("Ann", 7700)
    assert [one.command for one in again.heard(Welcome)[0].chat] == [Say("back soon")]
    assert again.client.clock_s(game.now_s) > 10.0


def test_a_newcomer_starts_with_the_others(game):
    game.join("Ann", east(1234))
    offer = game.join("Bob").client.offer
    assert offer.is_newcomer and offer.spot.x_cm == 123_400


def test_everyone_has_the_same_clock():
    game = Game(weather=Weather(latency_s=0.02, jitter_s=0.01))
    ann = game.join("Ann")
    game.run(3.0)
    bob = game.join("Bob")
    for player in (ann, bob):
        assert player.client.clock_s(game.now_s) == pytest.approx(game.now_s, abs=0.07)


def test_a_guide_goes_with_one_player_and_is_seen_with_them(game):
    ann, bob, mira = game.join("Ann"), game.join("Bob"), Companion(-5, "Mira", "lead")
    ann.guide = east(4)
    ann.client.accompany(mira)
    game.run(0.6)
    bob.client.accompany(mira)
    game.run(0.2)
    assert [one.companion for _, one in sorted(bob.client.players.items())] == [mira, None]
    assert reasons(bob) == ["Mira is with Ann."]
    assert bob.client.bodies(game.now_s)[BodyId(ann.client.slot, is_guide=True)] == east(4)


def test_a_face_reaches_friends_and_latecomers_and_a_dragged_slider_does_not_flood(game):
    ann, bob, faces = game.join("Ann"), game.join("Bob"), map(random_face, itertools.count())
    game.run(2.0, lambda: ann.client.wear(next(faces).data, game.now_s))
    face = random_face(-1).data
    game.run(1.0, lambda: ann.client.wear(face, game.now_s))
    cy = game.join("Cy")
    game.run(0.5)
    assert [one.client.players[ann.client.slot].face for one in (bob, cy)] == [face, face]
    assert (len(face), len(ann.heard(Presence)) < 12) == (30, True)


def test_nothing_is_told_or_acknowledged_until_it_is_stored(game, monkeypatch):
    def fail(_):
        raise StoreError("/secret/place: the disk is full")

    ann, bob = game.join("Ann"), game.join("Bob")
    ann.client.do(Mark(0, 0, 0, "kept"))
    with monkeypatch.context() as patch:
        patch.setattr(game.store, "append", fail)
        game.run(5.0)
    assert ann.client.unanswered == 1 and not bob.heard(Event) and not game.store.things_in((0, 0))
    assert "cannot save" in bob.client.trouble and "secret" not in bob.client.trouble
    game.run(4.0)
    assert bob.commands() == [Mark(0, 0, 0, "kept")] and bob.client.trouble == ""


def test_one_who_missed_more_than_is_remembered_gets_the_world_afresh(game, monkeypatch):
    monkeypatch.setattr(limits, "REMEMBERED_EVENTS", 5)
    ann, bob = game.join("Ann"), game.join("Bob")
    ann.client.do(Mark(1, 1, 0, "soon gone"))
    settle(game)
    bob.is_cut_off = True
    game.until(lambda: bob.client.status == "offline")
    for command in (Unmark(1, 1), SetTime(9), *(Paint(k, 0, k) for k in range(8))):
        ann.client.do(command)
    settle(game)
    bob.is_cut_off = False
    game.until(lambda: bob.client.status == "online")
    game.run(0.3)
    assert bob.client.world.things == ann.client.world.things and bob.client.world.minute == 9
