"""The shipped packs' garages, benches and parks suit the traffic and the people who use them."""

import functools

import numpy as np
import pytest

from content.design import design_of
from content.packs import PackStack
from content.start_rules import BENCH, GARAGE, for_district
from engine.building import build
from engine.core.mesh_measures import points_of
from engine.core.structs import table
from engine.world.fixtures import PARK_PATH_CM

each_pack = pytest.mark.parametrize(
    "pack", ["metropolis", "garden-suburb", "old-town", "roman", "towers", "venice"]
)


@functools.cache
def loaded(pack):
    stack = PackStack([pack])
    return stack.settings, design_of(stack).dressing


def triangles(pack, rule, lot_m, lod=0, seed="0"):
    """Yield what each district's rule builds, about the lot's middle, with the street at -y."""
    settings, dressing = loaded(pack)
    book = dressing.rule_book
    files = {
        next(one.file for one in for_district(settings, name, rule) if one.rule_in(book))
        for name in settings.districts
    }
    for file in files:
        mesh = build(book, dressing.palette, file, lot_m, rule, seed, lod, is_study=False).mesh
        parts = [points_of(part)[table(part.indices)] for part in mesh if len(part.indices)]
        yield np.concatenate([np.zeros((0, 3)), *parts]).reshape(-1, 3, 3)


def distance_to_a_face(corners, start, way):
    """Count only faces that look along `way`, which are those that hide `start` from there."""
    a, b, c = (corners - start).transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    sides = np.array([np.cross(one, other) @ way for one, other in ((a, b), (b, c), (c, a))])
    hit = (sides >= 0).all(axis=0) & (normals @ way > 1e-9)
    gaps = (normals * a).sum(axis=1)[hit] / (normals @ way)[hit]
    return gaps[gaps > 0].min(initial=np.inf)


@each_pack
@pytest.mark.parametrize("lod", [0, 1])
def test_a_van_in_a_garage_is_hidden_from_every_side(pack, lod):
    ways = np.random.default_rng(0).normal(size=(60, 3))
    ways[:, 2] = abs(ways[:, 2])
    for corners in triangles(pack, GARAGE, (3.4, 6.5), lod):
        for start in (1.2, -3.2, 2.4), (-1.2, 3.1, 2.4), (0, 0, 0.1):
            assert max(distance_to_a_face(corners, start, way) for way in ways) < np.inf
        assert -3.75 < corners[..., 1].min() < -3.3, "it shows in a facade, and leaves the pavement"
        assert len(corners) < (100, 40)[lod]


def test_a_city_that_knows_nothing_of_garages_has_them(make_pack):
    files = {"own.toml": 'common.rules = "own.cga"', "own.cga": "Yard --> NIL"}
    styles = design_of(PackStack([make_pack(files)])).dressing.styles
    district = styles.districts[0]
    assert (district.garage_rule >= 0, district.bench_rule >= 0) == (True, False)


@each_pack
def test_a_bench_has_its_seat_where_people_sit(pack):
    for corners in triangles(pack, BENCH, (1, 1)):
        for x in -0.4, 0.0, 0.4:
            top_m = distance_to_a_face(corners, (x, 0.05, 0.3), np.array([0, 0, 1])) + 0.3
            assert top_m == pytest.approx(0.47, abs=0.005)


@each_pack
@pytest.mark.parametrize("rule", ["Park", "Square"])
@pytest.mark.parametrize("lot_m", [(34, 30), (45, 21), (12, 9)])
def test_nothing_stands_on_the_paths(pack, rule, lot_m):
    for seed in range(12):
        for corners in triangles(pack, rule, lot_m, seed=str(seed)):
            tops, bottoms = corners[..., 2].max(axis=1), corners[..., 2].min(axis=1)
            in_the_way = corners[(tops > 0.1) & (bottoms < 1.0)]
            assert (abs(in_the_way[..., :2]) < np.array(lot_m) / 2 - PARK_PATH_CM / 100).all()
