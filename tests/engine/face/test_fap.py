import contextlib
import re

import numpy as np
import pytest

from content.face_animations import read_animation
from content.files import PackError
from engine.face.acting import AT_REST, SILENCE, Actor, Delivery
from engine.face.animation import SHAPES, HeadState, Playing
from engine.face.appearance import Appearance
from engine.face.cloning import LEAST, MOST, Controls
from engine.face.fap.fitting import animation_of, stream_of
from engine.face.fap.streams import FapError, read_stream, stream_text
from engine.face.figure import build_figure
from engine.speech.voices import open_voice
from game.workshop.heads.fap_files import speech_animation, tracked_animation
from tests.fap import SMILE, fap_text
from tests.support import shared_path


def state_of(values):
    return animation_of(read_stream(fap_text({0: values}), "a.fap")).at(0.0)


def strongest(weights):
    return max(weights, key=weights.get).removesuffix("_speaking")


def test_values_hold_over_frames_that_omit_them_or_are_skipped():
    frames = {1: {3: 100, 49: 7}, 2: {49: 8}, 5: {3: 0}}
    stream = read_stream("# by hand\n" + fap_text(frames, count=7, name="two words"), "a")
    assert stream.values[:, 3].tolist() == [0, 100, 100, 100, 100, 0, 0]
    assert stream.values[:, 49].tolist() == [0, 7, 8, 8, 8, 8, 8]
    saved = read_stream(fap_text(frames, name="Xface::FapFile"), "a")
    assert saved.values[:, 3].tolist() == [0, 100, 0, 0, 0, 0]


def test_gretas_extra_flag_is_ignored():
    stream = read_stream("2.1 a b.fap 25 1\n0 0 1 " + "0 " * 65 + "1\n0 57 9\n", "a")
    assert (stream.given, stream.values[0, 3]) == ({3}, 57)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_may_be_saved_in_any_usual_way(tmp_path, encoding):
    path = tmp_path / "a.fap"
    path.write_bytes(fap_text({0: SMILE}).replace("\n", "\r\n").encode(encoding))
    assert read_animation(path).at(0.0) == state_of(SMILE)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "1: not a FAP stream"),
        ("2.1 a 0 1", "1: the frame rate is '0'"),
        ("2.1 a 25 99999999", "1: the count of frames is '99999999', but should be a number from"),
        ("2.1 a 1 601", "1: lasts longer than the limit of 600 s"),
        ("2.1 a 25 1", "1: there are no frames"),
        ("2.1 a 25 1\n\n0 1\n0 5", "3: a mask should have 68 flags, not 2"),
        ("2.1 a 25 1\n" + "2 " * 68, "2: a mask's flags should be 0 or 1, not '2'"),
        ("2.1 a 25 1\n" + "0 " * 68, "2: the file ends after a mask"),
        (
            fap_text({0: {3: "1 2"}}),
            "3: its mask asks for 1 values after the frame's number, not 2",
        ),
        (fap_text({0: {3: "nan"}}), "3: parameter 3 is 'nan'"),
        (fap_text({0: {1: "15 0 63 0"}}), "3: parameter 1 is '15', but should be a number from 0"),
        (fap_text({4: {}, 2: {}}), "5: frame 2 comes after frame 4"),
        (fap_text({15_000: {}}, count=1), "3: the frame's number is '15000'"),
    ],
)
def test_a_mistake_is_reported_with_its_line(text, cause):
    with pytest.raises(FapError, match=re.escape(f"a.fap:{cause}")):
        read_stream(text, "a.fap")


def test_a_file_past_the_limit_is_refused(tmp_path):
    (tmp_path / "a.fap").write_bytes(b" " * ((8 << 20) + 1))
    with pytest.raises(PackError, match="limit of 8 MiB"):
        read_animation(tmp_path / "a.fap")


@pytest.mark.parametrize(
    ("values", "shape"),
    [
        (SMILE, "smile"),
        ({31: -70, 32: -70, 37: 70, 38: 70}, "anger"),
        ({31: 110, 32: 110, 35: -70, 36: -70, 59: -110, 60: -110}, "sadness"),
        ({19: 1000, 20: 1000}, "blink"),
        ({3: 660, 6: 0, 7: 0, 52: -700}, "viseme_aa"),
        ({2: "5 63 1 10 0 0"}, "disgust"),
    ],
)
def test_parameters_make_the_shape_that_they_describe(values, shape):
    weights = state_of(values).weights
    assert strongest(weights) == shape
    assert max(weights.values()) > 0.6


