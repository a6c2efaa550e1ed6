"""PocketSphinx, with the English model from its wheel. It holds the GIL while it works."""

import heapq
import logging
import tempfile
from collections import defaultdict
from pathlib import Path

from engine.listening.intents import Phrasebook
from engine.listening.language import sample_phrases, trigram_model
from engine.listening.sound import ListeningError

_PHRASES = 20_000
_EVERYDAY_WORDS = 2000
_SEARCH = {"fwdflat": False, "bestpath": False, "lw": 8.0}
_log = logging.getLogger(__name__)


def _pronunciations(path: str) -> dict[str, list[str]]:
    """Each word's lines of the dictionary."""
    lines = defaultdict(list)
    with Path(path).open(encoding="utf-8") as file:
        for line in file:
            lines[line.partition(" ")[0].partition("(")[0]].append(line)
    return lines


class SphinxRecogniser:
    def __init__(self, phrasebook: Phrasebook) -> None:
        try:
            import pocketsphinx
        except ImportError as error:
            raise ListeningError(f"PocketSphinx cannot be loaded: {error}") from error
        pocketsphinx.set_loglevel("FATAL")
        shipped = pocketsphinx.Config()
        dictionary = _pronunciations(shipped["dict"])
        scale = pocketsphinx.LogMath()
        english = pocketsphinx.NGramModel(shipped, scale, shipped["lm"])
        common = heapq.nlargest(_EVERYDAY_WORDS, dictionary, lambda word: english.prob([word]))
        spoken = {word for word in phrasebook.vocabulary if word in dictionary}
        everyday = {word: scale.exp(english.prob([word])) for word in common}
        everyday = dict.fromkeys(spoken, min(everyday.values())) | everyday
        if unspoken := sorted(set(phrasebook.vocabulary) - spoken):
            _log.info("PocketSphinx cannot hear these words: %s", ", ".join(unspoken))
        phrases = list(filter(spoken.issuperset, sample_phrases(phrasebook, _PHRASES)))
        if not phrases:
            raise ListeningError("PocketSphinx knows only English; this pack needs a Vosk model")
        with tempfile.TemporaryDirectory() as folder:
            model, words = Path(folder, "guide.lm"), Path(folder, "guide.dict")
            model.write_text(trigram_model(phrases, everyday), "utf-8")
            words.write_text("".join("".join(dictionary[one]) for one in sorted(everyday)), "utf-8")
            self._decoder = pocketsphinx.Decoder(
                lm=str(model), dict=str(words), loglevel="FATAL", **_SEARCH
            )
        self._pcm = b""

    def feed(self, pcm: bytes) -> None:
        self._pcm += pcm

    def finish(self) -> str:
        pcm, self._pcm = self._pcm, b""
        self._decoder.start_utt()
        self._decoder.process_raw(pcm, full_utt=True)
        self._decoder.end_utt()
        best = self._decoder.hyp()
        return best.hypstr if best else ""
