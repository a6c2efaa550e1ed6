"""Hashing and trigonometry, which everything else in the city rests on."""

import math

import numba
import numpy as np
import pytest

from engine.core.hashing import chance, mix, mix_cell, noise, text_key
from engine.core.internals import KERNEL_OPTIONS
from engine.core.trig import direction, pseudo_angle, tan_deg


def test_cells_that_a_sum_would_confuse_have_different_keys():
    cells = [(i, j) for i in range(-40, 40) for j in range(-40, 40)]
    assert len({mix_cell(1, *cell) for cell in cells}) == len(cells)


def test_one_changed_bit_changes_about_half_of_a_key():
    for bit in range(63):
        flips = [((mix(k, 7) ^ mix(k ^ 1 << bit, 7)) % 2**64).bit_count() for k in range(64)]
        assert np.mean(flips) == pytest.approx(32, abs=2.5)


def test_compiled_keys_wrap_even_where_the_compiler_can_prove_an_overflow():
    def pick(key, number):
        return mix(key, number) % 1000 if 0 <= number < 4 else -1

    cases = [(text_key(str(k)), k % 4) for k in range(100)]
    compiled = numba.njit(**KERNEL_OPTIONS)(pick)
    assert [compiled(*one) for one in cases] == [pick(*one) for one in cases]


def test_draws_are_uniform_and_independent_of_their_neighbours():
    draws = np.array([chance(text_key("test"), k) for k in range(20_000)])
    assert np.histogram(draws, 10, (0, 1))[0] == pytest.approx(2000, rel=0.08)
    assert abs(np.corrcoef(draws[1:], draws[:-1])[0, 1]) < 0.03


def test_noise_has_no_seam_at_whole_points():
    for x in (-3, 0, 5):
        assert noise(1, complex(x - 1e-9, 0.4)) == pytest.approx(noise(1, complex(x + 1e-9, 0.4)))


def test_directions_match_the_platforms_to_the_last_few_bits():
    for degrees in np.linspace(-720, 720, 1001).tolist():
        angle = math.radians(degrees)
        assert direction(degrees) == pytest.approx(math.cos(angle) + 1j * math.sin(angle), 1e-14)


def test_right_angles_are_exact():
    assert [direction(90 * turns) for turns in range(-1, 4)] == [-1j, 1, 1j, -1, -1j]
    assert tan_deg(90) == math.inf


def test_pseudo_angles_sort_as_angles_do():
    angles = [pseudo_angle(direction(degrees) * 37) for degrees in range(360)]
    assert angles == sorted(set(angles))
