"""The small town's ground, as stored and as meshed."""

import numpy as np
import pytest
import shapely

from engine.core.mesh import Pass
from engine.core.structs import table
from engine.meshing.styles import Detail
from engine.meshing.tiles import TileKey
from engine.world.covers import Cover
from engine.world.region import Region
from engine.world.terrain import ground_height_m

SQUARE = Region.around(0j, 30_000)


def polygon(points):
    return shapely.Polygon(np.array(points).view(float).reshape(-1, 2) / 100)


def covered(city, cover, *, is_far=False):
    quarters = [one for one in city.layout.quarters_in(SQUARE) if one.mapped]
    rings = (
        np.array(ring) + one.origin
        for one in quarters
        for ring in one.ground.outlines(cover, is_far=is_far)
    )
    return shapely.union_all(shapely.make_valid([*map(polygon, rings)]))


@pytest.mark.parametrize("is_far", [False, True])
def test_the_covers_fill_the_ring_road_once(town_city, is_far):
    areas = [covered(town_city, one, is_far=is_far) for one in Cover if one <= Cover.WATER]
    town = polygon(town_city.design.town.ring)
    assert town.difference(shapely.union_all(areas)).area < 1
    assert sum(one.area for one in areas) == pytest.approx(town.area, rel=0.005)


@pytest.mark.parametrize(
    ("at", "cover"),
    [
        ((0, -60), Cover.ASPHALT),
        ((0, -66), Cover.PAVEMENT),
        ((-130, 130), Cover.PATH),
        ((-100, 170), Cover.LAWN),
        ((130, -150), Cover.WATER),
        ((135, 5), Cover.LAWN),  # over the tunnel
    ],
)
def test_each_cover_is_where_the_map_has_it(town_city, at, cover):
    assert covered(town_city, cover).contains(shapely.Point(at))


@pytest.mark.parametrize("level", [1, 2])
def test_the_pond_is_meshed_whole_and_below_its_banks(town_city, level):
    keys = {TileKey.at(level, complex(x, y)) for x in (8100, 18_900) for y in (-18_900, -10_100)}
    area_m2 = 0.0
    for tile in map(town_city.mesher.tile, keys):
        vertices, indices = map(table, tile.mesh[Pass.WATER])
        a, b, c = (vertices["x"] + 1j * vertices["y"])[indices.reshape(-1, 3)].T
        area_m2 += ((b - a).conj() * (c - a)).imag.sum() / 2
        assert set(vertices["z"]) == {-2.0}
    assert area_m2 == pytest.approx(110 * 90, rel=0.01)


def test_a_park_has_trees_where_none_is_mapped(town_city):
    town = town_city.design.town
    fixtures = (one for k in range(len(town.sheets)) for one in town.sheet(k).fixtures)
    trees = [one.at for one in fixtures if one.kind == "tree"]
    in_park = [y for x, y in trees if -19_200 < x < -7800 and 7800 < y < 19_200]
    assert sum(y < 11_000 for y in in_park) == 5
    assert sum(y > 11_000 for y in in_park) > 5


def test_the_town_is_level_and_hills_rise_beyond_it(town_city):
    rules = town_city.layout.rules
    assert {ground_height_m(rules, one) for one in (0j, *town_city.design.town.ring)} == {0.0}
    assert max(ground_height_m(rules, complex(k * 40_000, 300_000)) for k in range(20)) > 5


def test_monuments_stand_where_they_have_room_and_are_drawn(town_city):
    town = town_city.design.town
    fixtures = (one for k in range(len(town.sheets)) for one in town.sheet(k).fixtures)
    found = {one.kind: one.at for one in fixtures if one.kind in ("statue", "fountain")}
    assert found == {"statue": (-10_000, 15_000), "fountain": (-16_000, 11_200)}
    for at in (complex(*one) for one in found.values()):
        mesh, warnings = town_city.mesher.square(Region.around(at, 100), at, Detail.NEAR)
        assert 2.5 < table(mesh[Pass.PLAIN].vertices)["z"].max() < 6
        assert not warnings
