"""The optional models that the pause menu offers to fetch."""

import threading
from collections.abc import Callable
from functools import partial

from engine.core.folders import IS_BUNDLE
from engine.core.spoken_language import ENGLISH, SpokenLanguage
from engine.listening.vosk_fetch import fetch_vosk_model, has_vosk_model
from engine.listening.whisper_fetch import fetch_whisper, has_whisper
from engine.listening.whisper_models import MODELS, model_for
from engine.speech.fetch import (
    can_fetch_natural_voice,
    fetch_natural_voice,
    has_natural_voice,
    natural_voice_name,
)
from engine.speech.speaker import Speaker
from game.features.base import Context, Feature, Frame
from game.features.guide.feature import Guides
from game.features.pause import Pause

Report = Callable[[float], None]


class _StoppedError(Exception):
    """The player has stopped the download, or the game is closing."""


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
        self._share = 0.0
        # Each run has its own, since one that is stopped may wait long for a silent server.
        self._is_over = threading.Event()
        self._is_over.set()
        self._is_done = False

    @property
    def caption(self) -> str:
        if not self._is_over.is_set():
            return f"Fetching {self._what}: {self._share:.0%}. Esc stops it"
        return "" if self._is_done else f"Fetch {self._what}"

    def toggle(self) -> None:
        if not self.stop() and not self._is_done:
            self._is_over = is_over = threading.Event()
            threading.Thread(target=self._run, args=[is_over], name="download", daemon=True).start()

    def stop(self) -> bool:
        """Return whether it was running. What has come is kept for the next time."""
        if self._is_over.is_set():
            return False
        self.close()
        self._notify(f"Stopped fetching {self._what}; it will go on from there")
        return True

    def close(self) -> None:
        self._is_over.set()

    def _run(self, is_over: threading.Event) -> None:
        def report(share: float) -> None:
            if is_over.is_set():
                raise _StoppedError
            self._share = share

        try:
            self._fetch(report)
        except (RuntimeError, ValueError, OSError, _StoppedError) as error:
            outcome = str(error)
        else:
            outcome, self._is_done = f"Fetched {self._what}", True
            self._finish()
        if not is_over.is_set():
            is_over.set()
            self._notify(outcome)


def _missing(
    speaker: Speaker, language: SpokenLanguage, notify: Callable[[str], None]
) -> list[ModelDownload]:
    found, voice, model = [], natural_voice_name(language), model_for(language)
    if voice and not (has_natural_voice(voice) or IS_BUNDLE):
        what = "a natural voice for the guide (64 MB)"
        fetch = partial(_fetch_voice, name=voice)
        found.append(ModelDownload(what, fetch, lambda: speaker.use(None), notify))
    if not has_whisper(model):
        if not IS_BUNDLE:
            what = f"Whisper, to hear you best ({MODELS[model].size_mb} MB)"
            found.append(
                ModelDownload(what, partial(fetch_whisper, model=model), lambda: None, notify)
            )
        if language.code == ENGLISH.code and not has_vosk_model():
            what = "Vosk, a smaller recogniser (40 MB)"
            found.append(ModelDownload(what, fetch_vosk_model, lambda: None, notify))
    return found


def _fetch_voice(report: Report, name: str) -> None:
    if not can_fetch_natural_voice():
        raise RuntimeError(
            "The natural voice needs an extra. In the game's folder: pip install -e '.[voice]'"
        )
    fetch_natural_voice(report, name)


class SpeechDownloads(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._talk, pause = context.get(Guides).talk, context.get(Pause)
        self._language = self._talk.language
        self._downloads = _missing(self._talk.speaker, self._language, context.notices.post)
        pause.extras.append(lambda: [(one.caption, one.toggle) for one in self._downloads])
        pause.menu.stoppers.append(lambda: sum(one.stop() for one in self._downloads) > 0)

    def advance(self, frame: Frame) -> None:
        if self._language != self._talk.language:  # which needs other models
            self.close()
            self._language, notify = self._talk.language, self.context.notices.post
            self._downloads = _missing(self._talk.speaker, self._language, notify)

    def close(self) -> None:
        for download in self._downloads:
            download.close()
