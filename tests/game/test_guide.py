"""The guide in the running game."""

import queue
import socket
import sys
import threading
from contextlib import closing, nullcontext
from dataclasses import replace

import numpy as np
import pytest
import shapely

from content.dialogue import load_dialogue
from content.finding import default_pack
from content.packs import PackStack
from engine.dialogue.posts import posts_near
from engine.listening.sound import ListeningError
from engine.plan import plan_of
from engine.sim.movement import Player
from engine.sim.position import CELL_CM
from engine.speech.voices import open_voice
from game.features.guide import downloads
from game.features.guide.downloads import ModelDownload
from game.features.guide.feature import Guides
from game.features.guide.models import Model, fetch_all
from game.features.guide.panel import DOWNLOAD
from game.storage.notebook import Bookmark
from game.storage.player_file import PlayerFile
from game.storage.settings import Settings
from netcode.protocol.commands import Mark
from tests.engine.digests import FAR_OUT_CM
from tests.engine.world.soundness import shapes
from tests.game.offscreen import game_of
from tools.mrcp.server import MrcpServer

pytestmark = pytest.mark.usefixtures("own_notebooks")


def gap_to_a_park_m(city, position):
    plan = plan_of(city, position.world_cm, 20_000)
    parks = shapes(plan, "lots")[[lot["use"] == "park" for lot in plan["lots"]]]
    return shapely.distance(parks, shapely.Point(0, 0)).min(initial=200)


def test_the_guide_greets_the_player_and_leads_them_to_a_park(city):
    with game_of(city) as game:
        assert game.guide.post.name in game.subtitles[0] + game.reply()
        assert gap_to_a_park_m(city, game.player.state.position) > 30
        assert "metres" in game.ask("take me to a park")
        assert (game.guide.escort.mode, game.is_talking) == ("lead", False)
        game.until(game.follow)
        game.devices.held = set()
        assert gap_to_a_park_m(city, game.player.state.position) < 15
        assert game.reply()


@pytest.mark.parametrize("size", [(450, 360), (1800, 720), (300, 600)])
@pytest.mark.slow
def test_a_choice_is_clicked_where_it_is_drawn_or_picked_by_its_number(city, size):
    with game_of(city, size=size, samples=4, voice="silent") as game:
        game.press("e")
        display = game.viewer.display
        plain = np.asarray(display.picture()).astype(int)
        scale = min(size[0] / 900, size[1] / 720)
        left, right, bottom, top = game.get(Guides).panel.frame
        across, up = left + 0.45 * (right - left), bottom + 0.175 * (top - bottom)
        game.devices.pointer = complex(across * scale, size[1] - up * scale)
        game.frame()
        lit = (np.asarray(display.picture()) - plain)[..., 0] > 30
        assert lit[int(game.devices.pointer.imag), int(game.devices.pointer.real)]
        choices = game.talk.choices
        game.press("mouse1")
        clicked = game.talk.heard
        game.devices.to_type = "5"
        game.frame()
        assert [clicked, game.talk.heard] == [choices[2], choices[4]]


@pytest.mark.slow
def test_a_question_interrupts_and_a_pause_holds_the_line(city):
    with game_of(city) as game:
        game.press("escape")
        for _ in range(100):
            game.frame()
        assert (game.talk.is_busy, len(game.subtitles)) == (True, 1)
        game.press("escape")
        answer = game.ask("what street is this")
        assert game.street in answer
        assert "Welcome" not in answer


@pytest.mark.slow
def test_odd_questions_get_an_answer(city):
    with game_of(city, voice="silent") as game:
        for text in ("🌆🌆", "<speech>\x01red</speech> {street}", "na " * 5000):
            assert game.ask(text)
            assert len(game.talk.heard) <= 200


@pytest.mark.slow
def test_she_moves_the_sun_hurries_and_keeps_a_transcript(city):
    with game_of(city, voice="silent") as game:
        game.ask("make it night")
        game.until(lambda: game.viewer.scene.lighting.hours == pytest.approx(23, abs=0.1))
        told = game.ask("what time is it")
        assert "eleven at night" in told
        view = game.get(Guides).panel.transcript
        assert ("what time is it", True) in view.shown
        assert told.endswith(view.shown[-1].text)
        assert "Press F" in game.ask("how do I fly")
        latest = view.shown
        game.press("wheel_up")
        assert view.shown[1:] == latest[:-1]
        game.ask("walk faster")
        assert not game.player.is_hurried
        game.ask("take me to a park")
        assert game.player.is_hurried
        game.ask("slow down")
        assert (game.player.is_hurried, game.guide.escort.mode) == (False, "lead")


