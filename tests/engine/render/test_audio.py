"""What reaches the sound card, which here is OpenAL's file writer, and the mouth's clock."""

import json
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from engine.render.ambience import levels_at
from engine.render.audio import SpeechClock
from tests.support import run_python

RATE_HZ = 44_100
FRAME_BYTES = 4


def play(driver, *arguments, **environment):
    module = "tests.engine.render.playback"
    done = run_python("-m", module, *arguments, ALSOFT_DRIVERS=driver, **environment)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def record(path, *arguments):
    """The scene's result, the left and right channels, and the size of the file's header."""
    path.with_suffix(".conf").write_text(
        f"[general]\nfrequency={RATE_HZ}\nchannels=stereo\nsample-type=int16\nperiod_size=128\n"
        f"[wave]\nfile={path}\n"
    )
    result, complaints = play("wave", *arguments, ALSOFT_CONF=path.with_suffix(".conf"))
    assert complaints == []
    data = path.read_bytes()
    header = data.index(b"data") + 8
    count = (len(data) - header) // FRAME_BYTES * 2
    return result, np.frombuffer(data, np.int16, count, header).reshape(-1, 2) / 32768, header


def levels(sound, pitch_hz):
    """Of one pitch, in each channel, every 10 ms."""
    wave = np.exp(2j * np.pi * pitch_hz * np.arange(441) / RATE_HZ)
    blocks = sound[: len(sound) // 441 * 441].reshape(-1, 441, 2)
    return np.abs(np.einsum("bsc,s->bc", blocks, wave)) / 220


def test_the_clock_follows_the_audio_and_fills_in_between_its_updates():
    clock, times_s = SpeechClock(), []
    for frame in range(1, 7201):
        # The frames' clock runs 2% fast, and the audio's moves in steps of 40 ms.
        clock.advance(1.02 / 60, frame / 60 // 0.04 * 0.04)
        times_s.append(clock.time_s)
    assert np.abs(np.array(times_s) - np.arange(1, 7201) / 60).max() < 1.001 / 60
    assert (np.diff(times_s).min() >= 0, np.diff(times_s).max() < 0.04) == (True, True)


def test_the_clock_runs_on_through_a_stall_and_rejoins_the_audio():
    clock = SpeechClock()
    for _ in range(11):
        clock.advance(0.1, 0.5)
    assert clock.time_s == pytest.approx(1.5)
    clock.advance(0.1, 0.6)
    assert clock.time_s == 0.6


def test_with_no_sound_card_the_frames_keep_time_and_it_is_said_once():
    times_s, complaints = play("none", "by_frames")
    assert times_s == [[0, 0, 0], [0.375, 0.75, 1], [0.375, 0.75, 1]]
    assert complaints == ["There is no sound output, so speech is shown as subtitles only."]


@pytest.mark.slow
def test_sound_comes_from_where_the_speaker_stands(tmp_path):
    scenes = [(500, (3, 0, 0), 0), (1000, (0, 3, 0), 90), (1500, (3, 0, 0), 90)]
    scenes.append((2000, (20, 0, 0), 90))
    _, sound, _ = record(tmp_path / "a.wav", "places", json.dumps(scenes))
    right, left, ahead, far = (levels(sound, scene[0]).max(axis=0) for scene in scenes)
    assert (right[1] > 2 * right[0], left[0] > 2 * left[1]) == (True, True)
    assert ahead[0] == pytest.approx(ahead[1], rel=0.1)
    assert far == pytest.approx(ahead / 4, rel=0.2)


@pytest.mark.slow
def test_a_pause_holds_the_sound_and_the_clock_and_stop_ends_both(tmp_path):
    result, sound, _ = record(tmp_path / "a.wav", "interruptions")
    times_s = result["times_s"]
    assert (result["held"], result["is_playing"], times_s[-1]) == (True, False, 1)
    assert times_s == sorted(times_s)
    paused, stopped = (np.flatnonzero(levels(sound, pitch)[:, 0] > 0.1) for pitch in (500, 1000))
    assert (len(paused), np.diff(paused).max() > 20) == (pytest.approx(100, abs=20), True)
    assert 0 < len(stopped) < 60


@pytest.mark.slow
def test_after_two_minutes_the_mouth_is_within_a_frame_of_the_audio(tmp_path):
    def error_s(fps):
        path = tmp_path / f"{fps}.wav"
        frames, sound, header = record(path, "two_minutes", fps, path)
        loud = np.flatnonzero(np.abs(sound[:, 0]) > 0.02)
        beeps = loud[np.diff(loud, prepend=-RATE_HZ) > RATE_HZ / 2]
        assert len(beeps) == 122
        times_s, sizes = np.array([frame for frame in frames if 119 < frame[0] < 121]).T
        # The file grows 4 KiB at a time, so on average half of that is not yet in it.
        played = (sizes + 2048 - header) / FRAME_BYTES
        return np.median(times_s - (120 + (played - beeps[120]) / RATE_HZ))

    with ThreadPoolExecutor() as threads:
        errors_s = list(threads.map(error_s, (60, 15)))
    print("mouth minus audio, at 60 and 15 FPS:", errors_s)
    assert errors_s == [pytest.approx(0, abs=1 / 60), pytest.approx(0, abs=1 / 15)]


@pytest.mark.slow
def test_the_city_is_heard_quietly_and_fades_with_its_levels(tmp_path):
    _, sound, _ = record(tmp_path / "street.wav", "ambience")
    loudness = np.sqrt((sound[: len(sound) // 2205 * 2205, 0].reshape(-1, 2205) ** 2).mean(axis=1))
    assert 0.005 < loudness.max() < 0.1
    assert loudness[-1] < loudness.max() / 10


def test_birds_sing_by_day_near_trees_and_high_up_there_is_only_wind():
    street = levels_at(1.7, 20, 30, 0.0)
    assert street.birds > levels_at(1.7, 20, 30, 1.0).birds == levels_at(1.7, 20, 0, 0.0).birds == 0
    high = levels_at(600, 20, 30, 0.0)
    assert high.wind > 10 * max(high.traffic, high.birds)
