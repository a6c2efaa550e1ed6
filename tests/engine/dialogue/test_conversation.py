"""Talking to the guide, with the default pack and with others over it."""

import copy
import io
import re

import numpy as np
import pytest
import soundfile

from content.dialogue import load_dialogue
from content.files import PackError
from content.packs import PackStack
from engine.dialogue.conversation import Situation
from engine.dialogue.gazetteer import Gazetteer
from engine.navigation.geometry import heading_of
from engine.sim.places import address_of
from tests.engine.dialogue.ground import HERE

AWAY = Situation(0j, 0.0)  # not beside a place of any kind
TOML = "guide/dialogue.toml"


def test_it_says_where_we_are_and_who_it_is(talk, city):
    conversation, address = talk(), address_of(city, HERE.at)
    for question, facts in {
        "where am I": address,
        "what street is this": [address.street],
        "which neighbourhood is this": [address.neighbourhood],
        "who are you": ["Ada"],
    }.items():
        reply = conversation.hear(question, HERE)
        assert all(fact in reply.text for fact in facts)
        assert (reply.heard, reply.order, reply.route) == (question, None, None)


def test_yes_and_there_mean_the_place_last_spoken_of(talk):
    conversation = talk()
    assert "where?" in conversation.hear("take me there", HERE).text
    offer = conversation.hear("where is the nearest park", HERE)
    puzzled = conversation.hear("colourless green ideas sleep furiously", HERE)
    assert (puzzled.intent, puzzled.choices) == (None, offer.choices)
    assert conversation.hear("say that again", HERE).lines == offer.lines
    route = conversation.hear("yes", HERE).route
    assert route.destination in offer.text
    said_m = int(re.search(r"(\d+) metres", conversation.hear("how far is it", HERE).text)[1])
    assert said_m == pytest.approx(route.length_m, rel=0.1)
    assert conversation.hear("stop", HERE).order == "stop"
    assert conversation.hear("yes", HERE).order is None
    assert conversation.hear("take me there", HERE).route == route


@pytest.mark.parametrize(
    ("turn_deg", "words"),
    [(0, "straight ahead"), (90, "your left"), (180, "behind you"), (-90, "your right")],
)
def test_directions_are_the_player_s_own(talk, city, dialogue, turn_deg, words):
    park = Gazetteer(city, dialogue).find("park", HERE)
    situation = Situation(HERE.at, heading_of(park.point - HERE.at) + turn_deg)
    assert words in talk().hear("find a park", situation).text


def test_it_arrives_where_it_led_whatever_was_asked_on_the_way(talk):
    conversation = talk()
    route = conversation.hear("take me to a park", HERE).route
    conversation.hear("what is that building", HERE)
    there = Situation(route.points[-1], 0.0)
    reply = conversation.arrive(there)
    assert (route.destination in reply.text, reply.order) == (True, None)
    assert conversation.arrive(there).lines == ()
    assert conversation.hear("take me there", there).route is None


def test_a_tour_ends_when_the_guide_is_sent_elsewhere(talk):
    conversation = talk()
    conversation.hear("give me a tour", HERE)
    conversation.hear("take me to the tallest building", HERE)
    assert conversation.arrive(HERE).order is None


def test_a_place_left_far_behind_is_not_searched_for(talk):
    conversation = talk()
    conversation.hear("find a park", HERE)
    assert "can't find a way" in conversation.hear("take me there", Situation(1e12 + 0j, 0)).text


@pytest.mark.slow
def test_clicks_alone_reach_every_intent_and_lead_to_many_kinds(talk, phrasebook, notices):
    start = talk()
    waiting, menus, intents, led_to = [(start, start.greet(AWAY))], set(), set(), set()
    while waiting:
        conversation, reply = waiting.pop()
        assert 0 < len(reply.choices) <= 6
        kind = conversation._knowledge.kind
        intents.add(reply.intent)
        if reply.intent in ("yes", "take_me") and reply.order == "lead":
            led_to.add(kind)
        for choice in () if (reply.choices, kind) in menus else reply.choices:
            branch = copy.copy(conversation)
            branch._knowledge = copy.copy(conversation._knowledge)
            waiting.append((branch, branch.hear(choice, AWAY)))
        menus.add((reply.choices, kind))
    assert intents == {None, *phrasebook.intents}
    assert {"park", "square", "shop", "tallest", "food"} <= led_to
    assert notices == []


def test_every_node_is_reached_and_every_wording_can_be_said(talk, dialogue, phrasebook, notices):
    graph = dialogue.graph
    edges = [graph.edges, *(node.edges for node in graph.nodes.values())]
    assert {target for some in edges for target in some.values()} == set(graph.nodes)
    assert set(phrasebook.intents) <= set(graph.edges)
    topics = {edge.partition("/")[2] for edge in graph.edges if edge not in phrasebook.labels}
    assert topics <= {"", *dialogue.kinds}
    conversation = talk()
    conversation.hear("find the tallest building", HERE)
    for step in (step for node in graph.nodes.values() for step in node.steps):
        reply = conversation._visit(step, HERE)
        assert reply.text[0].isupper()
        assert all(map(phrasebook.understand, reply.choices))
    assert notices == []


