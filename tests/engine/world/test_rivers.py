"""Rivers, their lakes and harbours: sound for any settings, and good to walk, drive and swim in."""

import functools
import json

import numpy as np
import pytest
import shapely

from content.design import load_design
from content.dialogue import load_dialogue
from content.intents import load_phrasebook
from content.packs import PackStack
from engine.city import City
from engine.core.mesh import Pass
from engine.core.plane import snap, unit
from engine.core.structs import table
from engine.dialogue.conversation import Conversation, Situation
from engine.meshing.skyline import LEVELS, SkylineMesher
from engine.meshing.styles import Detail
from engine.meshing.tiles import TileKey
from engine.navigation.barriers import Barriers
from engine.navigation.first_view import first_stance
from engine.navigation.geometry import ahead_of, heading_of
from engine.plan import plan_of
from engine.sim import driving
from engine.sim.collision import SWIMMING_DEPTH_M
from engine.sim.handling import Handling
from engine.sim.movement import Controls, Player, step
from engine.sim.places import address_of, nearest_pavement
from engine.sim.position import Position
from engine.sim.surroundings import Surroundings
from engine.world.covers import Cover
from engine.world.region import Region
from engine.world.river_banks import river_axis
from engine.world.rivers import RIVER_INDEX
from engine.world.rules import Use
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m
from engine.world.waterfronts import is_mole
from tests.engine.digests import mesh_digest, plan_digest
from tests.engine.sim.on_demand import tiles_on_demand
from tests.support import run_python, shared_path

QUAY_M, IN_THE_LAKE = 6.0, 250_000 + 0j
EXTREMES = {
    "narrow and winding": "river_width_m = 110\nmeander_m = 1500\nbridge_spacing_m = 800\n"
    "lake_width_m = 3000\nbearing_deg = 217.3\nquay_m = 1",
    "wide and straight": "river_width_m = 300\nmeander_m = 10\nbridge_spacing_m = 400\n"
    "lake_length_m = 1500\nlake_width_m = 300\nbearing_deg = 0\nquay_m = 10",
}
RIVERS = (
    "[water]\nriver_spacing_m = 14000\nlake_spacing_m = 12000\n"
    "hillside_m = 25\nhillside_width_m = 200\n"
)


@functools.cache
def estuary(seed=7):
    return City(seed, estuary(7).design if seed != 7 else load_design(["estuary"]))


def reaches(city, at=0j, radius_cm=150_000):
    outlines = city.layout.outlines_in(Region.around(at, radius_cm))
    return [city.layout.quarter(one) for one in outlines if one.index == RIVER_INDEX]


def lots_of(city, use, radius_cm=150_000):
    """List each lot's quarter, number and world corners, from the origin outwards."""
    found = [
        (one, k, (table(one.lot_corners)["point"][4 * k :][:4] + one.origin).tolist())
        for one in reaches(city, 0j, radius_cm)
        for k in np.flatnonzero(table(one.lots)["use"] == use)
    ]
    return sorted(found, key=lambda lot: abs(lot[2][0]))


def assert_sound(city, at):
    quarters = reaches(city, at)
    assert quarters
    rings = np.concatenate(
        [table(one.lot_corners)["point"] + (one.origin - at) for one in quarters]
    )
    lots = shapely.polygons(np.stack([rings.real, rings.imag], -1).reshape(-1, 4, 2) / 100)
    first, second = shapely.STRtree(lots).query(lots, predicate="intersects")
    shared = shapely.intersection(lots[first[first < second]], lots[second[first < second]])
    assert shapely.area(shared).max() < 0.5
    for one in quarters:
        assert len(one.lots) == len(one.outline.points) - 1  # one on each side, but the far bridge
        a, b, c = np.array(one.ground.outlines(Cover.WATER)).T
        assert ((b - a).conj() * (c - a)).imag.min() > 0
        banks = table(one.outline.points)["point"].tolist()
        assert {ground_height_m(city.layout.rules, point) for point in banks} == {0.0}


@pytest.mark.slow
@pytest.mark.parametrize("at", [0j, 520_000 + 0j, 800_000j, complex(10**14, 0)])
def test_waterfront_lots_do_not_overlap_and_the_banks_are_level(at):
    assert_sound(estuary(), at)


