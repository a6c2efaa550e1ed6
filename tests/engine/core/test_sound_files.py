"""Sound files as recorders, pipes and broken copies leave them."""

import io
import os
import struct
import sys
import threading
import tracemalloc

import numpy as np
import pytest
import soundfile

from content.dialogue import load_dialogue
from content.packs import PackStack
from engine.core.sound_files import SoundError, duration_of, read_sound
from engine.dialogue.script import ScriptError
from engine.listening.sound import read_recording
from tests.support import need_module

RATE_HZ = 48_000
TONE = 0.5 * np.sin(np.arange(3 * RATE_HZ) * 0.05) * np.hanning(3 * RATE_HZ)


def encoded(form, sound=TONE):
    soundfile.write(data := io.BytesIO(), sound, RATE_HZ, format=form)
    return data.getvalue()


def by_ffmpeg(form, codec):
    av = need_module("av")
    with av.open(data := io.BytesIO(), "w", form) as file:
        stream = file.add_stream(codec, RATE_HZ, layout="mono")
        frame = av.AudioFrame.from_ndarray(TONE[None].astype(np.float32), "flt", "mono")
        frame.sample_rate, frame.pts = RATE_HZ, 0
        file.mux([*stream.encode(frame), *stream.encode()])
    return data.getvalue()


def with_length(form, length):
    place, field = {"WAV": (40, "<I"), "FLAC": (22, ">I")}[form]
    data = encoded(form)
    return data[:place] + struct.pack(field, length) + data[place + 4 :]


@pytest.fixture
def read(tmp_path):
    def read(data, longest_s=10):
        (path := tmp_path / "a.wav").write_bytes(data)
        sound = read_sound(path, longest_s)
        assert duration_of(path, longest_s) == len(sound.samples) / sound.rate_hz
        return sound

    return read


@pytest.mark.parametrize(
    ("form", "length"),
    [("WAV", one) for one in (0, 5000, 0x7FFFF000, 2**32 - 1)] + [("FLAC", 0), ("FLAC", 5000)],
)
def test_a_missing_or_small_length_is_ignored(read, form, length):
    sound = read(with_length(form, length))
    assert (np.allclose(sound.samples, TONE, atol=1e-4), sound.warning) == (True, "")
    with pytest.raises(SoundError, match="longer than the limit of 2 s"):
        read(with_length(form, length), 2)


def test_a_length_past_the_limit_is_not_believed(read):
    assert len(read(with_length("FLAC", 2**31)).samples) == len(TONE)


@pytest.mark.parametrize("form", ["WAV", "FLAC"])
@pytest.mark.parametrize("tag", [b"TAG" + bytes(125), b"note\0\x08\0\0" + bytes(2048)], ids=len)
def test_what_follows_the_sound_is_not_sound(read, form, tag):
    sound = read(encoded(form) + tag)
    assert (len(sound.samples), sound.warning) == (len(TONE), "")


def test_an_mp3_with_no_count_of_frames_is_read_to_its_end(read):
    hiss = np.random.default_rng(0).uniform(-0.5, 0.5, 5000)  # makes the first frames the largest
    data = encoded("MP3", np.concatenate([hiss, TONE]))
    assert len(read(data[data.index(data[:2], 100) :]).samples) > len(TONE)


@pytest.mark.parametrize("form", ["WAV", "AIFF", "AU", "W64", "RF64", "CAF", "MP3", "OGG"])
def test_a_cut_file_is_warned_of(read, form):
    data = encoded(form, np.random.default_rng(0).uniform(-0.5, 0.5, 2 * RATE_HZ))
    assert read(data).warning == ""
    assert "a.wav: seems to be cut short" in read(data[: len(data) * 2 // 3]).warning


def test_a_cut_question_is_warned_of(tmp_path, caplog):
    (tmp_path / "a.wav").write_bytes(encoded("WAV")[:100_000])
    read_recording(tmp_path / "a.wav")
    assert "cut short" in caplog.text


@pytest.mark.parametrize("gains", [(1, -1), (-0.9, 1), (1, 1, -1, -1), (1, 1)])
def test_channels_do_not_cancel(read, gains):
    samples = read(encoded("WAV", np.outer(TONE, gains))).samples
    assert abs(samples @ TONE) / (TONE @ TONE) == pytest.approx(np.abs(gains).mean(), abs=0.001)


@pytest.mark.parametrize(
    ("form", "codec", "name"), [("mp4", "aac", "M4A"), ("webm", "libopus", "WebM")]
)
def test_phones_and_browsers_formats_are_read_or_named(read, monkeypatch, form, codec, name):
    sound = read(data := by_ffmpeg(form, codec))
    assert (np.corrcoef(sound.samples[:100_000], TONE[:100_000])[0, 1] > 0.99, sound.warning) == (
        True,
        "",
    )
    monkeypatch.setitem(sys.modules, "av", None)
    with pytest.raises(SoundError, match=rf"{name}.*pip install -e '\.\[video\]'"):
        read(data)


def test_memory_does_not_grow_with_the_channels_or_the_rate(tmp_path):
    soundfile.write(tmp_path / "a.wav", np.zeros((5 * 192_000, 8), np.int16), 192_000)
    tracemalloc.start()
    sound = read_sound(tmp_path / "a.wav", 10)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (len(sound.samples) / sound.rate_hz, peak < 10e6) == (5, True)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_read(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=[with_length("FLAC", 0)], daemon=True).start()
    assert len(read_sound(pipe, 10).samples) == len(TONE)


def test_a_packs_recording_is_read_likewise_but_must_be_named_as_one(make_pack):
    def load(name):
        files = {f"guide/{name}": with_length("FLAC", 0)}
        return load_dialogue(PackStack([make_pack(files)])).recording(name)

    assert load("a.flac").duration_s == 3
    with pytest.raises(ScriptError, match=r"a\.webm should end in \.wav"):
        load("a.webm")
