"""The passers-by's walk is a walk."""

import numpy as np

from engine.body.walk_cycle import WALK, heel_and_ball, values_at

PHASES = np.arange(200) / 200
TURNS = values_at(WALK.terms, PHASES)
FEET = heel_and_ball(TURNS) + 1j * TURNS[:, 3]


def test_one_foot_is_always_down_and_the_other_stays_low():
    clearance_m = FEET.imag.min(axis=0)
    assert abs(np.minimum(clearance_m, np.roll(clearance_m, 100))).max() < 0.012
    assert clearance_m.max() < 0.08


def test_the_leg_that_bears_the_weight_is_nearly_straight():
    assert np.degrees(abs(TURNS[PHASES < 0.45, 1])).max() < 13


def test_a_planted_foot_hardly_slides():
    ball_m = FEET[1].real + WALK.stride_m * PHASES
    assert np.ptp(ball_m[(PHASES > 0.05) & (PHASES < 0.5)]) < 0.04
