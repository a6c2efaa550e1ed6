"""How long after the key is let go each recogniser has the words, beside PocketSphinx."""

import argparse
import contextlib
import statistics
import time
from collections.abc import Sequence

import psutil

from content.intents import load_phrasebook
from content.packs import PackStack
from engine.listening.child import ChildRecogniser
from engine.listening.recognise import SPHINX, WHISPER
from engine.listening.sound import BYTES_PER_SECOND, Converter
from engine.listening.whisper_fetch import has_whisper
from engine.speech.speaker import Speaker
from tools.benchmarks.conversation import QUESTIONS
from tools.benchmarks.german_hearing import measure_german
from tools.benchmarks.report import Figures, note
from tools.benchmarks.timing import timed

_ROUNDS = 3
_TIMEOUT_S = 60
_BLOCK_BYTES = BYTES_PER_SECOND // 20


def spoken_questions(questions: Sequence[str]) -> list[bytes]:
    with contextlib.closing(Speaker("espeak", note)) as speaker:
        spoken = [speaker.prepare(question)[0].result(_TIMEOUT_S) for question in questions]
    return [Converter(one.rate_hz).convert(one.samples, last=True) for one in spoken]


def _measure(source: str, questions: list[bytes]) -> Figures:
    note(f"hearing: {source}")
    phrasebook, waits_s, understood = load_phrasebook(PackStack()), [], 0
    start_s = time.perf_counter()
    with contextlib.closing(ChildRecogniser()) as recogniser:
        recogniser.load(phrasebook, source)
        load_s = time.perf_counter() - start_s
        for pcm in questions:
            for start in range(0, len(pcm), _BLOCK_BYTES):
                recogniser.feed(pcm[start : start + _BLOCK_BYTES])
            wait_s, heard = timed(recogniser.finish)
            understood += bool(heard)
            waits_s.append(wait_s)
        rss = sum(child.memory_info().rss for child in psutil.Process().children())
    return {
        "wait_ms_p50": round(1000 * statistics.median(waits_s)),
        "wait_ms_max": round(1000 * max(waits_s)),
        "understood_share": round(understood / len(questions), 2),
        "load_s": round(load_s, 2),
        "rss_mb": round(rss / 2**20),
    }


def run(options: argparse.Namespace, texts: Sequence[str] = QUESTIONS) -> Figures:
    questions = spoken_questions(texts) * max(round(_ROUNDS * options.scale), 1)
    sources = (SPHINX, *[WHISPER] * has_whisper())
    english = {source: _measure(source, questions) for source in sources}
    return english | {f"german {model}": one for model, one in measure_german(options).items()}
