"""The fixed-tick simulation, with no window, in the real city."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from engine.plan import plan_of
from engine.sim.collision import BODY_RADIUS_M
from engine.sim.movement import (
    CEILING_M,
    TICK_S,
    Controls,
    Player,
    step,
)
from engine.sim.places import address_of, nearest_pavement
from engine.sim.position import Position
from engine.sim.speeds import FLY_M_S, RUN_M_S, WALK_M_S
from engine.sim.surroundings import Surroundings
from engine.world.rules import WORLD_RADIUS_CM
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m
from tests.engine.digests import FAR_OUT_CM, PLACES_CM
from tests.engine.sim.on_demand import tiles_on_demand
from tests.engine.world.soundness import shapes
from tests.support import run_python


@pytest.fixture(scope="module")
def surroundings(city):
    return Surroundings(city.mesher, tiles_on_demand(city.mesher))


@pytest.fixture
def field(level_city):
    """Level ground with nothing on it."""
    return Surroundings(level_city.mesher, lambda _: [])


def trail(player, surroundings, seconds, **controls):
    players = [player]
    for _ in range(round(seconds / TICK_S)):
        players.append(step(players[-1], Controls(**controls), surroundings))
    return players


def lift_m(city, position):
    return position.height_m - ground_height_m(city.layout.rules, position.world_cm)


def standing(place=0j):
    return Player(Position.at(place), is_supported=True)


@pytest.mark.parametrize(
    ("controls", "velocity"),
    [
        ({"forward": 1}, WALK_M_S * 1j),
        ({"forward": 1, "heading_deg": 90, "pitch_deg": 80}, WALK_M_S),
        ({"right": -1, "is_running": True}, -RUN_M_S),
        ({"forward": 1, "right": 1}, WALK_M_S * (1 + 1j) / 2**0.5),
        ({"forward": 1, "pitch_deg": 60, "is_flying": True}, FLY_M_S * 0.5j),
    ],
)
def test_controls_give_their_velocity(field, controls, velocity):
    assert trail(standing(), field, 3, **controls)[-1].velocity == pytest.approx(velocity, 1e-4)


def test_a_jump_is_about_a_metre_and_ends_on_the_ground(field):
    jumped = step(standing(), Controls(up=1), field)
    heights = [player.position.height_m for player in trail(jumped, field, 1)]
    assert (max(heights), heights[-1]) == (pytest.approx(1.0, abs=0.1), 0.0)


def test_flying_hovers_and_has_a_ceiling(field):
    high = trail(standing(), field, 20, up=1, is_flying=True, is_running=True)[-1]
    assert high.position.height_m == pytest.approx(CEILING_M, abs=0.1)
    hovering = trail(Player(Position.at(0j, 50.0)), field, 1, is_flying=True)[-1]
    assert hovering.position.height_m == 50.0


def test_the_world_has_an_end(field):
    start = standing(complex(WORLD_RADIUS_CM - 100, 0))
    end = trail(start, field, 2, forward=1, heading_deg=90)[-1]
    assert WORLD_RADIUS_CM - 10 < end.position.world_cm.real <= WORLD_RADIUS_CM


def test_steps_are_as_even_far_out_and_across_a_change_of_origin_as_at_home(field):
    for place in (0j, FAR_OUT_CM):
        players = trail(standing(place), field, 45, forward=1, heading_deg=70, is_flying=True)[600:]
        assert len({player.position.cell for player in players}) > 1
        steps = np.diff([player.position.metres_from(place) for player in players])
        assert np.abs(steps) == pytest.approx(FLY_M_S * TICK_S, abs=1e-6)


@pytest.mark.parametrize("place", [*PLACES_CM, 400_000j, 250_000 + 0j])
def test_a_player_starts_on_a_pavement_of_a_named_street(city, surroundings, place):
    position = nearest_pavement(city, place).position
    settled = trail(Player(position), surroundings, 0.5)[-1].position
    assert settled.world_cm == position.world_cm
    assert lift_m(city, settled) == pytest.approx(KERB_HEIGHT_M, abs=1e-3)
    plan, here = plan_of(city, position.world_cm, 3000), shapely.Point(0, 0)
    assert not shapely.contains(shapes(plan, "lots"), here).any()
    nearest = plan["streets"][shapely.distance(shapes(plan, "streets"), here).argmin()]
    assert address_of(city, position.world_cm).street == nearest["name"]


@pytest.mark.parametrize("place", PLACES_CM)
@pytest.mark.parametrize("is_flying", [False, True], ids=["running", "flying"])
def test_no_dash_ends_inside_a_building(city, surroundings, place, is_flying):
    start = nearest_pavement(city, place).position
    walls = shapely.STRtree(shapes(plan_of(city, start.world_cm, 40_000), "buildings"))
    gaps = []
    for heading_deg in range(0, 360, 30):
        controls = {"heading_deg": heading_deg, "is_running": True, "is_flying": is_flying}
        players = trail(Player(start), surroundings, 1.5 if is_flying else 6, forward=1, **controls)
        low = [one.position for one in players if lift_m(city, one.position) < 2]
        offsets = np.array([position.metres_from(start.world_cm) for position in low])
        points = shapely.points(offsets.real, offsets.imag)
        gaps.append(walls.query_nearest(points, return_distance=True)[1].min())
    assert BODY_RADIUS_M / 2 < min(gaps) < BODY_RADIUS_M + 0.25  # it met one, and stayed out


def test_kerbs_are_walked_down_and_up(city, surroundings):
    start, along_deg = nearest_pavement(city, 0j)
    crossings = [
        trail(Player(start), surroundings, 8, forward=1, heading_deg=along_deg + turn)
        for turn in (90, -90)
    ]
    across = min(crossings, key=lambda players: min(lift_m(city, one.position) for one in players))
    assert min(lift_m(city, one.position) for one in across) == pytest.approx(0.0, abs=1e-3)
    assert lift_m(city, across[-1].position) == pytest.approx(KERB_HEIGHT_M, abs=0.1)
    assert all(one.is_supported for one in across[2:])


def test_a_fall_ends_on_a_roof(city, surroundings):
    plan = plan_of(city, 0j, 10_000)
    building = max(plan["buildings"], key=lambda one: one["height_cm"])
    middle = complex(*np.mean(building["footprint"], axis=0).round())
    above = replace(Position.at(middle), height_m=400.0)
    landed = trail(Player(above), surroundings, 12)[-1]
    assert landed.is_supported
    assert 0.6 < lift_m(city, landed.position) * 100 / building["height_cm"] < 1.2


def test_the_simulation_never_loads_panda3d():
    program = "import sys, engine.sim.movement, engine.plan, content.design; print(*sys.modules)"
    modules = run_python("-c", program).stdout.split()
    assert "engine.sim.movement" in modules
    assert not [name for name in modules if name.startswith("panda3d")]
