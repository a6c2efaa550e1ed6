"""From phonemes to weights."""

import random

import numpy as np
import pytest

from engine.core.performing import VISEMES
from engine.speech.cue_files import as_rhubarb
from engine.speech.cues import Cue, cues_from, joined, utterance_from
from engine.speech.lip_sync import LipTrack
from engine.speech.phonemes import ARPABET, to_arpabet, viseme_of

BLENDS = pytest.mark.parametrize("blend", ["cubic", "linear"])


def spaced(phonemes, each_s=0.1):
    onsets = [(index * each_s, one) for index, one in enumerate(phonemes)]
    return cues_from(onsets, len(phonemes) * each_s)


def weight(track, viseme, time_s):
    return track.weights(time_s)[VISEMES.index(viseme)]


@pytest.fixture(scope="module")
def babble():
    chance = random.Random(1)
    starts_s = np.cumsum([chance.uniform(0.01, 0.25) for _ in range(400)]).tolist()
    phonemes = [*ARPABET.values(), "ə", *[""] * 4, *"pbmf"]
    return cues_from([(start_s, chance.choice(phonemes)) for start_s in starts_s], starts_s[-1] + 1)


def test_english_reaches_every_viseme_and_comes_back_from_ipa():
    assert {viseme_of(one) for one in ARPABET.values()} == set(VISEMES) - {"sil"}
    assert [to_arpabet(ipa) for ipa in ARPABET.values()] == [[name] for name in ARPABET]


def test_marks_do_not_change_a_viseme():
    phonemes = ["ˈɑː", "tʃ", "ts", "ɔ̃", "pʰ", "ˈ", ""]
    assert list(map(viseme_of, phonemes)) == ["aa", "CH", "SS", "O", "PP", "sil", "sil"]


def test_cues_cover_the_audio_whatever_the_engine_reports():
    onsets = [(0.1, "s"), (0.2, ""), (0.22, "p"), (0.3, "x"), (0.29, "ˈa"), (0.5, ""), (0.6, "")]
    assert cues_from([*onsets, (2.0, "m")], 1.0) == (
        Cue(0.0, 0.1, "sil", ""),
        Cue(0.1, 0.2, "SS", "s"),
        Cue(0.2, 0.3, "PP", "p"),
        Cue(0.3, 0.5, "aa", "a"),
        Cue(0.5, 1.0, "sil", ""),
    )


def test_joining_a_thousand_lines_at_two_rates_does_not_drift():
    lines = []
    for rate_hz in (22_050, 16_000):
        samples = np.zeros(3001, np.int16)
        samples[1600] = 30_000
        lines.append(utterance_from("", samples, rate_hz, [(0, "a"), (1600 / rate_hz, "p")]))
    whole = joined(lines * 500)
    click = len(whole.samples) - 3000 + whole.samples[-3000:].argmax()
    assert whole.cues[-1].start_s == pytest.approx(click / whole.rate_hz, abs=0.001)


@BLENDS
def test_weights_are_shares_and_never_jump(babble, blend):
    track = LipTrack(babble, blend)
    weights = np.array([track.weights(time_s) for time_s in np.arange(-2, 15, 0.0005)])
    assert (weights.dtype, weights.shape[1], weights.min()) == (np.float32, 15, 0)
    assert weights.sum(axis=1) == pytest.approx(1, abs=1e-5)
    assert np.abs(np.diff(weights, axis=0)).max() < 0.25


@BLENDS
@pytest.mark.parametrize(("viseme", "yields_s"), [("PP", 0), ("FF", 0.015), ("sil", 0.04)])
def test_closures_and_rests_are_held_for_their_whole_cue(babble, blend, viseme, yields_s):
    track, held = LipTrack(babble, blend), []
    for before, cue, after in zip(babble, babble[1:], babble[2:], strict=False):
        margin_s = yields_s * bool({before.viseme, after.viseme} & {"PP", "FF"})
        if cue.viseme == viseme and cue.end_s - cue.start_s > 2 * margin_s:
            times_s = np.linspace(cue.start_s + margin_s, cue.end_s - margin_s, 9)
            held += [weight(track, viseme, time_s) for time_s in times_s]
    assert (len(held) > 100, min(held)) == (True, pytest.approx(1))


@BLENDS
def test_the_mouth_is_open_in_the_middle_of_every_aa(babble, blend):
    track = LipTrack(babble, blend)
    middles_s = [(cue.start_s + cue.end_s) / 2 for cue in babble if cue.viseme == "aa"]
    assert min(weight(track, "aa", time_s) for time_s in middles_s) > 0.99


def test_vowels_colour_consonants_but_not_across_a_pause():
    assert weight(LipTrack(spaced("su")), "U", 0.05) > 0.15
    assert weight(LipTrack(spaced("si")), "U", 0.05) == 0
    assert weight(LipTrack(spaced(["s", "", "u"])), "U", 0.05) == 0
    between = LipTrack(spaced("iku"))
    assert weight(between, "kk", 0.15) > weight(between, "U", 0.15) > weight(between, "I", 0.15) > 0


def test_a_diphthong_glides():
    track = LipTrack(spaced(["aʊ", "t"], 0.2))
    assert weight(track, "U", 0.08) == 0 < weight(track, "aa", 0.17) < weight(track, "U", 0.17)


def test_a_cubic_blend_eases_and_a_linear_one_does_not():
    cues, quarter_s = spaced("ma", 0.2), 0.2 + 0.055 / 4
    assert weight(LipTrack(cues, "linear"), "aa", quarter_s) == pytest.approx(1 / 4)
    assert weight(LipTrack(cues, "cubic"), "aa", quarter_s) == pytest.approx(5 / 32)
    with pytest.raises(ValueError, match="'spline' is not a blend"):
        LipTrack(cues, "spline")


@pytest.mark.parametrize("time_s", [-1e9, -0.1, 0.4, 1e9, float("inf"), float("nan")])
def test_outside_the_cues_the_mouth_rests(time_s):
    assert weight(LipTrack(spaced("mam")), "sil", time_s) == 1
    assert weight(LipTrack([]), "sil", time_s) == 1


def test_rhubarb_gets_each_change_once():
    onsets = [(0.1, "m"), (0.2, "a"), (0.3, "s"), (0.4, "t"), (0.501, "u"), (0.503, "l")]
    utterance = utterance_from("", np.zeros(700, np.int16), 1000, onsets)
    assert as_rhubarb(utterance) == "0.00\tX\n0.10\tA\n0.20\tD\n0.30\tB\n0.50\tH\n0.70\tX\n"
