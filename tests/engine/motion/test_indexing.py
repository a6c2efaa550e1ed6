"""The paper's codec."""

import numpy as np
import pytest

from content.motion.amc import read_amc
from engine.motion.clips import Clip, Joint, Skeleton
from engine.motion.indexing import (
    IndexingSettings,
    best_quality,
    decode,
    encode,
    levels_of,
    lookup_table,
    sparsed,
    trials,
)
from tests.mocap import waves
from tests.support import shared_path

LEG = Skeleton(
    (
        Joint("root", -1, (0, 0, 0), ("x", "Y")),
        Joint("hip", 0, (9, 0, 0)),
        Joint("thigh", 1, (0, -9, 0), ("X", "Z")),
        Joint("shin", 2, (0, -40, 0), ("X",), tips=((0, -40, 0),)),
    )
)
CLIP = Clip(LEG, 1 / 33, waves(601, 5))


def test_buckets_are_equally_full_and_stand_for_the_joints_nearest_the_root():
    assert levels_of(LEG).tolist() == [1, 1, 2, 2, 3]
    ends, table = lookup_table(np.arange(1024.0).reshape(512, 2), np.array([2, 1]))
    assert np.diff(ends) == pytest.approx(4)
    assert table[1:4].tolist() == [6, 10, 14]  # the means of their odd numbers


def test_what_is_held_back_is_released_later():
    changes = np.array([[1.0], [1], [-9], [1], [1], [5]])
    sums, are_released = sparsed(changes, np.array([0.4]))
    assert (sums * are_released).ravel().tolist() == [0, 2, -9, 0, 2, 5]


@pytest.mark.parametrize(("fixed", "rows"), [(0, 600), (2, 200), (5, 60)])
def test_sizes_are_those_of_the_papers_formula_and_fixed_columns_are_kept(fixed, rows):
    data, table = encode(CLIP, IndexingSettings(fixed, rows, 0.0)), 1024 * (fixed < 5)
    assert len(data) == 600 // rows * (table + rows * (4 * fixed + 5 - fixed)) + 4 * 5 + 13
    assert decode(data)[:, :fixed] == pytest.approx(CLIP.values[:, :fixed], abs=1e-3)
    assert decode(data) == pytest.approx(CLIP.values, abs=5)


def test_the_search_takes_the_least_size_times_error_that_is_small_enough():
    best = best_quality(CLIP, (200, 600), 0.7)
    valid = [one for one in trials(CLIP, (200, 600)) if one.size <= 0.7 * CLIP.raw_bytes]
    assert 1 < len(valid) < 10
    assert best.size * best.error == min(one.size * one.error for one in valid)
    assert best_quality(CLIP, (600,), 0.1) is None


@pytest.mark.parametrize(("name", "sizes_kib"), [("02_01", (24, 14.6)), ("02_07", (147, 100.9))])
def test_it_comes_within_a_quarter_of_the_published_sizes(name, sizes_kib):
    clip = read_amc(shared_path(f"data/mocap/amc/{name}.amc"))
    sizes = [len(encode(clip, IndexingSettings(1, len(clip.values), k))) / 1024 for k in (0.0, 0.1)]
    assert sizes == pytest.approx(sizes_kib, rel=0.25)
