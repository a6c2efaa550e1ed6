"""Whisper, run by CTranslate2. It hears a question whole, so all of its work is in `finish`."""

import json
import os
from collections.abc import Collection, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from engine.core.ascii_paths import ascii_paths
from engine.listening.intents import Phrasebook
from engine.listening.language import plainest_phrases
from engine.listening.sound import MAX_SECONDS, RATE, ListeningError, Samples, speech_in
from engine.listening.templates import words_of

MEL_FILTERS = "mel_filters.npy"
_WINDOW, _HOP = 400, 160
_MARGIN = RATE // 5  # samples of quiet before and after the speech
_SPEECH_LEVEL = 0.1
# Whisper learnt on 30 s. A third takes a third of the time; with less it repeats itself.
_LEAST_FRAMES = 1000
_TRAILING_FRAMES = 200
_GUESSES = 8
# Scores are log probabilities a token. What it makes up for a knock or a hum scores low.
_LEAST_SCORE = -1.1
_MOST_DOUBT = 0.8  # how far below the best guess another may score
_MOST_PROMPT_TOKENS = 100
_MOST_HEARD_TOKENS = 40
_MOST_THREADS = 4
_SPACE = "\u0120"  # as the vocabulary writes it


def _tokens(text: str, vocabulary: Collection[str]) -> Iterator[str]:
    """Yield the longest tokens first, as Whisper's own tokeniser does for everyday words."""
    for word in filter(str.isascii, text.split()):
        rest = _SPACE + word
        while rest:
            end = next((n for n in range(len(rest), 1, -1) if rest[:n] in vocabulary), 1)
            yield rest[:end]
            rest = rest[end:]


def _prompt(phrasebook: Phrasebook, vocabulary: Collection[str]) -> list[str]:
    """Present the pack's phrases as just said, so that Whisper expects more of the kind."""
    said = " ".join(f"{' '.join(words).capitalize()}." for words in plainest_phrases(phrasebook))
    tokens = list(_tokens(said, vocabulary))[:_MOST_PROMPT_TOKENS]
    return ["<|startofprev|>", *tokens, "<|startoftranscript|>", "<|notimestamps|>"]


def _spectrogram(sound: Samples, filters: NDArray[np.float32]) -> NDArray[np.float32]:
    """Return log-mel bands in rows and frames in columns, scaled as in the model's training."""
    frames = max(_LEAST_FRAMES, len(sound) // _HOP + _TRAILING_FRAMES)
    padded = np.pad(sound, (_WINDOW // 2, frames * _HOP - len(sound) + _WINDOW // 2))
    windows = np.lib.stride_tricks.sliding_window_view(padded, _WINDOW)[::_HOP][:frames]
    power = np.abs(np.fft.rfft(windows * np.hanning(_WINDOW + 1)[:-1])) ** 2
    levels = np.log10(np.maximum(filters @ power.T, 1e-10))
    return np.ascontiguousarray((np.maximum(levels, levels.max() - 8) + 4) / 4, np.float32)


class WhisperRecogniser:
    def __init__(self, phrasebook: Phrasebook, folder: Path) -> None:
        threads = min(_MOST_THREADS, max(1, (os.cpu_count() or 1) // 2))  # the rest are the game's
        try:
            import ctranslate2

            with ascii_paths(folder) as (name,):
                self._model = ctranslate2.models.Whisper(name, intra_threads=threads)
            self._filters = np.load(folder / MEL_FILTERS)
            vocabulary = set(json.loads((folder / "vocabulary.json").read_bytes()))
        except ImportError as error:
            raise ListeningError(f"Whisper cannot be loaded: {error}") from error
        except (OSError, EOFError, RuntimeError, ValueError, MemoryError) as error:
            cause = f"Whisper's model is damaged ({error}); delete the folder and fetch it again"
            raise ListeningError(f"{folder}: {cause}") from error
        self._as_tensor = ctranslate2.StorageView.from_array
        self._phrasebook = phrasebook
        self._prompt = _prompt(phrasebook, vocabulary)
        self._held = bytearray()

    def feed(self, pcm: bytes) -> None:
        self._held += pcm

    def finish(self) -> str:
        samples = np.frombuffer(bytes(self._held), "<i2")[: MAX_SECONDS * RATE]
        self._held.clear()
        speech = speech_in(samples)
        if not speech:
            return ""
        sound = np.pad(samples, _MARGIN)[speech.start : speech.stop + 2 * _MARGIN]
        best, *others = self._guesses(sound * (_SPEECH_LEVEL / sound.std()))
        if not self._phrasebook.negations.isdisjoint(words_of(best)):
            return best  # another guess at "don't stop" might be "stop"
        understood = (
            one for one in (best, *others) if self._phrasebook.understand(one, typed=False)
        )
        return next(understood, best)

    def _guesses(self, sound: Samples) -> list[str]:
        (result,) = self._model.generate(
            self._as_tensor(_spectrogram(sound, self._filters)[np.newaxis]),
            [self._prompt],
            beam_size=_GUESSES,
            num_hypotheses=_GUESSES,
            max_length=max(2 * _MOST_HEARD_TOKENS, len(self._prompt) + _MOST_HEARD_TOKENS),
            return_scores=True,
        )
        if result.scores[0] < _LEAST_SCORE:
            return [""]
        return [
            "".join(filter(_is_plain, tokens)).replace(_SPACE, " ").strip()
            for tokens, score in zip(result.sequences, result.scores, strict=True)
            if score >= result.scores[0] - _MOST_DOUBT
        ]


def _is_plain(token: str) -> bool:
    """Tokens that are not plain are pieces of letters beyond ASCII, which no command has."""
    return token.replace(_SPACE, " ").isascii()
