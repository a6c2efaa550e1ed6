"""The guide in the real game loop: how soon she answers, and what her speaking costs a frame."""

import argparse
import statistics
import time
from collections.abc import Callable

from engine.speech.fetch import has_natural_voice
from game.features.guide.feature import Guides
from tools.benchmarks.harness import Rig, open_rig
from tools.benchmarks.report import Figures, note

QUESTIONS = (
    *("where am I", "where is the nearest park", "what is that building", "how far is a square"),
    *("where is the tallest building", "what street is this", "take me to a shop", "stop"),
)
_ROUNDS = 3
_SPELL_S = 1.0
_PATIENCE_S = 60.0


def _play(rig: Rig, until: Callable[[float], bool]) -> list[float]:
    """Play frames, and return the Python time of each."""
    start_s = last_s = time.perf_counter()
    times_s = []
    while not until((now_s := time.perf_counter()) - start_s):
        if now_s - start_s > _PATIENCE_S:
            raise RuntimeError("the guide does not answer")
        drawing_s = rig.session.frame(now_s - last_s)
        times_s.append(time.perf_counter() - now_s - drawing_s)
        last_s = now_s
    return times_s


def _measure(options: argparse.Namespace, voice: str) -> Figures:
    note(f"conversation: {voice}")
    waits_s, speaking_s, silent_s = [], [], []
    with open_rig(options, options.quality, voice) as rig:
        guides = rig.context.get(Guides)
        talk = guides.talk
        _play(rig, lambda _: talk.loudspeaker.is_playing)
        for question in QUESTIONS * max(round(_ROUNDS * options.scale), 1):
            asked_s = time.perf_counter()
            talk.ask(question)
            _play(rig, lambda _: talk.loudspeaker.is_playing)
            waits_s.append(time.perf_counter() - asked_s)
            speaking_s += _play(rig, lambda so_far_s: so_far_s > _SPELL_S or not talk.is_busy)
            talk.performer.interrupt()
            guides.conversation.suspend()  # so that the close-up counts as part of speaking
            silent_s += _play(rig, lambda so_far_s: so_far_s > _SPELL_S)
    return {
        "question_to_sound_ms_p50": round(1000 * statistics.median(waits_s)),
        "question_to_sound_ms_max": round(1000 * max(waits_s)),
        "silent_python_ms_p50": round(1000 * statistics.median(silent_s), 2),
        "speaking_python_ms_p50": round(1000 * statistics.median(speaking_s), 2),
    }


def measure_conversations(options: argparse.Namespace) -> Figures:
    return {
        voice: _measure(options, voice) for voice in ("espeak", *["piper"] * has_natural_voice())
    }
