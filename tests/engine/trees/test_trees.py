"""Branches are beams, and stay joined."""

import math

import numpy as np
import pytest

from engine.trees.bending import bent
from engine.trees.models import STRONG_WIND_PA, SWAYS, sways_of, tree_shapes
from engine.trees.skeleton import HEIGHT_M, Skeleton, grow
from engine.trees.splines import sampler

EAST, UP = np.eye(3)[[0, 2]]


@pytest.fixture(params=["lime", "cherry", "poplar"])
def species(request, design):
    return next(one.tree for one in design.surfaces if one.name == request.param)


def pole(length_m, radius_m):
    """Its one tuft catches a square metre of wind."""
    centres, both = np.array([0 * UP, length_m * UP]), np.ones(2)
    return Skeleton(centres, [-1, 0], [0, 0], both, radius_m * both, [], math.sqrt(2 / math.pi))


@pytest.mark.parametrize(
    ("load_n_m", "length_m", "radius_m", "modulus_pa"),
    [(10, 2, 0.02, 1e9), (25, 0.8, 0.01, 9e9), (300, 5, 0.15, 1.2e8)],
)
def test_a_branch_turns_by_equation_3(load_n_m, length_m, radius_m, modulus_pa):
    """The angle is q l^3 / 6 E I, where I is pi d^4 / 64."""
    inertia_m4 = math.pi * (2 * radius_m) ** 4 / 64
    expected = load_n_m * length_m**3 / (6 * modulus_pa * inertia_m4)
    pressures_pa = np.tile(EAST * load_n_m * length_m, (2, 1))
    east, north, up = bent(pole(length_m, radius_m), pressures_pa, modulus_pa)[1]
    assert (math.atan2(east, up), north) == pytest.approx((expected, 0.0))


def test_wind_along_a_branch_does_not_bend_it():
    assert bent(pole(2, 0.02), np.tile(UP * 50, (2, 1)), 1e9)[1] == pytest.approx(2 * UP)


def test_in_a_gale_no_piece_parts_from_its_parent_or_stretches(species):
    skeleton = grow(species, "a tree")
    pressures_pa = np.random.default_rng(0).normal(0, 10 * STRONG_WIND_PA, skeleton.centres.shape)
    blown = bent(skeleton, pressures_pa, species.stiffness_mpa * 1e6)
    before, after = (
        np.linalg.norm(one[1:] - one[skeleton.parents[1:]], axis=1)
        for one in (skeleton.centres, blown)
    )
    assert np.abs(blown - skeleton.centres).max() > 0.3
    assert (after, list(blown[0])) == (pytest.approx(before), [0, 0, 0])


def test_a_limb_s_own_wind_leaves_its_fork_on_the_trunk(species):
    skeleton = grow(species, "a tree")
    sways = sways_of(skeleton, species)
    for limb in (one for one in skeleton.branches[1:] if not one.is_twig):
        fork, tip = limb.balls[0], limb.balls[-1]
        assert fork in skeleton.branches[0].balls
        for name in ("limb_east", "limb_north"):
            assert np.abs(sways[name][fork]).max() < 1e-12 < np.abs(sways[name][tip]).max()


def test_the_sum_that_the_shader_makes_is_within_a_fifth_of_the_beams_answer(species):
    skeleton = grow(species, "a tree")
    sways, wind = sways_of(skeleton, species), np.array([0.6, 0.4, 0.0])
    summed = sum(sways[name] * wind[number % 2] for number, name in enumerate(SWAYS))
    pressures_pa = np.tile(wind * STRONG_WIND_PA, (len(summed), 1))
    exact = bent(skeleton, pressures_pa, species.stiffness_mpa * 1e6) - skeleton.centres
    assert np.abs(summed - exact).max() < 0.2 * np.abs(exact).max()


@pytest.mark.parametrize("count", [2, 3, 4, 7])
def test_a_curve_goes_through_its_balls_and_follows_a_cubic_exactly(count):
    assert sampler(count, 5)[::5] == pytest.approx(np.eye(count), abs=1e-9)
    curve = np.polynomial.Polynomial([0.3, -1.0, 2.0, 0.7][:count])
    balls, expected = (curve(np.linspace(0, 1, steps * (count - 1) + 1)) for steps in (1, 5))
    assert sampler(count, 5) @ balls == pytest.approx(expected, abs=1e-9)


def test_a_far_tree_is_as_tall_as_a_near_one_for_a_tenth_of_the_triangles(species):
    fine, coarse = tree_shapes(species, "a tree")
    assert len(coarse.triangles) < 0.12 * len(fine.triangles)
    for one in (fine, coarse):
        assert one.columns["vertex"][:, 2].max() == pytest.approx(HEIGHT_M, rel=0.1)
