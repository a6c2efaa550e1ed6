"""One-way streets, garages and bridges that pass over, in a made-up town."""

from itertools import pairwise

import numpy as np
import pytest
import shapely

from content.design import load_design
from engine.city import City
from engine.life import frames_of
from engine.navigation.first_view import first_stance
from engine.navigation.geometry import heading_of
from engine.navigation.pavements import Pavements
from engine.navigation.roads import Roads
from engine.navigation.routing import Goal, find_route
from engine.schedules import Schedules
from engine.sim.movement import TICK_S, Controls, Player, step
from engine.sim.position import Position
from engine.sim.surroundings import Surroundings
from engine.traffic.movers import PERSON, Activity
from engine.world.town_records import points_in
from game.workshop.towns import making
from tests.engine.sim.on_demand import tiles_on_demand
from tests.engine.sim.test_driving_in_town import drive
from tests.flyover_town import DECK_M, flyover_town

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    folder = tmp_path_factory.mktemp("flyovers")
    (folder / "overton.osm").write_text(flyover_town().text(), "utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(making, "street_settings_text", lambda _: None)
        making.make_town(folder / "overton.osm", folder / "overton", lambda _: None)
    return City(7, load_design([folder / "overton"]))


def listed(city, kind):
    stored = city.design.town
    return [one for k in range(len(stored.sheets)) for one in getattr(stored.sheet(k), kind)]


def at(city, east_m, north_m):
    """The town's middle is that of its bounds, so measure from the bridge."""
    bridge = next(one for one in listed(city, "streets") if one.is_bridge)
    ends = points_in(bridge.points)
    return complex(np.round((ends[0] + ends[-1]) / 2)) + 100 * complex(east_m, north_m)


def shape_of(record):
    return shapely.LineString(np.reshape(record.points, (-1, 2)))


def walk_over(city):
    pavements = Pavements(city)
    start, goal = (pavements.nearest(at(city, 6, y)) for y in (-110, 110))
    return find_route(city, pavements, start, Goal("", goal), lambda *_: "")


def test_only_the_street_that_passes_over_is_raised_and_its_ramps_are_gentle(town):
    raised = [one for one in listed(town, "streets") if one.lifts_cm]
    assert {one.name for one in raised} == {"Over Road"}
    assert max(max(one.lifts_cm) for one in raised) == 100 * DECK_M
    lifts = {}
    for street in raised:
        points = points_in(street.points)
        assert (np.abs(np.diff(street.lifts_cm)) <= 0.082 * np.abs(np.diff(points))).all()
        for point, lift_cm in zip(points, street.lifts_cm, strict=True):
            assert lifts.setdefault(point, lift_cm) == lift_cm
    assert lifts[max(lifts, key=abs)] == 0


@pytest.mark.parametrize(("east_m", "cover"), [(0, "asphalt"), (70, "pavement"), (195, "ballast")])
def test_each_bridge_has_a_deck_and_leaves_the_street_below_clear(town, east_m, cover):
    middle = at(town, east_m, 0)
    below = shapely.box(
        middle.real - 1000, middle.imag - 600, middle.real + 1000, middle.imag + 600
    )
    over = [
        one for one in listed(town, "ground") if one.lifts_cm and shape_of(one).intersects(below)
    ]
    assert {cover, "soffit", "parapet"} <= {one.cover for one in over}
    assert all(one.cover != "wall" and min(one.lifts_cm) > 500 for one in over)


def test_garages_keep_clear_of_doors_and_reach_houses_that_stand_back(town):
    garages = [one for one in listed(town, "fixtures") if one.kind == "garage"]
    kinds = {one.id: one.kind for one in listed(town, "buildings")}
    assert {"house", "apartments"} <= {kinds[one.building] for one in garages}
    (cafe,) = (one for one in listed(town, "places") if one.name == "By the Corner")
    assert min(abs(complex(*one.at) - complex(*cafe.at)) for one in garages) > 400


def test_no_pavement_runs_through_a_building(town):
    rings = [np.reshape(one.whole.rings[0], (-1, 2)) for one in listed(town, "buildings")]
    buildings = shapely.union_all([*map(shapely.Polygon, rings)])
    for block in listed(town, "blocks"):
        walked = np.reshape(0.15 * np.array(block.kerbs) + 0.85 * np.array(block.fronts), (-1, 2))
        assert not shapely.LinearRing(walked).intersects(buildings)


def test_a_mapped_bench_faces_its_street(town):
    (bench,) = (one for one in listed(town, "fixtures") if one.kind == "bench")
    assert bench.inwards == (0, -100) and bench.side >= 0


def test_a_driver_goes_round_the_block_and_never_up_a_pedestrian_street(town):
    roads, south, north = Roads(town), at(town, -130, -100), at(town, -130, -50)
    assert roads.route(south, 1j, north).length_m == pytest.approx(50, abs=1)
    back = roads.route(north, -1j, south)
    assert back.length_m > 400 and back.points[1].imag > north.imag
    assert roads.nearest(at(town, -200, 50))[0].street.mapped.name == "High Street"
    widths_cm = [roads.nearest(at(town, x, 50))[0].width_cm for x in (-130, 130)]
    assert widths_cm == [550, 860]


def test_a_walk_climbs_the_ramp_in_low_steps_and_nobody_starts_inside_it(town):
    lifts_m = walk_over(town).lifts_m
    assert max(lifts_m) == pytest.approx(DECK_M, abs=0.2)
    assert max(abs(b - a) for a, b in pairwise(lifts_m)) < 0.2
    feet = first_stance(town, at(town, 5, 45)).position.world_cm - at(town, 0, 0)
    assert not (abs(feet.real) < 800 and 800 < abs(feet.imag) < 7500)


def test_a_player_walks_and_drives_over_and_under(town):
    for way, top_m in ((1j, DECK_M), (1, 0.0)):
        ticks = drive(town, [at(town, 0, 0) + way * along_cm for along_cm in (-10_000, 10_000)])
        assert max(over_m for _, over_m in ticks) == pytest.approx(top_m, abs=0.2)
        assert not any(one.knock_m_s for one, _ in ticks) and ticks[-1][1] < 0.2
    route, surroundings = walk_over(town), Surroundings(town.mesher, tiles_on_demand(town.mesher))
    player = Player(Position.at(route.points[0], route.lifts_m[0]), is_supported=True)
    for point, lift_m in zip(route.points[1:], route.lifts_m, strict=True):
        ticks_left = 120 + abs(player.position.metres_from(point)) / TICK_S
        while abs(way := -player.position.metres_from(point)) > 0.3:
            player = step(player, Controls(heading_of(way), forward=1), surroundings)
            assert (ticks_left := ticks_left - 1) > 0
        assert player.position.height_m == pytest.approx(lift_m, abs=0.25)


def test_traffic_keeps_to_one_way_streets_and_passes_over(town):
    flow = Schedules.of(town).flow(at(town, 0, 0), 30_000, 30_000)
    rows = np.concatenate([flow.movers(clock_s, 0j, 300, 300) for clock_s in range(96)])
    cars = rows[rows["kind"] != PERSON]
    east_m, north_m = cars["at"].real, abs(cars["at"].imag)
    is_along = (north_m > 15) & (north_m < 135) & (abs(cars["ahead"].imag) > 0.9)
    for x, way in ((-130, 1), (130, -1)):
        own = cars[is_along & (abs(east_m - x) < 4.3)]
        assert (own["ahead"].imag * way > 0).all()
        assert {Activity.MOVING, Activity.PARKED} <= set(own["activity"].tolist())
    assert not ((abs(east_m + 200) < 5) & (cars["at"].imag > 10) & (north_m < 60)).any()
    for movers in (cars, rows[rows["kind"] == PERSON]):
        crossing = movers[(abs(movers["at"].real) < 8) & (abs(movers["at"].imag) < 8)]
        is_over = abs(crossing["ahead"].imag) > 0.7
        assert is_over.any() and not is_over.all()
        assert crossing["height_m"] == pytest.approx(DECK_M * is_over, abs=0.25)
    frames = frames_of(town, at(town, 0, 0), 800, 720, range(48))
    assert {one.get("level") for frame in frames for one in frame["vehicles"]} == {None, 1}
