from itertools import pairwise

import pytest

from content.design import load_design
from engine.city import City
from engine.dialogue.pavements import Pavements
from engine.dialogue.postcards import postcards
from engine.dialogue.routing import Goal, find_route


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
