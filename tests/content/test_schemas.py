"""The JSON Schemas that editors use agree with the validators."""

import json
import tomllib

import pytest
from jsonschema import Draft7Validator

from content.finding import SCHEMAS, TEMPLATE, shipped_folders
from tests.support import ROOT
from tools.make_schemas import schema_texts

FOLDERS = [TEMPLATE, *shipped_folders().values(), *sorted(ROOT.glob("examples/mods/*/"))]


def objections(name, text):
    schema = json.loads((SCHEMAS / f"{name}.json").read_text("utf-8"))
    return [error.message for error in Draft7Validator(schema).iter_errors(tomllib.loads(text))]


def test_the_schemas_are_current_and_valid():
    texts = schema_texts()
    stale = [path.name for path, text in texts.items() if path.read_text("utf-8") != text]
    assert stale == [], "run tools/make_schemas.py"
    for text in texts.values():
        Draft7Validator.check_schema(json.loads(text))


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_an_editor_finds_no_fault_with_a_good_pack(folder):
    for path in folder.rglob("*.toml"):
        name = path.stem if path.stem == "pack" or path.parent != folder else "settings"
        assert objections(name, path.read_text("utf-8")) == [], path


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("settings", "[main_streets]\nwidth_m = 99", "greater than the maximum"),
        ("settings", "[main_streets]\nwidht_m = 9", "'widht_m' was unexpected"),
        ("settings", '[districts.mine]\npattern = "gird"', "is not one of"),
        ("settings", "[districts.mine]\nintensity = [0, 3]", "greater than the maximum"),
        ("settings", '[materials.lawn]\ncolour = "green"', "does not match"),
        ("settings", "[names]\ncanals.append = []", "'append' was unexpected"),
        ("pack", 'format = 1\nname = "a"', "'version' is a required property"),
        ("dialogue", "[nodes.welcome]\nsays = 1", "'says' was unexpected"),
    ],
)
def test_an_editor_finds_a_mistake(name, text, cause):
    (objection,) = objections(name, text)
    assert cause in objection
