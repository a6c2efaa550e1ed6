"""PocketSphinx, with the English model from its wheel. It holds the GIL while it works."""

import heapq
import logging
from collections import defaultdict
from pathlib import Path

import numpy as np

from engine.core.ascii_paths import ascii_paths
from engine.core.children import scratch_folder
from engine.core.decoders import import_sphinx, open_decoder
from engine.listening.intents import Phrasebook
from engine.listening.language import example_phrases, sample_phrases, trigram_model
from engine.listening.sound import RATE, ListeningError, Samples, speech_in

_PHRASES = 20_000
_EVERYDAY_WORDS = 1500
# One pass leaves nothing to do at the end, and wider beams than usual suit odd voices.
_SEARCH = {
    "fwdflat": False,
    "bestpath": False,
    "lw": 9.0,
    "fillprob": 1e-20,
    "beam": 1e-60,
    "pbeam": 1e-60,
    "wbeam": 1e-45,
    "lpbeam": 1e-50,
    "lponlybeam": 1e-40,
    "maxhmmpf": 8000,
}
_MARGIN = RATE // 5  # samples of quiet before and after the speech
_CALIBRATION = RATE  # samples of speech that the voice's level and colour are judged by
_SPEECH_LEVEL = 2000.0
# The model has never heard perfect silence, which synthetic voices and noise gates make.
_HISS_LEVEL = 50.0
_log = logging.getLogger(__name__)


def _pronunciations(path: str) -> dict[str, list[str]]:
    lines = defaultdict(list)
    with Path(path).open(encoding="utf-8") as file:
        for line in file:
            lines[line.partition(" ")[0].partition("(")[0]].append(line)
    return lines


class SphinxRecogniser:
    def __init__(self, phrasebook: Phrasebook) -> None:
        try:
            pocketsphinx = import_sphinx()
        except ImportError as error:
            raise ListeningError(f"{error}. The pause menu offers other recognisers") from error
        pocketsphinx.set_loglevel("FATAL")
        shipped = pocketsphinx.Config()
        dictionary = _pronunciations(shipped["dict"])
        scale = pocketsphinx.LogMath()
        with ascii_paths(shipped["lm"]) as (name,):
            english = pocketsphinx.NGramModel(shipped, scale, name)
        common = heapq.nlargest(_EVERYDAY_WORDS, dictionary, lambda word: english.prob([word]))
        spoken = {word for word in phrasebook.vocabulary if word in dictionary}
        everyday = {word: scale.exp(english.prob([word])) for word in common}
        everyday = dict.fromkeys(spoken, min(everyday.values())) | everyday
        if unspoken := sorted(set(phrasebook.vocabulary) - spoken):
            _log.info("PocketSphinx cannot hear these words: %s", ", ".join(unspoken))
        expected = *sample_phrases(phrasebook, _PHRASES), *example_phrases(phrasebook)
        phrases = list(filter(spoken.issuperset, expected))
        if not phrases:
            raise ListeningError("PocketSphinx knows only English; this pack needs a Vosk model")
        with scratch_folder() as folder:
            model, words = Path(folder, "guide.lm"), Path(folder, "guide.dict")
            model.write_text(trigram_model(phrases, everyday), "utf-8")
            words.write_text("".join("".join(dictionary[one]) for one in sorted(everyday)), "utf-8")
            self._decoder = open_decoder({"lm": model, "dict": words}, **_SEARCH)
            # This one only measures: a decoder that has streamed no longer measures a whole sound.
            self._gauge = open_decoder({"dict": words}, keyphrase=phrases[0][0])
        self._held: Samples = np.empty(0)
        self._gain: float | None = None  # known once decoding has begun
        self._hiss = np.random.default_rng(0)

    def feed(self, pcm: bytes) -> None:
        samples = np.frombuffer(pcm, "<i2")
        if self._gain:
            self._decode(samples)
            return
        self._held = np.concatenate([self._held, samples])
        speech = speech_in(self._held)
        if speech and speech.stop - speech.start >= _CALIBRATION:
            self._begin(speech, len(self._held))

    def finish(self) -> str:
        if not self._gain and (speech := speech_in(self._held)):
            self._begin(speech, speech.stop + _MARGIN)
        best = None
        if self._gain:
            self._decode(np.zeros(_MARGIN))
            self._decoder.end_utt()
            best = self._decoder.hyp()
        self._held, self._gain = np.empty(0), None
        return str(best.hypstr) if best else ""

    def _begin(self, speech: slice, end: int) -> None:
        """Calibrate the decoder, which would take sentences to adapt to a voice and microphone."""
        self._gain = _SPEECH_LEVEL / float(self._held[speech].std())
        self._hiss = np.random.default_rng(0)
        padded = np.pad(self._held, _MARGIN)
        self._gauge.reinit_feat()
        self._gauge.start_utt()
        measured = padded[speech.start : speech.stop + _MARGIN]
        self._gauge.process_raw(self._conditioned(measured), full_utt=True)
        self._gauge.end_utt()
        self._decoder.reinit_feat()
        self._decoder.set_cmn(self._gauge.get_cmn())
        self._decoder.start_utt()
        self._decode(padded[speech.start : min(end, len(self._held)) + _MARGIN])

    def _conditioned(self, samples: Samples) -> bytes:
        hiss = self._hiss.normal(0, _HISS_LEVEL, len(samples))
        levelled = samples * (self._gain or 1.0) + hiss
        return bytes(levelled.clip(-32767, 32767).astype("<i2").tobytes())

    def _decode(self, samples: Samples) -> None:
        if len(samples):
            self._decoder.process_raw(self._conditioned(samples))
