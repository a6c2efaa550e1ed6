"""The phonemes of a recording, from PocketSphinx: aligned to its text, or else recognised."""

import contextlib
import itertools
import re
from typing import Any, NamedTuple

import numpy as np
import soxr
from numpy.typing import NDArray

from engine.core.decoders import import_sphinx, open_decoder
from engine.speech.cues import Onset, Samples
from engine.speech.engines import espeak
from engine.speech.phonemes import ARPABET, to_arpabet

_RATE_HZ = 16_000
_FRAME = 160  # samples
_FRAME_S = _FRAME / _RATE_HZ
# A frame's window is 25.6 ms long, so it hears a change that lies later than its own start.
_WINDOW_LAG_S = 0.008
# Aligning phones needs memory in the square of the length, so it is done this much at a time.
_STRETCH_FRAMES = 800
_WORD = re.compile(r"\d+(?:[.,:]\d+)+|\w+(?:'\w+)*|[%&°]")
_PEAK = 20_000
_DITHER = 8  # the model has never heard perfect silence
_FAINTEST_PEAK = 100  # a recording that is no louder is not turned up
_QUIET = 0.02  # a share of the loudest frame


class _Word(NamedTuple):
    name: str
    first_frame: int
    end_frame: int


def _prepared(samples: Samples, rate_hz: int) -> Samples:
    sound = soxr.resample(samples.astype(np.float32), rate_hz, _RATE_HZ)
    sound -= sound.mean()
    peak = np.abs(sound).max()
    sound *= _PEAK / peak if peak > _FAINTEST_PEAK else 0
    noise = np.random.default_rng(0).integers(-_DITHER, _DITHER + 1, len(sound), np.int16)
    prepared: Samples = sound.astype(np.int16) + noise
    return prepared


def _loud_frames(sound: Samples) -> NDArray[np.bool_]:
    frames = sound[: len(sound) // _FRAME * _FRAME].reshape(-1, _FRAME)
    levels = frames.std(axis=1, dtype=np.float32)
    loud: NDArray[np.bool_] = levels > max(_QUIET * levels.max(), 2 * _DITHER)
    return loud


def _stretches(words: list[_Word], frames: int) -> list[tuple[int, int, list[str]]]:
    """Cut in pauses where there are any, and else between words."""
    stretches, first, names = [], 0, [words[0].name]
    for before, word in itertools.pairwise(words):
        is_pause = word.first_frame > before.end_frame
        if before.end_frame - first > _STRETCH_FRAMES * (1 if is_pause else 3):
            cut = (before.end_frame + word.first_frame) // 2
            stretches.append((first, cut, names))
            first, names = cut, []
        names.append(word.name)
    return [*stretches, (first, frames, names)]


def _onset(frame: int, phone: str) -> Onset:
    return frame * _FRAME_S + _WINDOW_LAG_S * bool(frame), ARPABET.get(phone, "")


class Engine:
    def __init__(self) -> None:
        self._espeak = espeak.Engine("en-us")
        self._decoder = open_decoder(
            {"dict": import_sphinx().Config()["dict"]},
            bestpath=False,
            beam=1e-80,
            wbeam=1e-60,
            pbeam=1e-80,
        )
        self._recogniser: Any = None

    def _dictionary_words(self, text: str) -> list[str]:
        """eSpeak NG pronounces what the dictionary lacks: names and numbers."""
        words = []
        for word in _WORD.findall(text.lower().replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")):
            if self._decoder.lookup_word(word):
                words.append(word)
                continue
            for phonemes in self._espeak.pronounce(word):
                if phones := [phone for one in phonemes for phone in to_arpabet(one)]:
                    words.append("_" + "_".join(phones))
                    if not self._decoder.lookup_word(words[-1]):
                        self._decoder.add_word(words[-1], " ".join(phones), False)
        return words

    @staticmethod
    def _decode(decoder: Any, sound: Samples) -> None:
        decoder.start_utt()
        decoder.process_raw(sound.tobytes(), full_utt=True)
        decoder.end_utt()

    def _place_words(self, sound: Samples, names: list[str]) -> list[_Word]:
        self._decoder.set_align_text(" ".join(names))
        self._decode(self._decoder, sound)
        words = [
            _Word(one.word.partition("(")[0], one.start_frame, one.end_frame + 1)
            for one in self._decoder.seg() or ()
            if one.word[0] not in "<[("
        ]
        if len(words) != len(names):
            raise RuntimeError("the words do not fit")
        return words

    def _align(self, sound: Samples, names: list[str]) -> list[Onset]:
        stretches = _stretches(self._place_words(sound, names), len(sound) // _FRAME + 1)
        onsets: list[Onset] = []
        for first, end, part_names in stretches:
            part = sound[first * _FRAME : end * _FRAME]
            if len(stretches) > 1:
                self._place_words(part, part_names)
            self._decoder.set_alignment()
            self._decode(self._decoder, part)
            phones = self._decoder.get_alignment().phones()
            onsets += [_onset(first + phone.start, phone.name) for phone in phones]
        return onsets

    def _recognise(self, sound: Samples) -> list[Onset]:
        if not self._recogniser:
            model = import_sphinx().get_model_path("en-us/en-us-phone.lm.bin")
            self._recogniser = open_decoder({"allphone": model}, lw=2, beam=1e-20, pbeam=1e-20)
        loud = _loud_frames(sound)
        if not loud.any():
            return []
        self._decode(self._recogniser, sound)
        onsets = []
        for one in self._recogniser.seg() or ():
            # A closure or a soft hiss is quiet too, but it has something loud beside it.
            is_heard = loud[max(one.start_frame - 3, 0) : one.end_frame + 4].any()
            onsets.append(_onset(one.start_frame, one.word if is_heard else ""))
        return onsets

    def __call__(self, samples: Samples, rate_hz: int, text: str) -> tuple[list[Onset], bool]:
        """Return the phonemes, and whether they are those of the text."""
        if len(samples) / rate_hz < 5 * _FRAME_S:
            return [], False
        sound = _prepared(samples, rate_hz)
        if (names := self._dictionary_words(text)) and _loud_frames(sound).any():
            with contextlib.suppress(RuntimeError):
                return self._align(sound, names), True
        return self._recognise(sound), False
