"""The packs that ship beside the default one: sound, walkable, light enough, and unlike."""

import functools
import itertools
import json

import numpy as np
import pytest

from content.design import load_design
from content.dialogue import load_dialogue
from content.finding import DEFAULT_PACK, shipped_cities
from content.intents import load_phrasebook
from content.packs import PackStack
from engine.city import City
from engine.core.mesh import Pass
from engine.core.mesh_measures import triangle_count
from engine.core.structs import table
from engine.dialogue.conversation import Conversation, Situation
from engine.meshing.tiles import TileKey
from engine.navigation.geometry import heading_of
from engine.plan import plan_of
from engine.sim.movement import TICK_S, Controls, Player, step
from engine.sim.places import nearest_pavement
from engine.sim.position import Position
from engine.sim.speeds import RUN_M_S
from engine.sim.surroundings import Surroundings
from engine.trees.models import tree_shapes
from engine.world.region import Region
from engine.world.rules import Use
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m
from tests.engine.meshing.test_mesher import buildings_within
from tests.engine.sim.on_demand import tiles_on_demand
from tests.engine.world import soundness
from tests.support import run_python, shared_path

PACKS = ("estuary", "garden-suburb", "old-town", "roman", "towers", "venice")
SEEDS = (7, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2, 3)))

each_pack = pytest.mark.parametrize("pack", PACKS)
each_seed = pytest.mark.parametrize("seed", SEEDS)
design_of = functools.cache(lambda pack: load_design([pack]))


@functools.cache
def city_of(pack, seed=7):
    return City(seed, design_of(pack))


@functools.cache
def plan(pack, seed=7):
    return plan_of(city_of(pack, seed), 0j, 50_000)


def district_places(city):
    """The middle of a well-built quarter of each district."""
    places = {}
    for radius_cm in (100_000, 300_000, 700_000):
        for quarter in city.layout.quarters_in(Region.around(0j, radius_cm)):
            lots = table(quarter.lots)
            if len(anchors := lots["anchor"][lots["use"] == Use.BUILDING]) > 20:
                middle = anchors[abs(anchors - anchors.mean()).argmin()]
                places.setdefault(quarter.district, complex(quarter.origin + middle))
        if len(places) == len(city.design.district_names):
            return list(places.values())
    raise AssertionError(f"found only districts {set(places)}")


def guide_of(pack, seed=7):
    stack = PackStack([pack])
    dialogue = load_dialogue(stack, is_strict=True)
    return Conversation(city_of(pack, seed), dialogue, load_phrasebook(stack), "Ada"), dialogue


def run_through(city, points):
    """Where a player ends up who runs to each point in turn, for a little longer than it takes."""
    surroundings = Surroundings(city.mesher, tiles_on_demand(city.mesher))
    land_m = ground_height_m(city.layout.rules, points[0])
    player = Player(Position.at(points[0], land_m + KERB_HEIGHT_M), is_supported=True)
    for point in points[1:]:
        for _ in range(int(abs(player.position.metres_from(point)) / RUN_M_S / TICK_S) + 40):
            if abs(way := -player.position.metres_from(point)) < 0.3:
                break
            controls = Controls(heading_of(way), forward=1, is_running=True)
            player = step(player, controls, surroundings)
    return player.position


def test_these_are_all_the_packs_that_ship():
    assert set(shipped_cities()) == {DEFAULT_PACK, *PACKS}


@each_pack
def test_a_pack_is_found_by_name_and_has_no_mistake_or_warning(everstreet, pack):
    status, out, err = everstreet("mod", "check", pack, "--strict")
    assert (status, err, out.startswith(pack)) == (0, "", True)


@each_pack
@each_seed
def test_the_plan_is_sound(pack, seed):
    assert len(plan(pack, seed)["buildings"]) > 150
    assert soundness.faults(plan(pack, seed)) == {}


@pytest.mark.slow
@each_pack
def test_the_independent_check_accepts_the_plans(pack, tmp_path):
    checker, paths = shared_path("tools/check_layout.py"), []
    for number, centre in enumerate((0j, 90_000 + 40_000j, -250_000 - 310_000j)):
        paths.append(tmp_path / f"{number}.json")
        paths[-1].write_text(json.dumps(plan_of(city_of(pack), centre, 100_000)))
    done = run_python(checker, *paths)
    assert done.returncode == 0, done.stdout


@each_pack
@each_seed
@pytest.mark.slow
def test_in_every_district_the_levels_agree_and_no_rule_fails(pack, seed):
    city = city_of(pack, seed)
    overhang_m = city.layout.rules.land.lot_radius_cm / 100
    for place in district_places(city):
        square = TileKey.at(2, place)
        far, *nearer = (buildings_within(city, square, level) for level in (2, 1, 0))
        assert len(far) > 3
        for rows in nearer:
            assert rows[:, :2] == pytest.approx(far[:, :2], abs=0.002)
            assert rows[:, 2] == pytest.approx(far[:, 2], abs=4.5)  # chimneys and water tanks
            assert rows[:, 2].max() <= 400
        for tile in (city.mesher.tile(TileKey.at(level, place)) for level in range(3)):
            flat = np.concatenate(
                [table(part.vertices)[axis] for part in tile.mesh for axis in "xy"]
            )
            assert -overhang_m <= flat.min() < flat.max() <= tile.key.size_cm / 100 + overhang_m
            assert tile.warnings == ()


