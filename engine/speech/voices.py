"""The three voices behind one interface. Everything here blocks: the game uses a Speaker."""

import contextlib
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from engine.core.folders import IS_BUNDLE
from engine.core.spoken_language import ENGLISH, SpokenLanguage
from engine.speech import fetch
from engine.speech.cues import Samples, Utterance, utterance_from
from engine.speech.engine_process import (
    EngineProcess,
    UnknownVoiceError,
    UnusableVoiceError,
    VoiceError,
)

# These limits are for one sentence. Each is more than ten times the usual.
TIMEOUTS_S = {"piper": 15.0, "espeak": 3.0, "pyttsx3": 10.0}
VOICES = tuple(TIMEOUTS_S)
_ALIGNING_TIMEOUT_S = 10.0  # plus the length of the audio


class Aligner(EngineProcess):
    def __init__(self) -> None:
        super().__init__("aligner")

    def align(self, samples: Samples, rate_hz: int, words: str) -> tuple[Utterance, bool]:
        """Return the utterance, and whether the words fitted. If not, phonemes were recognised."""
        timeout_s = _ALIGNING_TIMEOUT_S + len(samples) / rate_hz
        onsets, is_aligned = self.call(samples, rate_hz, words, timeout_s=timeout_s)
        return utterance_from(words, samples, rate_hz, onsets), is_aligned


class Voice:
    """A voice is an engine that times its own phonemes. Its methods raise VoiceError."""

    def __init__(self, timeout_s: float, *processes: EngineProcess) -> None:
        self._timeout_s, self._processes = timeout_s, processes

    def load(self) -> None:
        for process in self._processes:
            process.start()
        for process in self._processes:
            process.load()

    def speak(self, words: str) -> Utterance:
        utterance: Utterance = self._processes[0].call(words, timeout_s=self._timeout_s)
        return utterance

    def interrupt(self) -> None:
        """Stop the voice for good, from any thread."""
        for process in self._processes:
            process.forbid()

    def close(self) -> None:
        for process in self._processes:
            process.stop()


class _SystemVoice(Voice):
    def __init__(self, variant: str) -> None:
        self._system, self._aligner = EngineProcess("system", variant), Aligner()
        super().__init__(TIMEOUTS_S["pyttsx3"], self._system, self._aligner)

    def speak(self, words: str) -> Utterance:
        try:
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
                scratch = Path(folder) / "line.wav"
                samples, rate_hz = self._system.call(words, scratch, timeout_s=self._timeout_s)
        except OSError as error:
            raise UnusableVoiceError(f"it has no folder to work in: {error}") from error
        finally:
            self._system.stop()  # a second line in one process may hang or be silent
        self._system.start()
        return self._aligner.align(samples, rate_hz, words)[0]


def _engine_of(voice: str) -> str:
    return voice.partition(":")[0].lower()


def _is_at_hand(voice: str) -> bool:
    name = voice.partition(":")[2] or fetch.USUAL_VOICE
    return _engine_of(voice) != "piper" or fetch.has_natural_voice(name)


def voices_for(language: SpokenLanguage = ENGLISH, wanted: str | None = None) -> list[str]:
    """Return the voices to try, in order. An engine alone means its voice for the language."""
    if language.code == ENGLISH.code:
        own = [*language.voices, *VOICES]
    else:
        own = [*language.voices, f"espeak:{language.code}+f3"]
    if wanted and _engine_of(wanted) in VOICES and ":" not in wanted:
        wanted = next((one for one in own if _engine_of(one) == wanted.lower()), None)
    usable = list(filter(_is_at_hand, own))
    if wanted:  # Whoever has chosen a light voice does not want Piper loaded in its place.
        usable = [wanted, *(one for one in usable if _engine_of(one) != "piper")]
    return list(dict.fromkeys(usable))


def default_voice() -> str:
    return voices_for()[0]


def _piper_model(variant: str) -> str:
    if not fetch.can_fetch_natural_voice():
        raise UnusableVoiceError("Piper is not installed")
    if not variant or fetch.is_voice_name(variant):
        if not fetch.has_natural_voice(name := variant or fetch.USUAL_VOICE):
            raise UnusableVoiceError("its model has not been fetched")
        return str(fetch.natural_voice_path(name))
    model = Path(variant).absolute()
    for path in (model, Path(f"{model}.json")):
        with contextlib.suppress(OSError):
            if path.is_file():
                continue
        raise UnknownVoiceError(f"there is no file {path}")
    return str(model)


def open_voice(name: str) -> Voice:
    """Open `ENGINE` or `ENGINE:VARIANT`, without loading anything yet."""
    engine, _, variant = name.partition(":")
    match engine.lower():
        case "espeak":
            return Voice(TIMEOUTS_S["espeak"], EngineProcess("espeak", variant))
        case "piper":
            return Voice(TIMEOUTS_S["piper"], EngineProcess("piper", _piper_model(variant)))
        case "pyttsx3":
            return _SystemVoice(variant)
    raise UnknownVoiceError(f"the voices are {', '.join(VOICES)}")


def advice_for(name: str) -> str:
    engine = _engine_of(name)
    if engine == "piper" and not fetch.can_fetch_natural_voice():
        extra = "Install the 'voice' extra: pip install 'piper-tts[alignment]'."
        return "A bundle has no room for it; install the game with pip." if IS_BUNDLE else extra
    return {
        "piper": "Fetch the natural voice with 'everstreet say --fetch'.",
        "pyttsx3": "On Linux, install the system's espeak-ng package.",
    }.get(engine, "Install it again: pip install --force-reinstall espeakng-loader.")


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
