"""The manual's examples run, its tables are complete, and what it points to exists."""

import re

import pytest

from content import schema
from content.design import load_design
from engine.city import City
from engine.grammar.compiling.library import library_text
from engine.grammar.compiling.names import BUILT_IN
from engine.grammar.compiling.usage import USAGE
from engine.meshing.tiles import TileKey
from engine.places.finder import Finder
from tests.content.insides import floors_of
from tests.support import ROOT, run_python
from tools.bench import SCENARIOS

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
SOURCE_PATH = re.compile(
    r"(?<![\w./-])(?:\.ci|content|docs|engine|examples|game|netcode|tests|tools)/[\w./-]*"
)


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def listings(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_a_page_links_only_to_files_that_exist(path):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", path.read_text("utf-8"))
    assert [link for link in links if not (path.parent / link).exists()] == []


def missing_source_paths(text):
    paths = (path.rstrip(".") for path in SOURCE_PATH.findall(text))
    return [path for path in paths if not (ROOT / path).exists()]


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_a_page_names_only_source_paths_that_exist(path):
    assert missing_source_paths(path.read_text("utf-8")) == []


def test_a_missing_source_path_is_found_in_prose_and_in_commands():
    text = "See `game/gone` and engine/city.py. Run `python tools/gone.py mytown/game/a.cga`."
    assert missing_source_paths(text) == ["game/gone", "tools/gone.py"]


def test_the_readme_links_to_every_page():
    linked = set(re.findall(r"\]\(([^)#]+)", PAGES[0].read_text("utf-8")))
    assert {path.relative_to(ROOT).as_posix() for path in PAGES[1:]} - linked == set()


def test_every_benchmark_scenario_has_a_section():
    assert set(SCENARIOS) - set(re.findall(r"(?m)^## (.*)", page("performance.md"))) == set()


def test_every_key_of_a_pack_is_explained():
    tables = {one for one in schema.Table.__subclasses__() if one.__module__ == schema.__name__}
    tables -= {schema.Settings}
    keys = {key for table in tables for key in table.model_fields}
    text = page("packs.md") + page("places.md") + page("insides.md")
    assert keys - set(re.findall(r"`(\w+)`", text)) == set()


def test_every_operation_is_listed_as_errors_spell_it():
    text = page("rules.md").replace("\\|", "|")
    assert [usage for usage in USAGE.values() if f"`{usage}`" not in text] == []


def test_every_function_is_listed():
    words = set(re.findall(r"\w+", page("rules.md")))
    names = [*BUILT_IN, *re.findall(r"^([a-z]\w+)\(", library_text(), re.MULTILINE)]
    stems = {re.sub(r"^(scope|pivot)\.(\w)[yz]$", r"\2x", name) for name in names}
    assert {re.split("[._]", stem)[-1] for stem in stems} - words == set()


def test_the_example_pack_loads(make_pack):
    manifest, changes, *_ = listings("packs.md", "toml")
    design = load_design([make_pack({"pack.toml": manifest, "changes.toml": changes})])
    assert design.rules.districts[design.district_names.index("downtown")].park_share == 0.25


def test_the_example_kind_is_shown_by_the_example_rules(make_pack):
    (kind,), (rules,) = listings("places.md", "toml"), listings("places.md", "cga")
    design = load_design([make_pack({"kinds.toml": kind, "rules/downtown.cga": rules})])
    city = City(7, design)
    assert Finder(city).nearest("cheese_shop", 0j).name.endswith(("Cheeses", "Dairy"))
    tile = city.mesher.tile(TileKey(0, 0, 0))
    assert (design.dressing.rule_book.warnings, tile.warnings) == ([], ())


def test_the_example_room_has_its_easels(make_pack):
    (tables,), (rules,) = listings("insides.md", "toml"), listings("insides.md", "cga")
    files = {"studio.toml": tables, "rules/studio.cga": rules}
    city = City(7, load_design([make_pack(files, replaces=["interiors"])]))
    floor = next(floors_of(city, level=1, room="studio"))
    assert "easel" in {piece.kind.name for own in floor.furniture for piece in own}
    assert (city.design.dressing.rule_book.warnings, floor.warnings) == ([], ())


def test_the_example_of_combining_loads(make_pack):
    (changes,) = listings("combining.md", "toml")
    design = load_design([make_pack({"changes.toml": changes})])
    assert design.vocabulary.street_stems[-1] == "Herring"
    assert design.rules.districts[design.district_names.index("suburb")].park_share == 0.4


def test_the_example_rules_build_houses(make_pack):
    (rules,) = listings("rules.md", "cga")
    design = load_design([make_pack({"rules/suburb.cga": rules})])
    tile = City(7, design).mesher.tile(TileKey.at(1, 240_000j))
    assert (design.dressing.rule_book.warnings, tile.warnings) == ([], ())
    assert len(tile.buildings) > 5
    assert 3 < tile.buildings[:, 2].mean() < 15


def test_the_example_of_assets_builds_with_stand_ins(make_pack):
    (rules,) = listings("assets.md", "cga")
    design = load_design([make_pack({"rules/suburb.cga": rules})])
    tile = City(7, design).mesher.tile(TileKey.at(1, 240_000j))
    assert len(design.dressing.rule_book.warnings) == 2
    assert tile.buildings[:, 2] == pytest.approx(17)


@pytest.mark.slow
def test_the_api_example_runs():
    (program,) = listings("api.md", "python")
    assert int(run_python("-c", program).stdout) > 100


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_a_page_links_only_to_headings_that_exist(path):
    for name, anchor in re.findall(r"\]\(([\w./-]*)#([^)]+)\)", path.read_text("utf-8")):
        text = (path.parent / (name or path.name)).read_text("utf-8")
        headings = re.findall(r"(?m)^#+ (.*)", text.lower())
        assert anchor in [re.sub(r"[^\w -]", "", one).replace(" ", "-") for one in headings]
