"""Extracts in every format, as people save them; their middles, and their limits."""

import bz2
import gzip
import json
import re
from xml.etree import ElementTree as ET

import pytest

from game.core.errors import InputError
from game.workshop.towns import elements, making
from game.workshop.towns import extract as extracts
from game.workshop.towns.extract import extract_of
from game.workshop.towns.limits import Crop
from game.workshop.towns.reading import read_elements
from tests.small_town import ORIGIN, small_town, small_town_xml
from tests.support import need_module

XML = small_town_xml()
OPENING = '<osm version="0.6">'


@pytest.fixture
def read(tmp_path):
    def read(data, crop=None):
        (tmp_path / "map").write_bytes(data.encode() if isinstance(data, str) else data)
        return extract_of(read_elements(tmp_path / "map", crop=crop))

    return read


def summary(extract):
    areas = [(one.tags, round(one.shape.area / 1e6)) for one in extract.areas]
    return areas, [one.tags for one in (*extract.lines, *extract.points)]


def overpass(*, has_geometry):
    """Return the small town as `out geom` gives it, or as `out; >; out skel` does."""
    root, found = ET.fromstring(XML), []
    places = {
        one.get("id"): {key: float(one.get(key)) for key in ("lat", "lon")}
        for one in root.iter("node")
    }
    nodes = {one.get("id"): [nd.get("ref") for nd in one.iter("nd")] for one in root.iter("way")}

    def geometry(way):
        return {"geometry": [places[one] for one in nodes[way]]} if has_geometry else {}

    for one in root:
        tags, own = {tag.get("k"): tag.get("v") for tag in one.iter("tag")}, one.get("id")
        element = {"type": one.tag, "id": int(own), "tags": tags}
        if one.tag == "way":
            element |= geometry(own) or {"nodes": [*map(int, nodes[own])]}
        members = [
            {**member.attrib, "ref": int(member.get("ref")), **geometry(member.get("ref"))}
            for member in one.iter("member")
        ]
        element |= places.get(own, {}) | ({"members": members} if members else {})
        found += [element] if tags or not has_geometry else []
    bare = [{key: one[key] for key in one if key != "tags"} for one in found]
    return {"elements": found if has_geometry else found[::-1] + bare}


def geom_xml():
    def points(one):
        return "".join('<nd lat="{lat}" lon="{lon}"/>'.format_map(at) for at in one["geometry"])

    lines = []
    for one in overpass(has_geometry=True)["elements"]:
        inner = '<bounds minlat="1" minlon="1" maxlat="2" maxlon="2"/>'
        inner += points(one) if "geometry" in one else ""
        for member in one.get("members", ()):
            inner += '<member type="way" ref="{ref}" role="{role}">'.format_map(member)
            inner += f"{points(member)}</member>"
        for key, value in one["tags"].items():
            inner += ET.tostring(ET.Element("tag", k=key, v=value), "unicode")
        place = 'lat="{lat}" lon="{lon}"'.format_map(one) if "lat" in one else ""
        lines.append(f'<{one["type"]} id="{one["id"]}" {place}>{inner}</{one["type"]}>')
    return f"{OPENING}{''.join(lines)}</osm>"


def with_bounds(text, *boxes):
    pattern = '<bounds minlon="{}" minlat="{}" maxlon="{}" maxlat="{}"/>'
    return text.replace(OPENING, OPENING + "".join(pattern.format(*one) for one in boxes))


def with_more(more):
    return XML.replace("</osm>", f"{more}</osm>")


