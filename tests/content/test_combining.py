"""Mods together: lists, every district, whole cities, the guide, and what overrides what."""

import functools
import itertools

import pytest

from content.design import design_of
from content.dialogue import load_dialogue
from content.files import PackError
from content.finding import find_pack, shipped_cities
from content.intents import INTENTS_FILE, load_phrasebook
from content.overrides import WHOLE_CITY, overrides_in
from content.packs import PackStack
from engine.city import City
from engine.listening.intents import Understanding
from engine.meshing.tiles import TileKey
from tests.support import ROOT

DIALOGUE = "guide/dialogue.toml"
EXAMPLES = {one.name: one for one in sorted(ROOT.glob("examples/mods/*/"))}
PACKS = shipped_cities() | EXAMPLES
PAIRS = list(itertools.permutations(PACKS, 2))


@functools.cache
def alone(name):
    return PackStack([PACKS[name]])


def city_of(settings):
    """Return what decides the streets and their names, with the order that it is in."""
    data = settings.model_dump(exclude={"materials"})
    return data, list(data["districts"]), list(data["landmarks"])


def overrides(*packs):
    return [(one.pack.name, one.other.name, one.items) for one in overrides_in(PackStack(packs))]


@pytest.mark.parametrize(("first", "second"), PAIRS)
def test_any_two_packs_merge_and_the_later_city_wins(first, second):
    stack = PackStack([PACKS[first], PACKS[second]])
    last = alone(first if second == "leafy" else second).settings
    if (first, second) == ("harbour", "harbour-guide") or "leafy" not in (first, second):
        assert city_of(stack.settings) == city_of(last)
    assert list(stack.settings.districts) == list(last.districts)
    assert last.materials.items() <= stack.settings.materials.items()
    assert set(last.districts) <= set(load_dialogue(stack, is_strict=True).district_kinds)


@pytest.mark.slow
@pytest.mark.parametrize(("first", "second"), PAIRS)
def test_any_two_packs_build_and_talk(first, second):
    stack = PackStack([PACKS[first], PACKS[second]])
    design, phrasebook = design_of(stack), load_phrasebook(stack)
    tile = City(7, design).mesher.tile(TileKey.at(1, 0j))
    assert (design.dressing.rule_book.warnings, tile.warnings) == ([], ())
    assert len(tile.buildings) > 0
    assert all(map(phrasebook.understand, load_dialogue(stack).choices))


def test_leafy_gives_every_district_of_roman_more_parks():
    districts = PackStack(["roman", EXAMPLES["leafy"]]).settings.districts
    assert {one.park_share for one in districts.values()} == {0.22}


def test_a_named_district_wins_over_every_district_and_a_copy_changes_once(make_pack):
    text = """
        districts.suburb.park_share = 0.5
        districts.copy.like = "industry"
        districts."*" = { park_share = 0.1, street_names.add = ["{} Mews"] }
    """
    districts = PackStack([make_pack({"a.toml": text})]).settings.districts
    assert [districts[name].park_share for name in ("suburb", "downtown", "copy")] == [
        0.5,
        0.1,
        0.1,
    ]
    assert districts["copy"].street_names == ["{} Road", "{} Way", "{} Wharf", "{} Mews"]


def test_a_change_to_a_district_that_the_city_lacks_is_only_a_warning(make_pack):
    stack = PackStack(["roman", mod := make_pack({"a.toml": "[districts.downtown]\nwarp = 1"})])
    assert city_of(stack.settings) == city_of(alone("roman").settings)
    (warning,) = stack.warnings
    assert warning.startswith(f"{mod / 'a.toml'}:1:12: districts.downtown: has no effect")
    assert overrides("roman", mod) == [("roman", "pack", ["districts.downtown"])]


def test_a_city_that_depends_on_another_builds_on_it(make_pack):
    town = {"a.toml": 'districts.camp = { like = "forum", intensity = [0, 1] }'}
    camp = make_pack(town, depends=["roman"], replaces=["districts"])
    settings = PackStack(["towers", camp]).settings
    assert (list(settings.districts), settings.main_streets.road) == (["camp"], "basalt")


def test_a_mod_of_a_superseded_city_still_loads(make_pack):
    text = """
        land.quay = "tufa"
        districts.forum.warp = 0.5
        districts.ruins = { like = "forum", street_width_m = 3 }
    """
    mod = make_pack({"a.toml": text}, depends=["roman"])
    design = design_of(PackStack([mod, "towers", make_pack({"a.toml": text}, "over")]))
    assert design.district_names == (*alone("towers").settings.districts, "ruins")


