import random

import numpy as np
import pytest
import shapely

from content.design import load_design
from content.files import PackError
from engine.city import City
from engine.core.hashing import key_id
from engine.places.finder import Finder
from engine.plan import plan_of
from engine.world.kinds import Hours
from tests.engine.places.signs import letters_near

CITIES = ["metropolis", "towers", "venice", "roman", "old-town", "garden-suburb"]
CHEESE = '[places.cheese_shop]\nnames = ["{} Cheeses"]\nweight = 3\n'


@pytest.mark.parametrize("pack", CITIES)
@pytest.mark.slow
def test_the_sign_at_a_door_has_the_places_name(pack):
    city, dice = City(7, load_design([pack])), random.Random(pack)
    finder = Finder(city)
    spots = [complex(dice.uniform(-4e5, 4e5), dice.uniform(-4e5, 4e5)) for _ in range(10)]
    places = [
        one for at in spots for one in finder.around(at, 300) if one.kind in _in_buildings(city)
    ]
    for place in dice.sample([one for one in places if finder.is_built(one)], 100):
        door = finder.door(place)
        letters = letters_near(city, place, door, 16) + letters_near(city, place, place.front, 3)
        assert place.name.replace(" ", "") in letters, place
    assert len(city.design.places.in_buildings) >= 24


def _in_buildings(city):
    return {one.name for one in city.design.places.in_buildings}


@pytest.mark.parametrize("centre", [0j, 150_000 + 90_000j, 1e14 - 1e14j])
def test_a_plans_places_stand_on_its_buildings(city, centre):
    plan, wider = plan_of(city, centre, 30_000), plan_of(city, centre + 20_000, 60_000)
    footprints = {one["id"]: one["footprint"] for one in plan["buildings"]}
    assert len({one["id"] for one in plan["places"]}) == len(plan["places"]) > 0
    origin = np.array([centre.real, centre.imag])
    for place in plan["places"]:
        assert place in wider["places"]
        if place["building"]:
            outline = shapely.Polygon(footprints[place["building"]] - origin).exterior
            assert outline.distance(shapely.Point(place["door_cm"] - origin)) < 150


def test_the_default_city_has_the_usual_kinds(city):
    kinds = {one["kind"] for one in plan_of(city, 0j, 80_000)["places"]}
    usual = {
        "cafe",
        "restaurant",
        "pub",
        "bakery",
        "bookshop",
        "pharmacy",
        "hotel",
        "park",
        "square",
    }
    assert (usual - kinds, len(kinds) > 35) == (set(), True)


@pytest.mark.parametrize("kind", ["cafe", "museum", "park", "school"])
def test_the_nearest_is_the_nearest_of_all(city, kind):
    finder, at = Finder(city), 120_000 - 50_000j
    everything = [
        one for one in finder.around(at, 2000) if one.kind == kind and finder.is_built(one)
    ]
    first, second = sorted(everything, key=lambda one: abs(one.front - at))[:2]
    assert [Finder(city).nearest(kind, at), finder.nearest(kind, at, {first.key})] == [
        first,
        second,
    ]
    assert finder.record(first) in plan_of(city, finder.door(first), 100)["places"]
    assert finder.nearest(kind, at, radius_m=abs(first.front - at) / 100 - 1) is None


def test_a_building_lists_its_places(city):
    finder = Finder(city)
    shop = finder.nearest("bakery", 0j)
    assert shop in finder.in_building(shop.anchor)
    assert finder.in_building(shop.anchor + 50) == []


def test_a_new_kind_takes_some_shops_and_changes_nothing_else(city, make_pack):
    before = plan_of(city, 0j, 30_000)
    after = plan_of(City(city.seed, load_design([make_pack({"a.toml": CHEESE})])), 0j, 30_000)
    changed = [one for one in after["places"] if one not in before["places"]]
    assert {one["kind"] for one in changed} == {"cheese_shop"}
    assert after | {"places": []} == before | {"places": []}


@pytest.mark.parametrize(
    "name", ["Пекарня {}", "Φούρνος {}", "Bäckerei „{}“", "面包店 {}", "{0} %s {} {}"]
)
def test_a_sign_is_written_in_any_script(make_pack, name):
    pack = make_pack({"a.toml": f'[places.bakery]\nnames = ["{name}"]'})
    city = City(7, load_design([pack]))
    finder = Finder(city)
    shop = finder.nearest("bakery", 0j)
    assert shop.name.startswith(name[:3])
    assert shop.name.replace(" ", "") in letters_near(city, shop, finder.door(shop), 12)


def test_rules_that_know_nothing_of_places_get_signboards(make_pack):
    city = City(
        7, load_design([make_pack({"rules/downtown.cga": "Lot --> offset(-3, inside) extrude(9)"})])
    )
    finder = Finder(city)
    shop = finder.nearest("cafe", 0j)
    assert shop.name.replace(" ", "") in letters_near(city, shop, shop.front, 3)
    assert 295 < abs(finder.door(shop) - shop.front) < 450


def test_nothing_is_on_a_lot_where_nothing_is_built(make_pack):
    city = City(7, load_design([make_pack({"rules/downtown.cga": "Lot --> NIL"})]))
    listed = {key_id(one.key) for one in Finder(city).around(0j, 100) if one.lot >= 0}
    assert listed
    assert listed.isdisjoint(one["id"] for one in plan_of(city, 0j, 20_000)["places"])


def test_an_older_pack_still_names_its_parks_in_its_dialogue(make_pack):
    pack = make_pack({"guide/dialogue.toml": '[names]\npark = ["{} Meads"]'})
    assert Finder(City(7, load_design([pack]))).nearest("park", 0j).name.endswith(" Meads")


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ('[places."Käse"]\nnames = ["a"]', "lower-case English"),
        ("[places.cheese]\nweight = 2", "names"),
        ("[places.cafe]\nhours = [9, 25]", "hours"),
        ('[places.cafe]\ngroup = "fod"', "did you mean 'food'"),
    ],
)
def test_a_wrong_kind_is_refused_with_its_place(make_pack, table, cause):
    with pytest.raises(PackError, match=rf"a\.toml:\d+:\d+: .*{cause}"):
        load_design([make_pack({"a.toml": table})])


def test_a_missing_window_is_a_warning(make_pack):
    design = load_design([make_pack({"a.toml": f'{CHEESE}window = "gone.png"'})])
    (warning,) = design.dressing.rule_book.warnings
    assert "a.toml:4:" in warning
    assert "shelves stand in" in warning


@pytest.mark.parametrize(
    ("hours", "are_open"),
    [((9, 17), [False, True, False]), ((20, 2), [True, False, True]), ((0, 24), [True] * 3)],
)
def test_opening_hours(hours, are_open):
    assert [Hours(*hours).is_open(hour) for hour in (1, 9, 23.5)] == are_open
