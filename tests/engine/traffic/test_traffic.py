"""Cars and people, held to the map by Shapely."""

import numpy as np
import pytest
import shapely

from content.design import load_design
from engine.city import City
from engine.plan import plan_of
from engine.traffic.flow import Flow
from engine.traffic.lanes import lanes_of
from engine.world.region import Region
from engine.world.terrain import ground_height_m
from tests.engine.digests import PLACES_CM
from tests.engine.world.soundness import shapes

RADIUS_M = 300
MOMENTS_S = np.arange(40) * 7.31
CAR_M = (4.4, 1.8)


def flow_of(city, place, radius_m=RADIUS_M):
    rules, traffic = city.layout.rules, city.design.traffic
    quarters = city.layout.quarters_in(Region.around(place, 100 * radius_m))
    lanes = [(one.origin, lane) for one in quarters for lane in lanes_of(rules, traffic, one)]
    return Flow(rules, place, lanes)


def cars(flow, clock_s):
    poses = flow.poses(flow.near(clock_s, 0j, RADIUS_M, 0), clock_s)
    outline = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]) / 2
    corners = poses.at[:, None] + poses.ahead[:, None] * (
        outline.real * CAR_M[0] + 1j * outline.imag * CAR_M[1]
    )
    return poses, shapely.polygons(np.stack([corners.real, corners.imag], -1))


def carriageways(plan, *, canals):
    streets = zip(plan["streets"], shapes(plan, "streets"), strict=True)
    wanted = [(line, one["width_cm"] / 200) for one, line in streets if one["is_canal"] == canals]
    return shapely.union_all([line.buffer(half_m) for line, half_m in wanted])


def assert_sound(city, place):
    flow, plan = flow_of(city, place), plan_of(city, place, 100 * RADIUS_M + 2000)
    roads, lots = carriageways(plan, canals=False), shapely.STRtree(shapes(plan, "lots"))
    verges = roads.buffer(0.4)
    shapely.prepare([roads, verges])
    for clock_s in MOMENTS_S:
        poses, bodies = cars(flow, clock_s)
        assert shapely.contains_xy(roads, poses.at.real, poses.at.imag).all()
        assert shapely.contains(verges, bodies).all()
        first, second = shapely.STRtree(bodies).query(bodies, "intersects")
        assert (first == second).all(), poses.at[first[first != second]]
        people = flow.poses(flow.near(clock_s, 0j, 0, RADIUS_M), clock_s).at
        assert not shapely.contains_xy(roads, people.real, people.imag).any()
        assert not lots.query(shapely.points(people.real, people.imag), "within").size
    return len(bodies), len(people)


@pytest.mark.parametrize("place", [*PLACES_CM, 240_000j])
def test_cars_keep_to_the_road_and_apart_and_people_to_the_pavement(city, place):
    assert min(assert_sound(city, place)) > 20


@pytest.mark.slow
@pytest.mark.parametrize("pack", ["metropolis", "garden-suburb", "old-town", "towers"])
@pytest.mark.parametrize("seed", range(3))
def test_so_they_do_in_every_pack(pack, seed):
    city = City(seed, load_design([pack]))
    assert sum(sum(assert_sound(city, step * (170_000 + 90_000j))) for step in range(4)) > 100


@pytest.mark.parametrize("pack", ["roman", "venice"])
def test_a_city_with_no_roads_has_people_and_no_cars(pack):
    flow = flow_of(City(7, load_design([pack])), 0j)
    assert (flow.is_car.any(), len(flow.is_car) > 100) == (False, True)


def test_two_peers_in_different_places_see_the_same_traffic(city, design):
    def seen(flow, clock_s):
        poses = flow.poses(flow.near(clock_s, -flow.origin / 100, 100, 100), clock_s)
        return np.sort_complex((poses.at + flow.origin / 100).round(4))

    here, there = flow_of(city, 0j), flow_of(City(7, design), 12_800 - 25_600j, 500)
    for clock_s in (0.0, 86_400 * 365.0, 12.5):
        assert len(seen(here, clock_s)) > 20
        assert seen(here, clock_s) == pytest.approx(seen(there, clock_s), abs=1e-3)


def test_cars_go_forwards_at_their_speed_with_their_wheels_on_the_land(city):
    flow = flow_of(city, 0j)
    chosen = flow.near(5.0, 0j, RADIUS_M, 0)
    before, after = flow.poses(chosen, 5.0), flow.poses(chosen, 5.1)
    shares = ((after.at - before.at) / before.ahead).real / (0.1 * flow.speed_m_s[chosen])
    assert (shares.min() > 0.5, np.median(shares)) == (True, pytest.approx(1.0))
    land_m = [ground_height_m(city.layout.rules, 100 * at) for at in before.at]
    assert (np.ptp(land_m) > 2, before.height_m) == (True, pytest.approx(land_m, abs=0.05))