DELETED = """<node id="-1" action="delete" lat="48.2" lon="16.4"><tag k="shop" v="x"/></node>
<node id="-2" visible="false"/><way id="-3" action="delete"><nd ref="1"/><nd ref="9"/>
<tag k="highway" v="primary"/></way>"""
SAVED = {
    "bom": lambda: XML.encode("utf-8-sig"),
    "utf-16": lambda: XML.encode("utf-16"),
    "code page": lambda: XML.replace("UTF-8", "windows-1252").encode("cp1252"),
    "stale declaration": lambda: XML.replace("UTF-8", "UTF-16"),
    "gzip": lambda: gzip.compress(XML.encode()),
    "josm": lambda: with_more(DELETED),
    "out geom xml": geom_xml,
    "out geom": lambda: json.dumps(overpass(has_geometry=True), ensure_ascii=False),
    "out skel": lambda: bz2.compress(
        json.dumps(overpass(has_geometry=False), ensure_ascii=False).encode("utf-16")
    ),
    "two bounds": lambda: with_bounds(
        XML, (16.396, 48.197, 16.4, 48.203), (16.4, 48.197, 16.404, 48.203)
    ),
    "the world's bounds": lambda: with_bounds(XML, (-180, -90, 180, 90)),
    "other bounds": lambda: with_bounds(XML, (10, 10, 10.01, 10.01)),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_town_is_the_same_however_it_is_saved(read, form):
    extract = read(SAVED[form]())
    assert summary(extract) == summary(read(XML))
    assert "Café Zoë" in [one.tags.get("name") for one in extract.points]
    assert extract.origin == pytest.approx(ORIGIN, abs=1e-5)


def test_negative_ids_are_read(read):
    extract = read(re.sub(r'\b(id|ref)="', r'\1="-', XML))
    assert len(extract.areas) == len(read(XML).areas)


def test_a_pbf_is_the_same_town(read, tmp_path):
    need_module("osmium")
    import osmium

    with osmium.SimpleWriter(tmp_path / "a.pbf") as writer:
        for one in osmium.FileProcessor(osmium.io.FileBuffer(XML.encode(), "osm")):
            writer.add(one)
    data = (tmp_path / "a.pbf").read_bytes()
    assert summary(read(data)) == summary(read(XML))
    with pytest.raises(InputError, match="damaged"):
        read(data[:-40] + bytes(40))


def test_a_shop_that_has_only_a_centre_is_a_point(read):
    shop = '<way id="900"><center lat="48.2" lon="16.4"/><nd ref="901"/><tag k="shop" v="books"/>'
    assert read(with_more(f"{shop}</way>")).points[-1].tags == {"shop": "books"}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("", "is empty"),
        (XML[:3000], r"map:\d+:\d+: ends too soon"),
        (XML.replace('lat="48', 'lat="148', 1), r"map:3:\d+: .*not on Earth"),
        (XML.replace('ref="1"', 'ref="x"'), r"map:\d+:\d+: a node's id should be a whole number"),
        (re.sub("<node.*\n", "", XML), "has ways but not their nodes"),
        ("<osm/>", "has no streets"),
        (with_more("<remark>runtime error: timed out</remark>"), "Overpass did not finish"),
        ('{"elements": [], "remark": "runtime error"}', "Overpass did not finish"),
        ('{"elements": [{"type": "way", "id": 1, "nodes": 5}]}', "element 1: not a node or a way"),
        ('{"type": "FeatureCollection"}', "is GeoJSON, and a town needs"),
    ],
    ids=range(10),
)
def test_a_bad_file_is_refused_with_its_cause(read, data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


def test_strays_and_long_ways_do_not_move_the_middle(read):
    town = small_town()
    for x in range(-190, 190, 10):
        town.way([(x, 205), (x, 215)], highway="footway")
    town.way([(220, -60), *((x, -60) for x in range(300, 9000, 20))], highway="primary")
    town.way([(30_000, 0), (30_100, 0)], highway="residential")
    far_side = '<node id="9000" lat="-48.2" lon="-163.6"><tag k="shop" v="x"/></node></osm>'
    extract = read(town.text().replace("</osm>", far_side))
    assert extract.origin == pytest.approx(ORIGIN, abs=2e-4)
    assert max(map(abs, extract.bounds.bounds)) < 45_000
    assert "n9000" not in [one.id for one in extract.points]


@pytest.mark.parametrize("boxes", [(), [(179.996, 48.197, -179.996, 48.203)]])
def test_a_town_may_lie_across_longitude_180(read, boxes):
    def moved(match):
        return f'lon="{(float(match[1]) - ORIGIN.longitude) % 360 - 180:.8f}"'

    extract = read(with_bounds(re.sub('lon="(.*?)"', moved, XML), *boxes))
    assert abs(extract.origin.longitude) == pytest.approx(180, abs=1e-5)
    assert summary(extract) == summary(read(XML))


def test_a_large_file_is_refused_by_its_bounds_before_the_rest_is_read(read):
    text = with_bounds(XML, (16, 48, 17, 48.5)) + "<" * 2**20
    with pytest.raises(InputError, match=r"74.0 by 55.6 km.*--around=48.2500,16.5000 --radius"):
        read(text)


def test_two_towns_far_apart_are_too_wide_until_they_are_cropped(read):
    town = small_town()
    for x in range(30_000, 30_400, 10):
        town.way([(x, 0), (x, 100)], highway="residential")
    with pytest.raises(InputError, match="20 km a side; crop it"):
        read(town.text())
    extract = read(town.text(), Crop(ORIGIN, 100))
    assert extract.origin == ORIGIN
    assert extract.bounds.area == pytest.approx(3.14e8, rel=0.01)
    assert sum("building" in one.tags for one in extract.areas) == 5


@pytest.mark.parametrize(("module", "name"), [(elements, "NODES"), (extracts, "BUILDINGS")])
def test_too_many_nodes_or_buildings_are_refused(read, monkeypatch, module, name):
    monkeypatch.setattr(module, f"MOST_{name}", 10)
    with pytest.raises(InputError, match=f"{name.lower()}.*--around"):
        read(XML)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--radius", 300], "needs --around"),
        (["--around", "16.4,48.2"], "no streets within 1000 m of latitude 16.4"),
        (["--around", "-33.8,151.2"], "--around=-33.87"),
    ],
)
def test_a_bad_crop_is_explained(everstreet, tmp_path, flags, cause):
    (tmp_path / "a.osm").write_text(XML, "utf-8")
    status, _, error = everstreet("town", "a.osm", "out", *flags)
    assert (status, cause in error, (tmp_path / "out").exists()) == (2, True, False)


@pytest.mark.slow
def test_a_pack_that_would_not_load_is_not_written(everstreet, tmp_path, monkeypatch):
    (tmp_path / "a.osm").write_text(XML, "utf-8")
    monkeypatch.setattr(making, "_streets_beyond", lambda _: b"no TOML")
    status, _, error = everstreet("town", "a.osm", "out", "--around=48.2,16.4", "--radius=100")
    assert (status, "streets.toml" in error, (tmp_path / "out").exists()) == (2, True, False)
