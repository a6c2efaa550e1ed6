"""A Vosk server, by its WebSocket protocol: one connection a question, one reply a message."""

import contextlib
import json
from typing import TYPE_CHECKING

from engine.listening.intents import Phrasebook
from engine.listening.language import vosk_phrases
from engine.listening.sound import RATE, ListeningError

if TYPE_CHECKING:
    from engine.listening.websocket import WebSocket

TIMEOUT_S = 5.0
_END = '{"eof" : 1}'  # the server compares it letter for letter
_MAX_REPLY_BYTES = 64 * 1024


class ServerRecogniser:
    def __init__(self, phrasebook: Phrasebook, address: str) -> None:
        self._address = address
        settings = {"sample_rate": RATE, "phrase_list": vosk_phrases(phrasebook)}
        self._greeting = json.dumps({"config": settings})
        self._connection: WebSocket | None = None
        self._texts: list[str] = []

    def feed(self, pcm: bytes) -> None:
        self._exchange(pcm)

    def finish(self) -> str:
        self._exchange(_END)
        text = " ".join(filter(None, self._texts))
        self._hang_up()
        return text

    def _hang_up(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection, self._texts = None, []

    def _exchange(self, message: bytes | str) -> None:
        from engine.listening.websocket import WebSocket  # here, since aiohttp is slow to import

        if self._connection is None:
            self._connection = WebSocket(self._address, self._greeting, _MAX_REPLY_BYTES)
        try:
            self._texts.append(_text_of(self._connection.ask(message, TIMEOUT_S)))
        except (OSError, ValueError) as error:
            self._hang_up()
            cause = f"no answer in {TIMEOUT_S:g} s" if isinstance(error, TimeoutError) else error
            raise ListeningError(f"{self._address}: the Vosk server failed: {cause}") from error


def _text_of(reply: str | bytes) -> str:
    with contextlib.suppress(ValueError, RecursionError):
        match json.loads(reply):
            case {"text": str(text)} | {"alternatives": [{"text": str(text)}, *_]}:
                return text.strip()
            case {"partial": _} | {"alternatives": []}:
                return ""
    raise ValueError("its reply is not Vosk's JSON")
