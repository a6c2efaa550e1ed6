import numpy as np
import pytest

from engine.core.mesh import Pass
from engine.meshing.buildings import BUILDING_PASSES, anchors_of, building_with, wall_vertices
from engine.meshing.tiles import TileKey
from tests.engine.digests import FAR_OUT_CM

PLACES_CM = [0j, 240_000j, FAR_OUT_CM]


@pytest.mark.parametrize("place", PLACES_CM)
def test_a_building_has_one_anchor_and_has_walls_at_every_level_of_detail(city, place):
    tiles = [city.mesher.tile(TileKey.at(level, place)) for level in range(3)]
    assert anchors_of(tiles[0])
    for anchor in anchors_of(tiles[0]):
        for tile in tiles:
            walls = wall_vertices(tile, anchors_of(tile).index(anchor))
            assert len(walls[Pass.FACADE]) >= 8
            for draw_pass, rows in zip(BUILDING_PASSES, walls, strict=True):
                assert {building_with(tile, draw_pass, row) for row in rows[::17]} <= {anchor}


def test_no_garden_roof_or_pavement_is_a_wall(city):
    tile = city.mesher.tile(TileKey.at(0, 240_000j))
    names = np.array([surface.name for surface in city.design.surfaces])
    plain = tile.mesh[Pass.PLAIN].vertices
    rows = np.concatenate([wall_vertices(tile, k)[Pass.PLAIN] for k in range(len(tile.buildings))])
    others = {"hedge", "roof_tiles", "pavement"}
    assert others <= set(names[plain["material"]])
    assert not others & set(names[plain["material"][rows]])
    ground = (names[plain["material"]] == "pavement").nonzero()[0]
    assert {building_with(tile, Pass.PLAIN, row) for row in ground} == {None}


@pytest.mark.parametrize("level", range(3))
def test_a_mansard_has_dormers_on_its_slopes_and_none_on_its_top(level_city, level):
    city = level_city
    facades = city.mesher.tile(TileKey.at(level, 7000 + 7000j)).mesh[Pass.FACADE]
    names = np.array([surface.name for surface in city.design.surfaces])
    corners = facades.vertices[facades.indices.reshape(-1, 3)]
    dormers = corners[names[corners["material"][:, 0]] == "dormers"]
    assert len(dormers) >= 8
    assert np.ptp(dormers["z"], axis=1).min() > 1
