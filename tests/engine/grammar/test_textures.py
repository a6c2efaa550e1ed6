"""Texture coordinates, read at the corners of a front wall that is 20 m by 4 m."""

import pytest

from tests.engine.grammar.building import RED, WHITE, near, shape

PROJECT = "setupProjection(0, scope.xy, 5, 2) projectUV(0)"


def corners(operations):
    """u and v at the lower left, then at the upper right."""
    wall = shape(f"extrude(4) comp(f) {{ front: {operations} }}").vertices.ravel()
    order = (wall["x"] + wall["z"]).argsort()
    return [wall[name][order[end]] for end in (0, -1) for name in "uv"]


@pytest.mark.parametrize(
    ("operations", "expected"),
    [
        (PROJECT, [0, 0, 4, 2]),
        ("setupProjection(0, scope.xy, ~6, '0.5) projectUV(0)", [0, 0, 3, 2]),
        ("setupProjection(0, scope.yx, 2, 5) projectUV(0)", [0, 0, 2, 4]),
        ("setupProjection(0, scope.xy, -5, 2) projectUV(0)", [0, 0, -4, 2]),
        ("setupProjection(0, scope.xy, 5, 2, 1, 1) projectUV(0)", [0.2, 0.5, 4.2, 2.5]),
        ("t(10, 2, 0) setupProjection(0, world.xy, 5, 2) projectUV(0)", [2, 1, 6, 3]),
        ("setupProjection(0, scope.xy, 5, 2) t(10, 0, 0) projectUV(0)", [2, 0, 6, 2]),
        (f"{PROJECT} split(x) {{ 5: NIL | 10: X. }}", [1, 0, 3, 2]),
        (f"{PROJECT} translateUV(0, 0.5, -1)", [0.5, -1, 4.5, 1]),
        (f"{PROJECT} scaleUV(0, 2, 3)", [0, 0, 8, 6]),
        (f"{PROJECT} rotateUV(0, 90)", [0, 0, -2, 4]),
        (f"{PROJECT} tileUV(0, 0, 1)", [0, 0, 4, 4]),
        (
            f"{PROJECT} setupProjection(2, scope.xy, 1, 1) projectUV(2) scaleUV(2, 9, 9)",
            [0, 0, 4, 2],
        ),
    ],
)
def test_coordinates(operations, expected):
    assert corners(operations) == near(expected)


def test_a_child_leaves_its_parents_coordinates_alone():
    assert corners(f"{PROJECT} [ translateUV(0, 5, 5) NIL ] X.") == near([0, 0, 4, 2])


@pytest.mark.parametrize(
    ("operations", "colour"),
    [
        ('color("#ff" + "0000")', RED),
        ('color("#ff000080")', RED),
        ("set(material.color.g, 0) set(material.color.b, 0)", RED),
        ('set(material.color.rgb, "#ff0000") set(material.shininess, 50)', RED),
        ('set(material.colormap, "brick")', (255, 128, 128)),
        ('color(1, 0, 0) texture("brick") resetMaterial', WHITE),
    ],
)
def test_materials(operations, colour):
    assert shape(operations).painted(colour).area == near(200)
