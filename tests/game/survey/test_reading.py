"""Every form of a map gives the same figures, and a bad one gives its cause."""

import bz2
import gzip
import io
import json
import logging
import lzma
import math
import sys
import zipfile

import osmium
import pyproj
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from game.core.errors import InputError
from game.workshop.survey import source
from game.workshop.survey.reading import read_map
from game.workshop.survey.statistics import measure
from tests.game.survey import maps
from tests.game.survey.maps import FIGURES, degrees, geojson, graphml, osm


def zipped(*names):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, osm())
    return packed.getvalue()


def utm(point):
    return [500_000 + point.real, 5_500_000 + point.imag]


def mercator(point):
    longitude, latitude = map(math.radians, degrees(point))
    return [6_378_137 * longitude, 6_378_137 * math.asinh(math.tan(latitude))]


def feet(point):
    return [1_000_000 + point.real / 0.3048, 200_000 + point.imag / 0.3048]


def way(attributes="", nodes=(1, 5), tags='<tag k="highway" v="primary"/>'):
    references = "".join(f'<nd ref="{node}"/>' for node in nodes)
    return f'<way id="90" {attributes}>{references}{tags}</way>'


@pytest.fixture
def saved(tmp_path):
    """Under a name that says nothing about the format."""

    def save(content):
        path = tmp_path / "São Tomé.map"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture(scope="module")
def pbf(tmp_path_factory):
    path = tmp_path_factory.mktemp("pbf") / "town.osm.pbf"
    with osmium.SimpleWriter(path) as writer:
        for one in osmium.FileProcessor(osmium.io.FileBuffer(osm().encode(), "osm")):
            writer.add(one)
    return path.read_bytes()


def assert_is_the_town(path, crs=None):
    figures = measure(read_map(path, crs))._asdict()
    assert {key: figures[key] for key in FIGURES} == pytest.approx(FIGURES, rel=0.005)


