"""What a crowd of players adds to the frame thread, in the real game."""

import argparse
import cmath
import hashlib
import time

import numpy as np

from engine.body.gestures import EMOTES
from engine.face.traits import random_face
from engine.navigation.geometry import ahead_of, heading_of
from game.app.session import Session
from game.core.output import save_picture
from game.features.multiplayer.feature import Players
from netcode.client.client import Client
from netcode.protocol.limits import SIGHT_M
from netcode.protocol.poses import Pose
from netcode.transport.mailbox import now_s
from tools.benchmarks.harness import Rig, open_rig
from tools.benchmarks.report import Figures

AVATARS = 32
_SPEEDS_M_S = (1.4, 3.2, 0.0, 0.0)  # those who stand play gestures and clips
_CIRCLE_M, _ACT_EVERY_S = 1.5, 2.5
_ROUNDS, _SETTLING_S = 7, 4.0


class _OtherPlayer:
    """A real client, from 6 to 22 m ahead of the eye."""

    def __init__(self, rig: Rig, number: int, clip: bytes) -> None:
        key, session = hashlib.sha256(bytes([number])).digest(), rig.session
        self.client = Client(rig.hosting.local_link(key, f"Player {number}"), key, now_s())
        player = rig.context.player
        feet, ahead = player.state.position, ahead_of(player.heading_deg)
        middle = feet.moved(ahead * complex(6 + number / 2, number * 3 % 5 - 2))
        self._middle, self._face = Pose(middle.world_cm, feet.height_m), random_face(number).data
        self._speed_m_s = _SPEEDS_M_S[number % len(_SPEEDS_M_S)]
        self._emote = EMOTES[number % len(EMOTES)] if number % 2 else clip
        self._act_s = now_s() + _ACT_EVERY_S * number / AVATARS
        self._away_cm = 200 * SIGHT_M * ahead
        assert session.context.client.offer
        self.client.enter(session.context.client.offer.world.probe, self._middle)

    def advance(self, *, is_near: bool) -> None:
        client, time_s = self.client, now_s()
        client.advance(time_s)
        way = cmath.rect(1.0, self._speed_m_s * time_s / _CIRCLE_M + self._middle.at_cm.real)
        at_cm = self._middle.at_cm + 100 * _CIRCLE_M * way + (0 if is_near else self._away_cm)
        client.move(Pose(at_cm, self._middle.height_m, heading_of(1j * way)), None, time_s)
        client.wear(self._face, time_s)
        if not self._speed_m_s and time_s > self._act_s:
            self._act_s += _ACT_EVERY_S
            client.act(self._emote)


def _frames(
    session: Session, others: list[_OtherPlayer], duration_s: float, *, is_near: bool
) -> list[tuple[float, float]]:
    """Time each frame's Python and its drawing. The other players' own work is not timed."""
    times_s, last_s = [], now_s()
    end_s = last_s + duration_s
    while last_s < end_s:
        for other in others:
            other.advance(is_near=is_near)
        time.sleep(0.004)  # the host's thread would be on another machine
        start_s = now_s()
        draw_s = session.frame(start_s - last_s)
        times_s.append((now_s() - start_s - draw_s, draw_s))
        last_s = start_s
    return times_s


def measure_avatars(options: argparse.Namespace, clip: bytes, timed_s: float) -> Figures:
    """The other players are by turns in view, and too far off for the host to report them."""
    medians_s = []
    with open_rig(options, options.quality) as rig:
        session = rig.session
        others = [_OtherPlayer(rig, number, clip) for number in range(AVATARS)]
        _frames(session, others, 15.0 * min(options.scale, 1.0), is_near=False)  # the greeting
        for is_near in [False, True] * max(round(_ROUNDS * options.scale), 1):
            _frames(session, others, _SETTLING_S, is_near=is_near)
            medians_s.append(np.median(_frames(session, others, timed_s, is_near=is_near), axis=0))
        bodies = [one.body for one in session.context.get(Players).avatars.friends.values()]
        if options.plot:
            path = options.plot.with_name(f"{options.plot.name.removesuffix('.png')}.avatars.png")
            save_picture(session.context.viewer.display.picture(), path)
    alone_s, crowded_s = np.array(medians_s[::2]), np.array(medians_s[1::2])
    alone_ms, added_ms = (1000 * np.median([alone_s, crowded_s - alone_s], axis=1)).tolist()
    return {
        "in_view": len(bodies),
        "playing_emotes": sum(one.animator.animation is not None for one in bodies),
        "own_faces": sum(one.worn_face is not None for one in bodies),
        "python_ms_alone": round(alone_ms[0], 2),
        "python_ms_added": round(added_ms[0], 2),
        "draw_ms_alone": round(alone_ms[1], 1),
        "draw_ms_added": round(added_ms[1], 1),
    }
