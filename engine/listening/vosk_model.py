"""Vosk, with a model on this machine."""

import functools
import json
from pathlib import Path
from typing import Any

from engine.core.ascii_paths import ascii_paths
from engine.listening.intents import Phrasebook
from engine.listening.language import vosk_phrases
from engine.listening.sound import RATE, ListeningError

_ACOUSTIC_MODELS = ("am/final.mdl", "final.mdl")  # where new and old models keep it


def is_vosk_model(folder: Path) -> bool:
    return any((folder / name).is_file() for name in _ACOUSTIC_MODELS)


@functools.lru_cache(maxsize=1)
def _model(folder: Path) -> Any:
    """Keep the model, since each new set of names needs a new recogniser."""
    import vosk

    with ascii_paths(folder) as (name,):
        return vosk.Model(name)


class VoskRecogniser:
    def __init__(self, phrasebook: Phrasebook, folder: Path) -> None:
        try:
            import vosk
        except (ImportError, OSError, TypeError) as error:  # TypeError is its "no such platform"
            raise ListeningError(f"Vosk cannot be loaded: {error}") from error
        vosk.SetLogLevel(-2)
        grammar = json.dumps(vosk_phrases(phrasebook), ensure_ascii=False)
        try:
            self._recogniser = vosk.KaldiRecognizer(_model(folder), RATE, grammar)
        except Exception as error:  # it raises nothing narrower
            raise ListeningError(f"{folder}: Vosk cannot load this model") from error
        self._results: list[str] = []

    def feed(self, pcm: bytes) -> None:
        if self._recogniser.AcceptWaveform(pcm):  # it has heard a pause
            self._results.append(self._recogniser.Result())

    def finish(self) -> str:
        results, self._results = [*self._results, self._recogniser.FinalResult()], []
        return " ".join(filter(None, (json.loads(result)["text"] for result in results)))
