"""A recogniser in a process of its own, so that its GIL, memory and crashes are not the game's."""

import contextlib
from typing import Any

from engine.core.children import Child, serve_parent
from engine.listening.intents import Phrasebook
from engine.listening.mrcp.address import is_sip
from engine.listening.recognise import (
    SPHINX,
    WHISPER,
    chosen_source,
    expecting,
    finish_question,
)
from engine.listening.sound import BYTES_PER_SECOND, ListeningError, Recogniser

LOAD_TIMEOUT_S = 120.0  # the largest Vosk models are gigabytes
REPLY_TIMEOUT_S = 15.0


class ChildRecogniser:
    """One thread may use this, and any may close it. After a ListeningError it is closed."""

    def __init__(self) -> None:
        try:
            self._child = Child("-m", __name__)
        except OSError as error:
            raise ListeningError(f"the recogniser cannot be started: {error}") from error

    def load(self, phrasebook: Phrasebook, source: str) -> None:
        """Load it between questions, and again whenever the phrasebook has other names."""
        self._ask((phrasebook, source), LOAD_TIMEOUT_S)

    def feed(self, pcm: bytes) -> None:
        self._ask(pcm, REPLY_TIMEOUT_S)

    def finish(self) -> str:
        """Return the words heard, or "" if they are not understood."""
        return self._ask(None, REPLY_TIMEOUT_S)

    def close(self) -> None:
        self._child.close()

    def _ask(self, request: object, timeout_s: float) -> str:
        try:
            reply = self._child.ask(request, timeout_s)
        except (TimeoutError, ChildProcessError):
            reply = ListeningError("the recogniser has stopped answering")
        if isinstance(reply, ListeningError):
            self.close()
            raise reply
        return str(reply)


def check_recogniser(phrasebook: Phrasebook, source: str | None = None) -> str:
    """Load the recogniser as the game does, and have it hear a moment of silence."""
    source = chosen_source(source)
    with contextlib.closing(ChildRecogniser()) as child:
        child.load(phrasebook, source)
        child.feed(bytes(BYTES_PER_SECOND // 4))
        child.finish()
    if is_sip(source):
        return f"an MRCP server, at {source}"
    return {SPHINX: "PocketSphinx", WHISPER: "Whisper"}.get(source.lower(), f"Vosk, at {source}")


class _Service:
    """This runs in the child. A pair says what to load, and None ends each question."""

    def __init__(self) -> None:
        self._loaded: tuple[Recogniser, Phrasebook] | None = None

    def __call__(self, request: Any) -> str | ListeningError:
        try:
            if self._loaded is None or isinstance(request, tuple):
                phrasebook, source = request
                before = self._loaded[0] if self._loaded else None
                self._loaded = expecting(before, phrasebook, source), phrasebook
                phrasebook.prepare()
            elif request is None:
                return finish_question(*self._loaded)
            else:
                self._loaded[0].feed(request)
        except ListeningError as error:
            return error
        return ""


if __name__ == "__main__":
    serve_parent(_Service())
