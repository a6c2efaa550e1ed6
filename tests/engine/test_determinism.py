"""The promise: any order of requests, any number of workers, any machine, the same city."""

import json
import random

import pytest

from content.design import load_design
from engine.city import City
from engine.meshing.mesher import Mesher
from engine.plan import plan_of
from engine.streaming.workers import Workers
from engine.world.layout import Layout
from engine.world.rules import GENERATOR_VERSION
from tests.engine.digests import (
    KEYS,
    PLACES_CM,
    first_release_digest,
    mesh_digest,
    narrow_digests,
    plan_digest,
    wide_digests,
)
from tests.engine.world.towns import town
from tests.support import run_python


@pytest.fixture(scope="module")
def meshes(city):
    return {key: mesh_digest(city.mesher.tile(key)) for key in KEYS}


def digests_elsewhere(*arguments, **environment):
    done = run_python("-m", "tests.engine.digests", *arguments, timeout_s=1500, **environment)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("workers", [1, 2, 5])
def test_meshes_do_not_depend_on_the_order_or_the_workers(design, meshes, workers):
    keys = random.Random(workers).sample(sorted(meshes), len(meshes))
    pool = Workers(City(7, design).mesher.tile, workers)
    pool.request(keys)
    tiles = [pool.take(60) for _ in keys]
    pool.close()
    assert {tile.key: mesh_digest(tile) for tile in tiles} == meshes


@pytest.mark.slow
def test_plans_do_not_depend_on_what_was_asked_before(design):
    forwards, backwards = City(7, design), City(7, design)
    first = [plan_digest(plan_of(forwards, place, 40_000)) for place in PLACES_CM]
    plan_of(backwards, 90_000j, 70_000)
    second = [plan_digest(plan_of(backwards, place, 40_000)) for place in PLACES_CM[::-1]]
    assert first == second[::-1]


def test_forgetting_changes_nothing(city, meshes):
    forgetful = Mesher(Layout(city.layout.rules, remembered_quarters=2), city.design.dressing)
    for _ in range(2):
        assert {key: mesh_digest(forgetful.tile(key)) for key in meshes} == meshes


def test_another_seed_is_another_city(city, design):
    assert set(wide_digests(city)).isdisjoint(wide_digests(City(8, design)))


def test_a_number_and_its_digits_are_one_seed(city, design):
    assert narrow_digests(City("7", design)) == narrow_digests(city)


@pytest.mark.parametrize("hash_seed", [1, 4242])
@pytest.mark.slow
def test_pythons_hash_seed_has_no_say(city, hash_seed):
    assert digests_elsewhere("wide", PYTHONHASHSEED=hash_seed) == wide_digests(city)


@pytest.mark.slow
def test_a_generic_processor_makes_the_same_city_and_reads_past_no_array(city, strict_kernels):
    assert digests_elsewhere("wide", **strict_kernels) == wide_digests(city)


@pytest.mark.slow
def test_plain_python_makes_the_same_city(city):
    assert digests_elsewhere("narrow", NUMBA_DISABLE_JIT=1) == narrow_digests(city)


@pytest.mark.slow
def test_rivers_are_the_same_with_another_hash_seed():
    elsewhere = digests_elsewhere("narrow", "estuary", PYTHONHASHSEED=4242)
    assert elsewhere == narrow_digests(City(7, load_design(["estuary"])))


def test_a_generator_version_is_one_city_for_good(tmp_path):
    """Players keep nothing but a seed. If this fails, their cities have changed."""
    recorded = {1: "87372abb2b3f28bc"}
    city = City("for good", town(tmp_path / "town"))
    plans = [plan_of(city, place, 100_000) for place in PLACES_CM]
    assert first_release_digest(*plans) == recorded[GENERATOR_VERSION]
