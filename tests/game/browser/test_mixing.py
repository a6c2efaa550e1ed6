"""The game's own players of sound, with a mixer in place of the sound card."""

import contextlib

import numpy as np
import pytest

from engine.render.audio import Loops, Loudspeaker, play_into, set_master_volume
from engine.render.mixing import RATE, SoftwareMixer
from engine.speech.cues import Utterance

TONE = (10_000 * np.sin(2 * np.pi * 440 * np.arange(16_000) / 16_000)).astype(np.int16)


@pytest.fixture
def mixer():
    play_into(mixer := SoftwareMixer())
    yield mixer
    play_into(None)
    set_master_volume(1.0)


def loudness(mixer):
    mixer.mix(960)  # in which it glides
    return np.sqrt((mixer.mix(4800).astype(float) ** 2).mean(axis=0))


def test_speech_keeps_its_pitch_and_the_mouth_follows_what_has_been_sent(mixer):
    with contextlib.closing(Loudspeaker(pytest.fail)) as speaker:
        speaker.play(Utterance("", TONE, 16_000, ()))
        assert np.abs(np.fft.rfft(mixer.mix(RATE // 2)[:, 0])).argmax() == 220
        assert speaker.advance(0.01) == 0.5
        speaker.pause(paused=True)
        assert not mixer.mix(960).any()
        speaker.pause(paused=False)
        rest = mixer.mix(RATE)
        assert rest[RATE // 2 - 99 : RATE // 2].any() and not rest[RATE // 2 :].any()
        assert not mixer.playing


def test_speech_comes_from_its_place(mixer):
    with contextlib.closing(Loudspeaker(pytest.fail)) as speaker:
        speaker.play(Utterance("", TONE, 16_000, ()))
        levels = []
        for offset in ((0, 5, 0), (0, 10, 0), (5, 0, 0)):
            speaker.place(offset, 0.0)
            levels.append(loudness(mixer))
    near, far, (left, right) = levels
    assert (near, far) == (pytest.approx([5000] * 2, rel=0.02), pytest.approx(near / 2, rel=0.02))
    assert right > 2 * left


def test_loops_go_round_at_the_master_volume_until_they_are_closed(mixer):
    with contextlib.closing(Loops()) as loops:
        loops.start([TONE], 16_000)
        for _ in range(30):
            loops.ease_towards([1.0])
        mixer.mix(3 * RATE)
        set_master_volume(0.5)
        assert loudness(mixer) == pytest.approx([2500] * 2, rel=0.02)
    assert not mixer.mix(960).any()
