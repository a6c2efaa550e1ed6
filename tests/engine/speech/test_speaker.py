"""The real voices, in good times and bad."""

import shutil
import statistics

import numpy as np
import pytest

from engine.core.folders import HOME_VARIABLE
from engine.speech import fetch, voices
from engine.speech.cues import joined
from engine.speech.sentences import LONGEST_TEXT
from engine.speech.voices import check_voices
from tests.engine.speech.voices import (
    WAIT_S,
    check_cover,
    engine_processes,
    say,
    shapes,
    speaking,
)
from tests.support import give_up, model_home, need_module, need_tool
from tools.benchmarks.speech import LINES, boundary_errors_ms

BOBBY = "Bobby moved five blue boats."
BOBBY_SHAPES = "PP aa PP I PP U FF DD FF aa FF PP nn U PP O DD SS"


@pytest.fixture(autouse=True)
def empty_home(tmp_path, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path))


@pytest.fixture
def voice(request, monkeypatch):
    if request.param == "pyttsx3":
        need_tool("espeak-ng")
        need_module("pocketsphinx")
    if request.param == "piper":
        if not fetch.can_fetch_natural_voice():
            give_up("the 'voice' extra is not installed")
        with model_home("piper") as home:  # apart, or it would be every other test's voice
            monkeypatch.setenv(HOME_VARIABLE, home)
            fetch.fetch_natural_voice(lambda _: None)
    return request.param


@pytest.fixture(scope="module")
def espeak():
    with speaking("espeak") as speaker_and_complaints:
        yield speaker_and_complaints


def own_processes(before, module=""):
    return [one for one in engine_processes(module) if one not in before]


@pytest.mark.parametrize("voice", ["espeak", "pyttsx3"], indirect=True)
def test_a_voice_gives_sound_and_cues_for_each_sentence(voice):
    before = engine_processes()
    with speaking(voice) as (speaker, complaints):
        bobby, other = say(speaker, f"{BOBBY} Follow me!")
        assert (speaker.voice_name, complaints) == (voice, [])
    assert (bobby.text, other.text, shapes(bobby)) == (BOBBY, "Follow me!", BOBBY_SHAPES)
    assert (bobby.samples.dtype, bobby.samples.ndim, bobby.samples.std() > 500) == (np.int16, 1, 1)
    check_cover(bobby)
    assert own_processes(before) == []


@pytest.mark.slow
@pytest.mark.parametrize("voice", ["piper"], indirect=True)
def test_piper_speaks_from_a_long_path_of_other_scripts(voice, tmp_path, monkeypatch):
    (folder := tmp_path / ("Программы " * 12).strip()).mkdir()
    (folder / "piper").symlink_to(need_module("piper").__path__[0])
    monkeypatch.syspath_prepend(folder)
    with speaking(voice) as (speaker, complaints):
        (line,) = say(speaker, BOBBY)
        assert (speaker.voice_name, complaints, line.samples.std() > 500) == (voice, [], True)


def test_the_lips_close_in_the_quiet_before_a_p(espeak):
    (utterance,) = say(espeak[0], "A paper puppy.")
    starts = [
        round(cue.start_s * utterance.rate_hz) for cue in utterance.cues if cue.phoneme == "p"
    ]
    levels = [utterance.samples[start + 200 : start + 800].std() for start in starts]
    assert (len(levels), max(levels) < utterance.samples.std() / 5) == (4, True)


def test_odd_text_stays_in_the_subtitle_and_out_of_the_sound(espeak):
    speaker, complaints = espeak
    odd = "<b>Bobby</b> moved 🚤 five [[blue]] boats."
    (utterance,) = say(speaker, odd)
    assert (utterance.text, shapes(utterance)) == (odd, BOBBY_SHAPES)
    (smile,) = say(speaker, "😀")
    assert (smile.text, smile.duration_s > 1, shapes(smile)) == ("😀", True, "")
    assert all(one.samples.any() for one in say(speaker, "Кремль. 東京。a\0b \ud800 %s."))
    assert (speaker.prepare(""), speaker.prepare(" \n"), complaints) == ([], [], [])


def test_very_long_text_is_cut_short_and_can_be_interrupted():
    with speaking("espeak") as (speaker, complaints):
        futures = speaker.prepare("On we go to the park. " * 100_000)
        assert not futures[-1].cancel()
        speaker.cancel()
        assert (len(futures), futures[-1].result(0).duration_s) == (LONGEST_TEXT // 22 + 1, 0)
        assert all(future.done() for future in futures)
        assert shapes(*say(speaker, BOBBY)) == BOBBY_SHAPES
        assert complaints == ["A line was cut short at the limit of 10,000 characters."]
    assert say(speaker, "Closed.")[0].duration_s == 0


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("siri", "the voices are piper, espeak, pyttsx3"),
        ("espeak:nonesuch", "no voice 'nonesuch'"),
        ("piper", "not "),
    ],
)
def test_a_missing_voice_is_named_once_and_replaced(name, cause):
    with speaking(name) as (speaker, complaints):
        assert [shapes(one) for one in say(speaker, f"{BOBBY} {BOBBY}")] == [BOBBY_SHAPES] * 2
        assert (speaker.voice_name, len(complaints), cause in complaints[0]) == ("espeak", 1, True)


