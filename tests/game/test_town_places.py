"""A real town's places, from its map to the guide's answers."""

import itertools
from collections import defaultdict

import pytest

from content.design import load_design
from content.dialogue import load_dialogue
from content.intents import load_phrasebook
from content.packs import PackStack
from engine.city import City
from engine.dialogue.conversation import Conversation, Situation
from engine.dialogue.directory import look_up
from engine.dialogue.posts import posts_near
from engine.navigation.addresses import Addresses
from engine.places.finder import Finder
from game.features.places.search import SearchIndex
from game.workshop.towns import making
from tests.small_town import box, small_town

NAMES = ["Well Coffee", "Robert's <b>Bar</b> {0} %s", "Кафе Пушкин", "東京ラーメン", "Søster Łucja"]


@pytest.fixture(scope="module")
def pack(tmp_path_factory):
    town, folder = small_town(), tmp_path_factory.mktemp("places")
    for name in NAMES:  # all on one point, deep in the building that has Café Zoë
        town.node((50, -30), amenity="restaurant", name=name)
    town.node((50, -30), office="company", name="Upstairs Ltd", level=2)
    address = {"addr__street": "High Street", "addr__housenumber": "7 B"}
    town.node((45, -45), tourism="hotel", name="Zur Post", name__en="Mail Coach Inn", **address)
    town.node((-100, 120), historic="memorial", name="The Sower")
    town.node((0, 45), amenity="place_of_worship", name="St Anne")
    town.way(box(-60, 5, -25, 60), place="square", name="Corn Exchange Yard")
    town.node((-100, 0), place="suburb", name="Westend")
    town.node((100, 0), place="suburb", name="Östra")
    (folder / "map.osm").write_text(town.text(), "utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(making, "street_settings_text", lambda _: b"")
        making.make_town(folder / "map.osm", folder / "town", lambda _: None)
    return folder / "town"


@pytest.fixture(scope="module")
def city(pack):
    return City(7, load_design([pack]))


@pytest.fixture(scope="module")
def places(city):
    found = [one for one in Finder.of(city).around(0j, 320) if city.design.town.covers(one.front)]
    assert len({one.name for one in found}) == len(found)
    return {one.name: one for one in found}


def test_a_town_has_its_real_places_and_no_others(places):
    assert {name: one.kind for name, one in places.items()} == {
        **dict.fromkeys(NAMES, "restaurant"),
        "Café Zoë": "cafe",
        "Smith & {Sons}": "pharmacy",
        "Upstairs Ltd": "office",
        "Zur Post": "hotel",
        "St Anne": "place_of_worship",
        "The Sower": "sight",
        "Linden Park": "park",
        "Corn Exchange Yard": "square",
    }


def test_a_buildings_places_stand_apart_on_its_street_walls_the_most_prominent_first(city, places):
    tenants = Finder.of(city).in_building(places["Café Zoë"].anchor)
    assert [one.number for one in tenants] == [*range(8)]
    assert (tenants[0].name, tenants[-1].name) == ("Zur Post", "Upstairs Ltd")
    assert min(abs(a.front - b.front) for a, b in itertools.combinations(tenants, 2)) > 300
    assert all(min(abs(one.front.real - 6000), abs(one.front.imag + 5000)) < 30 for one in tenants)
    assert all(map(Finder.of(city).is_built, tenants))


def test_addresses_and_neighbourhoods_are_real_or_left_unsaid(city, places):
    addresses = Addresses(city)
    assert addresses.of(places["Zur Post"]) == "7 B High Street"
    assert addresses.of(places["Smith & {Sons}"]) == "High Street"
    card = look_up(city, places["St Anne"].anchor)
    assert (card.name, card.use, card.address) == ("St Anne", "Church", "Church Walk")
    assert [city.names.of_place(x + 0j) for x in (-5000, 5000)] == ["Westend", "Östra"]
    assert city.names.of_place(90_000 + 0j) not in ("Westend", "Östra")


def test_a_real_square_has_a_guide(city, places):
    (post,) = posts_near(city, 0j, 150, ["Ada"])
    assert abs(post.position.world_cm - places["Corn Exchange Yard"].front) < 1000


@pytest.mark.slow
def test_a_style_keeps_the_town_and_its_kinds_but_does_not_generate_them(town_pack, pack):
    for one in town_pack, pack:
        city = City(7, load_design([one, "roman"]))
        cafe = Finder.of(city).nearest("cafe", 0j)
        assert cafe.name == "Café Zoë"
    assert "coffee" in city.design.places.kinds["cafe"].words
    assert Finder.of(city).nearest("cafe", 0j, skip=[cafe.key], radius_m=600) is None


@pytest.mark.slow
def test_the_guide_and_the_search_find_real_names(city, pack):
    stack = PackStack([pack])
    guide = Conversation(city, load_dialogue(stack), load_phrasebook(stack), "Ada", None)
    now, index = (
        Situation(-15_000 - 5500j, 90.0, hour=15.0),
        SearchIndex(city, 0j, defaultdict(list)),
    )

    def ask(text):
        guide.forget()
        return guide.hear(text, now)

    typed = {"cafe zoe": "Café Zoë", "soster lucja": "Søster Łucja", "mail coach inn": "Zur Post"}
    for text, name in (typed | {one: one for one in (*NAMES, "Smith & {Sons}")}).items():
        reply = ask(f"take me to {text}")
        assert (reply.place["name"], bool(reply.route), name in reply.text) == (name, True, True)
        assert next(index.search(text, 0j)).name == name
    assert ask("the nearest pharmacy").place["name"] == "Smith & {Sons}"
    assert ask("take me to a church").place["name"] == "St Anne"
    assert ask("take me to bruhls gasse").route.points[-1].real == pytest.approx(7000, abs=900)
    assert "Östra" in ask("take me to ostra").text
    assert "real map" in ask("tell me some history").text
