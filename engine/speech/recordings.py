"""Reading and writing sound files."""

import wave
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

import numpy as np

from engine.core.sound_files import read_sound
from engine.speech.cues import Samples, Utterance

LONGEST_RECORDING_S = 300


def read_recording(path: Path, warn: Callable[[str], None] = lambda _: None) -> tuple[Samples, int]:
    """Return mono samples and their rate, or raise `SoundError`."""
    sound, rate_hz, warning = read_sound(path, LONGEST_RECORDING_S)
    if warning:
        warn(warning)
    sound *= 32768
    return sound.round(out=sound).clip(-32768, 32767, out=sound).astype(np.int16), rate_hz


def write_wav(utterance: Utterance, file: BinaryIO) -> None:
    with wave.open(file, "wb") as writer:
        writer.setparams((1, 2, utterance.rate_hz, len(utterance.samples), "NONE", ""))
        writer.writeframes(utterance.samples.tobytes())