@pytest.mark.slow
@pytest.mark.parametrize(("style", "water"), list(zip(["venice", "roman"], EXTREMES, strict=True)))
def test_any_city_may_have_any_river(make_pack, style, water):
    design = load_design([style, make_pack({"water.toml": RIVERS + EXTREMES[water]})])
    for seed in range(3):
        city = City(seed, design)
        for along_cm in (0, 200_000, 10**14):
            assert_sound(city, snap(along_cm * river_axis(city.layout.rules)))
    for use in (Use.BRIDGE, Use.QUAY):
        quarter, lot, _ = lots_of(city, use)[0]
        assert not city.mesher.build_lots(quarter, np.array([lot]), Detail.NEAR)["fault"].any()


@pytest.mark.slow
def test_the_independent_check_accepts_shores_and_other_rivers(tmp_path):
    far_out = nearest_pavement(estuary(3), complex(10**14, 0)).position.world_cm
    places, paths = (70_000 + 20_000j, 90_000, 520_000, 800_000j, snap(far_out)), []
    for number, place in enumerate(places):
        paths.append(tmp_path / f"{number}.json")
        paths[-1].write_text(json.dumps(plan_of(estuary(3), complex(place), 40_000)))
    done = run_python(shared_path("tools/check_layout.py"), *paths)
    assert done.returncode == 0, done.stdout


@pytest.mark.slow
def test_a_river_does_not_depend_on_what_was_asked_before():
    def digests(places):
        city = City(7, estuary().design)
        return {
            at: (
                plan_digest(plan_of(city, at, 15_000)),
                mesh_digest(city.mesher.tile(TileKey.at(1, at))),
            )
            for at in places
        }

    places = [0j, 13_000 - 6000j, 70_000 + 10_000j, -40_000 + 0j]
    assert digests(places) == digests(places[::-1])


def test_the_land_rises_from_the_river():
    rules = estuary().layout.rules
    assert min(ground_height_m(rules, -100_000 + north * 200_000j) for north in (1, -1)) > 50


@pytest.mark.parametrize("seed", [1, 2, 7])
def test_a_player_starts_on_the_embankment_looking_downstream_over_the_water(seed):
    city = estuary(seed)
    feet, heading_deg = first_stance(city, 0j)
    assert abs(feet.world_cm) < 4000 and ahead_of(heading_deg).real > 0
    assert city.names.of_water(feet.world_cm + ahead_of(heading_deg) * 6000).startswith("River")


def test_the_water_has_a_name_and_a_way_ashore():
    city = estuary()
    assert address_of(city, IN_THE_LAKE).street.split()[-1] in ("Sound", "Bay", "Roads")
    ashore = nearest_pavement(city, IN_THE_LAKE).position.world_cm
    assert abs(ashore - IN_THE_LAKE) > 50_000 and Barriers(city).is_open(ashore, ashore)


def test_water_is_closed_and_a_bridge_is_open():
    barriers, (a, b, c, d) = Barriers(estuary()), lots_of(estuary(), Use.BRIDGE)[0][2]
    for share in (0.05, 0.5, 0.95):
        assert barriers.is_open(a + (d - a) * share, b + (c - b) * share)
    assert not barriers.is_dry((a + b + c + d) / 4, a + b - (c + d) / 2)
    assert not barriers.is_open(IN_THE_LAKE, IN_THE_LAKE + 100)


@pytest.mark.slow
def test_no_bridge_has_a_tree_or_anything_in_its_carriageway():
    city, heights = estuary(), set()
    surroundings = Surroundings(city.mesher, tiles_on_demand(city.mesher))
    for quarter, lot, (a, b, c, d) in lots_of(city, Use.BRIDGE, 400_000)[:6]:
        heights.add(
            round(city.mesher.build_lots(quarter, np.array([lot]), Detail.FAR)["height"][0])
        )
        start, end = snap(a + (d - a) * 0.25), snap(b + (c - b) * 0.25)
        motion = drive(surroundings, start, end)
        assert abs(motion.position.metres_from(end)) < 3 and not motion.is_in_water
        tile = city.mesher.tile(TileKey.at(0, (a + b + c + d) / 4))
        east, north = (table(tile.trees)["foot"][:, :2] * 100).T
        deck = shapely.Polygon(
            [((one - tile.origin).real, (one - tile.origin).imag) for one in (a, b, c, d)]
        )
        assert not shapely.contains_xy(deck, east, north).any()
    assert len(heights) > 2


