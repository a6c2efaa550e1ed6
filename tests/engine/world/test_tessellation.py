"""The endless Delaunay triangulation, against exact arithmetic."""

from fractions import Fraction
from itertools import combinations, product

import pytest

from engine.city import City
from engine.world.layout import triangles_of
from engine.world.tessellation import Fan, find_fan, in_circle, node_of_cell, node_position

CENTRES = [(0, 0), (-37, -91), (1_250_000_000, -1_250_000_000)]


def cells_round(centre, reach):
    return list(product(*(range(at - reach, at + reach + 1) for at in centre)))


def triangles_round(rules, cell):
    fan = Fan.new()
    find_fan(rules, *cell, fan)
    return triangles_of(fan)


def circle_through(a, b, c):
    """The centre and the squared radius, as fractions."""
    (bx, by), (cx, cy) = ((x - a[0], y - a[1]) for x, y in (b, c))
    scale, b2, c2 = Fraction(1, 2 * (bx * cy - by * cx)), bx * bx + by * by, cx * cx + cy * cy
    x, y = (cy * b2 - by * c2) * scale, (bx * c2 - cx * b2) * scale
    return (a[0] + x, a[1] + y), x * x + y * y


@pytest.mark.parametrize("centre", CENTRES)
@pytest.mark.parametrize("seed", range(4))
def test_no_node_is_inside_a_triangles_circle(design, seed, centre):
    rules = City(seed, design).layout.rules
    nodes = [node_of_cell(int(rules.seed), *cell) for cell in cells_round(centre, 5)]
    node_at = {node_position(rules, node): node for node in nodes}
    triangles = {one[:3] for cell in cells_round(centre, 1) for one in triangles_round(rules, cell)}
    assert len(triangles) > 18
    for triangle in triangles:
        (x, y), squared = circle_through(*map(node_at.get, triangle))
        assert min((node[0] - x) ** 2 + (node[1] - y) ** 2 for node in nodes) == squared


@pytest.mark.parametrize("centre", CENTRES)
def test_a_triangle_is_the_same_from_each_of_its_corners(city, centre):
    rules = city.layout.rules
    size = rules.main.cell_cm
    for cell in cells_round(centre, 3):
        for triangle in triangles_round(rules, cell):
            for corner in triangle[:3]:
                home = int(corner.real // size), int(corner.imag // size)
                assert triangle in triangles_round(rules, home)


def test_four_nodes_on_a_circle_agree_on_one_diagonal():
    ring = [(5, 0), (4, 3), (3, 4), (0, 5), (-3, 4), (-5, 0), (-4, -3), (0, -5), (3, -4)]
    for a, b, c, d in combinations(ring, 4):
        keeps_ac = {not in_circle(a, b, c, d), not in_circle(c, d, a, b)}
        keeps_bd = {not in_circle(b, c, d, a), not in_circle(d, a, b, c)}
        assert (keeps_ac, keeps_bd) in (({True}, {False}), ({False}, {True}))
