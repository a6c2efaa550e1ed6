"""The `ask` command."""

import json
import math

import numpy as np
import pytest
import soundfile

from engine.plan import plan_of
from game.cli import main
from tests.engine.listening.speaking import socket_server
from tests.support import shared_path


@pytest.fixture
def ask(capsys):
    def run(*arguments):
        try:
            status = main(["ask", *map(str, arguments)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def test_a_route_is_in_metres_from_where_it_is_asked(ask):
    status, out, err = ask("take me to the tallest building", "--at=-5000,1e9", "--json")
    answer = json.loads(out)
    assert (status, err, answer["intent"]) == (0, "", "take_me")
    assert answer["heard"] == "take me to the tallest building"
    assert math.dist(answer["route"][0], (-5000, 1e9)) < 100
    assert 10 < math.dist(answer["route"][-1], (-5000, 1e9)) < 550
    plain = ask("take me to the tallest building", "--at=-5000,1e9")[1]
    assert all(sentence in plain for sentence in [answer["reply"], *answer["turns"]])


def test_then_goes_on_with_the_talk_and_the_place_is_the_plans(ask, city):
    first = json.loads(ask("where can I get some bread", "--seed=7", "--json")[1])
    then = "--then", "another one", "--then", "take me there"
    last = json.loads(ask("where can I get some bread", *then, "--seed=7", "--json")[1])
    assert (first["route"], last["heard"], last["intent"]) == (None, "take me there", "take_me")
    assert (first["place"]["kind"], last["place"]["kind"]) == ("bakery", "bakery")
    assert first["place"] != last["place"]
    east, north = last["place"]["door_cm"]
    assert last["place"] in plan_of(city, complex(east, north), 1000)["places"]
    assert math.dist(last["route"][-1], (east / 100, north / 100)) < 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_each_line_is_a_new_question(ask, tmp_path, encoding):
    text = "find a café\r\n\r\n  take me there \r\nzzz"
    (tmp_path / "a.txt").write_bytes(text.encode(encoding))
    answers = json.loads(ask("--lines", tmp_path / "a.txt", "--json")[1])["answers"]
    assert [(one["heard"], one["intent"], bool(one["place"])) for one in answers] == [
        ("find a café", "find", True),
        ("take me there", "take_me", False),
        ("zzz", None, False),
    ]


def test_a_mods_own_language_leads_to_its_own_kind(ask, make_pack):
    files = {
        "places.toml": '[places.pretzel_stand]\nlabel = "Brezelstand"\nweight = 5\nnames = ["{}"]',
        "guide/intents.toml": 'intents.take_me = ["bring mich (zum | zur) {kind}"]',
    }
    answer = json.loads(ask("bring mich zum Brezelstand", "--pack", make_pack(files), "--json")[1])
    assert (answer["place"]["kind"], bool(answer["route"])) == ("pretzel_stand", True)


@pytest.mark.parametrize("text", ["", "purple \N{GRINNING FACE} \udcff \x1b[2J"])
def test_what_is_not_understood_has_no_intent_and_no_route(ask, text):
    status, out, _ = ask(text, "--json")
    answer = json.loads(out)
    assert (status, answer["heard"], answer["intent"], answer["route"]) == (0, text, None, None)
    assert "understand" in answer["reply"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "is required"),
        (["hi", "--wav", "a.wav"], "not allowed"),
        (["--wav", "a.wav"], "a.wav"),
        (["--lines", "a.txt"], "a.txt: there is no such file"),
        (["--lines", "."], "is a folder"),
    ],
)
def test_bad_input_is_refused(ask, arguments, cause):
    status, out, err = ask(*arguments)
    assert (status, out, cause in err) == (2, "", True)


def test_a_broken_graph_is_bad_input_and_a_broken_script_a_warning(ask, make_pack):
    status, _, err = ask("hello", "--pack", make_pack({"guide/dialogue.toml": "edges.no = 'x'"}))
    assert (status, "dialogue.toml:1:12: edges.no: no node 'x'" in err) == (2, True)
    status, out, err = ask("who are you", "--pack", make_pack({"guide/about_me.smil": "<"}, "b"))
    assert (status, "your guide" in out, "about_me.smil:1" in err) == (0, True, True)


def test_a_recorded_question_is_answered(ask, tmp_path):
    def vosk_server():
        yield
        message = yield
        while isinstance(message, bytes):
            message = yield json.dumps({"partial": ""})
        yield json.dumps({"text": "who are you"})

    soundfile.write(tmp_path / "a.wav", np.sin(np.arange(16_000) / 9) / 2, 16_000)
    with socket_server(vosk_server) as address:
        answer = json.loads(ask("--wav", tmp_path / "a.wav", "--recogniser", address, "--json")[1])
    assert (answer["heard"], answer["intent"]) == ("who are you", "who_are_you")


@pytest.mark.slow
def test_a_recording_of_other_talk_is_not_understood(ask):
    status, out, _ = ask("--wav", shared_path("data/speech/commands/cards_001.wav"), "--json")
    assert (status, json.loads(out)["intent"]) == (0, None)
