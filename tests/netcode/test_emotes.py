"""Clips between players. The network never looks inside one, so these are noise."""

import random

import pytest

from engine.core.performing import LARGEST_EMOTE_BYTES
from netcode.protocol.emotes import PART_BYTES, ClipId, ClipPart, PlayEmote, WantClip
from netcode.protocol.messages import Declined
from tests.netcode.simulation import Game, Weather

CLIP, OTHER = (random.Random(seed).randbytes(20_000) for seed in range(2))


def seen(viewer, actor):
    return viewer.client.players[actor.client.slot]


def fetch(game, viewer, actor):
    def arrived():
        player = seen(viewer, actor)
        return player.acting and viewer.client.clip_of(player, game.now_s)

    game.run(0.5)
    game.until(lambda: (clip := arrived()) and clip.is_whole)
    return arrived().data


def parts_sent_by(player):
    parts, send = [], player.send
    player.send = lambda one: (isinstance(one, ClipPart) and parts.append(one), send(one))
    return parts


def test_a_gesture_is_seen_with_its_start_even_by_a_latecomer_until_it_is_stopped():
    ann = (game := Game()).join("Ann")
    ann.client.act("dance")
    game.run(3.0)
    bo = game.join("Bo")
    acting = seen(bo, ann).acting
    assert acting.emote == "dance"
    assert 3.0 < bo.client.clock_s(game.now_s) - acting.since_ms / 1000 < 4.0
    ann.client.act(None)
    game.run(0.3)
    assert seen(bo, ann).acting is None


@pytest.mark.parametrize("weather", [Weather(), Weather(0.05, 0.03, 0.1, 0.05)])
def test_a_clip_goes_up_once_and_only_when_somebody_wants_it(weather):
    game = Game(weather=weather)
    ann, bo, cy = map(game.join, ("Ann", "Bo", "Cy"))
    parts = parts_sent_by(ann)
    ann.client.act(CLIP)
    game.run(2.0)
    assert not parts
    assert fetch(game, bo, ann) == fetch(game, cy, ann) == fetch(game, game.join("Di"), ann) == CLIP
    assert b"".join(one.data for one in parts) == CLIP


def test_a_clip_that_has_been_seen_is_not_fetched_again_whoever_plays_it():
    game = Game()
    ann, bo, cy = map(game.join, ("Ann", "Bo", "Cy"))
    ann.client.act(CLIP)
    fetch(game, bo, ann)
    cy.client.act(CLIP)
    game.run(0.3)
    assert bo.client.clip_of(seen(bo, cy), game.now_s) == (CLIP, True, False)


def test_a_clip_that_was_broken_off_is_resumed():
    game = Game(weather=Weather(0.05))
    ann, bo = map(game.join, ("Ann", "Bo"))
    large = random.Random(3).randbytes(LARGEST_EMOTE_BYTES)
    ann.client.act(large)
    game.run(0.5)
    game.until(lambda: bo.client.clip_of(seen(bo, ann), game.now_s).data)
    assert not bo.client.clip_of(seen(bo, ann), game.now_s).is_whole
    for clip in (OTHER, large):
        ann.client.act(clip)
        assert fetch(game, bo, ann) == clip
    assert ann.client.status == "online"


def test_a_false_clip_is_dropped_and_does_not_spoil_the_true_one_of_that_digest():
    game = Game()
    ann, bo, liar = map(game.join, ("Ann", "Bo", "Liar"))
    liar.send(PlayEmote(clip := ClipId.of(CLIP)))
    game.run(0.3)
    bo.client.clip_of(seen(bo, liar), game.now_s)
    for offset in range(0, len(OTHER), PART_BYTES):
        liar.send(ClipPart(ann.client.slot, clip, offset, OTHER[offset : offset + PART_BYTES]))
        game.run(0.1)
    assert seen(bo, liar).acting is None
    assert "damaged" in liar.heard(Declined)[0].reason
    ann.client.act(CLIP)
    assert fetch(game, bo, ann) == CLIP


def test_a_clip_past_the_limit_is_refused_at_home_and_puts_out_only_one_who_sends_it():
    game = Game()
    ann, bo, greedy = map(game.join, ("Ann", "Bo", "Greedy"))
    with pytest.raises(ValueError, match="the limit is 131072"):
        ann.client.act(bytes(LARGEST_EMOTE_BYTES + 1))
    greedy.send(PlayEmote(ClipId(bytes(32), 1 << 30)))
    game.run(1.0)
    assert greedy.client.status == "ended"
    ann.client.act(CLIP)
    assert fetch(game, bo, ann) == CLIP


def test_endless_clips_and_idle_requests_take_bounded_room_at_the_host():
    game = Game()
    ann, bo = map(game.join, ("Ann", "Bo"))
    for number in range(80):
        clip = ClipId(bytes([number]) * 32, 5000 + 1000 * number)
        ann.send(PlayEmote(clip))
        ann.send(ClipPart(0, clip, 0, bytes(PART_BYTES)))
        bo.send(WantClip(number, clip, 70_000))
        game.run(0.1)
    hers, his = (game.host.members[one.client.slot].emote_state for one in (ann, bo))
    assert 0 < sum(one.size for one in hers.clips) <= 2 * LARGEST_EMOTE_BYTES
    assert len(his.wanted) <= 2
