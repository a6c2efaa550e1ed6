"""Other players, and going to them. The host and every client are real."""

import logging
from dataclasses import replace

import numpy as np
import pytest

from engine.face.traits import Face
from engine.meshing.buildings import anchors_of
from engine.meshing.tiles import TileKey
from engine.navigation.geometry import heading_of, turn_between
from engine.sim.places import nearest_pavement
from engine.sim.position import CELL_CM, Position
from game.features.multiplayer.avatars import MOST_TAGS
from game.features.multiplayer.feature import Players
from game.features.multiplayer.player_list import ROWS
from game.input.keys import Keys
from netcode.protocol.commands import SetTime
from netcode.protocol.poses import BodyId, Pose
from netcode.transport.mailbox import now_s
from tests.engine.digests import FAR_OUT_CM
from tests.game.offscreen import changed, game_of
from tools.benchmarks.unsaved import local_client


def test_players_see_each_other_move_even_during_a_pause(city, caplog):
    caplog.set_level(logging.DEBUG, "game.features.state_log")
    with game_of(city, voice="silent") as game:
        ada = game.join("Ada", game.ahead(3))
        game.until(lambda: game.sees(ada))
        start_cm, me = game.player.state.position.world_cm, BodyId(game.client.slot)
        game.devices.held = {"s"}
        game.until(lambda: abs(game.player.state.position.world_cm - start_cm) > 200)
        game.press("escape")
        ada.pose = game.ahead(8)
        game.until(lambda: game.sees(ada) and me in ada.client.bodies(now_s()))
        here_cm = game.player.feet.world_cm
        game.until(lambda: abs(ada.client.bodies(now_s())[me].at_cm - here_cm) < 2)
        caplog.clear()
        game.until(lambda: len(caplog.messages) >= 2)
        state, sighting = caplog.messages[:2]
    assert state.endswith("talking=0 chatting=0 players=2")
    word, name, east, north = sighting.replace("east=", "").replace("north=", "").split()
    assert (word, name) == ("sees", "Ada")
    assert complex(float(east), float(north)) == pytest.approx(ada.pose.at_cm / 100, abs=0.03)


@pytest.mark.slow
def test_friends_see_each_others_faces_from_near_by_and_see_them_change(city):
    with game_of(city, size=(320, 180), voice="silent") as game:
        ada, pictures = game.join("Ada", game.ahead(2)), []
        game.fall_silent()
        for face in (Face().changed(skin=0, hair="Bald"), Face().changed(skin=255, hair="Curls")):
            game.until(
                lambda face=face: (
                    ada.client.wear(face.data, now_s())
                    or (game.sees(ada) and game.sees(ada).body.worn_face == face)
                )
            )
            pictures.append(game.picture())
        assert changed(*pictures)[:, 140:180].sum() > 200
        assert ada.client.players[game.client.slot].face == game.context.face.data != b""
        ada.pose = game.ahead(30)
        game.until(lambda: game.sees(ada) and game.sees(ada).body.worn_face is None)


@pytest.mark.slow
@pytest.mark.parametrize(("at", "height_m"), [(0j, 0), (FAR_OUT_CM, 0), (0j, 800)])
def test_a_player_is_drawn_where_they_are_with_their_name_over_them(city, at, height_m):
    with game_of(city, at, size=(320, 180), voice="silent") as game:
        game.player.place(game.player.state.position.moved(0j, height_m))
        game.player.is_flying, game.player.pitch_deg = True, 0.0
        game.player.heading_deg += 180  # away from the guide, who is never still
        game.viewer.load(game.context.view())
        ada = game.join("Ada", game.ahead(1 + 4j))
        game.until(lambda: game.avatars.tagged)
        game.fall_silent()
        empty = game.picture()
        ada.pose = game.ahead(3)
        game.until(lambda: game.sees(ada))
        for _ in range(10):  # or she may still be in mid-stride
            game.frame()
        moved = changed(empty, game.picture())
    moved[:56, 273:] = False  # she moves on the minimap too
    rows, columns = moved.nonzero()
    assert 160 - 25 < columns.min() < 160 < columns.max() < 160 + 25
    assert 65 < rows.min() < 78  # her head ends at row 82
    assert rows.max() > 160


@pytest.mark.slow
def test_in_a_crowd_the_nearest_have_tags_and_the_list_scrolls(city):
    with game_of(city, voice="silent") as game:
        crowd = game.avatars
        friends = [game.join(f"P{k:02}", game.ahead(3 + k)) for k in range(MOST_TAGS + 4)]
        nearest = [one.client.name for one in friends[:MOST_TAGS]]
        game.until(lambda: len(crowd.friends) == len(friends))
        game.until(lambda: [one.player.name for one in crowd.tagged] == nearest)
        game.press("tab")
        for _ in range(30):
            game.press("wheel_down")
        names = [row.name for row in game.panel.rows]
        assert names == [one.client.name for one in friends[-ROWS:]]


def go_to(game, friend):
    game.press("tab")
    game.type("\r")
    game.until(lambda: abs(game.player.feet.world_cm - friend.pose.at_cm) < 300)
    game.until(lambda: not game.player.is_held)
    for _ in range(20):
        game.frame()
    return game.player.state


def on_a_roof(city, near):
    tile = city.mesher.tile(TileKey.at(1, near))
    anchor = anchors_of(tile)[tile.buildings[:, 2].argmax()]
    return Pose(anchor, tile.buildings[:, 2].max() + 1)