def drive(surroundings, start, end):
    motion = driving.Motion(Position.at(start, KERB_HEIGHT_M), heading_of(end - start))
    for _ in range(1200):
        if abs(motion.position.metres_from(end)) < 2 or motion.is_in_water:
            break
        controls, car = driving.DriverControls(1), Handling.of(14, 4.4, 1.8)
        motion = driving.step(motion, controls, car, surroundings, ())
    return motion


@pytest.mark.slow
def test_a_car_drives_down_each_pier_and_off_its_end():
    city = estuary()
    surroundings = Surroundings(city.mesher, tiles_on_demand(city.mesher))
    piers = [corners for _, _, corners in lots_of(city, Use.PIER)]
    assert [is_mole(c - b) for _, b, c, _ in piers].count(True) == 2 < len(piers) - 4
    for a, b, c, _ in piers[:6]:
        start, way = snap((a + b) / 2 - unit(c - b) * 50), unit(c - b)
        motion = drive(surroundings, start, start + way * 20_000)
        assert abs(motion.position.metres_from(start)) > 130
        assert motion.is_in_water or is_mole(c - b)  # whose lighthouse is in the way


@pytest.mark.slow
@pytest.mark.parametrize("number", range(6))
def test_whoever_falls_in_swims_and_can_climb_the_wall(number):
    city = estuary()
    a, b, *_ = lots_of(city, Use.QUAY)[number][2]
    ashore = unit(b - a) * -1j
    surroundings = Surroundings(city.mesher, tiles_on_demand(city.mesher))
    player = Player(Position.at(snap((a + b) / 2 - ashore * 1200), 1.0))
    for _ in range(120):
        player = step(player, Controls(), surroundings)
    assert player.position.height_m == pytest.approx(-QUAY_M - SWIMMING_DEPTH_M)
    for _ in range(900):
        player = step(player, Controls(heading_of(ashore), forward=1), surroundings)
        if (player.position.metres_from(a) / ashore).real > 2:
            break
    assert player.position.height_m == pytest.approx(KERB_HEIGHT_M, abs=0.05)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "most_m"), [("bridge", 300), ("harbour", 900)])
def test_the_guide_leads_from_the_start_to_the_waterfront(kind, most_m):
    stack, start = PackStack(["estuary"]), nearest_pavement(estuary(), 0j).position.world_cm
    talk = Conversation(estuary(), load_dialogue(stack), load_phrasebook(stack), "Ada")
    route = talk.hear(f"take me to the {kind}", Situation(start, 0)).route
    assert 50 < route.length_m < most_m
    assert estuary().names.of_water(route.points[-1])


@pytest.mark.slow
def test_the_skyline_has_a_river_s_water_over_its_ground_and_under_the_real_water():
    tile = SkylineMesher(estuary().mesher).tile(TileKey.at(LEVELS[0], 60_000 - 5000j))
    water, plain = (table(tile.mesh[one].vertices) for one in (Pass.WATER, Pass.PLAIN))
    assert plain["z"][plain["material"] == 0].min() < water["z"].min() - 1
    assert np.median(water["z"]) < -QUAY_M - 1


def test_the_skyline_has_a_real_town_s_ground_and_buildings(town_city):
    key = TileKey.at(LEVELS[0], 1000 + 1000j)
    tile = SkylineMesher(town_city.mesher).tile(key)
    plain, walls = (table(tile.mesh[one].vertices) for one in (Pass.PLAIN, Pass.FACADE))
    assert plain["colour"][plain["material"] == 0][:, :3].max(axis=1).min() > 0
    points = (walls["x"] + 1j * walls["y"]) * 100 + key.origin
    assert any(map(town_city.design.town.covers, points[abs(points) < 15_000].tolist()))
