"""Tiles fit together, and their levels of detail agree."""

import numpy as np
import pytest

from content.design import load_design
from engine.city import City
from engine.core.mesh import Pass
from engine.meshing.tiles import TileKey
from tests.engine.digests import PLACES_CM
from tests.support import NO_LANDMARKS

ELSEWHERE_CM = [complex(k * 130_000, k * -90_000) for k in range(-4, 5)]


def triangles(part):
    vertices = part.vertices[part.indices]
    return np.stack([vertices[axis] for axis in "xyz"], -1).astype(float).reshape(-1, 3, 3)


def buildings_within(city, square, level):
    """Rows of (x, y, height), from the square's corner."""
    across, rows = 1 << square.level - level, []
    for i, j in np.ndindex(across, across):
        key = TileKey(level, square.i * across + i, square.j * across + j)
        shift = (key.origin - square.origin) / 100
        rows += (city.mesher.tile(key).buildings + np.array([shift.real, shift.imag, 0])).tolist()
    # Every tile that a landmark reaches lists it, with the height of its own part.
    rows = np.unique(np.round(np.reshape(rows, (-1, 3)), 3), axis=0)[::-1]
    return rows[np.unique(rows[:, :2], axis=0, return_index=True)[1]]


@pytest.fixture(scope="module")
def bare_city(tmp_path_factory):
    pack = tmp_path_factory.mktemp("bare")
    (pack / "pack.toml").write_text(NO_LANDMARKS["pack.toml"])
    (pack / "bare.cga").write_text("Lot --> NIL\nStreetGarage --> NIL")
    tables = [*(f"districts.{name}" for name in load_design().district_names), "common"]
    (pack / "bare.toml").write_text("".join(f'[{one}]\nrules = "bare.cga"\n' for one in tables))
    # Bridges lie over water, and terraces over hills: test_land.py looks for holes in those.
    dry = (f"[{one}]\ncanal_share = 0\nlake_share = 0\n" for one in tables[:-1])
    (pack / "level.toml").write_text("".join(dry) + "[land]\nrelief_m = 0")
    return City(7, load_design([pack]))


@pytest.mark.parametrize("level", [0, 1, 2])
def test_the_ground_covers_a_tile_with_no_gap_and_no_overlap(bare_city, level):
    for place in (*PLACES_CM, *ELSEWHERE_CM):
        key = TileKey.at(level, place)
        corners = np.concatenate([triangles(part) for part in bare_city.mesher.tile(key).mesh])
        areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, 2] / 2
        assert areas.min() > -0.01
        assert areas.sum() == pytest.approx((key.size_cm / 100) ** 2, rel=2e-4), key


@pytest.mark.parametrize("place", [*PLACES_CM, *ELSEWHERE_CM[::2]])
def test_each_level_has_the_same_buildings_at_about_the_same_heights(city, place):
    far, *nearer = (buildings_within(city, TileKey.at(2, place), level) for level in (2, 1, 0))
    for rows in nearer:
        assert rows[:, :2] == pytest.approx(far[:, :2], abs=0.002)
        assert rows[:, 2] == pytest.approx(far[:, 2], abs=4.5)  # chimneys and roof plant


def test_near_detail_is_real_geometry_that_far_detail_leaves_out(city):
    near, far = (city.mesher.tile(TileKey(level, 0, 0)) for level in (0, 2))
    sizes = [
        sum(len(part.indices) for part in one.mesh) / len(one.buildings) for one in (near, far)
    ]
    assert sizes[0] > 5 * sizes[1]


@pytest.mark.parametrize("level", [0, 1, 2])
def test_nothing_reaches_further_from_its_tile_than_selection_allows_for(city, level):
    overhang_m = city.layout.rules.land.lot_radius_cm / 100
    for place in ELSEWHERE_CM:
        tile = city.mesher.tile(TileKey.at(level, place))
        flat = np.concatenate([triangles(part) for part in tile.mesh])[..., :2]
        assert -overhang_m <= flat.min() < flat.max() <= tile.key.size_cm / 100 + overhang_m


@pytest.mark.parametrize("level", [0, 2])
def test_clusters_hold_every_triangle_once_inside_their_boxes(city, level):
    tile = city.mesher.tile(TileKey(level, 0, 0))
    for draw_pass in Pass:
        corners, reached = triangles(tile.mesh[draw_pass]).reshape(-1, 3), 0
        for cluster in tile.clusters[tile.clusters["draw_pass"] == draw_pass]:
            assert cluster.first == reached
            own, box, reached = corners[cluster.first : cluster.end], cluster.box, cluster.end
            assert own.min(axis=0).tolist() == [box.west, box.south, box.bottom]
            assert own.max(axis=0).tolist() == [box.east, box.north, box.top]
        assert reached == len(corners)
