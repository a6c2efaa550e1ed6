"""Real buildings are divided into convex wings, which stay within their footprints."""

import numpy as np
import pytest
import shapely

from engine.inside import insides_of
from engine.interiors.wings import wings_of
from engine.plan import plan_of

ELL = (0j, 30, 30 + 30j, 20 + 30j, 20 + 10j, 10j)
COURT = (0j, 30, 30 + 30j, 30j, 0.02j, 10 + 10.02j, 10 + 20j, 20 + 20j, 20 + 10j, 10 + 10j)
SAW = (0j, 40, 40 + 12j, *(complex(40 - 4 * k, 12 + k % 2) for k in range(1, 11)))


def shape(points):
    return shapely.Polygon(np.array(points, complex).view(float).reshape(-1, 2))


@pytest.mark.parametrize("footprint", [ELL, COURT, SAW])
def test_wings_are_convex_apart_and_fill_most_of_the_footprint(footprint):
    wings = [shape(one) for one in wings_of(tuple(map(complex, footprint)))]
    whole, united = shape(footprint).buffer(0.03), shapely.union_all(wings)
    assert all(one.convex_hull.area == pytest.approx(one.area) for one in wings)
    assert whole.contains(united)
    assert sum(one.area for one in wings) == pytest.approx(united.area, rel=0.01)
    assert united.area > 0.85 * whole.area


def test_a_building_round_a_courtyard_has_rooms_in_every_wing_and_none_in_the_yard(town_city):
    centre = complex(-3500, -2500)
    (building,) = plan_of(town_city, centre, 100)["buildings"]
    (inside,) = insides_of(town_city, centre, 100, 9)
    rooms = shapely.union_all(
        [shapely.Polygon(one["polygon"]) for one in inside["floors"][0]["rooms"]]
    )
    footprint = shapely.Polygon(building["footprint"])
    assert footprint.buffer(5).contains(rooms)
    assert rooms.area > 0.85 * footprint.area
    assert not rooms.intersects(shapely.Point(-3500, -2500).buffer(900))
    assert len(inside["floors"]) >= 5
    assert "pharmacy" in {one["kind"] for one in inside["floors"][0]["rooms"]}
