"""Reading and performing SMIL-Agent scripts."""

from pathlib import Path
from xml.etree.ElementTree import tostring

import pytest

from content.files import read_text
from engine.core.performing import Act
from engine.dialogue.script import LETTERS_PER_S, Line, Recording, ScriptError, perform
from engine.dialogue.smil import element_of, read_smil
from tests.support import ROOT, shared_path


def performed(script, **facts):
    return perform(script, facts.get, lambda name: Recording(Path(name), 2.0))


def lines(text, **facts):
    return performed(read_smil(text, "a.smil", facts), **facts)


def sample(name):
    return lines(read_text(shared_path(f"data/heads/xface/{name}.smil")))


def test_xface_s_speech_with_an_affect_and_a_glance():
    (line,) = sample("simpleEnglish")
    assert (line.affect, len(line.text.split()), "\n" in line.text) == ("sadness", 23, False)
    assert line.acts == (Act("look_left", 0.0, len(line.text) / LETTERS_PER_S, 0.7),)


def test_xface_s_affects_between_marks():
    (line,) = sample("italian")
    smile, anger = line.acts
    assert (smile.name, anger.name, line.affect, smile.start_s) == ("smile", "anger", None, 0.0)
    assert anger.start_s == smile.duration_s == pytest.approx(line.text.index(".") / 15, abs=0.1)
    assert anger.start_s + anger.duration_s == pytest.approx(len(line.text) / 15)


def test_xface_s_actions_with_no_speech():
    assert sample("actionOnlySeq") == tuple(
        Line("", None, (Act(name, 0.0, 2.0, 0.5),)) for name in ("look_left", "look_right")
    )


def test_xface_s_recording():
    (line,) = sample("externalWav")
    assert (line.text, line.recording, line.affect) == ("", Path("test.wav"), "smile")
    assert [(act.name, act.duration_s) for act in line.acts] == [("look_left", 2), ("turn_left", 2)]


def test_seq_and_par_put_acts_in_the_lines_that_they_fall_in():
    assert lines(
        """<seq>
          <par><action action-type="nod" dur="500ms"/>
               <action action-type="blink" begin="0.2s"/></par>
          <par>
            <seq><speech>Fifteen letters</speech>
                 <speech affect="Fear">And fifteen too</speech></seq>
            <action channel="head" action-type="turning" begin="1.5" dur="2s">
              <parameter>Left</parameter></action>
          </par>
        </seq>"""
    ) == (
        Line("", None, (Act("nod", 0.0, 0.5), Act("blink", 0.2, 1.0))),
        Line("Fifteen letters"),
        Line("And fifteen too", None, (Act("turn_left", 0.5, 2.0),), "fear"),
    )


def test_facts_stay_text_and_move_the_marks_after_them():
    name = '<mark id="m"/>&amp; {who} \N{GRINNING FACE}'
    script = '<par><speech id="s">{who} <mark id="m"/>waves.</speech>'
    (line,) = lines(
        f'{script}<action action-type="nod" content-id="s" content-begin="m"/></par>', who=name
    )
    assert line.text == f"{name} waves."
    assert line.acts[0].start_s == pytest.approx(len(name) / LETTERS_PER_S)


@pytest.mark.parametrize(
    "text",
    [
        '\n<?xml version="1.0" encoding="UTF-16"?>\n<speech affect="smile">Café time</speech>',
        '<smil><head/><body><speech affect="happy-for">Café time</speech></body></smil>',
        '<switch><speech affect="Pride">Café time</speech><speech>Kaffee</speech></switch>',
        '<SPEECH Affect=" SmileOpen ">Café\n  time</SPEECH>',
        '<par xmlns="urn:x"><!----><speech affect="smile">Café<break/><b>time</b></speech></par>',
        '<!DOCTYPE par SYSTEM "smil.dtd"><speech affect="smile"><![CDATA[Café time]]></speech>',
    ],
)
def test_other_spellings_read_alike(text):
    assert lines(text) == (Line("Café time", affect="smile"),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "a.smil:1:1: not valid XML"),
        ("<par>\n<speech>Tom & Jo</speech></par>", "a.smil:2:14: not valid XML"),
        ("<par>\n\n<speach/></par>", "a.smil:3:1: unknown element <speach>; did you mean 'speech'"),
        ("<par/>", "says and does nothing"),
        ("<par>Hello</par>", "belongs in <speech>"),
        ("<speech>{stret}</speech>", "no fact {stret}"),
        ('<action action-type="nod" dur="nan"/>', "dur 'nan' is not a number"),
        ('<action action-type="nod" intensity="7"/>', "from 0 to 1"),
        ('<action action-type="pointing"/>', "three parameters"),
        ('<action action-type="nod" content-id="x"/>', "no speech has the id 'x'"),
        ('<par><speech id="x">A</speech><speech id="x">B</speech></par>', "another speech"),
        (
            '<par><speech id="x">A</speech><action action-type="nod" content-id="x" '
            'content-end="m"/></par>',
            "no mark 'm'",
        ),
        ('<!DOCTYPE a [<!ENTITY e "ha">]><speech>&e;</speech>', "may not declare entities"),
        pytest.param("<par>" * 9999, "nested more than 16", id="deep"),
        pytest.param("<par>" + "<seq/>" * 9999, "more than 500 elements", id="wide"),
        pytest.param(f"<speech>{'a' * 1001}</speech>", "at most 1000", id="long"),
    ],
)
def test_a_broken_script_is_refused_with_its_place_and_cause(text, message):
    with pytest.raises(ScriptError) as caught:
        lines(text)
    assert message in str(caught.value)


@pytest.mark.parametrize("path", sorted(ROOT.glob("content/**/*.smil")), ids=lambda path: path.name)
def test_a_script_written_out_again_performs_alike(path):
    facts = dict.fromkeys(("guide", "district", "place", "height", "distance"), "Some Name")
    script = read_smil(read_text(path), path.name, facts)
    assert lines(tostring(element_of(script), "unicode"), **facts) == performed(script, **facts)


def test_each_emotion_of_ortony_clore_and_collins_has_an_expression():
    for expression, emotions in {
        "smile": "joy happy-for gloating hope satisfaction relief pride admiration gratification"
        " gratitude love",
        "sadness": "distress sorry-for pity disappointment shame remorse",
        "fear": "fear fears-confirmed",
        "anger": "anger reproach resentment hate",
    }.items():
        for emotion in emotions.split():
            assert lines(f'<speech affect="{emotion}">Hi</speech>')[0].affect == expression


@pytest.mark.parametrize(
    ("part", "warning"),
    [
        ('<speech-animation affect="smlie"/>', "did you mean 'smile'"),
        ('<speech-animation afect="smile"/>', "did you mean 'affect'"),
        ('<action action-type="juggle"/>', "unknown action 'juggle'"),
        ('<img src="a.png"/>', "unknown element <img>"),
        ('<seq begin="hi.end"/>', "'hi.end' is ignored"),
    ],
)
def test_what_cannot_be_performed_is_left_out_with_a_warning(part, warning):
    warnings = []
    script = read_smil(f"<par><speech>Hi</speech>\n{part}</par>", "a.smil", (), warnings.append)
    assert performed(script) == (Line("Hi"),)
    assert [one.startswith("a.smil:2:1: ") and warning in one for one in warnings] == [True]


@pytest.mark.parametrize("clock", ["00:00:30", "0:30.0", "0.5min", "30000ms"])
def test_smil_s_clock_values_read_alike(clock):
    assert lines(f'<action action-type="nod" dur="{clock}"/>')[0].acts[0].duration_s == 30
