"""The city's quiet sound. It is made here, as four loops whose levels follow the place."""

import math
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.render.audio import Loops

RATE, LENGTH_S = 16_000, 20  # a loop lasts as long as a gust and the lull after it
_CHIRPS = 9
_STREET_M, _BIRDS_M = 40.0, 30.0  # the heights at which they have faded by half
_BUSY_CARS = 12
_THROUGH_WALLS, _RUMBLE = 0.08, 0.3  # shares of the level outside

Samples = NDArray[np.float64]


class Levels(NamedTuple):
    wind: float
    traffic: float
    birds: float
    rumble: float = 0.0  # what walls let through


def levels_at(altitude_m: float, cars: int, trees: int, night: float) -> Levels:
    """Return the loops' levels, given how many cars and trees are near."""
    up_m = max(altitude_m, 0.0)
    return Levels(
        wind=0.05 + 0.15 * up_m / (up_m + 100.0),
        traffic=0.2 * min(math.sqrt(cars / _BUSY_CARS), 1.0) / (1.0 + up_m / _STREET_M),
        birds=0.1 * min(trees / 25, 1.0) * (1.0 - night) / (1.0 + (up_m / _BIRDS_M) ** 2),
    )


def muffled(outside: Levels, shelter: float) -> Levels:
    """Return what is heard behind walls. `shelter` runs from 0 in the open to 1 in a shut room."""
    share = 1.0 - shelter * (1.0 - _THROUGH_WALLS)
    wind, traffic, birds, _ = outside
    return Levels(
        wind * share, traffic * share, birds * share, _RUMBLE * shelter * (wind + traffic)
    )


def _noise(random: np.random.Generator, middle_hz: float, octaves: float) -> Samples:
    """Make noise from its spectrum, so that its end meets its start."""
    hertz = np.fft.rfftfreq(RATE * LENGTH_S, 1 / RATE) + 1e-3
    spectrum = np.exp(
        2j * np.pi * random.random(len(hertz)) - (np.log2(hertz / middle_hz) / octaves) ** 2
    )
    return np.fft.irfft(spectrum / np.sqrt(hertz))


def _birds(random: np.random.Generator) -> Samples:
    samples, time_s = np.zeros(RATE * LENGTH_S), np.arange(int(0.09 * RATE)) / RATE
    for start_s in (np.arange(_CHIRPS) + random.uniform(0, 0.6, _CHIRPS)) * LENGTH_S / _CHIRPS:
        pitch_hz, slide_hz_s, level = random.uniform((2400, -9000, 0.3), (4200, 9000, 1.0))
        note = np.sin(2 * np.pi * time_s * (pitch_hz + slide_hz_s * time_s)) * np.hanning(
            len(time_s)
        )
        for repeat in range(random.integers(2, 6)):
            first = int((start_s + 0.14 * repeat) * RATE)
            samples[first : first + len(note)] += level * note
    return samples


def make_loops() -> list[NDArray[np.int16]]:
    """Return the loops in the order of `Levels`."""
    random = np.random.default_rng(0)
    turn = np.linspace(0, 2 * np.pi, RATE * LENGTH_S, endpoint=False)
    wind = _noise(random, 420, 1.6) * (1.0 + 0.6 * np.sin(turn))
    traffic = _noise(random, 110, 1.2) + 0.6 * _noise(random, 700, 1.3) * np.sin(1.5 * turn) ** 4
    birds, rumble = _birds(random), _noise(random, 90, 0.9) * (1.0 + 0.4 * np.sin(3 * turn))
    return [
        (one / np.abs(one).max() * 30_000).astype(np.int16)
        for one in (wind, traffic, birds, rumble)
    ]


class Ambience:
    def __init__(self, worker: Executor) -> None:
        self._loops = Loops()
        self._making = worker.submit(make_loops) if self._loops.can_play else None

    def set(self, levels: Levels) -> None:
        """Call this a few times a second."""
        if self._making and self._making.done():
            self._loops.start(self._making.result(), RATE)
            self._making = None
        self._loops.ease_towards(levels)

    def close(self) -> None:
        self._loops.close()
