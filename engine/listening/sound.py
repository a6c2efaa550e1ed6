"""Sound as the recognisers take it: 16 kHz, one channel, 16-bit."""

import logging
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from engine.core.sound_files import SoundError, read_sound

RATE = 16_000
BYTES_PER_SECOND = 2 * RATE
MAX_SECONDS = 20
_LOWEST_RATE = 8_000
_FRAME = RATE // 50
_LEAST_SPEECH_FRAMES = 4
_log = logging.getLogger(__name__)

Samples = NDArray[Any]  # integers or floats; one row a frame, if there is more than one channel


class ListeningError(ValueError):
    """A recording, a microphone or a recogniser cannot be used. The message is for the player."""


class Recogniser(Protocol):
    """A recogniser hears one question after another. Both methods may raise ListeningError."""

    def feed(self, pcm: bytes) -> None: ...

    def finish(self) -> str:
        """Return the words of all that was fed since the last call."""


def _mono(samples: Samples) -> NDArray[np.float32]:
    values = np.nan_to_num(samples.astype(np.float32))
    if samples.dtype.kind in "iu":
        half = 2.0 ** (8 * samples.dtype.itemsize - 1)
        values = values / half - (samples.dtype.kind == "u")
    values = values.clip(-1, 1)
    mono: NDArray[np.float32] = values.mean(axis=1) if values.ndim > 1 else values
    return mono


def loudness(samples: Samples) -> float:
    """Return 0 at 60 dB below full scale, and 1 at full scale."""
    power = float(np.square(_mono(samples)).mean()) if samples.size else 0.0
    return float(np.clip(1 + np.log10(power + 1e-12) / 6, 0, 1))


def speech_in(samples: Samples) -> slice | None:
    """Return the span from the first to the last frame that stands out from the background."""
    frames = samples[: len(samples) // _FRAME * _FRAME].reshape(-1, _FRAME)
    if not len(frames):
        return None
    levels = frames.std(axis=1)
    loud = np.flatnonzero(levels > max(levels.max() / 20, 2 * np.percentile(levels, 5), 1))
    if len(loud) < _LEAST_SPEECH_FRAMES:
        return None
    return slice(loud[0] * _FRAME, (loud[-1] + 1) * _FRAME)


class Converter:
    def __init__(self, rate: int) -> None:
        import soxr

        self._resampler = soxr.ResampleStream(rate, RATE, 1, quality="MQ")

    def convert(self, samples: Samples, *, last: bool = False) -> bytes:
        resampled = self._resampler.resample_chunk(_mono(samples), last=last)
        return bytes((resampled.clip(-1, 1) * 32767).round().astype("<i2").tobytes())


def read_recording(path: Path) -> bytes:
    try:
        samples, rate, warning = read_sound(path, MAX_SECONDS, _LOWEST_RATE)
    except SoundError as error:
        raise ListeningError(str(error)) from error
    if warning:
        _log.warning("%s", warning)
    return Converter(rate).convert(samples, last=True)
