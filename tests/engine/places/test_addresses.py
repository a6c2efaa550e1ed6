import gc
import weakref
from collections import defaultdict

import pytest

from engine.city import City
from engine.dialogue.directory import look_up
from engine.navigation.addresses import Addresses, house_number
from engine.places.finder import Finder
from engine.places.listing import NO_LOT
from engine.world.quarters import Street


@pytest.mark.parametrize("points", [(0j, 3000 + 0j, 6000 + 900j), (6000 + 900j, 3000 + 0j, 0j)])
def test_house_numbers_rise_eastwards_and_are_odd_on_the_left(points):
    doors = 100 + 800j, 100 - 800j, 700 + 800j, 4600 - 500j
    assert [house_number(Street(1, points, False), door) for door in doors] == [251, 252, 255, 282]


def test_shops_in_one_building_have_numbers_of_their_own_and_its_listing_has_them(city):
    addresses, buildings = Addresses(city), defaultdict(dict)
    for place in Finder.of(city).around(0j, 400):
        assert addresses.of(place)[0].isdigit() == (place.lot != NO_LOT)
        buildings[place.anchor][place] = addresses.of(place)
    shared = {anchor: shops for anchor, shops in buildings.items() if len(shops) > 1}
    assert len(shared) > 20
    assert all(len(set(shops.values())) == len(shops) for shops in shared.values())
    anchor, shops = next(iter(shared.items()))
    assert look_up(city, anchor).places == shops


def test_a_city_has_one_shared_finder_which_does_not_keep_it_alive(design):
    city = City(1, design)
    finder, is_alive = Finder.of(city), weakref.ref(city)
    assert Finder.of(city) is finder is not Finder.of(City(1, design))
    del city, finder
    gc.collect()
    gc.collect()  # the first only lets go of the finder
    assert is_alive() is None
