"""Speech for the game: it never blocks, and every line comes back with something to show."""

import collections
import contextlib
import dataclasses
import functools
import threading
from collections.abc import Callable
from concurrent.futures import Future, InvalidStateError
from pathlib import Path
from typing import NamedTuple

from engine.core.sound_files import SoundError
from engine.core.spoken_language import ENGLISH, SpokenLanguage
from engine.core.translatable import message
from engine.speech.cues import Utterance, joined, utterance_from
from engine.speech.engine_process import UnusableVoiceError, VoiceError
from engine.speech.mime import mime, nothing
from engine.speech.readings import NO_READINGS, Readings
from engine.speech.recordings import read_recording
from engine.speech.sentences import LONGEST_TEXT, split_sentences, spoken_form
from engine.speech.voices import Aligner, Voice, open_voice, voices_for

SILENT = "silent"
_MOST_CRASHES = 3
_MOST_WAITING = 1000
_CLOSING_S = 2.0


class _Job(NamedTuple):
    text: str
    make: Callable[[], Utterance]
    future: Future[Utterance]

    def finish(self, utterance: Utterance) -> None:
        with contextlib.suppress(InvalidStateError):  # it was cancelled meanwhile
            self.future.set_result(utterance)


class _Choice:
    def __init__(self, name: str) -> None:
        self.name = name
        self.tries_left = _MOST_CRASHES
        self.voice: Voice | None = None


def _choices(voice: str | None, language: SpokenLanguage) -> list[_Choice]:
    return [] if voice == SILENT else list(map(_Choice, voices_for(language, voice)))


