"""The insides of the metropolis's buildings, and of the packs that build on them."""

import pytest

from content.design import load_design
from engine.city import City
from engine.interiors.interior import interior_of, lots_near
from engine.world.room_kinds import Placement

STAFFED = ("hotel", "museum", "library", "cinema", "clinic", "school", "office", "workshop")


@pytest.fixture(scope="module")
def suburb():
    city = City("2", load_design(["metropolis"]))
    found = (
        interior_of(city, quarter, lot)
        for quarter, lot in lots_near(city, -67_100 - 219_100j, 150)
        if city.design.district_names[quarter.district] == "suburb"
    )
    return [one for one in found if one]


@pytest.mark.parametrize("pack", ["metropolis", "towers", "garden-suburb"])
def test_every_staffed_building_is_entered_at_a_desk_with_a_keeper(pack):
    design = load_design([pack])
    assert not design.dressing.rule_book.warnings
    for place in STAFFED:
        for kind in design.interiors.by_place[place]:
            desk, _ = kind.entrance.furniture[0]
            assert desk.address >= 0
            assert "keeper" in [spot.role for spot in desk.spots], kind.name


def test_a_home_in_the_suburbs_is_a_house_and_never_flats(suburb):
    homes = [one for one in suburb if [own.kind for own in one.shell.tenants] == ["home"]]
    assert len(homes) >= 2
    assert {one.shell.kind.name for one in homes} == {"house"}


def test_most_bedrooms_have_room_for_a_bed_and_all_have_a_lamp(suburb):
    floors = [one.floor(len(one.shell.storeys) - 1) for one in suburb[:12]]
    bedrooms = [
        [piece.kind for piece in pieces]
        for floor in floors
        for room, pieces in zip(floor.plan.rooms, floor.furniture, strict=True)
        if room.kind.name == "bedroom"
    ]
    assert len(bedrooms) >= 5
    assert not [warning for floor in floors for warning in floor.warnings]
    assert sum(own[0].name == "double_bed" for own in bedrooms) >= 0.8 * len(bedrooms)
    assert all(own[-1].placement == Placement.CEILING for own in bedrooms)
