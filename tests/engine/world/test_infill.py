"""Side streets, uneven blocks and clearings."""

import numpy as np
import pytest

from engine.city import City
from engine.plan import plan_of
from engine.world.flow import clearing_rank
from engine.world.zones import lattice_index, lattice_point
from tests.engine.digests import FAR_OUT_CM
from tests.engine.world import soundness
from tests.engine.world.towns import DISTRICTS, PATTERNS, town

LARGE_BLOCKS = {"block_length_m": 220, "block_width_m": 170, "park_quarter_share": 0}


@pytest.fixture
def city_with(tmp_path):
    def make(pattern, **keys):
        return City(5, town(tmp_path / "town", {pattern: DISTRICTS[pattern] | keys}))

    return make


@pytest.mark.parametrize("pattern", PATTERNS)
def test_infill_adds_three_way_junctions_and_keeps_the_city_sound(city_with, pattern):
    keys = LARGE_BLOCKS | {"block_variety": 1, "infill_variety": 0.5, "cul_de_sac_share": 0.2}
    bare, filled = (
        plan_of(city_with(pattern, infill_m=width_m, **keys), FAR_OUT_CM, 45_000)
        for width_m in (0, 80)
    )
    assert soundness.faults(filled) == {}
    assert soundness.junction_degrees(filled)[3] > 1.5 * soundness.junction_degrees(bare)[3]


def test_side_streets_are_dead_ends_only_if_cul_de_sacs_are_asked_for(city_with):
    keys = LARGE_BLOCKS | {"infill_m": 80, "missing_share": 0}
    through, closed = (
        plan_of(city_with("organic", cul_de_sac_share=share, **keys), 0j, 45_000)
        for share in (0, 1)
    )
    assert soundness.dead_end_share(through) == 0
    assert soundness.dead_end_share(closed) > 0.2


def test_uneven_blocks_keep_their_clearance_and_leave_avenues_in_place(city_with):
    layout = city_with("grid", block_variety=1).layout
    zone = layout.zone_at(0j)
    points = np.array([lattice_point(layout.rules, zone, complex(k)) for k in range(-60, 61)])
    blocks_m = np.abs(np.diff(points)) / 100
    assert 29.9 < blocks_m.min() < 60 < 170 < blocks_m.max()
    assert blocks_m.reshape(-1, 3).sum(axis=1) == pytest.approx(3 * 115, abs=0.05)
    for index in (0.3 - 7.9j, -4.5 + 2.1j, 11 + 0.99j):
        point = lattice_point(layout.rules, zone, index)
        assert lattice_index(layout.rules, zone, point) == pytest.approx(index, abs=0.001)


def test_widths_may_stay_even_while_lengths_vary(city_with):
    layout = city_with("grid", block_variety=1, width_variety_share=0).layout
    points = [lattice_point(layout.rules, layout.zone_at(0j), k * 1j) for k in range(20)]
    assert np.abs(np.diff(points)) == pytest.approx(7500, abs=2)


def test_clumped_missing_streets_leave_clearings_and_keep_the_crossroads(city_with):
    keys = {"missing_share": 0.3, "park_quarter_share": 0}
    cities = [city_with("grid", missing_clumping=share, **keys) for share in (0, 1)]
    plans = [plan_of(city, 0j, 60_000) for city in cities]
    scattered, clumped = map(soundness.junction_degrees, plans)
    assert clumped[4] / clumped.total() > 1.2 * scattered[4] / scattered.total()
    assert soundness.faults(plans[1]) == {}
    ranks = [clearing_rank(cities[1].layout.rules, k * (61_803 + 37_000j)) for k in range(300)]
    assert np.mean(np.less(ranks, 0.3)) == pytest.approx(0.3, abs=0.08)
