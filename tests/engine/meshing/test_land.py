"""Hills and water in the meshes: no cracks, nothing floating and nothing buried."""

import numpy as np
import pytest
import shapely

from content.design import load_design
from content.files import PackError
from engine.city import City
from engine.core.mesh import Pass
from engine.core.structs import table
from engine.meshing.tiles import TileKey
from engine.plan import plan_of
from engine.world.terrain import KERB_HEIGHT_M, WATER_DEPTH_M, ground_height_m
from tests.engine.digests import PLACES_CM
from tests.engine.meshing.probes import corners_of, flat, floors, floors_at


def heights(city, points):
    return np.vectorize(lambda point: ground_height_m(city.layout.rules, point))(points)


def grid_round(centre):
    side = np.arange(-50, 50) * 6400
    return centre + side[:, None] + 1j * side


def steepest(city, centre):
    grid = grid_round(centre)
    return complex(grid.flat[np.hypot(*np.gradient(heights(city, grid))).argmax()])


@pytest.fixture(scope="module")
def venice():
    return City(7, load_design(["venice"]))


@pytest.mark.parametrize("centre", PLACES_CM)
def test_gentle_hills_rise_out_of_level_valleys(city, centre):
    land = heights(city, grid_round(centre))
    assert (land.min().round(9), 0.2 < (land == 0).mean() < 0.75) == (0, True)
    assert 15 < land.max() <= 44
    assert 0.04 < np.hypot(*np.gradient(land, 64)).max() < 0.16


@pytest.mark.parametrize("level", [0, 1, 2, 3])
@pytest.mark.parametrize("centre", [PLACES_CM[0], PLACES_CM[-1]])
def test_roads_lie_on_the_land_at_every_level_of_detail(city, centre, level):
    """At the middles of triangles too, so that any two tiles agree all along their border."""
    start = TileKey.at(level, steepest(city, centre))
    for key in (start, start._replace(i=start.i + 1)):
        roads = corners_of(city.mesher.tile(key), [Pass.ROAD])[:400]
        for points, levels in (flat(roads), roads["z"]), (flat(roads).mean(1), roads["z"].mean(1)):
            if len(roads):
                assert levels == pytest.approx(heights(city, key.origin + points * 100), abs=0.002)
    assert len(corners_of(city.mesher.tile(start.parent), [Pass.ROAD]))


@pytest.mark.parametrize("level", [0, 1, 2])
def test_the_ground_has_no_holes(city, venice, level):
    draw = np.random.default_rng(level)
    plan = plan_of(city, 0j, 150_000)
    canal = next(street for street in plan["streets"] if street["is_canal"])
    places = [
        plan["lakes"][0]["polygon"][0],
        canal["points"][0],
        plan["landmarks"][0]["polygon"][0],
    ]
    cases = [(city, complex(*one)) for one in places] + [(city, steepest(city, 0j)), (venice, 0j)]
    for town, place in cases:
        key = TileKey.at(level, place)
        corners = corners_of(town.mesher.tile(key))
        for within in draw.uniform(0, key.size_cm, (60, 2)) @ [1, 1j]:
            over_m = floors(corners, within / 100) - heights(town, key.origin + within)
            assert ((over_m > -WATER_DEPTH_M - 0.01) & (over_m < KERB_HEIGHT_M + 0.01)).any()


def test_a_building_stands_on_a_terrace_that_is_nowhere_under_the_land(city):
    key = TileKey.at(1, steepest(city, 0j))
    tile, tallest_m = city.mesher.tile(key), 0.0
    corners = corners_of(tile)
    assert len(tile.buildings) > 5
    for starts, ends in tile.building_vertices:
        own = table(tile.mesh[Pass.FACADE].vertices)[starts[Pass.FACADE] : ends[Pass.FACADE]]
        floor_m, inwards = (own["z"] - own["rise"])[0], flat(own).mean() - flat(own)
        plinths_m = floor_m - KERB_HEIGHT_M - heights(city, key.origin + flat(own) * 100)
        assert plinths_m.min() > -0.03
        assert np.abs(floors(corners, flat(own)[0] + 0.1 * inwards[0]) - floor_m).min() < 0.03
        tallest_m = max(tallest_m, plinths_m.max())
    assert 0.5 < tallest_m < 6


