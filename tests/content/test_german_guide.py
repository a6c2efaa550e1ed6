"""The German guide: that she lacks nothing of the English one, and what she understands."""

import contextlib
import queue
import re
import tomllib
from pathlib import Path

import pytest

from content.dialogue import load_dialogue
from content.finding import default_pack, shipped_cities
from content.intents import load_phrasebook
from content.languages import find_language
from content.packs import PackStack
from content.translated_stack import in_language
from engine.listening.listener import Listener
from engine.listening.sound import ListeningError
from engine.listening.templates import words_of
from game.core.language import from_english, use_language

ENGLISH = default_pack().folder / "guide"
PACKS = ENGLISH.parent.parent
GERMAN = PACKS / "german/guide"
QUESTIONS = Path(__file__).with_name("german_questions.tsv")  # model-written and model-labelled
UNSPOKEN = {"names", "edges", "years", "includes", "instead"}
UNSPOKEN |= {"affect", "gesture", "enquiry", "order", "aside"}


def read(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


def texts(table, path=()):
    """Give the texts of a dialogue file by their keys."""
    found = {}
    for key, value in table.items():
        if key in UNSPOKEN:
            continue
        if isinstance(value, dict):
            found |= texts(value, (*path, key))
        else:
            found[(*path, key)] = value if isinstance(value, list) else [value]
    return found


def facts(text):
    return set(re.findall(r"\{\w*\}", text))


def book_in(stack):
    return load_phrasebook(in_language(stack, find_language("de")))


def intent_of(book, text):
    return getattr(book.understand(text), "intent", None) or "unrelated"


@pytest.fixture(scope="module")
def book():
    return book_in(PackStack([]))


@pytest.fixture(scope="module")
def german():
    own = texts(read(GERMAN / "dialogue.toml"))
    labels = texts(read(GERMAN / "language.toml")["kinds"], ("kinds",))
    return own | labels


def test_every_english_line_has_a_german_one_with_the_same_facts(german):
    for key, lines in texts(read(ENGLISH / "dialogue.toml")).items():
        assert len(german[key]) == len(lines), key
        if key[0] != "clock":  # German counts the minutes from the hour that is past.
            assert [facts(one) for one in german[key]] == [facts(one) for one in lines], key
        if key[-1] == "say":
            assert all(one in facts(one) for one in set(lines) & set(german[key])), key


@pytest.mark.parametrize("script", sorted(one.name for one in ENGLISH.glob("*.smil")))
def test_every_script_is_translated_with_its_facts_and_marks(script):
    english, own = ((one / script).read_text(encoding="utf-8") for one in (ENGLISH, GERMAN))
    assert own != english
    assert re.findall(r"<.*?>|\{\w+\}", own) == re.findall(r"<.*?>|\{\w+\}", english)


@pytest.mark.parametrize("city", sorted(shipped_cities()))
def test_no_line_of_a_city_is_left_in_english(german, city):
    assert set(texts(read(PACKS / city / "guide/dialogue.toml"))) <= set(german)
    stack = in_language(PackStack([city]), find_language("de"))
    nodes = load_dialogue(stack, is_strict=True).graph.nodes
    assert "Willkommen in" in repr(nodes["welcome"].steps)
    assert not nodes["welcome"].steps[0].choices


def test_every_intent_and_wording_of_a_kind_has_a_german_one():
    english, own = read(ENGLISH / "intents.toml"), read(GERMAN / "intents.toml")
    assert set(english) <= set(own)
    assert set(english["intents"]) <= set(own["intents"])
    assert set(english["slots"]["kind"]) <= set(own["slots"]["kind"])
    english, own = read(ENGLISH / "examples.toml"), read(GERMAN / "examples.toml")
    assert set(english["examples"]) <= set(own["examples"])


def test_every_choice_means_what_the_english_one_does(book, german):
    english = load_phrasebook(PackStack([]))
    pairs = {
        pair
        for key, lines in texts(read(ENGLISH / "dialogue.toml")).items()
        if key[-1] == "choices"
        for pair in zip(lines, german[key], strict=True)
    }
    assert len(pairs) > 40
    for original, translated in pairs:
        meant, understood = english.understand(original), book.understand(translated)
        assert understood, translated
        assert (understood.intent, understood.slots) == (meant.intent, meant.slots), translated


def test_questions_that_she_has_not_learnt_are_understood(book):
    rows = [line.split("\t") for line in QUESTIONS.read_text(encoding="utf-8").splitlines()]
    examples = read(GERMAN / "examples.toml")["examples"].values()
    learnt = {tuple(words_of(one)) for sentences in examples for one in sentences}
    assert not [text for text, _ in rows if tuple(words_of(text)) in learnt]
    wrong = [(text, intent) for text, intent in rows if intent_of(book, text) != intent]
    accepted = [text for text, intent in wrong if intent == "unrelated"]
    assert len(wrong) - len(accepted) <= 13, wrong
    assert len(accepted) <= 3, accepted


def test_the_listeners_notice_is_german_with_its_cause(book):
    def no_microphone(_deliver):
        raise ListeningError("no microphone was found")

    told = queue.Queue()
    with contextlib.closing(Listener(book, None, told.put, no_microphone)) as listener:
        listener.start()
        notice = told.get(timeout=60)
    use_language(find_language("de"))
    assert (
        from_english(notice) == "Zuhören: Kein Mikrofon gefunden. Tippe deine Fragen stattdessen."
    )


@pytest.mark.parametrize("pack", ["german", "metropolis"])
def test_a_guide_for_every_city_may_name_what_only_some_have(everstreet, pack):
    assert everstreet("mod", "check", pack, "--strict")[0] == 0


def test_a_translation_is_warned_of_a_district_that_no_city_has(everstreet, make_pack):
    files = {"guide/dialogue.toml": '[district_kinds]\nsestiere = "une île"\nsestire = "une île"'}
    pack = make_pack(files, "french", format=2, language="fr", language_name="Français")
    warnings = everstreet("mod", "check", pack)[2]
    assert re.findall(r"there is no district '(\w+)'", warnings) == ["sestire"]
