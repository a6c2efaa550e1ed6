from dataclasses import replace
from typing import get_args

import numpy as np
import pytest

from engine.body import joints
from engine.body.animator import Animator
from engine.body.clothed_mesh import build_body
from engine.body.gestures import EMOTES, OF_SPEECH, gesture
from engine.body.miming import Bearing, Mime, bearing_of
from engine.body.skinning import FAR, MIDDLING, NEAR, posed
from engine.body.wardrobe import Cut
from engine.core.performing import BODY_GESTURES, Act
from engine.face.acting import AT_REST

FRAME_S = 1 / 60


def frames(animator, seconds, speed=0.0):
    places = []
    for frame in range(round(seconds / FRAME_S)):
        animator.advance(FRAME_S, 100j * speed * FRAME_S * frame, 0.0, 0.0)
        places.append(animator.places.copy())
    return np.array(places)


def test_a_script_may_ask_for_every_emote_that_needs_no_aim():
    assert {*BODY_GESTURES, "point"} == set(EMOTES)


@pytest.mark.parametrize("name", [*EMOTES, *OF_SPEECH])
def test_a_gesture_grows_out_of_standing_and_goes_back_to_it(name):
    acting, idle = Animator(), Animator()
    acting.play(gesture(name))
    places, rest = (frames(one, gesture(name).duration_s + 1.0) for one in (acting, idle))
    apart = np.linalg.norm(places - rest, axis=2).max(axis=1)
    assert (apart[0] < 0.05, apart.max() > 0.25, apart[-1] < 0.01) == (True, True, True)
    assert np.linalg.norm(np.diff(places, axis=0), axis=2).max() < 0.16
    assert acting.animation is None


def test_one_gesture_blends_into_another():
    animator = Animator()
    animator.play(gesture("wave"))
    before = frames(animator, 1.0)
    animator.play(gesture("bow"))
    places = np.concatenate([before[-1:], frames(animator, 1.0)])
    assert np.linalg.norm(np.diff(places, axis=0), axis=2).max() < 0.16


def test_a_wave_leaves_the_legs_walking():
    waving, walking = Animator(), Animator()
    waving.play(gesture("wave"))
    first, second = (frames(one, 1.5, speed=1.4) for one in (waving, walking))
    np.testing.assert_allclose(first[:, joints.ANKLE], second[:, joints.ANKLE], atol=1e-6)
    assert first[-1, joints.WRIST, 2] > first[-1, joints.SHOULDER, 2]


@pytest.mark.parametrize(
    ("target_m", "side"),
    [((0, 50, 10), joints.RIGHT), ((80, 30, 40), joints.RIGHT), ((-60, 40, 15), joints.LEFT)],
)
def test_the_arm_on_that_side_points_at_the_place(target_m, side):
    mime = Mime(animator := Animator())
    frames(animator, 0.1)
    mime.point(bearing_of((100 * complex(*target_m[:2]) + 700, target_m[2]), 700 + 0j))
    places = frames(animator, 1.5)[-1]
    arm = places[joints.on_side(joints.WRIST, side)] - places[joints.on_side(joints.ELBOW, side)]
    cosine = arm @ target_m / np.linalg.norm(arm) / np.linalg.norm(target_m)
    assert np.degrees(np.arccos(min(cosine, 1.0))) < 3.0
    assert mime.pointing
    frames(animator, 2.0)
    assert mime.pointing is None


def test_hands_talk_only_with_the_mouth_and_give_way_to_the_lines_own_gesture():
    mime = Mime(animator := Animator())
    mime.advance(1.0, AT_REST, 0j)
    assert animator.animation is None
    acts = (Act("point", 1.0, 1.0, target=(5000 + 0j, 0.0)),)
    speaking = replace(AT_REST, visemes=np.roll(AT_REST.visemes, 1), acts=acts)
    mime.advance(FRAME_S, replace(speaking, time_s=0.5), 0j)
    assert animator.animation in map(gesture, OF_SPEECH)
    mime.advance(FRAME_S, replace(speaking, time_s=1.1), 0j)
    assert mime.pointing == Bearing(90.0, 6.0)


@pytest.mark.parametrize("detail", [FAR, MIDDLING, NEAR])
@pytest.mark.parametrize("cut", get_args(Cut))
def test_every_body_is_a_persons_size_and_no_pose_tears_it(cut, detail):
    mesh, animator = build_body(cut, detail, "short"), Animator()
    rest, corners = mesh.model.shape[:, :3], mesh.model.triangles
    assert rest[:, 2].max() == pytest.approx(joints.HEIGHT_M, abs=0.08)
    assert np.abs(mesh.bones[:, 4:].sum(axis=1, dtype=int) - 255).max() <= 1
    animator.play(gesture("cheer"))
    for _ in range(5):
        frames(animator, 0.2)
        edges = (
            np.linalg.norm(one[corners] - one[np.roll(corners, 1, axis=1)], axis=2)
            for one in (posed(mesh, animator.skin)[0], rest)
        )
        assert np.abs(np.subtract(*edges)).max() < 0.15