@each_pack
@each_seed
@pytest.mark.slow
def test_a_player_can_follow_the_guide_from_the_start_to_a_shop(pack, seed):
    city, (conversation, _) = city_of(pack, seed), guide_of(pack, seed)
    start = nearest_pavement(city, 0j).position.world_cm
    asked = (f"take me to the {kind}" for kind in ("shop", "park", "square"))
    routes = [conversation.hear(text, Situation(start, 0)).route for text in asked]
    route = min((one for one in routes if one and one.length_m > 60), key=lambda r: r.length_m)
    pavement = route.points[:-1] if route.approach_m else route.points  # a hedge may hide the door
    assert abs(run_through(city, [start, *pavement]).metres_from(pavement[-1])) < 0.5


@each_pack
def test_the_guide_has_words_for_each_district_and_understands_each_choice(pack):
    conversation, dialogue = guide_of(pack)
    assert set(design_of(pack).district_names) <= set(dialogue.district_kinds)
    steps = (one for node in dialogue.graph.nodes.values() for one in node.steps)
    for choice in {*dialogue.choices, *(text for one in steps for text in one.choices)}:
        assert conversation.hear(choice, Situation(0j, 0)).intent, choice


@pytest.mark.slow
def test_no_two_packs_share_a_street_name_or_a_guide_s_words():
    def words(pack):
        reply = guide_of(pack)[0].hear("who are you", Situation(0j, 0))
        return {reply.text, *(street["name"] for street in plan(pack)["streets"])}

    for one, other in itertools.combinations(map(words, PACKS), 2):
        assert one & other == set()


def test_each_plan_has_the_marks_of_its_kind():
    def height_m(pack):
        return np.median([building["height_cm"] for building in plan(pack)["buildings"]]) / 100

    def squareness(pack):
        """1 if all streets run along two axes, and 0 if they run every way."""
        lines = (np.array(street["points"]) @ [1, 1j] for street in plan(pack)["streets"])
        spans = np.concatenate([np.diff(line) for line in lines])
        return abs((spans**4 / abs(spans) ** 3).sum()) / abs(spans).sum()

    def junctions(pack):
        return soundness.junction_degrees(plan(pack)).total()

    assert height_m("towers") > 60 > 22 > max(map(height_m, ("roman", "old-town", "garden-suburb")))
    assert min(squareness("towers"), squareness("roman")) > 0.8
    assert max(squareness("old-town"), squareness("garden-suburb")) < 0.35
    assert junctions("roman") > 2 * junctions("towers")
    assert junctions("old-town") > 1.5 * junctions("garden-suburb")


@pytest.mark.parametrize("pack", ["roman", "old-town"])
def test_an_old_city_has_no_tarmac(pack):
    city = city_of(pack)
    for place in district_places(city):
        assert len(city.mesher.tile(TileKey.at(2, place)).mesh[Pass.ROAD].indices) == 0


def test_a_player_can_walk_through_an_atrium_house_to_its_garden():
    city = city_of("roman")
    houses = city.design.district_names.index("houses")
    for quarter in city.layout.quarters_in(Region.around(0j, 150_000)):
        for lot in table(quarter.lots) if quarter.district == houses else ():
            ring = table(quarter.lot_corners)["point"][lot["first_corner"] :][: lot["corner_count"]]
            front, side = ring[1] - ring[0], ring[2] - ring[1]
            is_roomy = len(ring) == 4 and abs(front) > 1800 and abs(side) > 2600
            if lot["use"] == Use.BUILDING and is_roomy and abs((side / front).real) < 0.001:
                door = complex(quarter.origin + ring[0] + front / 2)
                if ground_height_m(city.layout.rules, door + side) > 0.0:
                    continue  # on a hill, its terrace may be more than a step up
                street, garden = (complex(np.round(door + side * k)) for k in (-0.02, 0.58))
                assert abs(run_through(city, [street, garden]).metres_from(garden)) < 0.5
                beside = [complex(np.round(one + front / 4)) for one in (street, garden)]
                assert abs(run_through(city, beside).metres_from(beside[1])) > 10
                return
    pytest.fail("found no atrium house")


@pytest.mark.slow
@each_pack
@pytest.mark.parametrize(("level", "most"), [(0, 1.5), (1, 2), (2, 1.25)])
def test_no_district_has_many_more_triangles_than_the_default_pack_s_densest(pack, level, most):
    assert densest(pack, level) < most * densest(DEFAULT_PACK, level)


@functools.cache
def densest(pack, level):
    city = city_of(pack)

    def triangles(key):
        keys = (TileKey(level, key.i + i, key.j + j) for i, j in np.ndindex(2, 2))
        tiles = [city.mesher.tile(one) for one in keys]
        species = (city.design.surfaces[k] for one in tiles for k in table(one.trees)["material"])
        of_trees = sum(len(tree_shapes(one.tree, one.name)[1].triangles) for one in species)
        return of_trees + sum(triangle_count(one.mesh) for one in tiles)

    return max(triangles(TileKey.at(level, place)) for place in district_places(city))
