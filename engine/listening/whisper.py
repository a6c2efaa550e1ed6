"""Whisper, run by CTranslate2. It hears a question whole, so all of its work is in `finish`."""

import itertools
import json
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from engine.core.ascii_paths import ascii_paths
from engine.core.spoken_language import ENGLISH_CODE
from engine.listening.intents import OTHER_PLACE, Phrasebook
from engine.listening.language import plainest_phrases
from engine.listening.sound import MAX_SECONDS, RATE, ListeningError, Samples, speech_in
from engine.listening.templates import words_of
from engine.listening.whisper_tokens import text_of, tokens_of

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
_MOST_PROMPT_TOKENS, _MOST_NAME_TOKENS = 100, 80
_MOST_HEARD_TOKENS = 40
_MOST_THREADS = 4


def _spectrogram(sound: Samples, filters: NDArray[np.float32]) -> NDArray[np.float32]:
    """Return log-mel bands in rows and frames in columns, scaled as in the model's training."""
    frames = max(_LEAST_FRAMES, len(sound) // _HOP + _TRAILING_FRAMES)
    padded = np.pad(sound, (_WINDOW // 2, frames * _HOP - len(sound) + _WINDOW // 2))
    windows = np.lib.stride_tricks.sliding_window_view(padded, _WINDOW)[::_HOP][:frames]
    power = np.abs(np.fft.rfft(windows * np.hanning(_WINDOW + 1)[:-1])) ** 2
    levels = np.log10(np.maximum(filters @ power.T, 1e-10))
    return np.ascontiguousarray((np.maximum(levels, levels.max() - 8) + 4) / 4, np.float32)


class WhisperRecogniser:
    def __init__(self, phrasebook: Phrasebook, folder: Path, language: str = ENGLISH_CODE) -> None:
        threads = min(_MOST_THREADS, max(1, (os.cpu_count() or 1) // 2))  # the rest are the game's
        try:
            import ctranslate2

            with ascii_paths(folder) as (name,):
                self._model = ctranslate2.models.Whisper(name, intra_threads=threads)
            self._filters = np.load(folder / MEL_FILTERS)
            self._vocabulary = set(json.loads((folder / "vocabulary.json").read_bytes()))
        except ImportError as error:
            raise ListeningError(f"Whisper cannot be loaded: {error}") from error
        except (OSError, EOFError, RuntimeError, ValueError, MemoryError) as error:
            cause = f"Whisper's model is damaged ({error}); delete the folder and fetch it again"
            raise ListeningError(f"{folder}: {cause}") from error
        self._as_tensor = ctranslate2.StorageView.from_array
        self._phrasebook = phrasebook
        # Left to guess the language of a few words, Whisper often guesses wrong.
        task = [f"<|{language}|>", "<|transcribe|>"] if self._model.is_multilingual else []
        if not self._vocabulary.issuperset(task):
            raise ListeningError(f"Whisper does not know the language '{language}'")
        self._task = ["<|startoftranscript|>", *task, "<|notimestamps|>"]
        phrases = (" ".join(words).capitalize() for words in plainest_phrases(phrasebook))
        self._phrases = self._tokens(phrases, _MOST_PROMPT_TOKENS)
        self._held = bytearray()
        self.expect(())

    def expect(self, names: Sequence[str]) -> None:
        """Expect some names, likeliest first, until further notice."""
        self._names = self._tokens(names, _MOST_NAME_TOKENS)
        self._name_words = {word for name in names for word in words_of(name)}

    def feed(self, pcm: bytes) -> None:
        self._held += pcm

    def finish(self) -> str:
        samples = np.frombuffer(bytes(self._held), "<i2")[: MAX_SECONDS * RATE]
        self._held.clear()
        speech = speech_in(samples)
        if not speech:
            return ""
        sound = np.pad(samples, _MARGIN)[speech.start : speech.stop + 2 * _MARGIN]
        sound = sound * (_SPEECH_LEVEL / sound.std())
        text = self._hear(sound, self._phrases)
        # Names in the prompt spoil its hearing of all else, so they are kept for a second try.
        if self._names and self._may_hold_a_name(text):
            named = self._hear(sound, [*self._names, *self._phrases])
            if not self._name_words.isdisjoint(words_of(named)):
                return named
        return text

    def _may_hold_a_name(self, text: str) -> bool:
        if not text or self._phrasebook.match_exactly(text):
            return False
        meaning = self._phrasebook.understand(text, typed=False)
        return not meaning or bool(meaning.slots) or meaning.topic == OTHER_PLACE

    def _hear(self, sound: Samples, said: Sequence[str]) -> str:
        """Present some tokens as just said, so that Whisper expects more such."""
        best, *others = self._guesses(sound, ["<|startofprev|>", *said, *self._task])
        if not self._phrasebook.negations.isdisjoint(words_of(best)):
            return best  # another guess at "don't stop" might be "stop"
        if self._phrasebook.understand(best, typed=False):
            return best
        # Of so many guesses, one would often pass for free talk by chance.
        return next(filter(self._phrasebook.match_exactly, others), best)

    def _tokens(self, phrases: Iterable[str], most: int) -> list[str]:
        tokens = (token for one in phrases for token in tokens_of(f"{one}.", self._vocabulary))
        return list(itertools.islice(tokens, most))

    def _guesses(self, sound: Samples, prompt: Sequence[str]) -> list[str]:
        (result,) = self._model.generate(
            self._as_tensor(_spectrogram(sound, self._filters)[np.newaxis]),
            [prompt],
            beam_size=_GUESSES,
            num_hypotheses=_GUESSES,
            max_length=max(2 * _MOST_HEARD_TOKENS, len(prompt) + _MOST_HEARD_TOKENS),
            return_scores=True,
        )
        if result.scores[0] < _LEAST_SCORE:
            return [""]
        return [
            text_of(tokens)
            for tokens, score in zip(result.sequences, result.scores, strict=True)
            if score >= result.scores[0] - _MOST_DOUBT
        ]