@pytest.mark.slow
def test_she_leads_to_a_friend_a_marker_and_a_bookmark(city):
    with game_of(city, voice="silent") as game:
        friend, marked, kept = (game.ahead(metres) for metres in (50, -70, 110))
        bob = game.join("Bob", friend)
        game.context.send(Mark(int(marked.at_cm.real), int(marked.at_cm.imag), 0, "treasure"))
        game.context.notebook.add_bookmark(Bookmark("My café", game.context.code_at(kept)))
        game.until(lambda: game.sees(bob))
        assert "Bob" in game.ask("where are my friends")
        for name, pose in {"bob": friend, "the treasure": marked, "my cafe": kept}.items():
            game.ask(f"take me to {name}")
            assert abs(game.guide.escort.route[-1] - pose.at_cm) < 1500


@pytest.mark.slow
def test_one_download_is_offered_at_the_first_meeting_only(city, monkeypatch, tmp_path):
    fetched = []
    models = [Model(name, 10, lambda _, name=name: fetched.append(name)) for name in "ab"]
    monkeypatch.setattr(downloads, "missing_models", lambda _: models)
    path, size = tmp_path / "player.json", (900, 720)
    with game_of(city, size=size, voice="silent", player_file=PlayerFile(path)) as game:
        game.press("e")
        panel = game.get(Guides).panel
        assert "20 MB" in game.get(Guides).conversation.download()[0]
        column = (complex(sum(panel.frame[:2]) / 2, down) for down in range(0, size[1], 10))
        game.devices.pointer = next(one for one in column if panel.button_at(one) == DOWNLOAD)
        game.press("mouse1")
        game.until(lambda: "Fetched" in game.notices.latest and path.exists())
    with game_of(city, voice="silent", player_file=PlayerFile(path)) as game:
        assert (fetched, game.get(Guides).conversation.download()[0]) == (["a", "b"], "")


def test_one_download_fetches_all_that_it_can_and_reports_the_rest():
    def lacks_extra(_):
        raise RuntimeError("needs an extra")

    shares = []
    models = [Model("a", 30, lacks_extra), Model("b", 10, lambda report: report(0.5))]
    with pytest.raises(RuntimeError, match="needs an extra"):
        fetch_all(models, shares.append)
    assert shares == [35 / 40]


def ask_aloud(game):
    game.devices.held = {"v"}
    game.frame()
    game.devices.held = set()
    return game.reply()


@pytest.mark.slow
def test_a_spoken_question_is_answered(city):
    with closing(open_voice("espeak:en-us")) as voice:
        question = voice.speak("take me to a park")
    samples = (question.samples / 32768).astype(np.float32)

    def microphone(deliver):
        return nullcontext(deliver(samples, question.rate_hz))

    with game_of(city, voice="silent", microphone=microphone) as game:
        assert "metres" in ask_aloud(game)
        assert ("park" in game.talk.heard, game.guide.escort.mode) == (True, "lead")


@pytest.mark.slow
def test_she_listens_through_the_mrcp_server_in_the_settings(city, monkeypatch):
    def microphone(deliver):
        return nullcontext(deliver(np.sin(np.arange(4000) / 5), 16_000))

    server = MrcpServer(open_decoder=lambda _: lambda _: "where am i")
    settings = Settings(voice="silent", recogniser=server.address)
    monkeypatch.setattr("tests.game.offscreen.Settings", lambda **_: settings)
    with server, game_of(city, microphone=microphone) as game:
        assert game.street in ask_aloud(game)


@pytest.mark.slow
def test_with_no_microphone_the_game_says_so_once_and_typing_goes_on(city, caplog):
    def absent(_):
        raise ListeningError("no microphone was found")

    with game_of(city, voice="silent", microphone=absent) as game:
        ask_aloud(game), ask_aloud(game)
        assert game.street in game.ask("what street is this")
    assert sum("no microphone" in message.lower() for message in caplog.messages) == 1


