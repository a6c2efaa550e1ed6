"""Cues for recorded lines."""

import statistics

import numpy as np
import pytest
import soundfile
import soxr

from engine.core.sound_files import SoundError
from engine.speech.cues import cues_from
from engine.speech.recordings import read_recording
from tests.engine.speech.voices import WAIT_S, check_cover, say, shapes, speaking
from tests.support import need_module, shared_path
from tools.benchmarks.speech import boundary_errors_ms, measure_boundaries

TEXT = "Bobby moved 25 boats to Zorblimp Street."


@pytest.fixture(scope="module")
def studio():
    with speaking("espeak:en-us") as (speaker, complaints):
        yield speaker, complaints, say(speaker, TEXT)[0]


@pytest.fixture
def hear(studio, tmp_path):
    need_module("pocketsphinx")
    speaker, complaints, _ = studio

    def hear(sound, rate_hz, text, subtype="PCM_16"):
        complaints.clear()
        soundfile.write(tmp_path / "line.wav", sound, rate_hz, subtype)
        (future,) = speaker.prepare_recording(tmp_path / "line.wav", text)
        check_cover(future.result(WAIT_S))
        return future.result(), complaints

    return hear


@pytest.mark.parametrize(
    ("rate_hz", "channels", "subtype"),
    [(8000, 1, "PCM_U8"), (16_000, 1, "PCM_16"), (44_100, 2, "PCM_24"), (48_000, 2, "FLOAT")],
)
def test_names_and_numbers_align_in_any_format(studio, hear, rate_hz, channels, subtype):
    truth = studio[2]
    sound = soxr.resample(truth.samples / 32768, truth.rate_hz, rate_hz)
    found, complaints = hear(np.tile(sound[:, None], channels), rate_hz, TEXT, subtype)
    assert (found.text, found.rate_hz, shapes(found).count("PP"), complaints) == (
        TEXT,
        rate_hz,
        7,
        [],
    )
    assert statistics.median(boundary_errors_ms(truth.cues, found.cues)) < 25


def test_without_text_the_mouth_moves_only_while_there_is_sound(studio, hear):
    truth = studio[2]
    found, complaints = hear(np.pad(truth.samples, truth.rate_hz), truth.rate_hz, None)
    moving = [cue for cue in found.cues if cue.viseme != "sil"]
    assert (len(moving) > len(truth.cues) / 2, complaints) == (True, [])
    assert moving[0].start_s == pytest.approx(1 + truth.cues[0].end_s, abs=0.1)
    assert moving[-1].end_s == pytest.approx(1 + truth.cues[-1].start_s, abs=0.15)


def test_text_that_does_not_fit_is_reported(studio, hear):
    found, complaints = hear(studio[2].samples, studio[2].rate_hz, TEXT * 6)
    assert ("the text does not fit" in complaints[0], len(found.cues) > 10) == (True, True)


@pytest.mark.parametrize("count", [1, 799, 16_000])
@pytest.mark.parametrize("text", [None, "Hello."])
def test_silence_gets_one_cue(hear, count, text):
    assert [cue.viseme for cue in hear(np.zeros(count), 16_000, text)[0].cues] == ["sil"]


def test_a_lost_recording_is_spoken_instead(studio, tmp_path):
    speaker, complaints, truth = studio
    (future,) = speaker.prepare_recording(tmp_path / "lost.wav", TEXT)
    assert shapes(future.result(WAIT_S)) == shapes(truth)
    assert "lost.wav: cannot be read" in complaints[-1]


def test_a_cancelled_recording_does_not_spoil_the_next(studio, hear, tmp_path):
    speaker, _, truth = studio
    soundfile.write(tmp_path / "long.wav", np.tile(truth.samples, 60), truth.rate_hz)
    (future,) = speaker.prepare_recording(tmp_path / "long.wav", None)
    with pytest.raises(TimeoutError):
        future.result(0.2)
    speaker.cancel()
    found, complaints = hear(truth.samples, truth.rate_hz, TEXT)
    assert (future.result(0).duration_s, shapes(found).count("PP"), complaints) == (0, 7, [])


@pytest.mark.parametrize(
    ("count", "rate_hz", "cause"),
    [(0, 8000, "holds no sound"), (4000 * 301, 4000, "limit of 300 s"), (9, 10, "4000 to 192000")],
)
def test_a_recording_past_the_limits_is_refused(tmp_path, count, rate_hz, cause):
    soundfile.write(tmp_path / "a.wav", np.zeros(count), rate_hz)
    with pytest.raises(SoundError, match=rf"a\.wav: .*{cause}"):
        read_recording(tmp_path / "a.wav")


def test_wild_floats_are_tamed(tmp_path):
    soundfile.write(tmp_path / "a.wav", np.array([np.nan, np.inf, -4, 2]), 8000, "FLOAT")
    assert read_recording(tmp_path / "a.wav")[0].tolist() == [0, 0, -32768, 16384]


def test_a_boundary_counts_only_if_its_viseme_is_right():
    truth = cues_from([(0.1, "m"), (0.2, "a"), (0.3, "s")], 1.0)
    found = cues_from([(0.11, "b"), (0.17, "a"), (0.3, "f")], 1.0)
    assert boundary_errors_ms(truth, found) == pytest.approx([10, 30, 1000])


@pytest.mark.slow
def test_boundaries_in_real_speech_are_within_25_ms_of_their_labels():
    figures = measure_boundaries(shared_path("data/speech"))
    assert figures["count"] > 200
    assert figures["aligned_ms_p50"] <= 25 < figures["evenly_spaced_ms_p50"]
    assert figures["recognised_ms_p50"] <= 25
