"""Vehicles and people, held to the map by Shapely."""

import numpy as np
import pytest
import shapely

from content.design import load_design
from engine.city import City
from engine.life import frames_of
from engine.schedules import Schedules
from engine.traffic.design import Service
from engine.traffic.movers import PERIOD_S, PERSON, Activity, Light, light_at, may_walk
from engine.world.terrain import ground_height_m
from tests.engine.traffic.streets import RADIUS_M, STEP_S, Scene, points, within

FAR_OUT = -(10**14) + 10**14 * 1j


@pytest.fixture(scope="module")
def scene(city):
    return Scene(city, 0j)


def assert_nothing_meets(scene):
    rows = scene.rows.copy()
    rows["at"] += 1000 * scene.frames  # so that one query does every frame
    is_afloat = np.array([kind.service == Service.BOAT for kind in scene.kinds])[rows["kind"]]
    bodies = scene.bodies(rows[~scene.is_person])
    first, second = shapely.STRtree(bodies).query(bodies, "intersects")
    assert (first == second).all(), rows["at"][~scene.is_person][first[first != second]]
    on_land = shapely.STRtree(bodies[~is_afloat[~scene.is_person]])
    assert not on_land.query(points(rows["at"][scene.is_person]), "dwithin", 0.2).size


def assert_all_come_and_go_in_lots(scene):
    is_last, is_first = ~scene.goes_on, ~np.roll(scene.goes_on, 1)
    is_seen = (np.abs(scene.rows["at"]) < RADIUS_M - 8) & (scene.drives | scene.is_person)
    is_seen &= (scene.frames > 0) & (scene.frames < len(scene.clocks_s) - 1)
    ends = scene.rows["at"][is_seen & (is_first | is_last)]
    assert len(set(scene.lots.query(points(ends), "dwithin", 0.5)[0])) == len(ends) > 0


def assert_smooth(scene):
    speeds, twice = np.abs(scene.velocities), scene.goes_on & np.roll(scene.goes_on, -1)
    assert speeds[scene.goes_on & scene.is_person].max() < 2
    assert np.abs(np.diff(speeds))[(twice & scene.drives)[:-1]].max(initial=0) / STEP_S < 4
    rolls = scene.goes_on & scene.drives & (speeds > 1)
    slips_deg = np.angle(scene.velocities[rolls] / scene.rows["ahead"][rolls], deg=True)
    assert np.abs(slips_deg).max(initial=0) < 30  # a boat drifts by 24 as it turns round


def assert_in_their_places(scene):
    at, roads = scene.rows["at"], scene.streets(canals=False)
    is_afloat = np.array([kind.service == Service.BOAT for kind in scene.kinds])[scene.rows["kind"]]
    is_fast = scene.drives & ~is_afloat & (scene.rows["speed_m_s"] > 3.5)
    assert within(roads, at[is_fast | (scene.rows["activity"] == Activity.PARKED)]).all()
    assert within(scene.streets(canals=True), at[scene.drives & is_afloat]).all()
    stands = scene.is_person & (scene.rows["speed_m_s"] == 0)
    assert not within(scene.streets(canals=False, margin_m=-0.5), at[stands]).any()


CHECKS = assert_nothing_meets, assert_all_come_and_go_in_lots, assert_smooth, assert_in_their_places


@pytest.mark.parametrize("check", CHECKS)
def test_the_default_city_is_sound(scene, check):
    assert min(scene.drives.sum(), scene.is_person.sum()) > 30 * len(scene.clocks_s)
    check(scene)


@pytest.mark.slow
@pytest.mark.parametrize(
    "pack", ["metropolis", "garden-suburb", "old-town", "roman", "towers", "venice"]
)
@pytest.mark.parametrize(("seed", "place"), [(1, -150_000 - 50_000j), (2, FAR_OUT)])
def test_so_is_every_pack_anywhere(pack, seed, place):
    scene = Scene(City(seed, load_design([pack])), place, first_minute=16 * 60 + 40)
    assert scene.drives.sum() > len(scene.clocks_s)
    for check in CHECKS:
        check(scene)


def in_arms_frame(scene, signal, chosen):
    """Return places as metres out from the crossing's middle, + i metres to the side."""
    return (scene.rows["at"][chosen] - signal["at"]) / signal["outwards"]


def test_nobody_crosses_on_red(scene):
    signals = scene.flow.signals[np.abs(scene.flow.signals["at"]) < RADIUS_M - 30]
    lengths_m = np.array([kind.length_m for kind in scene.kinds])[scene.rows["kind"]]
    noses = scene.rows["at"] + scene.rows["ahead"] * lengths_m / 2
    lights, walks = [], []
    for signal in signals:
        own = (noses - signal["at"]) / signal["outwards"]
        passes = (own.real > 2.7) & (np.roll(own, -1).real <= 2.7)  # the stop line
        passes &= scene.drives & scene.goes_on & (np.abs(own.imag) < signal["half_width_m"])
        lights += [light_at(signal, scene.clocks_s[frame]) for frame in scene.frames[passes] + 1]
        own = (scene.rows["at"] - signal["at"]) / signal["outwards"]
        is_on = (np.abs(own.real) < 3) & (np.abs(own.imag) < signal["half_width_m"] + 0.2)
        steps_off = scene.is_person & scene.goes_on & ~is_on & np.roll(is_on, -1)
        # Those who set off at the last moment of the green take a moment to reach the kerb.
        walks += [
            may_walk(signal, clock_s) or may_walk(signal, clock_s - 1.5)
            for clock_s in scene.clocks_s[scene.frames[steps_off] + 1]
        ]
    assert (len(lights) > 40, lights.count(Light.RED)) == (True, 0)
    assert (len(walks) > 15, walks.count(False)) == (True, 0)