def test_from_far_away_walls_go_down_to_the_land(city):
    key = TileKey.at(2, steepest(city, 0j))
    vertices = table(city.mesher.tile(key).mesh[Pass.FACADE].vertices)
    feet = vertices[vertices["rise"] == 0]
    assert len(feet) > 50
    land = heights(city, key.origin + flat(feet) * 100)
    assert feet["z"] == pytest.approx(land + KERB_HEIGHT_M, abs=0.002)


def test_lawns_follow_the_land_over_its_creases(make_pack):
    districts = ["downtown", "old_town", "midtown", "boulevards", "industry", "suburb"]
    parks = "".join(f"[districts.{name}]\npark_share = 1\n" for name in districts)
    city = City(7, load_design([make_pack({"parks.toml": parks})]))
    key = TileKey.at(2, steepest(city, 0j))
    corners = corners_of(city.mesher.tile(key))
    lawn = [surface.name for surface in city.design.surfaces].index("lawn")
    lawns = corners[(corners["material"][:, 0] == lawn) & (corners["rise"][:, 0] > 0)]
    over_m = lawns["z"].mean(1) - heights(city, key.origin + flat(lawns).mean(1) * 100)
    assert len(lawns) > 50
    assert over_m == pytest.approx(KERB_HEIGHT_M + 0.07, abs=0.03)


@pytest.mark.slow
def test_water_lies_only_in_valleys_and_on_no_lot(city):
    plan = plan_of(city, 0j, 200_000)
    canals = [street["points"] for street in plan["streets"] if street["is_canal"]]
    shores = [lake["polygon"] for lake in plan["lakes"]]
    assert min(len(canals), len(shores)) > 3
    assert not heights(city, np.concatenate(canals + shores) @ [1, 1j]).any()
    lakes = np.array([shapely.Polygon(shore) for shore in shores])
    lots = shapely.STRtree([shapely.Polygon(lot["polygon"]) for lot in plan["lots"]])
    assert shapely.is_valid(lakes).all()
    assert lots.query(lakes, "intersects").size == 0
    for lake in lakes[:3]:
        middle = complex(*lake.centroid.coords[0])
        assert floors_at(city, middle)[0] == pytest.approx(-WATER_DEPTH_M)


def test_a_canal_is_water_and_passes_under_a_road(city):
    plan = plan_of(city, 0j, 200_000)
    roads = {
        tuple(point) for one in plan["streets"] if not one["is_canal"] for point in one["points"]
    }
    canals = [
        one for one in plan["streets"] if one["is_canal"] and tuple(one["points"][0]) in roads
    ]
    for canal in canals[:4]:
        line = shapely.LineString(canal["points"])
        mouth, middle = (
            complex(*line.interpolate(at, normalized=True).coords[0]) + 7 + 3j for at in (0, 0.5)
        )
        assert list(floors_at(city, mouth, passes=[Pass.ROAD])) == [0]
        assert floors_at(city, middle) == pytest.approx([-WATER_DEPTH_M])
        assert canal["name"].split()[-1] in ("Canal", "Cut", "Wharf")
    assert canals


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("[land]\nrelief_m = 200", "hill_m should be at least 16 times relief_m"),
        ("[main_streets]\ncanals = true", "needs relief_m = 0"),
        ('[land]\nquay = "qay"', "did you mean 'quay'"),
    ],
)
def test_land_that_cannot_be_is_refused(make_pack, settings, cause):
    with pytest.raises(PackError, match=cause):
        load_design([make_pack({"land.toml": settings})])


def test_no_lawn_shows_between_the_pavement_and_the_lots():
    town = City("mead", load_design(["old-town"]))
    key = TileKey.at(0, centre := complex(-190_000, -125_000))
    corners = corners_of(town.mesher.tile(key), [Pass.PLAIN])
    lawn = [one.name for one in town.design.surfaces].index("lawn")
    lawns, tried = corners[corners["material"][:, 0] == lawn], 0
    for lot in plan_of(town, centre, 6000)["lots"]:
        start, end = (complex(*point) for point in lot["polygon"][:2])
        outside = (start + end) / 2 - 0.1j * (end - start) / abs(end - start)
        if lot["use"] == "building" and TileKey.at(0, outside) == key:
            tried += 1
            assert len(floors(lawns, (outside - key.origin) / 100)) == 0
    assert (len(lawns) > 0, tried > 3) == (True, True)
