"""The system's microphone, through PortAudio."""

import contextlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from typing import Any

from engine.core.translatable import message
from engine.listening.sound import ListeningError, Samples

Deliver = Callable[[Samples, int], None]  # takes a block and its sample rate, on any thread
# A microphone delivers sound for as long as its context is open, or raises ListeningError.
Microphone = Callable[[Deliver], AbstractContextManager[object]]

_BLOCKS_PER_SECOND = 20


def _sounddevice() -> Any:
    try:
        import sounddevice
    except Exception as error:  # OSError with no library, and its own error with no sound server
        cause = message(
            "PortAudio cannot be loaded ({error}); on Linux, install libportaudio2", error=error
        )
        raise ListeningError(cause) from error
    return sounddevice


def default_input() -> dict[str, Any]:
    sounddevice = _sounddevice()
    try:
        return dict(sounddevice.query_devices(kind="input"))
    except (sounddevice.PortAudioError, ValueError) as error:
        raise ListeningError(message("no microphone was found")) from error


@contextlib.contextmanager
def system_microphone(deliver: Deliver) -> Iterator[None]:
    sounddevice, device = _sounddevice(), default_input()
    rate = int(device["default_samplerate"])  # many devices offer no other
    try:
        with sounddevice.InputStream(
            samplerate=rate,
            blocksize=rate // _BLOCKS_PER_SECOND,
            channels=min(2, device["max_input_channels"]),  # the voice may be on either
            dtype="float32",
            callback=lambda samples, *_: deliver(samples.copy(), rate),
        ):
            yield
    except sounddevice.PortAudioError as error:
        raise ListeningError(
            message("the microphone cannot be used: {error}", error=error)
        ) from error


def check_microphone() -> str:
    """Open the microphone and describe it, or raise ListeningError."""
    device = default_input()
    with system_microphone(lambda _samples, _rate: None):
        return f"{device['name']}, at {device['default_samplerate']:g} Hz"