def test_lists_are_added_to_and_taken_from_by_each_file_in_turn(make_pack):
    first = {
        "a.toml": 'names.canals.add = ["{} A", "{} B"]',
        "b.toml": 'names.canals.remove = ["{} A", "{} Cut"]',
    }
    second = {"a.toml": 'names.canals.add = ["{} C"]'}
    packs = make_pack(first, "first"), make_pack(second, "second")
    assert PackStack(packs).settings.names.canals == ["{} Canal", "{} Wharf", "{} B", "{} C"]
    assert overrides(*packs) == []


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("a.toml", 'names.canals.add = ["{} A", "B"]', ":1:29: names.canals.add.1: should hold {}"),
        ("a.toml", 'names.canals.append = ["B"]', ":1:7: names.canals: .*write canals.add ="),
        ("a.toml", 'districts."*".park_share = 2', r":1:28: districts.\*.park_share: should be"),
        ("a.toml", 'districts."*".prak_share = 1', r":1:15: .*did you mean 'park_share'"),
        ("a.toml", 'districts."*".road = "stret"', r":1:22: .*did you mean 'street'"),
        ("a.toml", 'districts."*".like = "suburb"', r":1:11: .*without 'like'"),
        (DIALOGUE, 'nodes.hello.say.add = ["{stret}"]', ":1:24: nodes.hello.say.add.0: .*no fact"),
        (DIALOGUE, 'nodes.tour.script.add = ["a.smil"]', ":1:26: .*no file guide/a.smil"),
        (
            INTENTS_FILE,
            'intents.greet = ["ahoy", "(a"]',
            ":1:26: intents.greet.1: a '\\)' is missing",
        ),
        (INTENTS_FILE, "intents.greet.add = [7]", ":1:22: intents.greet.add.0: should be text"),
        (INTENTS_FILE, 'parts.lead = "(a"', ":1:14: parts.lead: a '\\)' is missing"),
    ],
)
def test_one_slip_is_one_mistake_where_it_is_written(make_pack, file, text, message):
    above = {"b.toml": 'names.canals.add = ["{} C"]', INTENTS_FILE: 'intents.greet = ["hoy"]'}
    packs = make_pack({file: text}), make_pack({} if "append" in text else above, "above")
    with pytest.raises(PackError, match=rf"\A[^\n]*pack.{file.replace('/', '.')}{message}[^\n]*\Z"):
        (
            design_of(stack := PackStack(packs)),
            load_dialogue(stack, is_strict=True),
            load_phrasebook(stack),
        )


def test_intents_add_up(make_pack):
    tea = '[intents]\ntea = ["tea please", "help"]\nadd = ["add sugar"]\nGreet = ["ahoy"]'
    german = 'minor = ["zum"]\nparts.lead = "führe"\nslots.kind.park = ["grünfläche"]'
    packs = make_pack({INTENTS_FILE: tea}, "tea"), make_pack({INTENTS_FILE: german}, "german")
    book = load_phrasebook(PackStack(packs))
    said = "tea please", "help", "add sugar", "ahoy", "hello", "where am I"
    meant = ["tea", "tea", "add", "greet", "greet", "where_am_i"]
    assert [book.understand(text).intent for text in said] == meant
    for text in "take me to a park", "führe me zum grünfläche":
        assert book.understand(text) == Understanding("take_me", {"kind": "park"})


def test_a_copy_of_the_default_intents_changes_nothing(make_pack):
    text = (find_pack("metropolis").folder / INTENTS_FILE).read_bytes()
    books = (load_phrasebook(PackStack(packs)) for packs in ([], [make_pack({INTENTS_FILE: text})]))
    plain, doubled = (
        [(name, [one.arcs for one in group]) for name, group in book.templates.items()]
        for book in books
    )
    assert doubled == plain


def test_added_lines_take_turns_and_added_choices_push_out_the_first(make_pack):
    text = 'choices.add = ["Stop"]\nnodes.at_postcard.say.add = ["There."]'
    dialogue = load_dialogue(PackStack([make_pack({DIALOGUE: text})]))
    assert dialogue.choices == (*load_dialogue(alone("metropolis")).choices[1:], "Stop")
    lines = [step.script.text for step in dialogue.graph.nodes["at_postcard"].steps]
    assert lines == ["Just about here, I think.", "There."]


@pytest.mark.parametrize("city", ["roman", "metropolis"])
def test_a_language_under_a_city_survives_it(make_pack, city):
    words = {DIALOGUE: 'nodes.hello.say = "Servus!"', INTENTS_FILE: 'intents.greet = ["servus"]'}
    stack = PackStack([make_pack(words), "towers", city])
    dialogue = load_dialogue(stack)
    assert [step.script.parts[0].text for step in dialogue.graph.nodes["hello"].steps] == [
        "Servus!"
    ]
    assert dialogue.words == load_dialogue(alone(city)).words
    assert load_phrasebook(stack).understand("servus").intent == "greet"


def test_what_overrides_what(make_pack):
    first = {
        "a.toml": "land = { hill_m = 900, zone_m = 900 }\ndistricts.suburb.warp = 0.1",
        DIALOGUE: 'nodes.hello.say = "A"',
        "emotes/jig.bvh": "",
    }
    second = {
        "a.toml": 'land = { hill_m = 800, zone_m = 900 }\ndistricts."*".warp = 0.2',
        DIALOGUE: 'nodes.hello.say = "B"',
        "emotes/Jig.bvh": "",
    }
    lost = ["land.hill_m", "districts.suburb.warp", "guide: nodes.hello.say", "emote: jig"]
    packs = make_pack(first, "first"), make_pack(second, "second")
    assert overrides(*packs) == [("second", "first", lost)]
    assert overrides("towers", "roman") == [("roman", "towers", [WHOLE_CITY])]
    assert overrides(packs[0], "roman") == [
        ("roman", "first", ["districts.suburb", "land.hill_m"]),
        ("first", "roman", ["guide: nodes.hello.say"]),
    ]
