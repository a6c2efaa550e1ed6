"""Which voices work on this machine."""

import contextlib
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from engine.speech.engine_process import VoiceError
from engine.speech.voices import VOICES, advice_for, default_voice, open_voice


class VoiceFinding(NamedTuple):
    ok: bool
    detail: str
    advice: str = ""


def _check(name: str) -> VoiceFinding:
    try:
        with contextlib.closing(open_voice(name)) as voice:
            if not voice.speak("Welcome to the city.").samples.any():
                raise VoiceError("it makes no sound")
    except VoiceError as error:
        return VoiceFinding(False, str(error), advice_for(name))
    return VoiceFinding(True, "speaks" + ", and is the default" * (name == default_voice()))


def check_voices() -> dict[str, VoiceFinding]:
    """Have each voice really say a line, unheard, which takes a second or a few."""
    with ThreadPoolExecutor(len(VOICES)) as threads:
        return dict(zip(VOICES, threads.map(_check, VOICES), strict=True))