def test_vehicles_queue_brake_and_indicate_before_they_turn(scene):
    rows = scene.rows[scene.drives]
    waiting = rows[rows["speed_m_s"] == 0]
    assert (0.05 < len(waiting) / len(rows) < 0.5, waiting["is_braking"].all()) == (True, True)
    assert rows["is_braking"][rows["speed_m_s"] > 11.9].mean() < 0.3
    for side in (1, -1):
        turning = rows[rows["bend"] * side > 0.12]
        assert len(turning) > 100
        assert (turning["indicator"] == side).mean() > 0.7


def test_people_sit_talk_and_cross_and_buses_serve_their_stops(scene):
    rows = scene.rows
    assert {Activity.SITTING, Activity.TALKING} < set(rows["activity"][scene.is_person])
    is_crossing = scene.is_person & within(scene.streets(canals=False, margin_m=-1), rows["at"])
    assert len(set(rows["key"][is_crossing])) > 0.2 * len(set(rows["key"][scene.is_person]))
    frames = (scene.flow.movers(clock_s, 0j, 900, 0) for clock_s in np.arange(0, PERIOD_S, 2))
    stopped = np.concatenate([one["at"][one["activity"] == Activity.AT_STOP] for one in frames])
    assert len(stopped) > 5
    assert np.abs(stopped[:, None] - scene.flow.stops["at"]).min(axis=1).max() < 9


def test_talkers_come_in_pairs_and_face_each_other(scene):
    rows = scene.flow.movers(130.0, 0j, 0, 400)
    talkers = rows[(rows["activity"] == Activity.TALKING) & (rows["settled"] == 1)]
    partners = talkers["at"] + talkers["ahead"]
    gaps_m = np.abs(partners[:, None] - talkers["at"]).min(axis=1)
    assert (len(talkers) > 4, gaps_m[np.abs(talkers["at"]) < 390].max() < 0.01) == (True, True)


def test_nights_are_quiet_and_the_rush_hour_is_busy(city):
    def counts(hour):
        rows = schedules.flow(0j, 40_000, 40_000, 60 * hour).movers(0.0, 0j, 400, 400)
        rows = rows[rows["activity"] != Activity.PARKED]
        return np.array([(rows["kind"] != PERSON).sum(), (rows["kind"] == PERSON).sum()])

    schedules = Schedules.of(city)
    assert (counts(3) < 0.3 * counts(18)).all()
    assert counts(3).min() > 0
    assert counts(10.5)[0] < 0.95 * counts(18)[0]


@pytest.mark.slow
def test_two_peers_in_different_places_see_the_same(city, design):
    def seen(city, centre, radius_cm):
        frames = frames_of(city, centre, radius_cm, 725, (0.0, 86_400 * 365.0, 12.5))
        everyone = (one for frame in frames for one in frame["vehicles"] + frame["people"])
        found = [one for one in everyone if max(abs(cm - 45_000) for cm in one["at_cm"]) < 15_000]
        return sorted(found, key=str)

    here = seen(city, 45_000 + 45_000j, 15_000)
    assert len(here) > 150
    assert here == seen(City(7, design), 61_234 + 20_001j, 45_000)


def test_wheels_stay_on_the_land(scene):
    rows = scene.rows[scene.drives & (scene.rows["speed_m_s"] > 5)][::50]
    land_m = [ground_height_m(scene.city.layout.rules, 100 * at) for at in rows["at"]]
    assert (np.ptp(land_m) > 1, rows["height_m"]) == (True, pytest.approx(land_m, abs=0.08))


@pytest.mark.parametrize(("side", "sign"), [("right", 1), ("left", -1)])
@pytest.mark.slow
def test_a_pack_chooses_the_side_of_the_road(make_pack, side, sign):
    city = City(7, load_design([make_pack({"side.toml": f'[traffic]\nside = "{side}"'})]))
    scene = Scene(city, 0j, seconds=48)
    for check in CHECKS:
        check(scene)
    sides = []
    for signal in scene.flow.signals:
        own = in_arms_frame(scene, signal, scene.drives & (scene.rows["speed_m_s"] == 0))
        sides += list(own.imag[(np.abs(own.real - 7) < 3) & (np.abs(own.imag) < 6)])
    assert len(sides) > 100
    assert (np.sign(sides) == sign).mean() > 0.95
