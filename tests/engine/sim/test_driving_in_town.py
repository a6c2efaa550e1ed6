"""A car on the real streets, with keys held as a player would hold them."""

import pytest

from content.design import load_design
from engine.city import City
from engine.navigation.geometry import heading_of
from engine.navigation.roads import Roads
from engine.plan import plan_of
from engine.sim.driving import DriverControls, Motion, step
from engine.sim.handling import Handling
from engine.sim.position import Position
from engine.sim.surroundings import Surroundings
from tests.chauffeur import Chauffeur
from tests.engine.sim.on_demand import tiles_on_demand

pytestmark = pytest.mark.slow
CAR = Handling.of(14, 4.4, 1.76)


def drive(city, points):
    """Return each tick's motion, with its height over the ground."""
    surroundings = Surroundings(city.mesher, tiles_on_demand(city.mesher))
    chauffeur, ticks = Chauffeur(points), []
    start = Position.at(complex(100 * chauffeur.line[0]))
    motion = Motion(start.moved(0j, surroundings.ground_m(start)), heading_of(chauffeur.ways[0]))
    while not (chauffeur.is_there or motion.is_in_water):
        keys = chauffeur.keys(motion.position.world_cm / 100, motion.heading_deg, motion.speed_m_s)
        controls = DriverControls(("w" in keys) - ("s" in keys), ("d" in keys) - ("a" in keys))
        for _ in range(4):
            motion = step(motion, controls, CAR, surroundings)
            ticks.append(
                (motion, motion.position.height_m - surroundings.ground_m(motion.position))
            )
        assert len(ticks) < 30 * len(chauffeur.line), motion
    return ticks


def crossings(city):
    """Yield a bridge's middle, and the points before and after it on its street."""
    streets = plan_of(city, 0j, 250_000)["streets"]
    canals = [{complex(*at) for at in one["points"]} for one in streets if one["is_canal"]]
    roads = Roads(city)
    for at in sorted(set().union(*canals), key=abs):
        stretch, _ = roads.nearest(at)
        if sum(at in one for one in canals) == 2 and at in stretch[:2]:
            way = stretch if stretch.start == at else stretch.reversed()
            back = roads.route(at + 100 * way.ahead, -way.ahead, at - 3000 * way.ahead)
            if back and back.length_m < 33:
                yield at - 2500 * way.ahead, at, at + 2500 * way.ahead


def test_it_crosses_bridges(city):
    for _, points in zip(range(4), crossings(city), strict=False):
        ticks = drive(city, points)
        assert not any(one.is_in_water or one.knock_m_s or over_m < -0.05 for one, over_m in ticks)
    assert ticks


@pytest.mark.parametrize("pack", ["garden-suburb", "towers", "roman"])
def test_it_keeps_to_the_ground_over_hills(pack):
    city = City(7, load_design([pack]))
    ticks = drive(city, Roads(city).route(0j, 1, 130_000 + 40_000j).points)
    heights_m = [one.position.height_m for one, _ in ticks]
    assert max(heights_m) - min(heights_m) > 3
    assert all(one.is_supported and -0.1 < over_m < 0.25 for one, over_m in ticks)
    for at in (one.position.world_cm for one, _ in ticks if one.knock_m_s):
        stretch, middle = Roads(city).nearest(at)  # the chauffeur has cut a corner
        assert abs(at - middle) + 100 * CAR.width_m / 2 > stretch.width_cm / 2
