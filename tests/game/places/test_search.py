"""What the map's search box finds."""

import contextlib

import pytest

from content.languages import find_language
from engine.places.finder import Finder
from game.core.language import use_language
from game.features.places.queries import PlaceQueries


@pytest.fixture(scope="module")
def queries(city):
    with contextlib.closing(PlaceQueries(city)) as own:
        yield own


def found(queries, text):
    return [one.waypoint for one in queries.search(text, 0j, 5).result()]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        *(("bakery", "bakery"), ("BREAD", "bakery"), ("bred", "bakery"), ("bakrey", "bakery")),
        *(("Café", "cafe"), ("farmacy", "pharmacy"), ("resturant", "restaurant"), ("park", "park")),
        *(("nearest hotel", "hotel"), ("post office", "post_office"), ("restua", "restaurant")),
    ],
)
def test_a_kind_is_found_nearest_first_by_its_name_a_need_or_a_slip(city, queries, text, kind):
    places = [one.place for one in found(queries, text)]
    assert places[0] == Finder.of(city).nearest(kind, 0j)
    assert {one.kind for one in places} == {kind}
    assert places == sorted(places, key=lambda one: abs(one.front))


def test_places_and_streets_are_found_by_their_names(city, queries):
    for place in filter(Finder.of(city).is_built, Finder.of(city).around(0j, 1500)[::150]):
        assert found(queries, place.name.upper())[0].name == place.name
    for text in ("queen avenue", "Qeuen Avenue", "queen av"):
        first, *others = found(queries, text)
        assert (first.name, first.place, abs(first.point) < 20_000) == ("Queen Avenue", None, True)
        assert "Queen Avenue" not in [one.name for one in others]
    assert found(queries, "saltmarsh heights")[0].name == "Saltmarsh Heights"


@pytest.mark.parametrize("text", ["", "  ", "?!", "xqzzyv", "\x01\udcff", "東京" * 30])
def test_nonsense_finds_nothing(queries, text):
    assert found(queries, text) == []


def test_kinds_answer_to_the_players_language_without_its_accents(queries):
    use_language(find_language("de"))
    queries.forget_words()
    for text in ("Bäckerei", "backerei", "baeckerei", "brot", "bakery"):
        (result,) = queries.search(text, 0j, 1).result()
        assert result.about.startswith("Bäckerei")
    queries.forget_words()
