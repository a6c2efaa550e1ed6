"""Exported materials look as the shaders draw them."""

import contextlib

import numpy as np
import pytest

from engine.core.materials import Surface
from engine.core.mesh import MeshBuilder, add_vertex, clear_mesh, start_polygon, take_mesh
from engine.core.structs import workspace
from engine.exporting.materials import MOST_COLOURS, MOST_PATTERNED_COLOURS, ExportMaterials
from engine.render.display import Display
from engine.render.exhibit import Exhibit
from game.workshop.exports.model_files import save_model
from tests.models import colours_at, load_model

SIDE, FILLED = 200, 184  # pixels


def sheet(design, name, side_m, coordinates):
    """An upright square that faces south."""
    number = [surface.name for surface in design.surfaces].index(name)
    out, material = workspace(MeshBuilder), design.dressing.palette.materials[number]
    clear_mesh(out)
    start_polygon(part := out.parts[material.draw_pass], 4)
    colour = np.multiply(material.colour, (0.9, 0.75, 0.6))
    for x, z in ((0, 0), (side_m, 0), (side_m, side_m), (0, side_m)):
        vertex = add_vertex(part, (x, 0, z), coordinates(x, z), (0, -1, 0), colour, number)
        vertex.rise = 30.0  # above the shade at the foot of a wall, which is not exported
    return take_mesh(out)


def drawn(mesh, surfaces):
    with contextlib.closing(Display(for_window=False)) as display:
        display.open((SIDE, SIDE), 0)
        exhibit = Exhibit(display.output, 12.0)
        exhibit.add(mesh, surfaces)
        exhibit.look(0.0, 0.0)
        inside = slice((SIDE - FILLED) // 2, (SIDE + FILLED) // 2)
        return np.asarray(display.picture().convert("RGB"))[inside, inside] / 255


def exported(mesh, surfaces, side_m, path):
    save_model([("sheet", [mesh])], surfaces, path, {})
    steps = (np.arange(2 * FILLED) + 0.5) / (2 * FILLED) * side_m
    x, y = (one.ravel() for one in np.meshgrid(steps, steps[::-1]))
    colours = colours_at(load_model(path), np.column_stack([x, y, 0 * x]))
    return colours.reshape(FILLED, 2, FILLED, 2, 3).mean(axis=(1, 3))


def in_tiles(x, z):
    return x / 3, z / 3, 0.0


def as_road(x, z):
    """From within one junction to within the next."""
    return x - 2, z / 3, 28 - x


@pytest.mark.parametrize("suffix", [".glb", ".obj"])
@pytest.mark.parametrize(
    ("name", "side_m", "coordinates"),
    [
        ("avenue", 32, as_road),
        ("street", 32, as_road),
        ("stripes", 3, lambda x, z: (x, z, 0.0)),
        ("bays", 9, lambda x, z: (x, z, 0.0)),
        ("clerestory", 9, in_tiles),
        ("brick_sash", 9, in_tiles),
        ("ribbon", 9, in_tiles),
    ],
)
@pytest.mark.slow
def test_a_pattern_lies_where_the_game_draws_it(
    design, tmp_path, name, side_m, coordinates, suffix
):
    mesh = sheet(design, name, side_m, coordinates)
    in_game = drawn(mesh, design.surfaces)
    in_file = exported(mesh, design.surfaces, side_m, tmp_path / f"a{suffix}")
    assert np.corrcoef(in_game.sum(axis=2).ravel(), in_file.sum(axis=2).ravel())[0, 1] > 0.9
    lit_by = np.median(in_game / in_file, axis=(0, 1))
    assert np.ptp(lit_by) < 0.15 and 0.7 < lit_by.mean() < 1.2


@pytest.mark.parametrize(
    ("surface", "most"),
    [
        (Surface("flat"), MOST_COLOURS),
        (Surface("brick", piece_m=(1, 1), mottle=0.2), MOST_PATTERNED_COLOURS),
    ],
)
def test_colours_are_exact_until_there_are_too_many_and_then_near(surface, most):
    looks, few = ExportMaterials([surface]), np.array([0x102030, 0xFFFFFF, 0x102030])
    assert looks.kept(0, few).tolist() == few.tolist()
    many = np.array([grey * 0x010101 + blue for grey in range(250) for blue in range(4)])
    kept = looks.kept(0, many)
    assert len({*kept.tolist(), *few.tolist()}) == most
    assert np.abs((kept >> 16) - (many >> 16)).max() <= 5
    assert looks.kept(0, few).tolist() == few.tolist()
