"""The optional models that the pause menu offers to fetch."""

import threading
from collections.abc import Callable

from engine.listening.vosk_fetch import fetch_vosk_model, has_vosk_model
from engine.listening.whisper_fetch import fetch_whisper, has_whisper
from engine.speech.fetch import can_fetch_natural_voice, fetch_natural_voice, has_natural_voice
from engine.speech.speaker import Speaker
from game.features.base import Context, Feature
from game.features.guide.feature import Guides
from game.features.pause import Pause

Report = Callable[[float], None]


class _AbandonedError(Exception):
    """The game is closing."""


class ModelDownload:
    """A download calls `fetch`, `finish` and `notify` on a thread of its own."""

    def __init__(
        self,
        what: str,
        fetch: Callable[[Report], object],
        finish: Callable[[], None],
        notify: Callable[[str], None],
    ) -> None:
        self._what, self._fetch, self._finish, self._notify = what, fetch, finish, notify
        self._share: float | None = None
        self._is_done = self._is_abandoned = False

    @property
    def caption(self) -> str:
        if self._share is not None:
            return f"Fetching {self._what}: {self._share:.0%}"
        return "" if self._is_done else f"Fetch {self._what}"

    def start(self) -> None:
        if self._share is None and not self._is_done:
            self._share = 0.0
            threading.Thread(target=self._run, name="download", daemon=True).start()

    def close(self) -> None:
        self._is_abandoned = True

    def _report(self, share: float) -> None:
        if self._is_abandoned:
            raise _AbandonedError
        self._share = share

    def _run(self) -> None:
        try:
            self._fetch(self._report)
        except (RuntimeError, ValueError, OSError, _AbandonedError) as error:
            outcome = str(error)
        else:
            outcome, self._is_done = f"Fetched {self._what}", True
            self._finish()
        self._share = None
        self._notify(outcome)


def _missing(speaker: Speaker, notify: Callable[[str], None]) -> list[ModelDownload]:
    found = []
    if not has_natural_voice():
        what = "a natural voice for the guide (64 MB)"
        found.append(ModelDownload(what, _fetch_voice, lambda: speaker.use(None), notify))
    if not has_whisper():
        what = "Whisper, to hear you best (293 MB)"
        found.append(ModelDownload(what, fetch_whisper, lambda: None, notify))
        if not has_vosk_model():
            what = "Vosk, a smaller recogniser (40 MB)"
            found.append(ModelDownload(what, fetch_vosk_model, lambda: None, notify))
    return found


def _fetch_voice(report: Report) -> None:
    if not can_fetch_natural_voice():
        raise RuntimeError(
            "The natural voice needs an extra. In the game's folder: pip install -e '.[voice]'"
        )
    fetch_natural_voice(report)


class SpeechDownloads(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._downloads = found = _missing(context.get(Guides).talk.speaker, context.notices.post)
        context.get(Pause).extras.append(lambda: [(one.caption, one.start) for one in found])

    def close(self) -> None:
        for download in self._downloads:
            download.close()
