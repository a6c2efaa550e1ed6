"""Cut and broken outlines, coasts, islands of streets, and maps with no buildings."""

import numpy as np
import pytest
import shapely

from game.workshop.maps.globe import Globe
from game.workshop.towns.extract import extract_of
from game.workshop.towns.graph import graph_of
from game.workshop.towns.infill import made_up_buildings
from game.workshop.towns.outlines import enclosed
from game.workshop.towns.reading import read_elements
from game.workshop.towns.ring_road import enclose
from game.workshop.towns.shapes import Index, line
from game.workshop.towns.water import add_open_water, shore_walks, water_areas, waters_of
from game.workshop.towns.ways import is_street
from tests.small_town import ORIGIN, MapWriter, box, small_town

SHORE = [(-600, -250), (-100, -260), (-40, -250), (600, -250)]  # eastwards, so the sea is south


@pytest.fixture
def read(tmp_path):
    """The file says that it covers 1 km square."""

    def read(town, *relations):
        (west, south), (east, north) = (Globe(ORIGIN).degrees(one, one) for one in (-500, 500))
        more = [f'<bounds minlon="{west}" minlat="{south}" maxlon="{east}" maxlat="{north}"/>']
        for number, (members, tags) in enumerate(relations):
            more += f'<relation id="{number}"><tag k="type" v="multipolygon"/>'
            more += (f'<member type="way" ref="{way}" role="{role}"/>' for way, role in members)
            more += *(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items()), "</relation>"
        (tmp_path / "map").write_text(
            town.text().replace("</osm>", "".join(more) + "</osm>"), "utf-8"
        )
        return extract_of(read_elements(tmp_path / "map"))

    return read


def at(extract, x, y):
    (point,) = 100 * Globe(extract.origin).metres(*np.array([Globe(ORIGIN).degrees(x, y)]).T)
    return shapely.Point(point.real, point.imag)


def wet(extract, *points):
    add_open_water(extract)
    return [bool(at(extract, *one).intersects(water_areas(extract)).any()) for one in points]


def streets(extract):
    return graph_of([one for one in extract.lines if is_street(one.tags)], extract.bounds)


def ring(*corners):
    return [complex(*one) for one in box(*corners)]


OUTER, HOLE = ring(0, 0, 10, 10), ring(2, 2, 8, 8)


@pytest.mark.parametrize(
    ("outer", "inner", "area"),
    [
        ([OUTER[2:][::-1], OUTER[:3], OUTER[:3]], [HOLE], 64),  # out of order, and repeated
        ([OUTER[:2], OUTER[2:4]], [], 100),  # two members are missing
        ([HOLE], [OUTER], 64),
        ([OUTER, HOLE], [], 64),
        ([OUTER, ring(4, 4, 6, 6)], [HOLE], 68),
        ([OUTER], [ring(20, 20, 30, 30)], 100),
        ([[0j, 10 + 10j, 10, 10j, 0j]], [], 50),
        ([OUTER[:2]], [], 0),
    ],
)
def test_an_outline_is_mended(outer, inner, area):
    assert enclosed(outer, inner).area == area


def test_an_old_multipolygon_has_the_tags_of_its_outer_way(read):
    town = small_town()
    outer = town.way(box(300, 0, 340, 40), building="barn")
    inner = town.way(box(310, 10, 330, 30), building="barn")
    extract = read(town, ([(outer, "outer"), (inner, "inner")], {}))
    (barn,) = (one for one in extract.areas if one.tags.get("building") == "barn")
    assert barn.shape.area == pytest.approx(1200e4, rel=0.01)


def test_what_cannot_be_mended_is_counted(read):
    town = small_town()
    town.way([(300, 0), (310, 0), (300, 0)], building="yes")
    wall = town.way([(300, 50), (310, 50)])
    left_out = read(town, ([(wall, "outer"), (9999, "outer")], {"building": "yes"})).left_out
    assert left_out == {"broken outlines": 1, "outlines cut off by the extract's edge": 1}