@pytest.mark.slow
def test_a_broken_dialogue_a_dead_server_and_no_voice_are_each_told_once(city, make_pack, caplog):
    pack = make_pack({"guide/dialogue.toml": "choices = ["})
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        server = f"http://127.0.0.1:{unanswered.getsockname()[1]}/"
        with game_of(
            city, folders=[default_pack().folder, pack], voice="nobody", dialogue_server=server
        ) as game:
            assert all(game.ask(question) for question in ("where am I", "help"))
    for fault in ("dialogue.toml", "127.0.0.1", "nobody"):
        assert sum(fault in message for message in caplog.messages) == 1, caplog.messages


@pytest.mark.slow
def test_a_guide_in_a_square_takes_over_and_one_left_behind_comes_when_called(city):
    post = posts_near(city, 0j, 1500, load_dialogue(PackStack()).guide_names)[0]
    with game_of(city, voice="silent") as game:
        player, greeter = game.player, game.guide
        player.is_flying, player.state = True, Player(post.position.moved(2 + 0j))
        game.until(lambda: game.notices.latest == f"E to talk to {post.name}")
        game.press("e")
        assert (post.name in game.reply(), game.guide.post) == (True, post)
        assert game.guide is not greeter
        player.state = Player(player.state.position.moved(900 + 0j))
        game.ask("where am I")
        assert abs(game.guide.offset_from(player.state.position)) < 60


def test_the_guide_stays_put_when_the_origin_moves(city):
    with game_of(city, FAR_OUT_CM, voice="silent") as game:
        guide, scene, eye = game.guide, game.viewer.scene, game.player.eye
        offsets = []
        for one in (eye, replace(eye, cell=eye.cell + CELL_CM, offset=eye.offset - CELL_CM / 100)):
            guide.show(0.0, one, game.talk.performer.advance(0.0), is_close_up=False)
            x, y, _ = guide.node.path.get_pos(scene.root)
            offsets.append(complex(x, y) - one.offset)
    assert offsets[0] == pytest.approx(offsets[1], abs=0.001)
    assert 2 < abs(offsets[0]) < 7


@pytest.mark.parametrize("fails", [False, True])
def test_a_download_shows_its_progress_and_can_be_tried_again(fails):
    captions, told, ended = [], [], threading.Event()

    def fetch(report):
        report(0.4)
        captions.append(download.caption)
        if fails:
            raise RuntimeError("no network")

    download = ModelDownload(
        "it", fetch, lambda: told.append("in use"), lambda text: (told.append(text), ended.set())
    )
    download.toggle()
    assert ended.wait(10)
    assert captions == ["Fetching it: 40%. Esc stops it"]
    assert told == (["no network"] if fails else ["in use", "Fetched it"])
    assert download.caption == ("Fetch it" if fails else "")


def test_a_download_stops_at_once_though_its_server_is_silent():
    told, answers, outcomes = [], threading.Event(), queue.Queue()

    def fetch(report):
        answers.wait(10)
        try:
            report(0.5)
        finally:
            outcomes.put(sys.exception())

    download = ModelDownload("it", fetch, lambda: told.append("in use"), told.append)
    download.toggle()
    download.toggle()
    assert (download.caption, download.stop()) == ("Fetch it", False)
    answers.set()
    assert outcomes.get(timeout=10) is not None
    assert told == ["Stopped fetching it; it will go on from there"]


@pytest.mark.slow
@pytest.mark.parametrize(("keys", "opens"), [("e", True), ("ef", False)])
def test_a_wish_to_talk_waits_for_a_guide_who_is_loading(city, keys, opens):
    with game_of(city, voice="silent") as game:
        cast, game.talk.cast = game.talk.cast, None
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(game.talk, "_begin", lambda _: None)
            for key in keys:
                game.press(key)
            game.frame()
            assert not game.is_talking
        game.talk.cast = cast
        game.frame()
        assert game.is_talking == opens


@pytest.mark.slow
def test_the_game_needs_no_recogniser(city, monkeypatch):
    for library in ("pocketsphinx", "vosk"):
        monkeypatch.setitem(sys.modules, library, None)
    with game_of(city, voice="silent") as game:
        assert game.street in game.ask("where am I")
