"""The system's own voices, through pyttsx3. It gives no times, and is good for one line only."""

import threading
from pathlib import Path

import pyttsx3

from engine.speech.cues import Samples
from engine.speech.recordings import read_recording

_WORDS_A_MINUTE = 170
_LONGEST_WAIT_S = 10


class Engine:
    def __init__(self, voice: str = "") -> None:
        self._engine = pyttsx3.init()
        self._engine.setProperty("rate", _WORDS_A_MINUTE)
        if voice:
            self._engine.setProperty("voice", self._find(voice))

    def _find(self, name: str) -> str:
        voices, wanted = self._engine.getProperty("voices"), name.casefold()
        found = [one for one in voices if wanted in (one.id.casefold(), one.name.casefold())]
        found += [one for one in voices if wanted in one.name.casefold()]
        if not found:
            raise LookupError(f"this system has no voice '{name}'")
        return str(found[0].id)

    def __call__(self, text: str, scratch: Path) -> tuple[Samples, int]:
        finished, errors = threading.Event(), list[Exception]()
        self._engine.connect("finished-utterance", lambda **_: finished.set())
        self._engine.connect("error", lambda exception, **_: errors.append(exception))
        self._engine.save_to_file(text, str(scratch))
        self._engine.runAndWait()
        if errors:
            raise RuntimeError(str(errors[0]))
        # Other drivers may return before the file exists. SAPI's has written it, and never says so.
        if self._engine.driver_name != "sapi5" and not finished.wait(_LONGEST_WAIT_S):
            raise RuntimeError("it did not finish the line")
        return read_recording(scratch)
