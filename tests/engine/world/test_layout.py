"""The bounds that keep the layers stateless."""

from collections import Counter

import numpy as np
import pytest
import shapely

from engine.city import City
from engine.world.region import Region
from engine.world.rules import Use
from engine.world.streets import main_streets, minor_streets
from engine.world.tessellation import Fan, find_fan
from tests.engine.digests import PLACES_CM


def polygon(points, origin=0j):
    points = np.asarray(points) - origin
    return shapely.Polygon(np.column_stack([points.real, points.imag]) / 100)


@pytest.mark.parametrize("place", PLACES_CM)
@pytest.mark.parametrize("seed", range(6))
def test_quarters_tile_the_plane_and_each_keeps_within_its_owners_fan(design, seed, place):
    layout, fan = City(seed, design).layout, Fan.new()
    outlines = layout.outlines_in(Region.around(place, 150_000))
    faces = [polygon(outline.points["point"], place) for outline in outlines]
    square = shapely.box(-1500, -1500, 1500, 1500)
    assert shapely.area(shapely.intersection(faces, square)).sum() == pytest.approx(square.area)
    assert shapely.union_all(faces).contains(square)
    for outline, face in zip(outlines, faces, strict=True):
        find_fan(layout.rules, *outline.owner, fan)
        assert polygon(fan.neighbours[: fan.count], place).contains(face)


def test_the_two_sides_of_a_main_street_see_the_same_street(city):
    inner = Region.around(0j, 60_000)
    outlines = city.layout.outlines_in(Region.around(0j, 60_000))
    seen = Counter(street for outline in outlines for street in main_streets(outline))
    near = [street for street in seen if inner.touches(Region.bounding(street.points))]
    assert len(near) > 20
    assert {seen[street] for street in near} == {2}


@pytest.mark.parametrize("place", PLACES_CM)
def test_every_building_lot_is_convex_small_and_starts_with_its_front(city, place):
    reach_cm, checked = city.layout.rules.land.lot_radius_cm, 0
    for quarter in city.layout.quarters_in(Region.around(place, 20_000)):
        streets = (*main_streets(quarter.outline), *minor_streets(quarter))
        lines = [np.array(street.points) - quarter.origin for street in streets]
        roads = shapely.MultiLineString([np.column_stack([one.real, one.imag]) for one in lines])
        with_squares = quarter.blocks["key"][quarter.blocks["has_landmark"] != 0]
        for lot in quarter.lots[quarter.lots["use"] == Use.BUILDING]:
            corners = quarter.lot_corners["point"][lot.first_corner :][: lot.corner_count]
            assert polygon(corners).convex_hull.area == pytest.approx(polygon(corners).area)
            assert np.abs(corners - lot.anchor).max() <= reach_cm * 1.05
            front = corners[:2].mean()
            if lot.block_key not in with_squares:  # or it may face the square
                assert roads.distance(shapely.Point(front.real, front.imag)) < 1600
            checked += 1
    assert checked > 100
