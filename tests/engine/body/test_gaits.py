"""Gaits, judged by the skinned shoes as they would be drawn."""

import numpy as np
import pytest

from engine.body import joints
from engine.body.animator import Animator
from engine.body.clothed_mesh import build_body
from engine.body.posing import FLYING, JUMPING, ON_FOOT
from engine.body.skinning import MIDDLING, posed

MESH = build_body("jacket", MIDDLING)
_X, _, _Z = MESH.model.shape[:, :3].T
SOLES = [(_Z < 0.005) & (side * _X > 0) for side in (1, -1)]
TOUCHING_M = 0.012


def journey(velocity_at, seconds=4.0, fps=60, grade=0.0, heading_deg=0.0, scale=1.0):
    """Each frame's soles in the world, with heights above the ground; and its joints."""
    animator, at, soles, places = Animator(scale=scale), 0j, [], []
    for frame in range(round(seconds * fps)):
        at += velocity_at(frame / fps) / fps
        animator.advance(1 / fps, 100 * at, grade * at.imag, heading_deg)
        points = scale * posed(MESH, animator.skin)[0]
        points[:, 2] -= grade * points[:, 1]
        soles.append([points[sole] + (at.real, at.imag, 0.0) for sole in SOLES])
        places.append(animator.places.copy())
    return np.array(soles), np.array(places)


def slides_m_s(soles, fps=60):
    """Of the stillest point of each sole that is on the ground in two frames running."""
    is_down = np.maximum(soles[1:, ..., 2], soles[:-1, ..., 2]) < TOUCHING_M
    speeds = fps * np.linalg.norm(np.diff(soles[..., :2], axis=0), axis=-1)
    stillest = np.where(is_down, speeds, np.inf).min(axis=2)
    return stillest[np.isfinite(stillest)]


@pytest.mark.parametrize("grade", [0.0, 0.2, -0.2])
@pytest.mark.parametrize("speed", [0.6, 1.4, 3.2, 8.0])
def test_a_foot_on_the_ground_stays_put_at_any_speed_on_any_slope(speed, grade):
    soles = journey(lambda _: 1j * speed, grade=grade)[0][90:]
    slides = slides_m_s(soles)
    assert len(slides) > 25
    assert np.percentile(slides, 75) < 0.03 * speed
    assert soles[..., 2].min() > -0.02


@pytest.mark.parametrize(
    ("fps", "heading_deg", "scale"),
    [(24, 0, 1), (144, 0, 1), (60, 90, 1), (60, 180, 1), (60, 0, 0.9)],
)
def test_nor_does_it_slide_at_other_frame_rates_sideways_backwards_or_on_a_smaller_body(
    fps, heading_deg, scale
):
    soles = journey(lambda _: 1.4j, 3.0, fps, heading_deg=heading_deg, scale=scale)[0][fps:]
    assert np.percentile(slides_m_s(soles, fps), 75) < 0.04


def test_a_walker_always_has_a_foot_down_and_a_runner_flies():
    lowest = [journey(lambda _, v=v: v)[0][90:, ..., 2].min(axis=(1, 2)) for v in (1.4j, 8j)]
    assert lowest[0].max() < TOUCHING_M
    assert 0.3 < (lowest[1] > TOUCHING_M).mean() < 0.7


def test_an_arm_swings_against_the_leg_on_its_side():
    places = journey(lambda _: 1.4j)[1][90:]
    assert np.corrcoef(places[:, joints.WRIST, 1], places[:, joints.ANKLE, 1])[0, 1] < -0.8


def test_sudden_changes_of_speed_are_blended_and_it_ends_standing_still():
    speeds = [0, 3.2j, 8j, 0, -3.2j, 3.2, 0, 0, 0]
    soles, places = journey(lambda time_s: speeds[int(time_s)], len(speeds))
    upper = places[:, [joints.ROOT, joints.SKULL, joints.WRIST]]
    assert np.linalg.norm(np.diff(upper, axis=0), axis=2).max() < 0.12
    assert np.ptp(soles[-60:], axis=0).max() < 0.002
    assert np.abs(soles[-1, ..., 2]).max() < 0.005
    assert np.ptp(places[-60:, joints.SKULL], axis=0).max() > 0.001  # it breathes


@pytest.mark.parametrize("how", [ON_FOOT, JUMPING, FLYING])
def test_bones_keep_their_length_through_leaps_of_place_and_time(how):
    animator, chance, at_cm = Animator(), np.random.default_rng(0), 0j
    for _ in range(400):
        at_cm += complex(*chance.normal(size=2)) * 10.0 ** chance.integers(-1, 7)
        elapsed_s = chance.choice([0.0, 1e-5, 0.016, 0.3, 50.0])
        animator.advance(elapsed_s, at_cm, chance.normal(), *chance.uniform(-90, 90, 2), how)
        bones = animator.places[1:] - animator.places[joints.PARENTS[1:]]
        lengths = (np.linalg.norm(one, axis=1) for one in (bones, joints.OFFSETS_M[1:]))
        np.testing.assert_allclose(*lengths, atol=1e-4)
        assert np.abs(animator.places).max() < 2.2
