"""Masks of steps, against sets of steps."""

import numba
import numpy as np

from engine.traffic.period import STEPS, by_waiting


def steps_of(mask):
    return {step for step in range(STEPS) if mask >> step & 1}


def test_waiting_reaches_a_goal_only_through_free_steps_and_round_the_period():
    compiled = numba.njit(by_waiting)  # Python's integers never wrap
    draws = np.random.default_rng(0).integers(-(2**63), 2**63 - 1, (200, 8)).tolist()
    for a, b, c, d, e, f, g, h in [*draws, [1] * 4 + [-1] * 4]:
        goal, free = a & b & c & d, e | f | g | h
        expected = steps_of(goal)
        for _ in range(STEPS):
            expected |= {(step - 1) % STEPS for step in expected} & steps_of(free)
        assert steps_of(compiled(goal, free)) == expected
