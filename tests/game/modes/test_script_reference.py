"""The reference of scripts' calls says all that there is."""

import re

import pytest

from content.finding import SCRIPT_TEMPLATES, SHIPPED
from game.modes.city_calls import CityCalls
from game.modes.geography import Geography
from game.modes.values import Point
from tools import script_reference

SCRIPTS = [*sorted(SHIPPED.glob("*/*/*.lua")), *sorted(SCRIPT_TEMPLATES.glob("*.lua"))]


@pytest.fixture(scope="module")
def entries():
    return {one.name.partition(":")[0]: one for one in script_reference.entries()}


def keys_of(entry):
    return {one.name.rstrip("?") for one in entry.parts}


def test_the_reference_and_the_annotations_are_up_to_date():
    texts = script_reference.texts()
    stale = [path.name for path, text in texts.items() if path.read_text("utf-8") != text]
    assert stale == [], "run: python tools/script_reference.py"


def test_every_function_is_explained(entries):
    library = (script_reference.ROOT / "game/modes/library.lua").read_text("utf-8")
    assert set(re.findall(r"(?m)^function (?:env\.|(?=game\.))([\w.]+)", library)) <= set(entries)
    assert [name for name, one in entries.items() if not (one.is_table or one.about)] == []


def test_a_place_and_its_building_have_the_keys_that_are_listed(entries, city):
    places = CityCalls(Geography(lambda: city)).places(Point(0, 0), kinds="shop")
    assert set(places[0]) == keys_of(entries["Place"]) | set("xyz")
    assert set(places[0]["building"]) == keys_of(entries["Building"]) | set("xyz")


@pytest.mark.parametrize("path", SCRIPTS, ids=lambda path: path.name)
def test_a_shipped_script_uses_only_documented_calls(path, entries):
    code = re.sub(r'"(?:[^"\\\n]|\\.)*"|--.*', "", path.read_text("utf-8"))
    used = set(re.findall(r"(?<![\w.])(?:game|city|on)\.\w+", code))
    assert used
    assert used - {*entries, *(f"game.{key}" for key in keys_of(entries["game"]))} == set()
