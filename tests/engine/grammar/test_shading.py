"""Opacity, and smooth normals."""

import numpy as np
import pytest

from engine.core.materials import Surface
from engine.core.mesh import Pass
from engine.exporting.batches import pieces_of
from engine.exporting.materials import ExportMaterials
from tests.engine.grammar.building import near, shape


@pytest.mark.parametrize(
    ("operations", "opacity"),
    [
        ("set(material.opacity, 0.2)", 51),
        ('color("#ff000033") color(0, 1, 0)', 51),
        ('color("#ff0000", 0.4) texture("windows")', 102),
        ("color(1, 0, 0, -3)", 0),
        ("set(material.opacity, 0.2) resetMaterial", 255),
        ("color(1, 1, 1, 1)", 255),
    ],
)
def test_what_is_not_opaque_is_glass(operations, opacity):
    pane = shape(operations)
    assert set(pane.vertices["colour"][..., 3].ravel()) == {opacity}
    assert len(pane.mesh[Pass.GLASS].indices) == (0 if opacity == 255 else 6)


def bend_deg(surface):
    """How far each corner's normal is from its face's."""
    faces = surface.area_vectors / np.linalg.norm(surface.area_vectors, axis=1, keepdims=True)
    normals = surface.normals / np.linalg.norm(surface.normals, axis=2, keepdims=True)
    return np.degrees(np.arccos((normals * faces[:, None]).sum(axis=2).clip(-1, 1)))


@pytest.mark.parametrize(
    ("operations", "least", "most"),
    [
        ("extrude(4)", 0, 0),
        ("extrude(4) setNormals(soft)", 54.7, 54.7),
        ("extrude(4) softenNormals(80)", 0, 0),
        ("primitiveCylinder(8, 2, 4)", 0, 0),
        ("primitiveCylinder(8, 2, 4) softenNormals(46)", 0, 22.5),
        ("primitiveCylinder(18, 2, 4)", 0, 10),
        ("primitiveCylinder(18, 2, 4) split(y) { 1: X. }*", 0, 10),
        ("primitiveCylinder(18, 2, 4) setNormals(hard)", 0, 0),
    ],
)
def test_soft_faces_share_their_normals(operations, least, most):
    bends = bend_deg(shape(f"t(0, 1, 0) {operations}"))
    assert [bends.min(), bends.max()] == pytest.approx([least, most], abs=1)


def test_softening_moves_nothing():
    assert shape("t(0, 1, 0) extrude(4) setNormals(soft)").volume == near(800)


def test_glass_is_exported_as_glass():
    mesh = shape("color(1, 0, 0, 0.4) X. t(0, 1, 0) color(1, 0, 0, 1)").mesh
    (piece,) = pieces_of([("panes", [mesh])], ExportMaterials([Surface("")]))
    assert sorted(batch.look.opacity for batch in piece.batches) == near([0.4, 1])
