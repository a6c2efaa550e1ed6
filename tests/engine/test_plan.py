"""Plans are sound cities, and agree wherever they overlap."""

import json

import pytest
import shapely

from engine.city import City
from engine.plan import plan_of
from tests.engine.digests import PLACES_CM
from tests.engine.world import soundness
from tests.engine.world.towns import DISTRICTS, PATTERNS, extreme_town, town
from tests.support import run_python, shared_path

SEEDS = [*range(18), -(2**70), "Łódź 東京"]


@pytest.mark.parametrize("place", PLACES_CM)
@pytest.mark.parametrize("seed", [1, "lisbon"])
def test_the_default_city_is_sound_and_built_up(design, seed, place):
    plan = plan_of(City(seed, design), place, 70_000)
    assert soundness.faults(plan) == {}
    assert soundness.lot_cover(plan) >= 0.55
    assert soundness.dead_end_share(plan) <= 0.2


def test_a_stadium_that_is_shrunk_to_fit_keeps_to_its_lot(design):
    plan = plan_of(City(11, design), PLACES_CM[2] + 10_600 - 75_800j, 2000)
    assert [one["kind"] for one in plan["landmarks"]] == ["stadium"]
    assert soundness.faults(plan) == {}


def test_the_checks_notice_a_broken_plan(city):
    plan = plan_of(city, 0j, 20_000)
    plan["lots"].append(plan["lots"][0])
    plan["streets"].append(plan["streets"][0] | {"points": [[-9000, -7000], [9000, 7000]]})
    plan["buildings"][0]["lot"] = "none"
    assert set(soundness.faults(plan)) >= {
        "repeated ids",
        "streets meeting at no shared point",
        "lots overlapping",
        "lots on a carriageway",
        "buildings off their lots",
    }


@pytest.mark.parametrize("place", PLACES_CM)
def test_a_feature_is_the_same_in_every_plan_that_it_touches(design, place):
    large = plan_of(City(3, design), place, 60_000)
    small = plan_of(City(3, design), place + 21_000 - 13_000j, 25_000)
    window = shapely.box(210 - 250, -130 - 250, 210 + 250, -130 + 250)
    for kind in soundness.SHAPE_KEYS:
        touching = shapely.intersects(soundness.shapes(large, kind), window)
        in_large = {feature["id"]: feature for feature in large[kind]}
        in_small = {feature["id"]: feature for feature in small[kind]}
        assert in_small.items() <= in_large.items()
        assert {one["id"] for one, hit in zip(large[kind], touching, strict=True) if hit} <= set(
            in_small
        )


@pytest.fixture(scope="module")
def plans_by_pattern(tmp_path_factory):
    designs = {
        name: town(tmp_path_factory.mktemp(name), {name: DISTRICTS[name]}) for name in PATTERNS
    }
    return {name: plan_of(City(5, design), 0j, 90_000) for name, design in designs.items()}


@pytest.mark.parametrize("pattern", PATTERNS)
def test_each_pattern_is_sound(plans_by_pattern, pattern):
    assert soundness.faults(plans_by_pattern[pattern]) == {}


def test_patterns_have_their_own_character(plans_by_pattern):
    degrees = {name: soundness.junction_degrees(plan) for name, plan in plans_by_pattern.items()}
    crossroads = {name: found[4] / found.total() for name, found in degrees.items()}
    dead_ends = {name: found[1] / found.total() for name, found in degrees.items()}
    assert crossroads["grid"] > 0.5 > crossroads["suburban"]
    assert dead_ends["suburban"] > 0.05 > dead_ends["grid"]


@pytest.mark.slow
@pytest.mark.parametrize("number", [*range(14), 22, 43, 54])
def test_any_numbers_that_a_pack_may_set_give_a_sound_city(tmp_path, number):
    plan = plan_of(City(number, extreme_town(tmp_path / "town", number)), 0j, 60_000)
    assert plan["streets"]
    assert soundness.faults(plan) == {}


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_the_independent_checker_finds_no_fault(design, tmp_path, seed):
    checker, files = shared_path("tools/check_layout.py"), []
    for centre in [place + shift for place in PLACES_CM for shift in (0, 37_000 - 21_000j)]:
        files.append(tmp_path / f"{len(files)}.json")
        files[-1].write_text(json.dumps(plan_of(City(seed, design), centre, 50_000)))
    done = run_python(checker, *files)
    assert done.stdout.endswith("no faults\n"), done.stdout + done.stderr
