"""How many of the public's phrases the guide understands, beside her templates alone."""

import argparse
import csv
import statistics
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from content.files import read_text
from content.intents import load_phrasebook
from content.packs import PackStack
from engine.listening.intents import Phrasebook
from engine.listening.sentence_model import has_sentence_model
from tools.benchmarks.report import Figures, note
from tools.benchmarks.timing import timed

PHRASES = Path(__file__).parents[3] / "shared" / "data" / "phrases" / "clinc.tsv"

Labelled = Sequence[tuple[str, str]]  # a phrase, and its right intents with "|" between, or ""


def read_phrases(path: Path) -> Labelled:
    if not path.is_file():
        raise RuntimeError(f"{path} is absent; docs/performance.md says what it holds")
    _, *rows = csv.reader(read_text(path).splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE)
    return [(phrase, label) for phrase, label in rows]


def measure(phrasebook: Phrasebook, phrases: Labelled) -> Figures:
    prepare_s, _ = timed(phrasebook.prepare)
    times_s, outcomes = [], Counter[str]()
    for phrase, label in phrases:
        time_s, meaning = timed(partial(phrasebook.understand, phrase))
        times_s.append(time_s)
        if meaning and label:
            outcomes["right" if meaning.intent in label.split("|") else "mistaken"] += 1
        elif meaning:
            outcomes["accepted"] += 1
    unrelated = sum(not label for _, label in phrases)
    return {
        "right_share": round(outcomes["right"] / (len(phrases) - unrelated), 3),
        "mistaken_share": round(outcomes["mistaken"] / (len(phrases) - unrelated), 3),
        "unrelated_accepted_share": round(outcomes["accepted"] / unrelated, 3),
        "question_ms_p50": round(1000 * statistics.median(times_s), 1),
        "question_ms_p99": round(1000 * statistics.quantiles(times_s, n=100)[-1], 1),
        "prepare_s": round(prepare_s, 2),
    }


def run(options: argparse.Namespace, path: Path = PHRASES) -> Figures:
    phrases = read_phrases(path)[:: max(round(1 / options.scale), 1)]
    whole = load_phrasebook(PackStack())
    books = {"templates": whole.without_examples(), "examples": whole.without_model()}
    if has_sentence_model():
        books["model"] = whole
    else:
        note("understanding: the sentence model is not fetched; ask --fetch-model gets it")
    return {name: measure(book, phrases) for name, book in books.items()}