def test_its_wording_varies(talk):
    conversation = talk()
    assert len({conversation.hear("thanks", HERE).text for _ in range(3)}) == 3


@pytest.mark.parametrize(
    "text", ["", " ", "\N{GRINNING FACE}", "<speech>{guide}</speech>", "\0\ud800", "park " * 10**5],
    ids=range(6),
)  # fmt: skip
def test_it_says_when_it_does_not_understand(talk, notices, text):
    reply = talk().hear(text, HERE)
    assert (reply.intent, "understand" in reply.text, notices) == (None, True, [])


def test_a_name_with_markup_in_it_is_said_as_it_is(talk):
    name = "<b>{street}</b> & Zoë"
    assert f"I'm {name}." in talk(name=name).greet(HERE).text


def test_it_never_raises(talk, notices):
    conversation = talk()
    replies = [conversation.hear("where am I", Situation(complex("nan"), 0)) for _ in range(2)]
    assert ("lost my thread" in replies[1].text, len(notices)) == (True, 1)


def test_a_pack_changes_a_line_and_adds_a_node(talk):
    toml = """
        [nodes.welcome]
        say = "Tea?  <b>Yes</b> & no."
        edges.YES = "tea"
        [nodes.tea]
        script = "Tea.smil"
    """
    script = '<?xml version="1.0" encoding="UTF-16"?>\r\n<speech>Thé, {guide}.</speech>'
    conversation = talk({TOML: toml.encode("utf-8-sig"), "guide/TEA.SMIL": script.encode("utf-16")})
    assert conversation.greet(HERE).text == "Tea? <b>Yes</b> & no."
    assert conversation.hear("yes", HERE).text == "Thé, Ada."


def wav():
    file = io.BytesIO()
    soundfile.write(file, np.zeros(12_000), 8000, format="WAV")
    return file.getvalue()


def test_a_recording_in_the_pack_times_its_acts(talk, tmp_path):
    script = """<par>
        <speech id="a" file="hi.wav">Hi</speech> <action action-type="nod" content-id="a"/>
    </par>"""
    (line,) = talk({"guide/welcome.smil": script, "guide/Hi.WAV": wav()}).greet(HERE).lines
    assert (line.recording, line.acts[0].duration_s) == (tmp_path / "pack/guide/Hi.WAV", 1.5)


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"guide/welcome.smil": "<par>\n<speech>"}, "welcome.smil:2:9: not valid XML"),
        ({"guide/welcome.smil": b"\xff\xfe\x00\xd8"}, "not text"),
        (
            {TOML: '[nodes.welcome]\nscript = "gone.smil"'},
            "toml:2:10: nodes.welcome.script.0: there is no",
        ),
        ({"guide/welcome.smil": '<speech file="../../outside.wav"/>'}, "no recording"),
        ({"guide/welcome.smil": '<speech file="a.wav"/>', "guide/a.wav": "RIFF"}, "not a sound"),
    ],
)
def test_a_broken_script_is_reported_once_and_a_plain_line_said(
    talk, notices, tmp_path, files, cause
):
    (tmp_path / "outside.wav").write_bytes(wav())
    conversation = talk(files)
    assert {conversation.greet(HERE).text for _ in range(3)} == {
        "Hello! I'm Ada. Where shall we go?"
    }
    assert (len(notices), cause in notices[0]) == (1, True)


@pytest.mark.parametrize(
    ("toml", "cause"),
    [
        ('[nodes.hello]\nsay = "{place}"', "'hello': {place} is not known here"),
        ('[edges]\ngreet = "found"\nnothing_meant = "found"', "nothing to say after"),
    ],
)
def test_a_graph_that_leads_nowhere_is_reported_once(talk, notices, toml, cause):
    conversation = talk({TOML: toml})
    assert all("lost my thread" in conversation.hear("hello", HERE).text for _ in range(2))
    assert (len(notices), cause in notices[0]) == (1, True)


@pytest.mark.parametrize(
    ("toml", "message"),
    [
        ("[nodes", "not valid TOML"),
        ("nodes = 3", "dialogue.toml:1:9: nodes: should be a table"),
        ('[edges]\nhelp = "hlep"', "dialogue.toml:2:8: edges.help: no node 'hlep'; did you mean"),
        ("[nodes.new]\naside = true", "should have 'say' or 'script'"),
        ('[nodes.new]\nsay = " "', "at least 1 character"),
        ('[nodes.help]\nsya = "Hi"', "unknown key; did you mean 'say'"),
        ('[nodes.help]\nsay = "{stret}"', "did you mean 'street'"),
        ('[nodes.help]\ngesture = "node"', "did you mean 'nod'"),
        ('[nodes.help]\norder = "lead"', "should have an enquiry"),
        ('choices = ["a", "b", "c", "d", "e", "f", "g"]', "at most 6"),
        ("[names]\nguide = []", "at least 1"),
    ],
)
def test_a_broken_graph_is_refused_with_its_place_and_cause(make_pack, toml, message):
    with pytest.raises(PackError) as caught:
        load_dialogue(PackStack([make_pack({TOML: toml})]))
    assert message in str(caught.value)
