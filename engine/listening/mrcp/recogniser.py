"""An MRCP server as a recogniser, with one session for each question."""

import contextlib
import time
from collections.abc import Iterator, Mapping

from engine.listening.intents import Phrasebook
from engine.listening.mrcp.address import sip_address
from engine.listening.mrcp.nlsml import heard_in
from engine.listening.mrcp.rtp import PACKET_MS
from engine.listening.mrcp.session import Session, refusal
from engine.listening.mrcp.srgs import srgs_grammar
from engine.listening.sound import BYTES_PER_SECOND, MAX_SECONDS, ListeningError

TIMEOUT_S = 5.0  # for setting a session up, and again for its result
_GRAMMAR_ID = "guide@everstreet"
_SILENCE = bytes(BYTES_PER_SECOND * PACKET_MS // 1000)
_RECOGNIZE = {
    "Cancel-If-Queue": "false",
    "Start-Input-Timers": "false",  # the player may hold the key for a while before speaking
    "No-Input-Timeout": 500,
    "Speech-Complete-Timeout": 400,
    "Speech-Incomplete-Timeout": 1000,
    "Recognition-Timeout": 1000 * MAX_SECONDS,
    "Content-Type": "text/uri-list",
}
# These are completion causes. Any other is the server's fault.
_MATCHED = "000", "008"
_UNMATCHED = "001", "002", "003", "013", "014", "015"


class MrcpRecogniser:
    def __init__(self, phrasebook: Phrasebook, source: str) -> None:
        self._address = sip_address(source)
        self._grammar = srgs_grammar(phrasebook, self._address.language)
        self._session: Session | None = None
        self._text = ""

    def feed(self, pcm: bytes) -> None:
        if self._text:  # the server has heard a whole question
            return
        with self._reporting():
            session = self._session or self._open()
            session.sound.send(pcm)
            if (text := _result(session)) == "":  # a cough, perhaps, with the question to come
                self._recognise(session, time.monotonic() + TIMEOUT_S)
            elif text:
                self._text = text
                self._hang_up()

    def finish(self) -> str:
        text, self._text = self._text, ""
        if self._session:
            with self._reporting():
                text = _await_result(self._session, time.monotonic() + TIMEOUT_S)
            self._hang_up()
        return text

    def _open(self) -> Session:
        deadline_s = time.monotonic() + TIMEOUT_S
        self._session = session = Session(self._address, deadline_s)
        headers = {"Content-Type": "application/srgs+xml", "Content-ID": f"<{_GRAMMAR_ID}>"}
        _require(session, "DEFINE-GRAMMAR", deadline_s, headers, self._grammar)
        self._recognise(session, deadline_s)
        return session

    def _recognise(self, session: Session, deadline_s: float) -> None:
        headers = {"Speech-Language": self._address.language, **_RECOGNIZE}
        _require(session, "RECOGNIZE", deadline_s, headers, f"session:{_GRAMMAR_ID}".encode())

    def _hang_up(self) -> None:
        session, self._session = self._session, None
        if session:
            session.close()

    @contextlib.contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except (OSError, ValueError) as error:
            self._hang_up()
            cause = f"no answer in {TIMEOUT_S:g} s" if isinstance(error, TimeoutError) else error
            raise ListeningError(f"{self._address.uri}: the MRCP server failed: {cause}") from error
        except KeyboardInterrupt:
            self._hang_up()
            raise


def _require(
    session: Session, method: str, deadline_s: float, headers: Mapping[str, object], body: bytes
) -> None:
    response = session.ask(method, deadline_s, headers, body)
    if response.status // 100 != 2:
        raise refusal(f"it refused {method}", response)


def _result(session: Session) -> str | None:
    """Return None while the server is still listening."""
    if not (completion := session.completion()):
        return None
    cause = completion.headers.get("completion-cause", "")
    if cause.startswith(_MATCHED):
        return heard_in(completion.body)
    if cause.startswith(_UNMATCHED):
        return ""
    raise refusal("it stopped listening", completion)


def _await_result(session: Session, deadline_s: float) -> str:
    """MRCP has no word for the end of the sound, so the server is sent silence until it decides."""
    if (text := _result(session)) is not None:
        return text
    session.ask("START-INPUT-TIMERS", deadline_s, {})  # refused, if the result is on its way
    while (text := _result(session)) is None:
        if time.monotonic() > deadline_s:
            raise TimeoutError
        session.sound.send(_SILENCE)
    return text