@pytest.mark.slow
def test_a_voice_that_hangs_is_ended_and_replaced(monkeypatch):
    monkeypatch.setitem(voices.TIMEOUTS_S, "espeak", 1.0)
    before = engine_processes()
    with speaking("espeak:en") as (speaker, complaints):
        say(speaker, "Ready.")
        (child,) = own_processes(before)
        child.suspend()
        assert [shapes(one) for one in say(speaker, f"{BOBBY} {BOBBY}")] == [BOBBY_SHAPES] * 2
        assert complaints == ["The voice 'espeak:en' is not working: it gave no answer in 1 s."]
        assert (speaker.voice_name, child.is_running()) == ("espeak", False)


def test_closing_ends_a_hung_voice():
    before = engine_processes()
    with speaking("espeak") as (speaker, complaints):
        say(speaker, "Ready.")
        (child,) = own_processes(before)
        child.suspend()
        (future,) = speaker.prepare(BOBBY)
    assert (future.done(), child.is_running(), complaints) == (True, False, [])


@pytest.mark.slow
def test_a_voice_that_crashes_in_a_line_loses_none_and_is_started_again():
    before = engine_processes()
    with speaking("espeak:en-us") as (speaker, complaints):
        say(speaker, "Ready.")
        (child,) = own_processes(before)
        child.suspend()
        futures = speaker.prepare(f"{BOBBY} {BOBBY}")
        with pytest.raises(TimeoutError):
            futures[0].result(0.3)
        child.kill()
        assert [shapes(future.result(WAIT_S)) for future in futures] == [BOBBY_SHAPES] * 2
        assert complaints == ["The voice 'espeak:en-us' is not working: it crashed."]
        assert speaker.voice_name == "espeak:en-us"


def test_with_no_voice_at_all_the_guide_mimes(monkeypatch, tmp_path):
    monkeypatch.setattr("sys.executable", str(tmp_path / "no-python"))
    with speaking(None) as (speaker, complaints):
        short, long = say(speaker, f"Hi. {BOBBY}")
        assert (speaker.voice_name, len(complaints), long.samples.any()) == ("silent", 2, False)
        assert (1 < short.duration_s < long.duration_s < 3, shapes(long).count("PP")) == (True, 5)
        check_cover(long)
        findings = check_voices()
        assert [one.ok or not one.advice for one in findings.values()] == [False] * 3
        monkeypatch.undo()
        speaker.use("espeak:de")
        assert (say(speaker, "Guten Tag.")[0].samples.any(), len(complaints)) == (True, 2)


@pytest.mark.slow
def test_espeak_works_from_a_long_path_with_accents(tmp_path, monkeypatch):
    import espeakng_loader

    folder = tmp_path / ("é" * 100) / ("x" * 100)
    shutil.copytree(espeakng_loader.__path__[0], folder / "espeakng_loader")
    monkeypatch.syspath_prepend(folder)
    with speaking("espeak") as (speaker, complaints):
        assert (shapes(*say(speaker, BOBBY)), complaints) == (BOBBY_SHAPES, [])


@pytest.mark.slow
@pytest.mark.parametrize("voice", ["piper"], indirect=True)
def test_once_fetched_piper_is_the_default(voice):
    need_tool("espeak-ng")
    with speaking(None) as (speaker, _):
        assert speaker.voice_name == voice
    assert [one.ok for one in check_voices().values()] == [True] * 3


@pytest.mark.slow
@pytest.mark.parametrize("voice", voices.VOICES, indirect=True)
def test_a_hundred_lines_in_a_row_and_none_is_lost(voice):
    lines = [f"{'Bob, ' * (number % 3)}take {number}." for number in range(100)]
    with speaking(voice) as (speaker, complaints):
        for number, line in enumerate(lines):
            (utterance,) = say(speaker, line)
            assert (utterance.text, utterance.samples.std() > 500) == (line, True)
            assert shapes(utterance).count("PP") == 2 * (number % 3)
            check_cover(utterance)
        assert (speaker.voice_name, complaints) == (voice, [])


@pytest.mark.slow
@pytest.mark.parametrize("voice", ["espeak", "piper"], indirect=True)
def test_after_two_minutes_a_voice_still_agrees_with_forced_alignment(voice):
    with speaking(voice) as (speaker, _):
        whole = joined(say(speaker, " ".join(LINES * 7)))
    with voices.Aligner() as aligner:
        heard, is_aligned = aligner.align(whole.samples, whole.rate_hz, whole.text)
    assert (whole.duration_s > 120, is_aligned) == (True, True)
    assert statistics.median(boundary_errors_ms(whole.cues, heard.cues)[-200:]) < 30