FORMS = {
    "osm": osm(),
    "gzip": gzip.compress(osm().encode()),
    "bzip2": bz2.compress(osm().encode()),
    "xz": lzma.compress(osm().encode()),
    "zip": zipped("town/map.OSM", "__MACOSX/town/._map.osm"),
    "bom and crlf": osm().replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": osm().encode("utf-16"),
    "windows-1252": osm().replace("UTF-8", "windows-1252").encode("cp1252"),
    "pasted": "\n\n  " + osm(),
    "deleted in josm": osm(way('action="delete"')),
    "with a square": osm(way(tags='<tag k="highway" v="road"/><tag k="area" v="yes"/>')),
    "with a street twice": osm(way(nodes=(5, 4))),
    "on the date line": osm(place=lambda point: degrees(point, 179.999 - 17j)),
    "in the arctic": osm(place=lambda point: degrees(point, 15 + 78j)),
    "overpass json": maps.overpass(),
    "geojson": geojson(),
    "geojson in utf-16": geojson().encode("utf-16"),
    "geojson lines": "\n".join(map(json.dumps, maps.features())),
    "geojson with heights": geojson(lambda point: [*degrees(point), 12]),
    "geojson untagged": json.dumps(
        {"type": "MultiLineString", "coordinates": [[*map(degrees, one)] for one in maps.STREETS]}
    ),
    "geojson from geofabrik": geojson().replace("highway", "FCLASS"),
    "geojson in utm": geojson(utm, "urn:ogc:def:crs:EPSG::32632"),
    "geojson in unnamed metres": geojson(utm),
    "geojson in web mercator": geojson(mercator, "EPSG:3857"),
    "geojson in feet": geojson(feet, "EPSG:2263"),
    "graphml": graphml(),
    "graphml unsimplified": graphml(simplified=False),
    "graphml in utm": graphml(utm, "+proj=utm +zone=32 +ellps=WGS84 +units=m +no_defs"),
    "graphml with wkt": graphml(feet, pyproj.CRS("EPSG:2263").to_wkt()),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_figures_worked_out_by_hand(saved, form):
    assert_is_the_town(saved(FORMS[form]))


def test_so_does_pbf(saved, pbf):
    assert_is_the_town(saved(pbf))


def test_a_named_system_overrules_the_files_own(saved):
    assert_is_the_town(saved(geojson(feet, "EPSG:4326")), "epsg:2263")


def test_a_guess_at_metres_is_told(saved, caplog):
    read_map(saved(geojson(utm)))
    assert "so it is read as metres" in caplog.text


def test_a_way_is_split_at_nodes_that_an_extract_lacks_and_they_are_counted(saved, caplog):
    caplog.set_level(logging.INFO, "game")
    assert_is_the_town(saved(osm(way(nodes=(1, 404, 5, 405)))))
    assert "lacks 2 nodes" in caplog.text


LAUGHS = '<!DOCTYPE osm [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]><osm>&b;</osm>'
FAULTS = {
    "is empty": "",
    "none of OSM XML": b"\x89PNG\r\n",
    "is a GeoPackage": b"SQLite format 3\0",
    ":1:7: not a map: it starts with <html>": "<html><body>Too many requests</body></html>",
    "was it downloaded whole": osm()[:500],
    "ends too soon": gzip.compress(osm().encode())[:200],
    "cannot be read": b"BZh9 and no more of it",
    "should hold one map, and holds 2": zipped("a.osm", "b.osm"),
    ":3:37: lat should be a number, not '50,0'": osm().replace('lat="50.0"', 'lat="50,0"'),
    "latitude 150 is not on Earth": osm().replace('lat="50.0"', 'lat="150"'),
    "has no streets": osm().replace("residential", "footway"),
    "has ways but not their nodes": f"<osm>{way()}</osm>",
    "Overpass did not finish": osm("<remark>runtime error: Query timed out</remark>"),
    "declares an entity": LAUGHS,
    "nested more than 64 deep": "<osm>" + "<a>" * 100,
    "an element is larger": '<osm><node id="' + "1" * 9 * 2**20,
    "more than 200 times its size": gzip.compress(b"<osm>" + b"<a/>".ljust(999) * 10_000),
    "more than 1,000 km": osm().replace('lon="10.0" lat="50.0"', 'lon="0" lat="0"'),
    "not valid JSON: ends too soon": geojson()[:300],
    "nested too deep": "[" * 100_000,
    "8,000,000 commas and brackets": "[" + "[]," * 4_000_000,
    "neither GeoJSON": '{"name": "package"}',
    "feature 1: should have a geometry": geojson(lambda point: [point.real]),
    "pairs of numbers": geojson(lambda point: [math.nan, point.imag]),
    "far too large": geojson(lambda point: [1e300, point.imag]),
    "is latitude first?": geojson(lambda point: degrees(point, 139 + 35j)[::-1]),
    "name its system with --crs": geojson(utm, "EPSG:4326"),
    "'flat' is no coordinate system": geojson(utm, "flat"),
    "has no node 404": graphml().replace('target="5"', 'target="404"'),
    "x of node 2 is missing": graphml().replace('"dx">', '"other">'),
    "should be a LINESTRING": graphml().replace("LINESTRING", "POINT"),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_bad_map_is_refused_with_its_name_and_the_cause(saved, cause):
    path = saved(FAULTS[cause])
    with pytest.raises(InputError) as refusal:
        read_map(path)
    assert str(refusal.value).startswith(str(path))
    assert cause in str(refusal.value)


def test_a_cut_pbf_is_refused(saved, pbf):
    with pytest.raises(InputError, match="ends too soon"):
        read_map(saved(pbf[:-20]))


def test_a_file_past_the_limit_is_refused_from_its_size(saved):
    path = saved(osm())
    with path.open("r+b") as file:
        file.truncate(source.MAX_MAP_BYTES + 1)
    with pytest.raises(InputError, match="limit of 512 MiB; cut out a smaller area"):
        read_map(path)


@pytest.mark.parametrize("form", ["osm", "overpass json", "geojson", "graphml"])
def test_too_many_points_are_refused(saved, monkeypatch, form):
    monkeypatch.setattr(source, "MAX_STREET_POINTS", 10)
    with pytest.raises(InputError, match="more than 10 points"):
        read_map(saved(FORMS[form]))


def test_a_missing_extra_is_named(saved, pbf, monkeypatch):
    for name, content in (("osmium", pbf), ("pyproj", FORMS["geojson in feet"])):
        monkeypatch.setitem(sys.modules, name, None)
        with pytest.raises(InputError, match=f"needs {name}: pip install"):
            read_map(saved(content))


@pytest.mark.slow
@settings(max_examples=1000, derandomize=True, deadline=None, database=None)
@given(data=st.data())
def test_a_damaged_map_is_measured_or_refused(tmp_path_factory, pbf, data):
    texts = [FORMS[form].encode() for form in ("osm", "overpass json", "geojson", "graphml")]
    content = data.draw(st.sampled_from([pbf, FORMS["zip"], *texts]))
    start, size = data.draw(st.integers(0, len(content))), data.draw(st.integers(0, 12))
    patch = data.draw(st.sampled_from([b"", b"null", b"[]", b"1e999", b"-", b'"', b"\xff", b"0"]))
    path = tmp_path_factory.getbasetemp() / "damaged"
    path.write_bytes(content[:start] + patch + content[start + size :])
    try:
        assert all(map(math.isfinite, measure(read_map(path))))
    except InputError as error:
        assert str(error).startswith(str(path))
