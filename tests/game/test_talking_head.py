"""Real speech, through lip sync and acting, measured on the mesh."""

import contextlib

import numpy as np
import pytest
from PIL import Image

from engine.face.acting import Actor, Delivery
from engine.face.appearance import Appearance
from engine.face.figure import build_figure
from engine.speech.lip_sync import LipTrack
from engine.speech.voices import open_voice
from tests.support import need_module, run_python
from tools.benchmarks.face_flaws import SHUT_M, lip_gap_m

LINES = [
    "Bobby moved five blue boats.",
    "Maybe mama pampers a plump baby lamb in Palm Park.",
    "Father parked the car by a calm harbour, past the market.",
    "Remember, my map may be impossibly ambiguous.",
]
STEP_S = 0.004


@pytest.fixture(scope="module")
def utterances():
    with contextlib.closing(open_voice("espeak")) as voice:
        return [voice.speak(line) for line in LINES]


@pytest.mark.parametrize("affect", [None, "surprise"])
def test_the_lips_shut_for_p_b_and_m_open_on_aa_and_rest_in_silence(utterances, affect):
    head, gaps = build_figure(Appearance()).head, {"PP": [], "aa": [], "sil": []}
    for utterance in utterances:
        actor, lips = Actor(0), LipTrack(utterance.cues)
        for cue in utterance.cues:
            own = [
                lip_gap_m(
                    head,
                    actor.advance(STEP_S, 0j, Delivery(lips.weights(at), at, (), affect)).weights,
                )
                for at in np.arange(cue.start_s, cue.end_s, STEP_S)
            ]
            if cue.viseme == "PP":
                gaps["PP"] += own
            elif cue.viseme == "aa" or (cue.viseme == "sil" and len(own) * STEP_S > 0.2):
                gaps[cue.viseme].append(own[len(own) // 2])
    assert len(gaps["PP"]) > 300
    assert np.mean(np.array(gaps["PP"]) < SHUT_M) >= 0.98
    assert min(gaps["aa"]) > 0.01
    assert affect or max(gaps["sil"]) < SHUT_M


@pytest.mark.slow
def test_say_draws_a_strip(tmp_path):
    assert run_python("-m", "game", "say", "Bob", "--out", tmp_path / "a.png").returncode == 0
    with Image.open(tmp_path / "a.png") as strip:
        mouths = np.asarray(strip)[180:230].reshape(50, -1, 200, 3).astype(int)
    assert 3 <= mouths.shape[1] <= 6
    assert np.abs(np.diff(mouths, axis=1)).mean(axis=(0, 2, 3)).max() > 3


@pytest.mark.slow
def test_say_makes_a_film_whose_sound_and_pictures_are_as_long(tmp_path):
    av = need_module("av")
    done = run_python("-m", "game", "say", LINES[0], "--out", tmp_path / "a.mp4")
    assert done.returncode == 0, done.stderr
    with av.open(tmp_path / "a.mp4") as film:
        video_s, audio_s = (float(one.duration * one.time_base) for one in film.streams)
    assert 1 < video_s == pytest.approx(audio_s, abs=0.08)
