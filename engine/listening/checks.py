"""What `doctor` says about listening. Each check returns a description or raises ListeningError."""

import contextlib

from engine.listening.child import ChildRecogniser
from engine.listening.intents import Phrasebook
from engine.listening.microphone import default_input, system_microphone
from engine.listening.recognise import SPHINX, WHISPER, chosen_source
from engine.listening.sound import BYTES_PER_SECOND


def check_microphone() -> str:
    device = default_input()
    with system_microphone(lambda _samples, _rate: None):
        return f"{device['name']}, at {device['default_samplerate']:g} Hz"


def check_recogniser(phrasebook: Phrasebook, source: str | None = None) -> str:
    """Load the recogniser as the game does, and have it hear a moment of silence."""
    source = chosen_source(source)
    with contextlib.closing(ChildRecogniser()) as child:
        child.load(phrasebook, source)
        child.feed(bytes(BYTES_PER_SECOND // 4))
        child.finish()
    return {SPHINX: "PocketSphinx", WHISPER: "Whisper"}.get(source.lower(), f"Vosk, at {source}")