@pytest.mark.parametrize(
    "coast",
    [
        [SHORE],
        [SHORE[::-1]],
        [SHORE[:2], SHORE[1:][::-1]],
        [SHORE[:2], SHORE[2:]],
        [[(-400, -250), (400, -250)]],
    ],
    ids=["whole", "backwards", "half backwards", "with a gap", "cut"],
)
def test_the_sea_is_on_the_side_away_from_the_town(read, coast):
    town = small_town()
    for points in (*coast, box(-50, -400, 50, -350)):
        town.way(points, natural="coastline")
    assert wet(read(town), (200, -300), (0, -370), (0, 0), (0, 400)) == [True, False, False, False]


def test_a_town_may_have_the_sea_on_two_sides(read):
    town = small_town()
    town.way(SHORE, natural="coastline")
    town.way([(600, 300), (-600, 300)], natural="coastline")
    assert wet(read(town), (0, -300), (0, 0), (0, 400)) == [True, False, True]


def test_a_lake_that_the_extract_cuts_does_not_flood_the_town(read):
    town = small_town()
    shore = town.way([(-600, 400), (-300, -300), (300, -300), (600, 400)])
    extract = read(town, ([(shore, "outer"), (9999, "outer")], {"natural": "water"}))
    assert wet(extract, (0, -400), (0, 0)) == [True, False]


def test_the_ring_road_goes_round_a_bay_on_land(read):
    town = small_town()
    town.way(SHORE, natural="coastline")
    add_open_water(extract := read(town))
    within = enclose(streets(extract), Index([]), extract)[0].shape
    water = shapely.union_all(waters_of(extract, within))
    assert water.covers(at(extract, 0, -450))
    assert water.distance(within.exterior) > 2000
    assert [line(one.points).length > 50_000 for one in shore_walks(extract, within)] == [True]


def test_a_street_that_cannot_be_linked_becomes_a_path(read):
    town = small_town()
    town.way([(-40, -25), (-30, -25)], highway="residential", name="The Courtyard")
    town.way([(0, 150), (20, 150)], highway="residential", name="Near Lane")
    graph = streets(extract := read(town))
    buildings = Index(one.shape for one in extract.areas if "building" in one.tags)
    _, paths = enclose(graph, buildings, extract)
    assert [one.tags["name"] for one in paths] == ["The Courtyard"]
    assert "Near Lane" in {one.name for one in graph.pieces.values()}
    assert len(list(graph.components())) == 1


def test_cars_can_leave_a_town_whose_streets_all_stay_within_it(read):
    town = MapWriter()
    town.way(box(-100, -100, 100, 100), highway="residential")
    graph = streets(extract := read(town))
    ports = set(enclose(graph, Index([]), extract)[0].points)
    links = [way for piece, way in graph.pieces.items() if len(ports & set(piece)) == 1]
    assert {one.traffic for one in links} == {"both"}


def test_a_map_with_no_buildings_gets_some_clear_of_all_else(read):
    town = MapWriter()
    town.way(box(-150, -100, 150, 100), highway="residential")
    town.way([(-150, -100), (0, 20), (150, 100)], highway="residential")
    town.way(box(0, -95, 145, 0), leisure="park")
    graph = streets(extract := read(town))
    houses = [one.shape for one in made_up_buildings(extract, graph)]
    together = shapely.union_all(houses)
    assert len(houses) > 50
    assert together.area == pytest.approx(sum(one.area for one in houses), rel=0.01)
    assert together.distance(shapely.union_all([*map(line, graph.pieces)])) > 600
    assert together.intersection(extract.areas[0].shape).area < 1e4


def test_a_map_with_its_own_buildings_gets_none(read):
    extract = read(small_town())
    assert made_up_buildings(extract, streets(extract)) == []
