"""Controls from features, on a made-up player whose face moves in a way of its own."""

import json

import numpy as np
import pytest

from engine.face.cloning import Controls
from engine.tracking.calibration import KEY_EXPRESSIONS, Calibration
from engine.tracking.expressions import ExpressionReader
from engine.tracking.features import Features
from engine.tracking.linear_map import SCATTER, amounts_of, usual_moves
from engine.tracking.models import TrackingError
from tests.support import ROOT

NEUTRAL = np.array([0.55, -0.24, 0, 0.02, 0.17, 0.18, 0.72, 0.2, 0.25, 0.3, 0.1, 0, 0, 5, 0])
MOVES = usual_moves(NEUTRAL)
MOVES[:8] = 0.65 * MOVES[:8] + np.random.default_rng(1).normal(0, 0.4, (8, 15)) * SCATTER
KEYS = [key for _, key in KEY_EXPRESSIONS]


def face(controls=KEYS[0]):
    return Features(*NEUTRAL + amounts_of(np.array(controls)) @ MOVES)


def error(calibration):
    reader = ExpressionReader(calibration)
    return np.abs([np.subtract(reader.of_picture(face(one)), one)[:6] for one in KEYS]).mean()


def fitted(done):
    return Calibration.fitted([(key, face(one)) for key, one in zip(KEYS, done, strict=True)])


def test_imitating_the_keys_lessens_the_error():
    assert error(fitted(KEYS)) < 0.8 * error(None)


def test_no_wrong_imitation_makes_it_worse_than_none():
    wrong = [
        [*KEYS[:at], other, *KEYS[at + 1 :]] for at in range(len(KEYS)) for other in KEYS[:9:2]
    ]
    assert max(error(fitted(done)) for done in wrong) < error(None)


@pytest.mark.parametrize("done", [KEYS[:1] * len(KEYS), KEYS[-1:] + KEYS[:-1], KEYS[::-1]])
def test_a_player_who_follows_nothing_keeps_the_usual_map(done):
    assert error(fitted(done)) == pytest.approx(error(None), rel=0.05)


def test_turning_further_than_is_shown_does_not_weaken_turns():
    reader = ExpressionReader(fitted([one._replace(turn_deg=2 * one.turn_deg) for one in KEYS]))
    reader.of_picture(face())
    assert reader.of_picture(face(Controls(turn_deg=20))).turn_deg == pytest.approx(20, abs=4)


def test_samples_with_no_face_are_left_out():
    empty = [(KEYS[1], ()), (KEYS[2], [np.nan] * len(NEUTRAL))]
    assert Calibration.fitted([(key, face(key)) for key in KEYS] + empty) == fitted(KEYS)
    with pytest.raises(TrackingError, match="needs samples"):
        Calibration.fitted(empty)


def test_a_calibration_is_read_back_and_a_damaged_one_is_refused():
    for calibration in (fitted(KEYS[:1] * len(KEYS)), fitted(KEYS)):
        assert Calibration.from_json(calibration.to_json()) == calibration
    data = json.loads(calibration.to_json())
    changes = {"version": 2}, {"matrix": [[1]]}, {"neutral": [None] * 15}, {"neutral": "a"}
    for text in ("", "[]", "{}", b"\xff", *(json.dumps(data | one) for one in changes)):
        with pytest.raises(TrackingError):
            Calibration.from_json(text)


def test_a_face_at_rest_is_steady_and_a_blink_of_two_frames_shuts_the_eyes():
    reader, random = ExpressionReader(), np.random.default_rng(0)
    noisy = NEUTRAL + random.normal(0, 0.2, (60, len(NEUTRAL))) * SCATTER
    rest = [reader.of_frame(Features(*one), 1 / 30) for one in noisy][15:]
    assert np.abs(rest)[:, :6].max() < 0.03
    shut = face()._replace(eye_opening=0.045)
    blinks = [reader.of_frame(one, 1 / 30).blink for one in (shut, shut, face(), face())]
    assert (blinks[1], blinks[3]) == (1, 0)


def test_a_kept_calibration_still_fits_its_player():
    kept = Calibration.from_json((ROOT / "tests" / "kept" / "calibration-1.json").read_bytes())
    assert error(kept) < 0.8 * error(None)
