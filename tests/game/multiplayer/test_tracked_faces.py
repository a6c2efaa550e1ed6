"""A tracked face on a player's body."""

import numpy as np
import pytest
from panda3d.core import NodePath

from content.heads.reading import HeadFile
from engine.body.gestures import gesture
from engine.body.plain_head import SHUT_MOUTH
from engine.body.wardrobe import Wardrobe
from engine.core.performing import VISEMES
from engine.face.acting import Actor, Delivery
from engine.face.cloning import LEAST, MOST, MUSCLES, Controls, weights_of
from engine.face.making import build_head
from engine.face.traits import Face
from engine.render.walkers import WalkerNode
from engine.rigging.rig import rigged
from engine.sim.position import Position
from game.features.multiplayer import avatars
from netcode.protocol.messages import Presence
from netcode.protocol.poses import Pose
from tests.engine.rigging.test_rig import scan_of
from tests.heads import Avatar, mask, pulled

GRIN = Controls(smile=1.0, jaw=0.6, blink=1.0, turn_deg=20.0)


def animate(body, duration_s):
    for _ in range(round(duration_s / 0.05)):
        body.animate(0.05, 0j, 0.0, 0.0)


def test_controls_survive_packing_and_any_bytes_are_within_the_limits():
    assert Controls.unpacked(GRIN.packed()) == pytest.approx(GRIN, rel=0.012)
    assert Controls.unpacked(Controls().packed()) == Controls.unpacked(b"") == Controls()
    assert (Controls.unpacked(bytes(9)), Controls.unpacked(b"\xff" * 20)) == (LEAST, MOST)


def test_speech_keeps_the_lips_and_the_tracked_face_keeps_the_rest():
    actor, lips = Actor(0), np.eye(len(VISEMES), dtype=np.float32)[VISEMES.index("PP")]
    weights = actor.advance(5.0, 0j, Delivery(lips, controls=GRIN)).weights
    assert weights == {"viseme_PP": 1.0, "smile_speaking": 1.0, "blink": 1.0}


def test_a_plain_head_gets_the_mouth_and_the_blink_and_eases_to_rest():
    body = WalkerNode(bytes(32), Face())
    body.controls, expression = GRIN, body._body.expression
    animate(body, 0.5)
    assert expression[:3] == pytest.approx([1.45, 0.6, 1.0], abs=0.01)
    body.controls = None
    animate(body, 0.1)
    assert 0.1 < expression[1] < 0.5
    animate(body, 1.0)
    assert complex(*expression[:2]) == SHUT_MOUTH


def test_a_seated_player_who_waves_keeps_their_tracked_face():
    seated = Pose(0j, 0.0, is_riding=True)
    avatar = avatars.Avatar(Presence(1, bytes(32), "Ann", None), seated, NodePath(""), Wardrobe())
    avatar.body.controls = GRIN
    avatar.body.animator.play(gesture("wave"))
    for _ in range(8):
        avatar.show(seated, Position.at(300j, 1.6), 0.05)
    assert avatar.body.animator.animation is gesture("wave")
    assert avatar.body._body.expression[1:3] == pytest.approx([0.6, 1.0], abs=0.01)


def own_head(_):
    return build_head(Face())


def rigged_head(folder):
    (path := folder / "rigged.glb").write_bytes(rigged(scan_of(*mask())).as_glb())
    return HeadFile.at(path).head()


def arkit_head(folder):
    poses = {
        "jawOpen": {"jaw": 1.5},
        "mouthPucker": {"pucker": 1.2},
        "mouthStretchLeft": {"stretch": 1.0},
        "mouthSmileLeft": {"smile": 1.0},
        "browInnerUp": {"inner_brows": 1.0},
        "eyeBlinkLeft": {"inner_brows": -1.0},
    }
    avatar = Avatar({name: pulled(**pose) for name, pose in poses.items()})
    return HeadFile.at(avatar.save(folder)).head()


@pytest.mark.parametrize("make", [own_head, rigged_head, arkit_head])
def test_every_control_moves_a_full_head_which_then_eases_to_rest(make, tmp_path):
    head, body = make(tmp_path), WalkerNode(bytes(32), Face())
    for name in MUSCLES:
        shifts = head.blended(weights_of(Controls(**{name: 1.0}))) - head.face.shape
        assert np.abs(shifts[:, :3]).max() > 0.001, name
    body.wear((Face(), head))
    body.controls, node = GRIN, body._head[0]
    animate(body, 1.0)
    assert (node._weights["viseme_aa"], node.path.get_h()) == pytest.approx((0.6, 20), rel=0.02)
    body.controls = None
    animate(body, 0.1)
    assert 0.1 < node._weights["viseme_aa"] < 0.5
    animate(body, 1.0)
    assert node._weights.get("viseme_aa", 0.0) < 0.01
    assert abs(node.path.get_h()) < 2
