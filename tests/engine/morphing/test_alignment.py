"""Surfaces, and finding the same points on two of them."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from engine.face.examples import example_heads, landmark_vertices, usual_face
from engine.face.pieces import ball, quads_of, triangles_of
from engine.morphing.alignment import UNMATCHED, align, best_fit, one_to_one, spline
from engine.morphing.surfaces import Surface
from tools.benchmarks.scanned_heads import remeshed, rigid_icp

TURN = Rotation.from_rotvec((0.4, -2.0, 0.9)).as_matrix()


def sheet(heights):
    x, y = np.meshgrid(*(np.arange(float(count)) for count in heights.shape[::-1]))
    grid = np.arange(x.size).reshape(x.shape)
    points = np.column_stack([x.ravel(), y.ravel(), heights.ravel()])
    return Surface(points, triangles_of(quads_of(grid, closed=False)))


def test_the_best_fit_finds_a_similarity_and_never_mirrors():
    points = np.random.default_rng(0).normal(size=(9, 3))
    assert best_fit(points, 3 * points @ TURN + 5)(points) == pytest.approx(3 * points @ TURN + 5)
    assert np.linalg.det(best_fit(points, points * (1, 1, -1)).turn) == pytest.approx(1)


def test_the_spline_goes_through_its_landmarks():
    starts, ends = np.random.default_rng(0).normal(size=(2, 9, 3))
    assert spline(starts, ends)(starts) == pytest.approx(ends)


def test_a_balls_curvature_is_one_over_its_radius():
    round_one = ball((0, 0, 0), (4, 4, 4), np.ones(4), 24)
    surface = Surface(round_one.points, round_one.triangles).sewn()[0]
    assert np.median(np.abs(surface.curvatures())) == pytest.approx(1 / 4, rel=0.05)


def test_no_vertex_is_matched_twice_and_a_ridge_prefers_a_ridge_to_what_is_nearer():
    heights = np.zeros((7, 15))
    heights[:, 7] = 0.3
    source = sheet(heights)
    matches = one_to_one(source, Surface(source.points + np.array([0.55, 0, 0]), source.triangles))
    found = matches[matches != UNMATCHED]
    assert len(set(found)) == len(found) > 90
    assert matches[3 * 15 + 7] == 3 * 15 + 7


def test_a_remeshed_head_is_aligned_with_under_half_the_error_of_rigid_icp():
    (first, second), triangles = example_heads(2, 5)[:, :-1], usual_face().triangles
    second, marks = second @ TURN + 30, landmark_vertices()
    target = remeshed(Surface(second, triangles), 0.3, np.random.default_rng(0))
    found = align(Surface(first, triangles), first[marks], target, second[marks]).carried(first)
    rigid = rigid_icp(first, first[marks], target.points, second[marks])
    errors = [np.linalg.norm(one - second, axis=1).mean() for one in (found, rigid)]
    assert errors[0] < errors[1] / 2


def test_seams_are_sewn_and_a_ray_meets_the_nearer_side():
    low, high = sheet(np.zeros((2, 2))), sheet(np.ones((2, 2)))
    loose = np.vstack([one.points[one.triangles.ravel()] for one in (low, high)])
    sewn = Surface(loose, np.arange(12).reshape(4, 3)).sewn()[0]
    assert (len(sewn.points), len(set(sewn.islands())), len(sewn.open_edges())) == (8, 2, 8)
    down = np.array([0, 0, -1.0])
    assert sewn.first_hit(np.array([0.2, 0.7, 5]), down) == pytest.approx([0.2, 0.7, 1])
    assert sewn.first_hit(np.array([0.2, 0.7, -1]), down) is None
