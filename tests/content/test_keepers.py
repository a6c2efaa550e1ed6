"""What keepers say, and how mods change it."""

import tomllib

import pytest

from content.checking import check_mod
from content.dialogue import load_dialogue
from content.files import PackError
from content.finding import default_pack
from content.intents import load_phrasebook
from content.keepers import KEEPERS_FILE, load_keepers
from content.packs import PackStack
from engine.dialogue.directions import LocalKnowledge
from engine.dialogue.keepers import KeeperTalk, Premises
from engine.dialogue.situation import Situation

NOON, NIGHT = Situation(0j, 0.0), Situation(0j, 0.0, hour=3.0)


@pytest.fixture(scope="module")
def talk_in(city):
    dialogue = load_dialogue(stack := PackStack())
    knowledge = LocalKnowledge(city, dialogue, load_phrasebook(stack), {})

    def talk(kind, *packs):
        own, lines = city.design.places.kinds[kind], load_keepers(PackStack(packs))
        return KeeperTalk(lines, dialogue, knowledge, Premises(own, "Wren's", own.label), 0)

    return talk


@pytest.mark.parametrize(
    ("kind", "question", "now", "words"),
    [
        ("bakery", "hello", NOON, "Welcome to Wren's! Are you hungry?"),
        ("bakery", "hello", NIGHT, "We open at half past six in the morning"),
        ("bakery", "So, what do you sell here?", NOON, "Loaves"),
        ("bakery", "when do you close", NIGHT, "close at five in the afternoon"),
        ("hotel", "is it open", NIGHT, "We never close"),
        ("florist", "where am I", NOON, "This is Wren's"),
        ("florist", "where is a pharmacy", NOON, "metres from here, on "),
        ("florist", "Where is a park?", NOON, "metres"),
        ("florist", "bye", NOON, "Goodbye"),
    ],
)
def test_a_keeper_answers(talk_in, kind, question, now, words):
    assert words in talk_in(kind).hear(question, now).text


def test_a_mod_changes_a_kind_or_a_group_and_adds_a_topic(talk_in, make_pack):
    text = """
    cues.gossip = ["news"]
    keepers.food.say.greeting = "Eat at {place}."
    keepers.bakery.say.gossip = ["A hat.", "A {place_kind}."]
    keepers.bakery.choices = [["Well?", "gossip"]]
    """
    pack = make_pack({KEEPERS_FILE: text})
    baker, cook = talk_in("bakery", pack), talk_in("pizzeria", pack)
    assert {one.answer("greeting", NOON).text for one in (baker, cook)} == {"Eat at Wren's."}
    assert [baker.hear(one, NOON).text for one in ("any news?", "Well?")] == ["A hat.", "A bakery."]
    assert (list(baker.choices), "Well?" in cook.choices) == (["Well?"], False)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('keepers.any.say.wares = "Go {direction}."', "direction"),
        ('keepers.any.choices = [["Hm?", "wraes"]]', "did you mean 'wares'"),
        ("keepers.any.say.wares = []", "at least 1"),
    ],
)
def test_a_mistake_is_named_with_its_place(make_pack, text, cause):
    with pytest.raises(PackError, match=f"keepers.toml:1.*{cause}"):
        load_keepers(PackStack([make_pack({KEEPERS_FILE: text})]))


def test_a_check_warns_of_a_misspelt_kind(make_pack):
    folder = make_pack({KEEPERS_FILE: 'keepers.bakrey.say.wares = "Buns."'})
    found = check_mod(PackStack([folder]).packs[-1], [], lambda _: False)
    (warning,) = found.warnings
    assert (found.mistakes, "did you mean 'bakery'" in warning) == ([], True)


def test_every_line_and_choice_is_in_german():
    def outline(folder):
        tables = tomllib.loads((folder / KEEPERS_FILE).read_text("utf-8"))["keepers"]
        return {
            name: (set(one["say"]), [topic for _, topic in one.get("choices", ())])
            for name, one in tables.items()
        }

    folder = default_pack().folder
    assert outline(folder.with_name("german")) == outline(folder)


def test_a_topic_tests_and_sets_variables(talk_in, make_pack):
    text = """
    cues.gossip = ["news"]
    [keepers.bakery]
    say.gossip = "A hat."
    choices = [["Well?", "gossip"]]
    when.gossip = { rumours = 2, said_hat = false }
    set.gossip = { said_hat = true }
    """
    baker = talk_in("bakery", make_pack({KEEPERS_FILE: text}))
    assert (baker.hear("any news", NOON).topic, baker.choices) == ("puzzled", {})
    baker.answer("greeting", informed := Situation(0j, 0.0, variables={"rumours": 2}))
    assert baker.choices == {"Well?": "gossip"}
    assert (baker.hear("any news", informed).sets, baker.choices) == ({"said_hat": True}, {})


def test_dialogue_may_not_set_a_script_s_own_variable(make_pack):
    pack = make_pack({KEEPERS_FILE: "keepers.pub.set.wares = { best_time = 1 }"})
    with pytest.raises(PackError, match=r"keepers\.toml:1.*should begin with said_"):
        load_keepers(PackStack([pack]))
