"""Reading and writing sound files."""

import wave
from pathlib import Path
from typing import BinaryIO

import numpy as np

from engine.speech.cues import Samples, Utterance

LONGEST_RECORDING_S = 300
_RATES_HZ = (4000, 192_000)
_MOST_CHANNELS = 8


class RecordingError(ValueError):
    """A sound file cannot be used. The message names the file and the cause."""


def read_recording(path: Path) -> tuple[Samples, int]:
    """Return mono samples and their rate, from any format that libsndfile reads."""
    import soundfile

    try:
        with path.open("rb") as raw, soundfile.SoundFile(raw.fileno(), closefd=False) as file:
            rate_hz = int(file.samplerate)
            if not _RATES_HZ[0] <= rate_hz <= _RATES_HZ[1] or file.channels > _MOST_CHANNELS:
                limits = f"{_RATES_HZ[0]} to {_RATES_HZ[1]} Hz and {_MOST_CHANNELS} channels"
                raise RecordingError(f"{path}: outside the limits of {limits}")
            if file.frames > LONGEST_RECORDING_S * rate_hz:
                raise RecordingError(f"{path}: longer than the limit of {LONGEST_RECORDING_S} s")
            channels = file.read(file.frames, "float32", always_2d=True)
    except OSError as error:
        raise RecordingError(f"{path}: cannot be read: {error.strerror}") from error
    except soundfile.SoundFileError as error:
        raise RecordingError(f"{path}: not a sound file such as WAV, FLAC or Ogg") from error
    if not len(channels):
        raise RecordingError(f"{path}: holds no sound")
    sound = np.nan_to_num(channels, posinf=0, neginf=0).mean(axis=1)
    sound /= max(1.0, np.abs(sound).max())  # floating-point files may go past full scale
    return np.clip(np.rint(sound * 32768), -32768, 32767).astype(np.int16), rate_hz


def write_wav(utterance: Utterance, file: BinaryIO) -> None:
    with wave.open(file, "wb") as writer:
        writer.setparams((1, 2, utterance.rate_hz, len(utterance.samples), "NONE", ""))
        writer.writeframes(utterance.samples.tobytes())
