"""Whisper's word errors on German that eSpeak NG speaks. It is synthetic speech, not people's."""

import argparse
import contextlib
import statistics
from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

from content.intents import load_phrasebook
from content.language_file import spoken_language
from content.languages import find_language
from content.packs import PackStack
from content.translated_stack import in_language
from engine.listening.intents import Phrasebook
from engine.listening.recognise import open_recogniser
from engine.listening.sound import Converter
from engine.listening.templates import words_of
from engine.listening.whisper_fetch import has_whisper
from engine.listening.whisper_models import ENGLISH_MODEL, MODELS, source_for
from engine.speech.cues import joined
from engine.speech.speaker import SILENT, Speaker
from tools.benchmarks.report import Figures, note
from tools.benchmarks.timing import timed

_TIMEOUT_S = 60
_VOICES = ("espeak:de", "espeak:de+f3")
SENTENCES = (
    "Wo bin ich hier?",
    "Wie heißt diese Straße?",
    "Bring mich bitte zu einer Bäckerei.",
    "Wo ist die nächste Apotheke?",
    "Ich habe Hunger und möchte etwas essen.",
    "Wie weit ist es bis zum Park?",
    "Hat das Museum noch geöffnet?",
    "Zeig mir das höchste Gebäude.",
    "Kannst du etwas schneller gehen?",
    "Ich suche ein Hotel für die Nacht.",
    "Erzähl mir etwas über diese Stadt.",
    "Wie spät ist es?",
    "Wo sind meine Freunde?",
    "Ich will nicht in den Park.",
    "Gibt es hier eine schöne Aussicht?",
    "Vielen Dank und auf Wiedersehen.",
)


def _measure(source: str, phrasebook: Phrasebook, spoken: Sequence[tuple[str, bytes]]) -> Figures:
    note(f"hearing: {source}")
    recogniser, waits_s, errors = open_recogniser(phrasebook, source), [], 0
    for text, pcm in spoken:
        recogniser.feed(pcm)
        wait_s, heard = timed(recogniser.finish)
        errors += Levenshtein.distance(words_of(text), words_of(heard))
        waits_s.append(wait_s)
    words = sum(len(words_of(text)) for text, _ in spoken)
    return {
        "words": words,
        "word_error_share": round(errors / words, 3),
        "wait_ms_p50": round(1000 * statistics.median(waits_s)),
    }


def measure_german(options: argparse.Namespace) -> Figures:
    """Measure each multilingual model that has been fetched."""
    if not (models := [one for one in MODELS if one != ENGLISH_MODEL and has_whisper(one)]):
        return {}
    stack = in_language(PackStack(), find_language("de"))
    german, phrasebook, spoken = spoken_language(stack.guide_packs()), load_phrasebook(stack), []
    with contextlib.closing(Speaker(SILENT, note)) as speaker:
        for voice in _VOICES:
            speaker.use(voice, german)
            for text in SENTENCES[: max(round(len(SENTENCES) * options.scale), 1)]:
                said = joined([one.result(_TIMEOUT_S) for one in speaker.prepare(text)])
                spoken.append((text, Converter(said.rate_hz).convert(said.samples, last=True)))
    return {one: _measure(str(source_for(german, one)), phrasebook, spoken) for one in models}