def test_a_face_that_no_mixture_matches_keeps_its_mood():
    mouth = {3: 470, 5: -590, 6: 0, 12: -400, 17: 0}
    weights = state_of(mouth | {19: -200, 21: -100, 31: 50, 33: 100, 35: 50, 37: 75}).weights
    moods = {name: one for name, one in weights.items() if not name.startswith("viseme")}
    assert strongest(moods) == "fear"
    assert weights.get("anger", 0.0) < 0.1


def test_visemes_blend_and_leave_an_expression_only_the_rest_of_the_face():
    weights = state_of({1: "1 10 21 0", 2: "6 63 0 0 0 0", 3: 500}).weights
    assert weights["viseme_PP"] == pytest.approx(1 / 3)
    assert weights["viseme_aa"] == pytest.approx(2 / 3)
    assert weights["surprise_speaking"] == pytest.approx(1)


def test_turns_have_the_standards_units_and_directions():
    state = state_of({23: 17453, 25: 8727, 48: 17453, 49: 34907, 50: 8727})
    assert state.head_deg == pytest.approx(20 - 10j, abs=0.01)
    assert (state.tilt_deg, state.eyes_deg) == pytest.approx((5, 10 - 5j), abs=0.01)
    assert state.weights == {}


@pytest.mark.parametrize(("file", "shape"), [("joy", "smile"), ("anger", "anger")])
def test_xfaces_streams_show_their_emotions(file, shape):
    animation = read_animation(shared_path(f"data/heads/xface/{file}.fap"))
    means = dict(zip(SHAPES, animation.weights[25:85].mean(axis=0), strict=True))
    assert (strongest(means), animation.duration_s) == (shape, 4.32)
    assert max(means.values()) > 0.7


def test_tracked_frames_get_an_even_rate_and_hold_where_no_face_is():
    frames = [None, Controls(smile=1.0), None, Controls(), Controls(smile=0.5)]
    animation = tracked_animation([5.0, 5.1, 5.2, 5.29, 5.4], frames)
    assert animation.fps == 10
    assert animation.weights[:, SHAPES.index("smile")].tolist() == [0, 1, 1, 0, 0.5]


def spoken():
    with contextlib.closing(open_voice("espeak")) as voice:
        return speech_animation(voice.speak("The quick brown fox jumps over five lazy dogs."))


def tracked():
    rows = np.random.default_rng(0).uniform(LEAST, MOST, (60, len(MOST))) * ([1] * 6 + [0.5] * 3)
    return tracked_animation(np.arange(60) / 30, [Controls(*row) for row in rows])


@pytest.mark.slow
@pytest.mark.parametrize(("make", "most_error"), [(spoken, 0.015), (tracked, 0.03)])
def test_a_written_stream_plays_back_alike(make, most_error):
    before, head = make(), build_figure(Appearance()).head
    stream = read_stream(stream_text(stream_of(before)), "a")
    after = animation_of(stream)
    assert stream.given.isdisjoint({1, 2})
    assert np.sqrt(np.mean((after.weights - before.weights)[:, 1:] ** 2)) < most_error
    assert after.turns_deg == pytest.approx(before.turns_deg, abs=0.001)
    for time_s in np.arange(len(before.weights)) / before.fps:
        first, second = (head.blended(one.at(time_s).weights)[:, :3] for one in (before, after))
        assert np.linalg.norm(first - second, axis=1).max() < 0.001


def test_speech_keeps_the_lips_and_the_face_eases_back():
    state = HeadState({"surprise": 1.0, "viseme_aa": 0.5}, 20 + 0j)
    actor, playing = Actor(0), Playing(state, 1.0, has_lips=True)
    alone = actor.advance(2.0, 0j, Delivery(playing=playing))
    assert (alone.weights["surprise"], alone.weights["viseme_aa"]) == (1.0, 0.5)
    assert "smile" not in alone.weights
    assert alone.head_deg.real == pytest.approx(20, abs=2)
    pause = actor.advance(0.1, 0j, Delivery(playing=playing._replace(has_lips=False)))
    assert "viseme_aa" not in pause.weights
    said = actor.advance(0.1, 0j, Delivery(np.roll(SILENCE, 1), playing=playing)).weights
    assert (said["viseme_PP"], said["surprise_speaking"]) == (1.0, 1.0)
    assert said.keys().isdisjoint({"surprise", "viseme_aa"})
    assert 0.3 < actor.advance(0.05, 0j, AT_REST).weights["surprise"] < 0.9
    assert "surprise" not in actor.advance(2.0, 0j, AT_REST).weights
