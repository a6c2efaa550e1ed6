"""What packs say about insides, and what comes of their mistakes."""

import itertools
import re

import pytest

from content.bundles import Bundle
from content.checking import check_mod
from content.design import load_design
from content.files import PackError
from content.finding import Pack
from engine.city import City
from tests.content.insides import ALL, FILES, TABLES, colours_in, floors_of
from tests.support import ROOT

RED, BLUE = (255, 0, 0), (0, 0, 255)


def findings_of(mod):
    return check_mod(Pack.at(mod), [], lambda _: True)[:2]


def pieces_of(room):
    return {piece.name: piece for piece, _ in room.furniture}


def test_a_sound_mod_has_its_furniture_and_no_warning(make_pack):
    mod = make_pack(FILES, format=2, replaces=ALL)
    assert findings_of(mod) == ([], [])
    assert {RED, BLUE} <= colours_in(next(floors_of(City(7, load_design([mod])), room="den")))


@pytest.mark.parametrize(
    ("rules", "warning"),
    [
        ("Crate -->\n    extrude(1", r"crate.cga:2:\d+: .*left out"),
        ("Crate -->\n    extrud(1)", r"crate.cga:2:5: .*did you mean 'extrude'.*left out"),
        ('Crate -->\n    texture("brik")', r"crate.cga:2:13: .*no material.*left out"),
        ("Crat --> extrude(1)", r"den.toml:6:\d+: .*no rule 'Crate'.*did you mean 'Crat'"),
        (None, r"den.toml:7:9: .*there is no file crate.cga"),
        (
            'Crate --> color("#ff0000") extrude(1)\n  X. s(1 / (scope.sy - 1), 1, 1) Y.',
            "crate.cga:2:.*usable number",
        ),
        ("Crate -->\n    t(0, 0.1, 0) Crate", r"crate.cga:2:\d+: .*left out"),
        (
            "Crate --> A(30)\nA(n) --> case n > 0: A(n - 1) A(n - 1) else: NIL",
            "crate.cga:2:.*left out",
        ),
    ],
    ids=["syntax", "operation", "material", "rule", "file", "fault", "endless", "budget"],
)
def test_a_broken_piece_is_left_out_with_one_warning(make_pack, rules, warning):
    files = {name: text for name, text in (FILES | {"crate.cga": rules}).items() if text}
    mod = make_pack(files, format=2, replaces=ALL)
    mistakes, warnings = findings_of(mod)
    (found,) = (one for one in warnings if "nothing uses" not in one)
    assert (mistakes, bool(re.search(warning, found))) == ([], True), found
    city = City(7, load_design([mod]))
    floor = next(floors_of(city, room="den"))
    assert colours_in(floor) & {RED, BLUE} == {BLUE}
    (in_play,) = [*city.design.dressing.rule_book.warnings, *floor.warnings]
    assert found.startswith(in_play)


def test_a_heavy_piece_gets_a_warning(make_pack):
    rules = "Crate --> extrude(1) split(y) { 0.002: primitiveCube() }*"
    mistakes, (warning,) = findings_of(make_pack(FILES | {"crate.cga": rules}, replaces=ALL))
    assert (mistakes, "crate.cga:1:" in warning, "3,000 triangles" in warning) == ([], True, True)


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ('["den"]', '["den", "dene"]', r":2:9: .*no room 'dene'; did you mean 'den'"),
        ("stool = 1", "stool = 1, crat = 1", r":5:.*no furniture 'crat'; did you mean 'crate'"),
        ('["shop"]', '["shop", "caffe"]', r":4:19: .*no place 'caffe'; did you mean 'cafe'"),
        (
            "places =",
            'wall = "brik"\nplaces =',
            r":4:8: .*no material 'brik'; did you mean 'brick'",
        ),
        ("rooms =", 'districts = ["subrub"]\nrooms =', r":2:14: .*did you mean 'suburb'"),
        ("rooms =", 'places = ["hotle"]\nrooms =', r":2:11: .*did you mean 'hotel'"),
        (", stool = 1", "", r":9:.*no room has this piece"),
        ("[rooms.den]", "[rooms.attic]\n[rooms.den]", r":3:.*no building has this room"),
        ("[rooms.den]", '[interiors.x]\nrooms = ["den"]\n[rooms.den]', ":3:.*this interior"),
    ],
)
def test_an_unknown_or_unused_name_gets_a_warning(make_pack, old, new, warning):
    mod = make_pack(FILES | {"den.toml": TABLES.replace(old, new)}, replaces=ALL)
    mistakes, (found,) = findings_of(mod)
    assert (mistakes, bool(re.search(f"den.toml{warning}", found))) == ([], True), found


