"""The sound of the vehicle that the player is in: its engine, its tyres and its knocks."""

from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.render.audio import Loops

_RATE = 16_000  # each loop lasts a second, so that whole hertz meet at its ends
_FIRING_HZ = 48
_GEAR_TOPS = (0.22, 0.42, 0.68, 1.2)  # shares of the top speed
_IDLE, _REDLINE = 0.75, 2.7


class Running(NamedTuple):
    speed_share: float
    pedal: float = 0.0
    sliding_m_s: float = 0.0
    knock_m_s: float = 0.0
    has_engine: bool = True


def pitch_of(running: Running) -> float:
    """Return the engine's speed against its loop's. It climbs through each gear, and drops."""
    share = min(abs(running.speed_share), _GEAR_TOPS[-1])
    gear_top = next(top for top in _GEAR_TOPS if share <= top)
    return _IDLE + (_REDLINE - _IDLE) * share / gear_top + 0.1 * abs(running.pedal)


def levels_of(running: Running) -> tuple[float, float, float, float]:
    """Return the levels of the engine, the road, a skid and a knock."""
    return (
        (0.14 + 0.14 * abs(running.pedal)) * running.has_engine,
        0.16 * min(abs(running.speed_share), 1.0),
        0.12 * min(max(running.sliding_m_s - 2.5, 0.0) / 4.0, 1.0),
        min(running.knock_m_s / 8.0, 1.0),
    )


def make_loops() -> list[NDArray[np.int16]]:
    random, hertz = np.random.default_rng(0), np.arange(1, _RATE // 2 + 2)

    def band(middle_hz: float, octaves: float) -> NDArray[np.float64]:
        return np.asarray(np.exp(-((np.log2(hertz / middle_hz) / octaves) ** 2)))

    # Half harmonics make the beat of cylinders that are not quite alike.
    harmonics = ((hertz - 1) % _FIRING_HZ == 0) + 0.35 * ((hertz - 1) % (_FIRING_HZ // 2) == 0)
    spectra = (harmonics + 0.025) * band(90, 2.4), band(260, 1.8), band(1100, 0.12), band(80, 1.2)
    loops = [np.fft.irfft(one * np.exp(2j * np.pi * random.random(len(one)))) for one in spectra]
    return [(one / np.abs(one).max() * 30_000).astype(np.int16) for one in loops]


class EngineNote:
    def __init__(self, worker: Executor) -> None:
        self._loops, self._pitch = Loops(), _IDLE
        self._making = worker.submit(make_loops) if self._loops.can_play else None

    def set(self, running: Running | None, elapsed_s: float) -> None:
        """Call it every frame."""
        if self._making and self._making.done():
            self._loops.start(self._making.result(), _RATE)
            self._making = None
        if running:
            self._pitch += (pitch_of(running) - self._pitch) * min(elapsed_s / 0.1, 1.0)
            self._loops.set_pitch(0, self._pitch)
        self._loops.ease_towards(levels_of(running) if running else (0.0,) * 4)

    def close(self) -> None:
        self._loops.close()