class Speaker:
    """One thread works through the sentences in order. `notify` may be called from it."""

    def __init__(self, voice: str | None, notify: Callable[[str], None]) -> None:
        self._notify = notify
        self._told: set[str] = set()
        self._choices = _choices(voice, ENGLISH)
        self._language, self._readings = ENGLISH, NO_READINGS
        self._aligner = Aligner()
        self._jobs: collections.deque[_Job] = collections.deque()  # the first is under way
        self._changed = threading.Condition()
        self._is_closed = self._is_aligning = False
        self._thread = threading.Thread(target=self._work, name="speaker", daemon=True)
        self._thread.start()

    @property
    def voice_name(self) -> str:
        """Return the voice that the next line will be given to, or "silent"."""
        return next((one.name for one in self._choices if one.tries_left), SILENT)

    def prepare(self, text: str) -> list[Future[Utterance]]:
        """Return one future for each sentence, and none for empty text."""
        if len(text) > LONGEST_TEXT:
            self._tell("long", f"A line was cut short at the limit of {LONGEST_TEXT:,} characters.")
        sentences = split_sentences(text[:LONGEST_TEXT], self._readings)
        return [self._submit(one, functools.partial(self._speak, one)) for one in sentences]

    def prepare_recording(self, path: Path, text: str | None) -> list[Future[Utterance]]:
        """Return one future. If the file is no good, the voice says the text instead."""
        line = (text or "")[:LONGEST_TEXT]
        return [self._submit(line, functools.partial(self._align, Path(path), line))]

    def cancel(self) -> None:
        """Every unfinished future gets an utterance of no length."""
        with self._changed:
            jobs, self._jobs = self._jobs, collections.deque()
            if self._is_aligning:  # a recording may take many seconds
                self._aligner.interrupt()
        for job in jobs:
            job.finish(nothing(job.text))

    def use(self, voice: str | None, language: SpokenLanguage | None = None) -> None:
        """Change the voice, also for waiting sentences, and forgive earlier failures."""
        if language:
            self._language, self._readings = language, Readings(language.readings)
        with self._changed:
            self._choices = _choices(voice, self._language)
            self._told.clear()
            self._changed.notify()

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify()
        self.cancel()
        self._aligner.forbid()
        for choice in self._choices:
            if voice := choice.voice:
                voice.interrupt()
        self._thread.join(_CLOSING_S)

    def _submit(self, text: str, make: Callable[[], Utterance]) -> Future[Utterance]:
        job = _Job(text, make, Future())
        job.future.set_running_or_notify_cancel()  # so that it cannot be made to raise
        with self._changed:
            if not self._is_closed and len(self._jobs) < _MOST_WAITING:
                self._jobs.append(job)
                self._changed.notify()
                return job.future
        self._tell("backlog", f"More than {_MOST_WAITING:,} sentences wait, so some are skipped.")
        job.finish(nothing(text))
        return job.future

    def _tell(self, topic: str, message: str) -> None:
        if topic not in self._told and not self._is_closed:
            self._told.add(topic)
            self._notify(message)

    def _work(self) -> None:
        loaded: list[_Choice] | None = None
        while not self._is_closed:
            if loaded is not self._choices:
                self._release(loaded or [])
                loaded = self._choices
                self._with_a_voice(Voice.load)
            with self._changed:
                if not self._jobs and loaded is self._choices and not self._is_closed:
                    self._changed.wait()
                    continue
                job = self._jobs[0] if self._jobs and loaded is self._choices else None
            if job:
                self._run(job)
        self._release([*(loaded or []), *self._choices])
        self._aligner.stop()

    def _run(self, job: _Job) -> None:
        try:
            utterance = job.make()
        except Exception as error:  # noqa: BLE001 - or the game would wait for ever
            self._tell("fault", f"Speech failed: {error!r}")
            utterance = mime(job.text)
        with self._changed:
            if self._jobs and self._jobs[0] is job:
                self._jobs.popleft()
        job.finish(dataclasses.replace(utterance, text=job.text))

    @staticmethod
    def _release(choices: list[_Choice]) -> None:
        for choice in choices:
            if choice.voice:
                choice.voice.close()

    def _with_a_voice(self, act: Callable[[Voice], Utterance | None]) -> Utterance | None:
        """Return the result of `act` from the first voice that works."""
        for choice in self._choices:
            if not choice.tries_left or self._is_closed:
                continue
            try:
                choice.voice = choice.voice or open_voice(choice.name)
                return act(choice.voice)
            except VoiceError as error:
                is_final = isinstance(error, UnusableVoiceError)
                choice.tries_left = 0 if is_final else choice.tries_left - 1
                self._release([choice])
                self._tell(
                    choice.name,
                    message(
                        "The voice '{voice}' is not working: {error}.",
                        voice=choice.name,
                        error=error,
                    ),
                )
        return None

    def _speak(self, text: str) -> Utterance:
        words = spoken_form(text, self._readings)
        return (words and self._with_a_voice(lambda voice: voice.speak(words))) or mime(text)

    def _align(self, path: Path, text: str) -> Utterance:
        is_english = self._language.code == ENGLISH.code  # the aligner knows no other's words
        jobs, words = self._jobs, spoken_form(text) * is_english
        try:
            samples, rate_hz = read_recording(path, lambda text: self._tell(text, f"{text}."))
        except SoundError as error:
            self._tell(str(path), f"{error}.")
            parts = [self._speak(one) for one in split_sentences(text, self._readings)]
            return joined(parts) if parts else nothing()
        if jobs is not self._jobs:
            return nothing()
        self._is_aligning = True
        try:
            utterance, is_aligned = self._aligner.align(samples, rate_hz, words)
        except VoiceError as error:
            if jobs is self._jobs:  # else it was cancelled
                self._tell("aligner", f"The lips cannot follow recordings: {error}.")
            guess = mime(text)
            scale = len(samples) / rate_hz / guess.duration_s
            onsets = [(cue.start_s * scale, cue.phoneme) for cue in guess.cues]
            return utterance_from(text, samples, rate_hz, onsets)
        finally:
            self._is_aligning = False
        if words and not is_aligned:
            self._tell(str(path), f"{path}: the text does not fit, so the lips follow the sound.")
        return utterance
