"""A walk as a few harmonics of the leg's angles, for bodies that have no skeleton of their own."""

from typing import NamedTuple

import numpy as np

from engine.body.joints import ANKLE_M, BALL_AHEAD_M, HEEL_BACK_M, SHIN_M, THIGH_M
from engine.core.shapes import Floats

HARMONICS = 4
# Degrees at each tenth of a stride, from when the heel lands: the thigh ahead of the vertical, the
# knee's bend, and the sole's slope with the toes up.
_THIGH = (22, 20, 11, 1, -9, -15, -12, 6, 20, 24)
_KNEE = (3, 10, 10, 6, 4, 10, 33, 53, 46, 18)
_SOLE = (16, 3, 0, 0, -3, -14, -45, -42, -15, 10)
_SAMPLES = 120


class WalkCycle(NamedTuple):
    # The mean, and then each harmonic's cosine and sine. The columns are the turns forwards of the
    # right hip, knee and ankle, and the rise of the body.
    terms: Floats
    stride_m: float


def _terms_of(rows: Floats) -> Floats:
    terms = np.fft.rfft(rows, axis=0)[: HARMONICS + 1] / len(rows)
    waves = [part for term in 2 * terms[1:] for part in (term.real, -term.imag)]
    return np.array([terms[0].real, *waves])


def values_at(terms: Floats, phases: Floats) -> Floats:
    """Add up the terms at shares of a stride, as passer_by.vert does."""
    turns = [2 * np.pi * number * phases for number in range(1, HARMONICS + 1)]
    waves = [wave(turn) for turn in turns for wave in (np.cos, np.sin)]
    return np.asarray(np.column_stack([np.ones(len(phases)), *waves]) @ terms)


def heel_and_ball(turns: Floats) -> Floats:
    """Return them as ahead + i up, from the ground under a body that has not risen."""
    thigh, shin, sole = np.exp(1j * np.cumsum(turns[:, :3], axis=1)).T
    ankle = 1j * (ANKLE_M + THIGH_M * (1 - thigh) + SHIN_M * (1 - shin))
    return np.array([ankle + sole * complex(y, -ANKLE_M) for y in (-HEEL_BACK_M, BALL_AHEAD_M)])


def _walk_cycle() -> WalkCycle:
    thigh, knee, sole = np.radians([_THIGH, _KNEE, _SOLE])
    terms = _terms_of(np.column_stack([thigh, -knee, sole - thigh + knee]))
    feet = heel_and_ball(values_at(terms, np.arange(_SAMPLES) / _SAMPLES))
    lowest_m = feet.imag.min(axis=0)
    rise_m = -np.minimum(lowest_m, np.roll(lowest_m, _SAMPLES // 2))
    # The body goes as far as its planted foot goes back, while that is on the ground.
    first, last = _SAMPLES // 20, _SAMPLES // 2
    stride_m = (feet[1, first] - feet[1, last]).real * _SAMPLES / (last - first)
    return WalkCycle(np.column_stack([terms, _terms_of(rise_m)]), float(stride_m))


WALK = _walk_cycle()
