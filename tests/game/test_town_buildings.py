"""What the importer makes of buildings and their tags."""

import cmath

import msgspec
import pytest
import shapely

import engine.world.town_records as records
from game.workshop.maps.globe import Origin
from game.workshop.towns import tags
from game.workshop.towns.buildings import buildings_of, rings_of
from game.workshop.towns.extract import Extract, Feature


def area(corners, **own):
    """Corners are west, south, east and north in metres. In a key, __ stands for a colon."""
    shape = shapely.box(*(100 * one for one in corners))
    return Feature(f"w{corners}", {key.replace("__", ":"): own[key] for key in own}, shape)


def imported(*areas):
    extract = Extract(Origin(0, 0), None, areas=list(areas))
    found = {one.id: one for one in buildings_of(extract)}
    return [found.get(one.id) for one in areas], +extract.left_out


def within_limits(volume, shape):
    record = volume.record(rings_of(shape))
    return msgspec.json.decode(msgspec.json.encode(record), type=records.Part)


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        *(("12 m", 12), ("3;4", 4), ("3-4", 4), ("40'", 12.192), ("6'6\"", 1.9812), ("12,5", 12.5)),
        *(("-1", None), ("1e9", None), ("high", None), ("nan", None), ("", None)),
    ],
)
def test_a_length_is_read_as_mappers_write_it(text, metres):
    assert tags.metres(text) == (metres and pytest.approx(metres))


@pytest.mark.parametrize("text", ["-1", "1e9", "high", "0", "99999", "0.001", "850"])
@pytest.mark.parametrize(
    "key", ["height", "building:levels", "min_height", "roof:height", "building:min_level"]
)
def test_no_odd_value_takes_a_building_past_the_limits(key, text):
    (one,), _ = imported(area((0, 0, 20, 20), building="yes", roof__shape="dome", **{key: text}))
    part = within_limits(one.volume, one.shape)
    assert part.height_m >= part.base_m + part.roof_m - 0.02
    assert part.height_m > 2


def test_what_is_not_tagged_follows_the_kind_or_else_the_neighbours():
    tagged = {"building__levels": "7", "roof__shape": "mansard", "roof__colour": "red"}
    (_, _, plain, house, garage, church), _ = imported(
        area((0, 0, 20, 20), building="yes", **tagged),
        area((20, 0, 40, 20), building="yes", **tagged),
        area((40, 0, 60, 20), building="yes"),
        area((500, 0, 512, 9), building="house"),
        area((0, 30, 20, 40), building="garages"),
        area((30, 30, 60, 45), building="church"),
    )
    assert (plain.levels, plain.volume.roof, plain.volume.roof_colour) == (7, "mansard", "#ff0000")
    assert (house.levels, house.volume.roof) == (2, "gabled")
    assert house.volume.roof_m == pytest.approx(2.7, abs=0.2)
    assert (garage.volume.height_m, garage.volume.roof) == (2.8, "flat")
    assert church.volume.height_m > 15


def test_parts_leave_a_remainder_and_a_dome_tops_its_tower():
    dome = {"min_height": "18", "roof__shape": "dome"}
    (hall, *_), left_out = imported(
        area((0, 0, 40, 20), building="yes", height="13"),
        area((0, 0, 10, 10), building__part="yes", height="23"),
        area((2, 2, 8, 8), building="yes", building__part="yes", **dome),
    )
    parts = {round(one.shape.area / 1e4): one.volume for one in hall.parts}
    assert {size: round(one.height_m) for size, one in parts.items()} == {700: 13, 100: 23, 36: 26}
    assert not left_out


def test_overlaps_are_cut_from_the_smaller_or_the_canopy_and_the_rest_counted():
    (large, small, canopy, tower), left_out = imported(
        area((0, 0, 20, 20), building="yes"),
        area((12, 0, 24, 10), building="yes"),
        area((-40, 0, 5, 20), building="roof"),
        area((8, 14, 12, 18), building="tower", height="40"),
    )
    assert [round(one.shape.area / 1e4) for one in (large, small, canopy)] == [400, 40, 800]
    assert tower is None
    assert max(one.volume.height_m for one in large.parts) == 40
    assert left_out == {"outlines of buildings within others": 1}


def test_a_shape_with_too_many_corners_and_courtyards_is_brought_within_the_limits():
    points = [cmath.rect(20_000 + 50 * (k % 2), k * cmath.tau / 1200) for k in range(1200)]
    holes = [shapely.box(200 * k, 0, 200 * k + 100, 100).exterior for k in range(70)]
    shape = shapely.Polygon([(one.real, one.imag) for one in points], holes)
    (one,), _ = imported(Feature("w1", {"building": "yes"}, shape))
    assert len(within_limits(one.volume, one.shape).rings) == records.MOST_RINGS
