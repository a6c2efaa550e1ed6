"""A bot on the real meshes: along the guide's routes, up steps, and out of the water."""

import math
import random

import pytest

from content.design import load_design
from engine.city import City
from engine.dialogue.escort import Escort
from engine.navigation.geometry import heading_of
from engine.navigation.pavements import Pavements
from engine.navigation.routing import Goal, find_route
from engine.plan import plan_of
from engine.sim.collision import SWIMMING_DEPTH_M
from engine.sim.movement import TICK_S, Controls, Player, step
from engine.sim.position import Position
from engine.sim.surroundings import Surroundings
from engine.world.terrain import KERB_HEIGHT_M, WATER_DEPTH_M
from tests.engine.sim.on_demand import tiles_on_demand

REACHED_M = 0.3


def routes(city, total_m):
    """End to end, each some 700 m on, in a direction that wanders."""
    pavements, dice = Pavements(city), random.Random(1)
    here, turn = pavements.nearest(0j), 0.0
    while total_m > 0:
        turn += dice.uniform(-1.2, 1.2)
        there = pavements.nearest(here.point + 70_000 * complex(math.cos(turn), math.sin(turn)))
        route = find_route(city, pavements, here, Goal("there", there), lambda *_: "")
        assert route, f"no route from {here.point} to {there.point}"
        yield route
        here, total_m = there, total_m - route.length_m


def walk(city, total_m):
    """Returns the least and the greatest height over the land, and how high the land got."""
    surroundings = Surroundings(city.mesher, tiles_on_demand(city.mesher))
    lifts_m, summit_m = set(), 0.0
    for route in routes(city, total_m):
        start = route.points[0]
        player = Player(Position.at(start, route.land_m(start) + KERB_HEIGHT_M), is_supported=True)
        for point, lift_m in zip(route.points[1:], route.lifts_m, strict=True):
            ticks_left = 120 + abs(player.position.metres_from(point)) / 2.0 / TICK_S
            while abs(way := -player.position.metres_from(point)) > REACHED_M:
                controls = Controls(heading_of(way), forward=1, is_running=abs(way) > 2)
                player, ticks_left = step(player, controls, surroundings), ticks_left - 1
                assert ticks_left > 0, f"stuck at {player.position.world_cm / 100}"
            over_m = player.position.height_m - route.land_m(player.position.world_cm)
            assert over_m == pytest.approx(lift_m, abs=0.6), player.position.world_cm / 100
            lifts_m.add(over_m)
            summit_m = max(summit_m, player.position.height_m)
    return min(lifts_m), max(lifts_m), summit_m


@pytest.mark.slow
def test_routes_cross_canals_by_their_bridges():
    lowest_m, highest_m, _ = walk(City(7, load_design(["venice"])), 1200)
    assert (lowest_m > -0.01, highest_m > 0.6) == (True, True)


@pytest.mark.slow
@pytest.mark.parametrize("pack", ["metropolis", "venice"])
def test_a_bot_walks_twenty_kilometres(pack):
    lowest_m, _, summit_m = walk(City(7, load_design([pack])), 20_000)
    assert lowest_m > -0.05
    assert (summit_m > 10) == (pack == "metropolis")


def test_a_guide_keeps_its_feet_on_a_hill(city):
    route = max(routes(city, 3000), key=lambda one: max(map(one.land_m, one.points)))
    start = Position.at(route.points[0], route.land_m(route.points[0]) + KERB_HEIGHT_M)
    guide, levels_m = Escort(start, 0.0), []
    guide.lead(route)
    for _ in range(3000):
        guide.advance(0.1, guide.position)
        land_m = route.land_m(guide.position.world_cm)
        assert -0.01 < guide.position.height_m - land_m < KERB_HEIGHT_M + 0.01
        levels_m.append(land_m)
    assert max(levels_m) - min(levels_m) > 3


@pytest.mark.slow
def test_steps_lead_up_to_a_landmark_on_a_hill(make_pack):
    hall = 'rules = "a.cga"\nstart = "A"\nsize_m = [60, 60]\nspacing_m = 600\nnames = ["A"]'
    files = {"a.toml": f"[landmarks.a]\n{hall}", "a.cga": "A --> NIL"}
    files["rules/open_space.cga"] = "AvenueSide --> NIL Lamp(h) --> NIL StreetTree --> NIL"
    city = City(7, load_design([make_pack(files)]))
    surroundings, climbs_m = Surroundings(city.mesher, tiles_on_demand(city.mesher)), []
    for landmark in (one for one in plan_of(city, 0j, 120_000)["landmarks"] if one["kind"] == "a"):
        a, b = (complex(*point) for point in landmark["polygon"][:2])
        inwards = (b - a) / abs(b - a) * 1j
        start = Position.at((a + b) / 2 - inwards * 520)
        player = Player(start.moved(0j, surroundings.ground_m(start) + KERB_HEIGHT_M))
        for _ in range(150):
            player = step(player, Controls(heading_of(inwards), forward=1), surroundings)
        assert abs(player.position.metres_from(start.world_cm)) > 6
        climbs_m.append(player.position.height_m - surroundings.ground_m(player.position))
    assert max(climbs_m) > 1.2


@pytest.mark.parametrize("kind", ["canal", "lake"])
@pytest.mark.slow
def test_whoever_falls_in_the_water_swims_and_can_climb_out(city, kind):
    plan = plan_of(city, 0j, 150_000)
    if kind == "lake":
        shore = [complex(*point) for point in plan["lakes"][0]["polygon"]]
        middle, ashore = sum(shore) / len(shore), 1 + 0j
    else:
        pieces = (one["points"][:2] for one in plan["streets"] if one["is_canal"])
        a, b = (complex(*point) for point in max(pieces, key=lambda ends: math.dist(*ends)))
        middle, ashore = (a + b) / 2, (b - a) * 1j
    surroundings = Surroundings(city.mesher, tiles_on_demand(city.mesher))
    player = Player(Position.at(middle, 5.0))
    for _ in range(90):
        player = step(player, Controls(), surroundings)
    assert player.position.height_m == pytest.approx(-WATER_DEPTH_M - SWIMMING_DEPTH_M)
    for _ in range(3000):
        before, player = player, step(player, Controls(heading_of(ashore), forward=1), surroundings)
        assert player.position.height_m - before.position.height_m < 0.5
        if player.position.height_m > 0.1 and player.is_supported:
            return
    pytest.fail("still in the water")
