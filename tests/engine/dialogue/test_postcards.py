from itertools import pairwise

import pytest

from content.design import load_design
from engine.city import City
from engine.dialogue.postcards import postcards
from engine.meshing.tiles import TileKey
from engine.navigation.geometry import ahead_of
from engine.navigation.pavements import Pavements
from engine.navigation.routing import Goal, find_route
from engine.world.region import Region


@pytest.mark.slow
def test_the_same_seed_and_place_give_the_same_hunt(city, design):
    hunt = postcards(city, 2000j, 2)
    assert postcards(City(7, design), 5000 + 0j, 2) == hunt
    assert postcards(City(8, design), 2000j, 1)[0] not in hunt


@pytest.mark.slow
@pytest.mark.parametrize("pack", ["metropolis", "garden-suburb", "old-town", "roman", "venice"])
def test_each_postcard_is_a_short_walk_from_the_last(pack):
    city = City(3, load_design([pack]))
    pavements, places = Pavements(city), [one.position.world_cm for one in postcards(city, 0j, 5)]
    for here, there in pairwise([0j, *places]):
        goal = Goal("there", pavements.nearest(there))
        route = find_route(city, pavements, pavements.nearest(here), goal, lambda *_: "")
        assert 140 < route.length_m < 1000
        assert abs(route.points[-1] - there) < 300


@pytest.mark.slow
def test_no_trunk_stands_in_the_middle_of_a_postcard(design):
    city = City(2, design)
    for feet, heading_deg in postcards(city, 1700 + 1100j, 5):
        cells = Region.around(feet.world_cm, 600).cells(TileKey(0, 0, 0).size_cm)
        for tile in (city.mesher.tile(TileKey(0, *cell)) for cell in cells):
            for x, y, _ in tile.trees["foot"]:
                seen = (complex(x, y) - feet.metres_from(tile.key.origin)) / ahead_of(heading_deg)
                assert not (0 < seen.real < 6 and abs(seen.imag) < 0.3 * seen.real)
