"""A game's short sounds, which are synthesised."""

import math

import numpy as np
from numpy.typing import NDArray

RATE = 22_050
_LEVEL, _ATTACK_S = 9000, 0.004
# Each note's start in seconds, its pitch in hertz, and the seconds for which it rings.
CHIMES = {
    "good": ((0.0, 659.3, 0.3), (0.08, 830.6, 0.3), (0.16, 987.8, 0.55)),
    "bad": ((0.0, 311.1, 0.3), (0.14, 220.0, 0.55)),
    "tick": ((0.0, 1174.7, 0.09),),
    "count": ((0.0, 523.3, 0.35),),
    "go": ((0.0, 1046.5, 0.8), (0.0, 784.0, 0.8)),
}


def chime(name: str) -> NDArray[np.int16]:
    notes = CHIMES[name]
    times_s = np.arange(round(RATE * max(start + rings for start, _, rings in notes))) / RATE
    total = np.zeros(len(times_s))
    for start_s, pitch_hz, rings_s in notes:
        age_s = np.clip(times_s - start_s, 0.0, rings_s)
        level = np.minimum(age_s / _ATTACK_S, 1.0) * (1.0 - age_s / rings_s) ** 3
        phase = math.tau * pitch_hz * age_s
        total += level * (
            np.sin(phase) + 0.4 * level * np.sin(2 * phase) + 0.12 * np.sin(3 * phase)
        )
    return np.asarray(total * _LEVEL / np.abs(total).max(), np.int16)
