import numpy as np
import pytest

from engine.core.performing import EXPRESSIONS, GESTURES, VISEMES, Act
from engine.face.acting import Actor, Delivery


def looks(seconds, towards=0j, fps=30, **delivery):
    actor = Actor(1)
    return [
        actor.advance(1 / fps, towards, Delivery(time_s=frame / fps, **delivery))
        for frame in range(int(seconds * fps))
    ]


def mouth(name):
    return np.eye(len(VISEMES), dtype=np.float32)[VISEMES.index(name)]


@pytest.mark.parametrize("fps", [15, 144])
@pytest.mark.parametrize("towards", [0j, 40 + 10j, -60 - 15j])
def test_the_gaze_follows_the_listener(towards, fps):
    gazes = [look.head_deg + look.eyes_deg for look in looks(8, towards, fps)[fps:]]
    assert np.mean(gazes) == pytest.approx(towards, abs=2.5)


def test_a_head_does_not_turn_round_to_someone_behind_it():
    assert abs(looks(2, 170 + 0j)[-1].head_deg) < 5


def test_eyes_blink_briefly_every_few_seconds():
    shut = np.array([look.weights.get("blink", 0) > 0.8 for look in looks(60)])
    assert 10 < (shut[1:] & ~shut[:-1]).sum() < 30
    assert shut.mean() < 0.05


def test_an_open_vowel_lifts_the_brows_and_dips_the_head():
    quiet, loud = looks(1)[-1], looks(1, visemes=mouth("aa"))[-1]
    assert loud.weights["brows_up"] > 0.5 > quiet.weights.get("brows_up", 0)
    assert loud.head_deg.imag < quiet.head_deg.imag - 3


@pytest.mark.parametrize("affect", EXPRESSIONS)
def test_an_affect_shows_but_leaves_the_lips_to_speech(affect):
    assert looks(1, affect=affect)[-1].weights[affect] > 0.8
    speaking = looks(1, affect=affect, visemes=mouth("PP"))[-1].weights
    assert (affect in speaking, speaking[f"{affect}_speaking"] > 0.8) == (False, True)


@pytest.mark.parametrize("gesture", GESTURES)
def test_every_gesture_does_something_and_only_in_its_time(gesture):
    plain, acted = looks(0.9), looks(0.9, acts=[Act(gesture, 0.3, 0.5)])
    assert plain[:9] == acted[:9]
    assert plain[12:] != acted[12:]