def test_a_bad_value_is_a_mistake_at_its_place(make_pack):
    mod = make_pack(FILES | {"den.toml": f'{TABLES}place = "midle"\n'}, replaces=ALL)
    with pytest.raises(PackError, match=r"den.toml:12:9: .*did you mean 'middle'"):
        load_design([mod])


def test_the_latest_pack_has_the_places_that_it_claims(make_pack):
    first = '[rooms.a]\n[rooms.b]\nplaces = ["cafe", "bakery"]\n[rooms.c]\nplaces = ["shop"]'
    below = make_pack({"a.toml": first}, "below", replaces=ALL)

    def rooms(text):
        found = load_design([below, make_pack({"a.toml": text})]).interiors.place_rooms
        return found["cafe"].name, found["bakery"].name

    assert rooms('[rooms.a]\nplaces = ["cafe"]') == ("a", "b")
    assert rooms('[rooms.z]\nplaces = ["bakery"]\n[rooms.a]\nplaces = ["food", "drink"]') == (
        "a",
        "z",
    )
    assert rooms('[rooms.a]\nplaces = ["shop"]') == ("b", "b")


@pytest.mark.parametrize("named", ["", 'rules = "rules/furniture.cga"\n'])
def test_two_mods_keep_their_own_furniture_files(make_pack, named):
    def mod(name):
        tables = f"[furniture.{name}]\n{named}size_m = [1, 1]\n[rooms.den]\nfurniture.{name} = 1\n"
        rules = f"{name.title()} --> extrude(1)"
        files = {"a.toml": f'{tables}places = ["cafe"]', "rules/furniture.cga": rules}
        return make_pack(files, name, format=2)

    design = load_design([mod("harp"), mod("loom")])
    pieces = pieces_of(design.interiors.place_rooms["cafe"])
    assert min(pieces["harp"].address, pieces["loom"].address) >= 0
    assert design.dressing.rule_book.warnings == []


@pytest.mark.parametrize("dropped", ALL)
def test_shipped_rooms_do_without_what_a_mod_drops(make_pack, dropped):
    mod = make_pack({}, format=2, replaces=[dropped])
    assert findings_of(mod) == ([], [])
    assert next(floors_of(City(7, load_design([mod])))).plan.rooms


def test_a_whole_city_with_no_word_of_insides_gets_plain_ones():
    city = City(7, load_design([ROOT / "examples/mods/harbour"]))
    floors = list(itertools.islice(floors_of(city), 6))
    assert "plain" in {one.shell.kind.name for one in floors}
    assert all(one.plan.outer_doors and not one.warnings for one in floors)


def test_a_bare_box_gets_storeys_a_door_and_stairs(make_pack):
    town = '[districts.boxes]\nlike = "downtown"\nrules = "box.cga"\nintensity = [0, 1]\n'
    mod = make_pack(
        {"town.toml": town, "box.cga": "Lot --> extrude(10)"}, replaces=["districts", "landmarks"]
    )
    floor = next(one for one in floors_of(City(7, load_design([mod]))) if not one.shell.tenants)
    assert (floor.shell.kind.name, len(floor.plan.outer_doors) > 0) == ("plain", True)
    assert [round(one.floor_m) for one in floor.shell.storeys] == [0, 3, 6, 10]


def test_a_shared_pack_carries_the_rules_of_its_furniture(make_pack):
    assert set(FILES) <= set(Bundle.read(make_pack(FILES)).files)
