"""MPEG-4 streams through the commands, and on guides in a shared game."""

import json

import numpy as np
import pytest
from PIL import Image

from content.face_animations import read_animation
from engine.core.performing import Act
from engine.dialogue.script import Line
from engine.face.fap.fitting import animation_of
from engine.face.fap.streams import read_stream
from game.features.shared_guides.feature import SharedGuides
from netcode.protocol.commands import Animated, GuideSays
from netcode.protocol.values import Companion
from tests.fap import SMILE, fap_text
from tests.game.offscreen import game_of
from tests.support import need_module, run_python, shared_path

pytestmark = pytest.mark.slow


def test_what_say_writes_plays_as_a_strip(tmp_path):
    fap, png = tmp_path / "a.fap", tmp_path / "a.png"
    assert run_python("-m", "game", "say", "Bob", "--voice", "espeak", "--fap", fap).returncode == 0
    assert read_animation(fap).duration_s > 0.3
    done = run_python("-m", "game", "head", "play", fap, png)
    assert done.returncode == 0, done.stderr
    with Image.open(png) as strip:
        mouths = np.asarray(strip)[180:230].reshape(50, -1, 200, 3).astype(int)
    assert np.abs(np.diff(mouths, axis=1)).mean(axis=(0, 2, 3)).max() > 3


def test_a_film_is_as_long_as_its_stream_and_a_bad_stream_makes_none(tmp_path):
    av, fap, mp4 = need_module("av"), tmp_path / "a.fap", tmp_path / "a.mp4"
    fap.write_text("2.1 a 25 1\n1 0\n")
    done = run_python("-m", "game", "head", "play", fap, mp4)
    assert (done.returncode, "a.fap:2: a mask" in done.stderr, mp4.exists()) == (2, True, False)
    fap.write_text(fap_text({0: SMILE}, fps=10, count=2))
    assert run_python("-m", "game", "head", "play", fap, mp4).returncode == 0
    with av.open(mp4) as film:
        assert len(list(film.decode(video=0))) == 6


@pytest.mark.usefixtures("face_models")
def test_a_tracked_video_plays_back_with_its_smiles_and_turns(everstreet, tmp_path):
    video, fap = shared_path("data/faces/single_face.mp4"), tmp_path / "a.fap"
    status, out, _ = everstreet("head", "track", video, "--fap", fap, "--json")
    frames, animation = json.loads(out)["frames"], read_animation(fap)
    assert (status, len(animation.weights)) == (0, len(frames))
    for index, frame in enumerate(frames):
        state = animation.at(index / animation.fps)
        assert state.head_deg.real == pytest.approx(frame["turn_deg"], abs=0.01)
        assert state.weights.get("smile", 0.0) == pytest.approx(max(frame["smile"], 0.0), abs=0.1)


@pytest.mark.usefixtures("face_models")
def test_no_stream_is_written_without_a_face(everstreet, tmp_path):
    Image.new("RGB", (8, 8)).save(tmp_path / "a.png")
    status, _, error = everstreet("head", "track", tmp_path / "a.png", "--fap", tmp_path / "a.fap")
    assert (status, "no frame has a face" in error) == (2, True)
    assert not (tmp_path / "a.fap").exists()


def test_a_guides_animation_reaches_other_players(city):
    joy = animation_of(read_stream(fap_text({0: SMILE}, fps=1, count=300), "joy.fap"))
    with game_of(city, voice="silent") as game:
        ada, others = game.join("Ada", game.ahead(-2)), game.get(SharedGuides).others
        game.reply()
        game.until(lambda: game.sees(ada))
        game.ask("where am I")
        for text in "Hello.", "":
            game.talk.performer.interrupt()
            acts = (Act("joy.fap", 0.0, 300.0, 0.5),)
            game.talk.performer.say([Line(text, acts=acts, animations={"joy.fap": joy})])
            played = GuideSays(0, 0, text, (Animated("joy.fap", 0, 300_000, 50),))
            game.until(
                lambda played=played: any(
                    (one.text, one.animations) == (played.text, played.animations)
                    for one in ada.heard(GuideSays)
                )
            )
        game.talk.words.dialogue.animations["joy.fap"] = joy
        ada.client.accompany(Companion(0, "Mara", "talk"))
        ada.guide = game.ahead(3)
        game.until(lambda: others.guides)
        unknown = Animated("other.fap", 0, 1000, 100)
        ada.client.do(GuideSays(*ada.place_cm, "", (*played.animations, unknown)))
        game.until(lambda: others.voice.delivery.playing)
        assert others.voice.delivery.playing == (joy.at(0.0), 0.5, True)