@pytest.mark.slow
@pytest.mark.parametrize("turn_deg", [0, 90, -90])
def test_going_to_a_far_friend_ends_a_step_from_them_on_the_outside_of_walls(city, turn_deg):
    feet, heading_deg = nearest_pavement(city, 5_000 + 9_000j)
    with game_of(city, 300_000 + 0j, voice="silent") as game:
        ada = game.join("Ada", Pose(feet.world_cm, feet.height_m, heading_deg + turn_deg))
        player = go_to(game, ada)
        towards = -player.position.metres_from(ada.pose.at_cm)
        assert 0.9 < abs(towards) < 2.5
        assert abs(turn_between(game.player.heading_deg, heading_of(towards))) < 2
        assert player.is_supported
        game.devices.held = {"w"}  # there is no wall between them
        game.until(lambda: abs(game.player.feet.metres_from(ada.pose.at_cm)) < 0.4)


@pytest.mark.slow
def test_a_visitor_waits_for_a_roof_to_load_and_does_not_fall_through_it(city):
    with game_of(city, 300_000 + 0j, voice="silent") as game:
        game.player.place(Position.at(*(above := on_a_roof(city, 0j))[:2]))
        game.viewer.load(game.context.view())
        game.until(lambda: game.player.state.is_supported)
        roof = game.player.state.position
        assert roof.height_m > above.height_m / 2
        ada = game.join("Ada", Pose(roof.world_cm, roof.height_m))
    with game_of(city, 300_000 + 0j, voice="silent") as game:
        player = go_to(game, game.join("Ada", ada.pose))
        assert player.position.height_m == pytest.approx(roof.height_m, abs=3)


@pytest.mark.slow
def test_a_newcomer_starts_beside_the_first_player_and_not_inside_them(city):
    with game_of(city, voice="silent") as first:
        first.press("enter")
        first.type("Anyone there?\r")
        first.until(lambda: first.remarks)
        host = first.hosting, local_client(first.hosting, "Ben")
        with game_of(city, None, host=host, voice="silent") as second:
            second.until(lambda: not second.player.is_held)
            gap_m = abs(second.player.feet.metres_from(first.player.feet.world_cm))
            assert 0.9 < gap_m < 2.5
            assert second.remarks == ["Player: Anyone there?", "Player is here"]


class Moderator:
    def __init__(self):
        self.done = []

    def kick(self, name):
        self.done.append(("kick", name))

    def ban(self, name):
        self.done.append(("ban", name))


@pytest.mark.slow
def test_the_list_lets_only_a_moderator_kick_and_asks_before_a_ban(city):
    with game_of(city, size=(450, 360), voice="silent") as game:
        far = game.ahead(900)
        ben, ada = game.join("Ben", far), game.join("Ada", game.ahead(12))
        game.until(lambda: game.sees(ada))
        game.press("tab")
        roster = game.panel
        listed = [(row.name, row.distance) for row in roster.rows]
        assert listed == [("Player", "you"), ("Ada", "12 m"), ("Ben", "out of sight")]
        assert len(roster.buttons) == 1
        game.press("tab")
        moderator = game.get(Players).moderator = Moderator()
        game.press("tab")
        for letter in "ybny":
            game.type(letter)
        assert moderator.done == []
        game.type("b")
        game.type("y")
        game.click(0, 82)  # the third row
        game.click(0, -212)  # the middle button
        assert moderator.done == [("ban", "Ada"), ("kick", "Ben")]
        game.type("b")
        game.leave(ben)
        game.frame()
        game.type("y")
        assert len(moderator.done) == 2


def test_the_time_is_shared_and_keys_can_be_changed_in_play(city):
    with game_of(city, voice="silent") as game:
        ada, lighting = game.join("Ada", game.ahead(900)), game.viewer.scene.lighting
        ada.client.do(SetTime(23 * 60 + 30))
        game.until(lambda: "Ada made it 23:30" in game.remarks)
        assert lighting.hours == 23.5
        game.context.keys = Keys({"later": ["l"], "fly": ["j"], "up": ["u"]})
        for key in "tlfj":
            game.press(key)
        game.until(lambda: ada.client.world.minute == 30)
        assert (lighting.hours, game.player.is_flying) == (0.5, True)
        assert "U up" in game.notices.latest


@pytest.mark.slow
def test_the_help_card_shows_the_keys_as_they_are_now(city):
    with game_of(city, size=(450, 360), voice="silent") as game:
        game.player.pitch_deg = 89.0
        game.press("h")
        game.fall_silent()
        usual = game.picture()
        game.context.keys = Keys({"paint": ["page_down"]})
        rows, columns = changed(usual, game.picture()).nonzero()
    assert (np.ptp(rows) < 12, np.ptp(columns) > 30) == (True, True)


def test_a_friend_stays_put_when_the_origin_moves(city):
    with game_of(city, FAR_OUT_CM, voice="silent") as game:
        ada, eye, offsets = game.join("Ada", game.ahead(3)), game.player.eye, []
        game.until(lambda: game.sees(ada))
        drawn = game.sees(ada)
        for one in (eye, replace(eye, cell=eye.cell + CELL_CM, offset=eye.offset - CELL_CM / 100)):
            drawn.show(drawn.pose, one, 0.0)
            x, y, _ = drawn.body.path.get_pos(game.viewer.scene.root)
            offsets.append(complex(x, y) - one.offset)
    assert offsets[0] == pytest.approx(offsets[1], abs=0.001)
    assert abs(offsets[0]) == pytest.approx(3, abs=0.05)
