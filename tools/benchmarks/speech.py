"""How soon each voice sounds, how well cues fit recordings, and what lip sync costs a frame."""

import argparse
import contextlib
import csv
import itertools
import statistics
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import psutil

from engine.render.audio import Loudspeaker, has_sound_card
from engine.speech.cues import Cue, Utterance, cues_from
from engine.speech.lip_sync import LipTrack
from engine.speech.phonemes import ARPABET
from engine.speech.recordings import read_recording
from engine.speech.speaker import Speaker
from engine.speech.voices import VOICES, Aligner
from tools.benchmarks.conversation import measure_conversations
from tools.benchmarks.report import Figures, note

RECORDINGS = Path(__file__).parents[3] / "shared" / "data" / "speech"
LINES = (
    "Hello! I know every street in this city.",
    "You are on Maple Avenue, in the old town.",
    "The nearest park is about 350 metres to the north-east. Shall I take you there?",
    "Bobby moved five blue boats.",
    "The tallest building near here has forty floors, and from its roof you can see the whole"
    " of the business district.",
)
_ROUNDS = 4
_TIMEOUT_S = 120
_FRAME_S = 1 / 60


def _changes(cues: Iterable[Cue]) -> list[Cue]:
    return [next(run) for _, run in itertools.groupby(cues, lambda cue: cue.viseme)]


def boundary_errors_ms(truth: Sequence[Cue], found: Sequence[Cue]) -> list[float]:
    """Measure from each true change of viseme to the nearest change found to that same viseme.

    Matching any change at all would reward a method for guessing often.
    """
    changes = _changes(found)
    distances_s = (
        [abs(one.start_s - wanted.start_s) for one in changes if one.viseme == wanted.viseme]
        for wanted in _changes(truth)[1:]
    )
    return [1000 * min(distances, default=truth[-1].end_s) for distances in distances_s]


def read_labels(path: Path) -> tuple[Cue, ...]:
    """Read Festival's format: after a '#', the end time, a colour and the name of each phone."""
    rows = [line.split() for line in path.read_text().partition("#")[2].strip().splitlines()]
    ends_s = [float(row[0]) for row in rows]
    phones = ARPABET | {"AX": ARPABET["AH"], "PAU": ""}  # PocketSphinx has one phone for AX and AH
    names = [phones[row[2].upper()] for row in rows]
    return cues_from(zip([0.0, *ends_s[:-1]], names, strict=True), ends_s[-1])


def measure_boundaries(folder: Path) -> Figures:
    errors: dict[str, list[float]] = {"aligned": [], "recognised": [], "evenly_spaced": []}
    rows = csv.DictReader((folder / "transcripts.tsv").read_text().splitlines(), delimiter="\t")
    with Aligner() as aligner:
        for row in rows:
            path = folder / row["file"]
            if not path.with_suffix(".lab").exists():
                continue
            truth, sound = read_labels(path.with_suffix(".lab")), read_recording(path)
            errors["aligned"] += boundary_errors_ms(
                truth, aligner.align(*sound, row["text"])[0].cues
            )
            errors["recognised"] += boundary_errors_ms(truth, aligner.align(*sound, "")[0].cues)
            # The baseline is given the right phonemes, and where the speech starts and ends.
            starts_s = np.linspace(truth[1].start_s, truth[-1].start_s, len(truth) - 1)
            even = zip(starts_s, (cue.phoneme for cue in truth[1:]), strict=True)
            errors["evenly_spaced"] += boundary_errors_ms(truth, cues_from(even, truth[-1].end_s))
    medians = {f"{name}_ms_p50": round(statistics.median(one), 1) for name, one in errors.items()}
    within = statistics.mean(error <= 50 for error in errors["aligned"])
    return {"count": len(errors["aligned"]), **medians, "aligned_within_50_ms": round(within, 2)}


def _measure_voice(name: str, loudspeaker: Loudspeaker, rounds: int) -> Figures:
    complaints: list[str] = []
    start_s, waits_ms = time.perf_counter(), []
    with contextlib.closing(Speaker(name, complaints.append)) as speaker:
        speaker.prepare("Ready.")[0].result(_TIMEOUT_S)
        load_s = time.perf_counter() - start_s
        for line in LINES * rounds:
            if complaints:
                return {"unavailable": complaints[0]}
            start_s = time.perf_counter()
            futures = speaker.prepare(line)
            first = futures[0].result(_TIMEOUT_S)
            loudspeaker.play(first)
            loud = np.abs(first.samples.astype(float)) > 300
            waits_ms.append(1000 * (time.perf_counter() - start_s + loud.argmax() / first.rate_hz))
            loudspeaker.stop()
            futures[-1].result(_TIMEOUT_S)
        rss = sum(child.memory_info().rss for child in psutil.Process().children())
    return {
        "first_sound_ms_p50": round(statistics.median(waits_ms), 1),
        "first_sound_ms_max": round(max(waits_ms), 1),
        "load_s": round(load_s, 2),
        "rss_mb": round(rss / 2**20),
    }


def _measure_frames(utterance: Utterance, loudspeaker: Loudspeaker) -> Figures:
    start_s = time.perf_counter()
    track = LipTrack(utterance.cues)
    loudspeaker.play(utterance)
    begin_s = time.perf_counter() - start_s
    times_s = np.linspace(0, utterance.duration_s, 5000).tolist()
    start_s = time.perf_counter()
    for time_s in times_s:
        track.weights(time_s)
    weights_s, frames_s = (time.perf_counter() - start_s) / len(times_s), []
    while loudspeaker.is_playing:
        time.sleep(_FRAME_S)
        start_s = time.perf_counter()
        loudspeaker.place((1, 2, 0), 30)
        track.weights(loudspeaker.advance(_FRAME_S))
        frames_s.append(time.perf_counter() - start_s)
    return {
        "weights_us": round(weights_s * 1e6, 1),
        "frame_python_ms_p50": round(1000 * statistics.median(frames_s), 3),
        "sentence_start_ms": round(1000 * begin_s, 2),
    }


def run(options: argparse.Namespace) -> Figures:
    figures: Figures = {"sound_output": has_sound_card()}
    with contextlib.closing(Loudspeaker(note)) as loudspeaker:
        for name in VOICES:
            note(f"speech: {name}")
            figures[name] = _measure_voice(
                name, loudspeaker, max(1, round(_ROUNDS * options.scale))
            )
        with contextlib.closing(Speaker("espeak", note)) as speaker:
            utterance = speaker.prepare(LINES[2])[0].result(_TIMEOUT_S)
        figures |= _measure_frames(utterance, loudspeaker)
    figures["in_the_game"] = measure_conversations(options)
    if RECORDINGS.is_dir():
        figures["boundaries"] = measure_boundaries(RECORDINGS)
    return figures
