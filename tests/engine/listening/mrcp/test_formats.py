"""MRCP's messages, results, grammars, addresses and SDP."""

from collections import defaultdict

import pytest

from engine.core.spoken_language import ENGLISH, SpokenLanguage
from engine.listening.language import plainest_phrases
from engine.listening.mrcp.address import sip_address
from engine.listening.mrcp.messages import MessageReader, encoded
from engine.listening.mrcp.nlsml import heard_in
from engine.listening.mrcp.sdp import read_answer
from engine.listening.mrcp.srgs import srgs_grammar
from engine.listening.sound import ListeningError
from engine.listening.whisper_models import source_for
from tests.support import shared_path
from tools.mrcp.decoder import END, START, WordGraph

ANSWER = (
    "v=0\r\nm=application 1544 TCP/MRCPv2 1\r\na=channel:1@speechrecog\r\n"
    "m=audio 5004 RTP/AVP 0 99\r\na=rtpmap:99 L16/16000\r\n"
)


def read_in_pieces(data, size):
    reader = MessageReader()
    return [one for at in range(0, len(data), size) for one in reader.read(data[at : at + size])]


@pytest.mark.parametrize("size", [1, 100, 10_000])
def test_unimrcps_messages_are_read_split_or_joined(size):
    names = "definegrammar", "recognize", "recognitioncomplete", "stop"
    data = b"".join(shared_path(f"data/mrcp/{name}.msg").read_bytes() for name in names)
    define, recognise, complete, stop = read_in_pieces(data, size)
    assert (define.name, define.request_id, len(define.body)) == ("DEFINE-GRAMMAR", 543257, 685)
    assert recognise.headers["confidence-threshold"] == "0.9"
    assert recognise.body.endswith(b"</grammar>")
    assert (complete.state, heard_in(complete.body)) == ("COMPLETE", "may I speak to Andre Roy")
    assert (stop.name, stop.body) == ("STOP", b"")
    assert heard_in(shared_path("data/mrcp/result.xml").read_bytes()) == "one"


def test_a_message_states_its_own_length_and_is_read_back():
    bodies = [b"\r\n\r\n"[: size % 5] + b"x" * size for size in (*range(70), *range(920, 960))]
    messages = [encoded("7 200 COMPLETE", {"A": "é\r\n\tb"}, body) for body in bodies]
    assert [int(one.split()[1]) for one in messages] == list(map(len, messages))
    read = read_in_pieces(b"".join(messages), 13)
    assert [one.body for one in read] == bodies
    assert {(one.request_id, one.status, one.headers["a"]) for one in read} == {(7, 200, "é b")}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"HTTP/", "not MRCPv2"),
        (b"MRCP/2.0 9 7\r\n\r\n", "not MRCPv2"),
        (b"MRCP/2.0 " + b"9" * 9000, "limit of 8192"),
        (b"MRCP/2.0 9 STOP 1\r\nwhat\r\n\r\n", "no colon"),
        (b"MRCP/2.0 9 STOP 1\r\nContent-Length:-1\r\n\r\n", "not a number"),
        (b"MRCP/2.0 9 STOP 1\r\nContent-Length:65537\r\n\r\n", "limit of 65536"),
    ],
    ids=range(6),
)
def test_a_bad_message_is_refused_before_its_end(data, cause):
    with pytest.raises(ValueError, match=cause):
        MessageReader().read(data)


def test_a_result_gives_its_first_words_and_must_be_plain_nlsml():
    def result(*inputs):
        parts = (f"<interpretation><input>{one}</input></interpretation>" for one in inputs)
        return f"<result>{''.join(parts)}</result>".encode()

    assert heard_in(result("<input>go</input><input>on</input>", "no")) == "go on"
    assert heard_in(result("<nomatch>go</nomatch>")) == heard_in(result()) == ""
    entity = b'<!DOCTYPE result [<!ENTITY a "go">]>' + result("&a;")
    for document in b"", b"<html/>", entity, b'<?xml version="1.0" encoding="no"?><result/>':
        with pytest.raises(ValueError, match="its result is not"):
            heard_in(document)


def sentences_of(grammar):
    arcs = WordGraph(grammar).arcs

    def onward(state):
        if state == END:
            yield ""
        for start, end, word, _ in arcs:
            yield from (f"{word} {rest}".strip() for rest in onward(end)) if start == state else ()

    return set(onward(START))


def test_the_grammar_has_just_the_templates_phrases(phrasebook_of):
    book = phrasebook_of(
        '[slots.pace]\nfast = ["fast", "at speed"]\n[intents]\ngo = ["(go | {pace}) [on [now]]"]'
    )
    ends = "", " on", " on now"
    wanted = {start + end for start in ("go", "fast", "at speed") for end in ends}
    assert sentences_of(srgs_grammar(book, "en-US")) == wanted


def test_the_default_grammar_has_every_intent_and_the_names_nearby(phrasebook):
    grammar, leaving = srgs_grammar(phrasebook.with_names(["Maple Row"]), "de"), defaultdict(list)
    for start, end, word, _ in WordGraph(grammar).arcs:
        leaving[start, word].append(end)

    def accepts(words, state=START):
        return (
            (state == END and not words)
            or any(accepts(words, end) for end in leaving[state, ""])
            or any(accepts(words[1:], end) for word in words[:1] for end in leaving[state, word])
        )

    assert b'xml:lang="de"' in grammar
    assert all(map(accepts, plainest_phrases(phrasebook)))
    assert accepts(("take", "me", "to", "maple", "row", "please"))
    assert not accepts(("take", "me", "to", "maple"))


def test_an_address_has_a_usual_port_and_the_guides_language():
    german = SpokenLanguage("de_DE", recogniser="whisper-small")
    assert sip_address(source_for(ENGLISH, "SIP:asr@box"))[1:] == ("box", 5060, "en-US")
    assert sip_address(source_for(german, "sip:[::1]:8060"))[1:] == ("::1", 8060, "de-DE")
    assert sip_address(source_for(german, "sip:box;language=de-AT")).language == "de-AT"
    for source in "sip:", "sip://box", "sip:box:0", "sip:box:70000", "sip:a\r\nb", "sips:box":
        with pytest.raises(ListeningError, match="is sip:HOST:PORT"):
            sip_address(source)


def test_an_answer_gives_wideband_sound_if_it_has_that():
    assert read_answer(ANSWER) == ("1@speechrecog", 1544, 5004, ("L16", 16_000, 99, 2))
    assert read_answer(ANSWER.replace("16000", "8000")).codec.name == "PCMU"
    for old, new, cause in (
        ("1544", "0", "no recogniser"),
        ("1544", "x", "not SDP"),
        ("speechrecog", "speechsynth", "no recogniser"),
        ("AVP 0 99", "AVP 8", "neither L16"),
    ):
        with pytest.raises(ValueError, match=cause):
            read_answer(ANSWER.replace(old, new))
