"""What the speech tests share."""

import contextlib
import itertools

import psutil
import pytest

from engine.speech.speaker import Speaker

WAIT_S = 120


@contextlib.contextmanager
def speaking(voice):
    """A speaker, and what it has complained of."""
    complaints = []
    with contextlib.closing(Speaker(voice, complaints.append)) as speaker:
        yield speaker, complaints


def say(speaker, text):
    return [future.result(WAIT_S) for future in speaker.prepare(text)]


def engine_processes(module=""):
    found = []
    for child in psutil.Process().children():
        with contextlib.suppress(psutil.Error):
            if f"engine.speech.engines.{module}" in " ".join(child.cmdline()):
                found.append(child)
    return found


def shapes(utterance):
    return " ".join(cue.viseme for cue in utterance.cues if cue.viseme != "sil")


def check_cover(utterance):
    cues = utterance.cues
    assert (cues[0].start_s, cues[-1].end_s) == (0, pytest.approx(utterance.duration_s))
    assert all(one.end_s == following.start_s for one, following in itertools.pairwise(cues))
    assert all(cue.start_s < cue.end_s for cue in cues)
