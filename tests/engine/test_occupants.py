"""Who is in a place's room."""

import pytest

from content.design import load_design
from engine.city import City
from engine.interiors import polygons
from engine.interiors.interior import interior_of, lots_near
from engine.interiors.occupants import MOST_CUSTOMERS, occupants_of
from tests.keepers import KEEPERS_SPOT, REPLACES, SHOP, a_shop


def shop_of(make_pack, files=SHOP):
    city = City(7, load_design([make_pack(files, replaces=REPLACES)]))
    return a_shop(city), city.design


def test_customers_take_seats_while_it_is_open_and_the_keeper_stays(make_pack):
    (floor, room), design = shop_of(make_pack)
    keeper, *customers = occupants_of(floor, room, 12.0, design)
    counter, *stools = floor.furniture[room]
    assert keeper.is_keeper
    assert keeper.at == pytest.approx(counter.at + counter.facing * (-0.4 + 0.3j))
    assert 0 < len(customers) <= min(MOST_CUSTOMERS, len(stools) - 1)
    facings = {one.at: one.facing * 1j for one in stools}
    assert [one.facing for one in customers] == pytest.approx(
        [facings[one.at] for one in customers]
    )
    assert occupants_of(floor, room, 12.5, design) == [keeper, *customers]
    assert occupants_of(floor, room, 3.0, design) == [keeper]


def test_a_keeper_with_no_spot_stands_clear_of_the_furniture_and_the_doors(make_pack):
    files = SHOP | {"shop.toml": SHOP["shop.toml"].replace(KEEPERS_SPOT, "")}
    (floor, room), design = shop_of(make_pack, files)
    (keeper,), plan = occupants_of(floor, room, 3.0, design), floor.plan
    assert polygons.contains(plan.rooms[room].polygon, keeper.at, -0.5)
    assert min(polygons.distance(one.polygon, keeper.at) for one in floor.furniture[room]) > 0.3
    assert min(abs(plan.doors[one].at - keeper.at) for one in plan.doors_of[room]) > 1.0


def test_offices_over_shops_have_workers_by_day_and_flats_have_no_visitors(city):
    counts = {}
    for quarter, lot in lots_near(city, 0j, 500):
        shell = (interior := interior_of(city, quarter, lot)) and interior.shell
        is_over_shops = shell and shell.storeys[2:] and not shell.tenants[0].is_whole
        if is_over_shops and shell.kind.name in {"offices", "flats"} - counts.keys():
            floor = interior.floor(1)
            rooms = range(len(floor.plan.rooms))
            counts[shell.kind.name] = [
                any(occupants_of(floor, room, hour, city.design) for room in rooms)
                for hour in (11.0, 3.0)
            ]
        if len(counts) == 2:
            break
    assert counts == {"offices": [True, False], "flats": [False, False]}
