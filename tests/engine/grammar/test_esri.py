"""Esri's own example files, unchanged and without their assets, and forms from other real files."""

import numpy as np
import pytest

from content.assets.loose import home_of
from content.design import library_of
from engine.building import build as build_alone
from tests.engine.grammar.building import Surface, book_of, near, study
from tests.support import shared_path

GLASS = 0x46, 0x58, 0x6A
BOX = 20, 9, 10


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


@pytest.mark.parametrize(
    ("case", "size_m", "area_m2"),
    [
        *(
            (name, BOX, 940)
            for name in ("colour_hsv", "inner_rect", "rule_other_arity", "set_pivot")
        ),
        *((name, BOX, 940) for name in ("start_rule_not_lot", "unary_plus", "Town/rules/main")),
        *((f"unreached_{name}", BOX, 940) for name in ("model_typo", "unsupported")),
        ("selector_expression", BOX, 940),
        ("library_import", BOX, 740),
        ("projection_five_args", BOX, 740),
        ("comp_function", (18, 9, 4), 2 * 72 + 44 * 9),
        ("split_uv", (20, 5, 10), 80 + 28 * 2 + 320 + 52 * 5),
    ],
)
def test_forms_that_real_files_use(case, size_m, area_m2):
    stack, files, name = home_of(shared_path(f"cases/cga/{case}.cga"))
    library = library_of(stack, files)
    mesh = build_alone(library.rule_book, library.palette, name, (20, 10)).mesh
    surface = Surface(np.concatenate([part.vertices[part.indices].reshape(-1, 3) for part in mesh]))
    east, north, up = np.diff(surface.bounds)[::2]
    assert [east, up, north, surface.area] == near([*size_m, area_m2])


def test_the_candler_building_has_its_storeys_and_its_cornice():
    building, surface = built("candler", (40, 25))
    assert all("stand-in" in warning for warning in building.warnings)
    assert surface.bounds[:3] == near([-20 - 1.2, 20 + 1.2, -12.5 - 1.2])
    assert 62 < surface.bounds[5] < 66
    glass = surface.painted(GLASS)
    assert len(np.unique(glass.points[..., 2].max(axis=1).round())) >= 16
    assert 0.15 < glass.area / (130 * 62) < 0.5
