"""Emotes in the running game."""

import math

import pytest

from content.finding import default_pack
from content.motion.emotes import read_emote
from engine.body import joints
from engine.body.gestures import gesture
from engine.navigation.geometry import heading_of
from game.features.emotes.feature import Emotes
from game.features.emotes.remote_emotes import NEAR_M
from game.features.emotes.wheel import INNER, RAISED, way_of
from game.features.guide.feature import Guides
from netcode.transport.mailbox import now_s
from tests.game.offscreen import changed, game_of
from tests.people import person_bvh

pytestmark = pytest.mark.slow
LEFT_KNEE = joints.on_side(joints.KNEE, joints.LEFT)


@pytest.fixture(scope="module")
def pack(tmp_path_factory):
    (pack := tmp_path_factory.mktemp("kicks")).joinpath("emotes").mkdir()
    (pack / "pack.toml").write_text('format = 1\nname = "kicks"\nversion = "1"\n')
    (pack / "emotes/kick.bvh").write_text(person_bvh(frames=900))
    return pack


@pytest.fixture(scope="module")
def game(city, pack):
    with game_of(city, size=(480, 270), folders=[default_pack().folder, pack]) as game:
        game.session.clock_s = game.client.clock_s
        yield game


@pytest.fixture
def ann(game):
    friend = game.join("Ann", game.ahead(4.0))
    game.until(lambda: game.sees(friend))
    yield friend
    game.leave(friend)


def open_wheel(game):
    game.press("q")
    game.until(lambda: game.get(Emotes).library.is_ready)


def our_acting(game, friend):
    return friend.client.players[game.client.slot].acting


def test_a_number_on_the_wheel_dances_until_the_player_walks_off(game, ann):
    before = game.picture()
    open_wheel(game)
    assert changed(before, game.picture()).mean() > 0.15
    game.press("3")
    game.until(lambda: our_acting(game, ann))
    assert (our_acting(game, ann).emote, game.panel) == ("dance", None)
    game.devices.held = {"s"}
    game.until(lambda: not our_acting(game, ann))
    game.devices.held = set()
    assert game.get(Emotes).preview.body.animator.animation is gesture("dance")  # it had not ended


def test_a_packs_emote_is_clicked_and_reaches_a_friend_who_lacks_the_pack(game, ann, pack):
    open_wheel(game)
    at = way_of(7) * (INNER + 50)
    game.click(at.real, at.imag + RAISED)
    game.until(lambda: our_acting(game, ann))
    we = ann.client.players[game.client.slot]
    game.until(lambda: ann.client.clip_of(we, now_s()).is_whole)
    assert ann.client.clip_of(we, now_s()).data == read_emote(pack / "emotes/kick.bvh")
    game.get(Emotes).stop()


def test_a_friends_clip_plays_beside_one_that_is_rubbish(game, ann, tmp_path, caplog):
    bo = game.join("Bo", game.ahead(4 + 1j))
    bo.client.act(b"EVCLIP\1" + bytes(range(256)) * 40)
    (tmp_path / "a.bvh").write_text(person_bvh(frames=600))
    ann.client.act(read_emote(tmp_path / "a.bvh"))
    game.until(lambda: game.sees(ann).body.animator.places[LEFT_KNEE, 2] > 0.62)
    game.until(lambda: "Bo's emote cannot be played: it " in caplog.text)
    assert game.sees(bo).body.animator.animation is None
    bo.client.act("wave")
    game.until(lambda: game.sees(bo).body.animator.animation is gesture("wave"))
    game.leave(bo)


def test_a_clip_is_not_fetched_from_afar_and_is_joined_where_it_has_got_to(game, ann, tmp_path):
    (tmp_path / "a.bvh").write_text(person_bvh(frames=1500))
    near, ann.pose = ann.pose, game.ahead(NEAR_M + 10)
    game.until(lambda: game.sees(ann))
    ann.client.act(read_emote(tmp_path / "a.bvh"))
    later_s = now_s() + 2.0
    game.until(lambda: now_s() > later_s)
    kept = game.hosting.call(lambda host: host.members[ann.client.slot].emote_state.clips)
    assert list(kept.result().values()) == [b""]
    ann.pose, animator = near, game.sees(ann).body.animator
    game.until(lambda: animator.animation)
    assert animator.animation_s > 1.9


@pytest.mark.parametrize("turn_deg", [0, -25, 25])
def test_the_open_panel_leaves_the_guide_in_view(game, turn_deg):
    before_deg = game.player.heading_deg
    game.player.heading_deg = heading_of(game.guide.offset_from(game.player.eye)) + turn_deg
    game.press("e")
    game.frame()
    left, right, _, _ = game.get(Guides).panel.frame
    half = game.context.screen.overlay.width / 2
    across = half * (1 - math.tan(math.radians(turn_deg)) / game.context.view().half_width)
    assert not left - 60 < across < right + 60
    game.press("escape")
    game.player.heading_deg = before_deg
