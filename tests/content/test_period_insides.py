"""The Roman, medieval and Venetian cities have insides of their own period."""

import pytest

from content.packs import PackStack
from tests.content.test_shipped_packs import city_of
from tests.engine.interiors.walking import random_interiors


@pytest.mark.parametrize("pack", ["roman", "old-town", "venice"])
def test_no_building_has_a_lift(pack):
    design = city_of(pack).design.interiors
    claims = [*design.by_district.values(), *design.by_place.values()]
    assert {one.lift for own in [*claims, [design.usual]] for one in own} == {None}


@pytest.mark.parametrize("pack", ["roman", "old-town"])
def test_every_place_has_a_room_with_a_keeper_at_its_first_piece(pack):
    design = city_of(pack).design
    for name in {one.name for one in design.places.in_buildings} - {"home"}:
        first, _ = design.interiors.place_rooms[name].furniture[0]
        assert "keeper" in {one.role for one in first.spots}, name


@pytest.mark.parametrize("pack", ["roman", "old-town"])
def test_no_furniture_comes_from_the_metropolis(pack):
    furniture = PackStack([pack]).settings.furniture.values()
    assert all(f"rules/{pack}/" in one.rules for one in furniture)


def test_the_way_into_a_timber_house_is_its_painted_door():
    doors = [one.shell.doors for one in random_interiors(city_of("old-town"), 5)]
    assert all(any(one.is_drawn for one in own) for own in doors)
