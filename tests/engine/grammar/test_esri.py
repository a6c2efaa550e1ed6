"""Esri's own example files, unchanged and without their assets."""

import numpy as np

from tests.engine.grammar.building import Surface, book_of, near, study
from tests.support import shared_path

GLASS = 0x46, 0x58, 0x6A


def built(name, lot_m):
    text = shared_path(f"data/cga/esri/{name}.cga").read_text("utf-8")
    building = study(book_of({"main.cga": text}), lot_m)
    triangles = [part.vertices[part.indices].reshape(-1, 3) for part in building.mesh]
    return building, Surface(np.concatenate(triangles))


def test_the_extrusion_reports_its_height():
    building, surface = built("extrusion_rule", (20, 10))
    height = building.reports["Building Height.0"]["sum"]
    assert 10 <= height <= 30
    assert surface.painted((255, 0, 255)).volume == near(200 * height)
    assert building.reports["Bool value"]["texts"] == ["true"]
    assert building.warnings == []


def test_the_translation_leaves_the_lot_where_it_is():
    building, surface = built("translateModel", (20, 10))
    assert (surface.bounds, building.warnings) == (near([-10, 10, -5, 5, 0, 0]), [])


def test_the_candler_building_has_its_storeys_and_its_cornice():
    building, surface = built("candler", (40, 25))
    assert all("stand-in" in warning for warning in building.warnings)
    assert surface.bounds[:3] == near([-20 - 1.2, 20 + 1.2, -12.5 - 1.2])
    assert 62 < surface.bounds[5] < 66
    glass = surface.painted(GLASS)
    assert len(np.unique(glass.points[..., 2].max(axis=1).round())) >= 16
    assert 0.15 < glass.area / (130 * 62) < 0.5
