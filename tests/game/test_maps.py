"""`everstreet map`, to SVG and GeoJSON."""

import json
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pyproj
import pytest
import shapely
from geojson_pydantic import FeatureCollection
from PIL import Image

from engine.plan import plan_of
from game.core.map_icons import GROUPS
from game.workshop.maps.globe import Globe, Origin
from tests.support import need_tool

SVG = "{http://www.w3.org/2000/svg}"
SVG_DTD = Path("/usr/share/xml/w3c-sgml-lib/schema/dtd/REC-SVG11-20110816/svg11.dtd")
FLAGS = "--seed=7", "--at=-500,1e12", "--radius=150"
CENTRE_CM = (-50_000, 10**14)
ODD_TEXT = "</text><script>&\"']]>é東"


@pytest.fixture(scope="module")
def plan(city):
    return plan_of(city, complex(*CENTRE_CM), 15_000)


@pytest.fixture
def odd_names(make_pack):
    stems = f'["{ODD_TEXT.replace(chr(34), chr(92) + chr(34))}\\u0001\\uffff"]'
    lists = (f"{kind}_stems = {stems}\n" for kind in ("street", "place", "shop"))
    pack = make_pack({"a.toml": "[names]\n" + "".join(lists)})
    return "--pack", pack, f"--seed={ODD_TEXT}\udcff", "--radius=150"


def shapes_of(plan):
    kinds = ("street", "points"), ("lot", "polygon"), ("building", "footprint")
    return [(kind, one, one[key]) for kind, key in kinds for one in plan[f"{kind}s"]]


def test_an_svg_has_every_feature_in_its_place_with_north_up(everstreet, plan):
    assert everstreet("map", "a.svg", *FLAGS)[0] == 0
    root = ElementTree.parse("a.svg").getroot()
    drawn = {one.get("id"): one for one in root.iter() if one.get("id") and one.get("points")}
    assert (root.get("viewBox"), len(drawn)) == ("0 0 30000 30000", len(shapes_of(plan)))
    for kind, record, points in shapes_of(plan):
        shape = drawn[f"{kind}-{record['id']}"]
        pairs = np.array([pair.split(",") for pair in shape.get("points").split()], int)
        assert ((pairs - 15_000) * (1, -1) + CENTRE_CM).tolist() == points
        assert shape.findtext(f"{SVG}title") == record.get("name")
    labels = [one.text for one in root.find(".//*[@id='street-names']")]
    assert labels and set(labels) <= {street["name"] for street in plan["streets"]}


def test_an_svg_is_valid_and_keeps_names_as_text(everstreet, odd_names):
    need_tool("xmllint", SVG_DTD)
    assert everstreet("map", "a.svg", *odd_names)[0] == 0
    command = ["xmllint", "--nonet", "--noout", "--dtdvalid", SVG_DTD, "a.svg"]
    assert subprocess.run(command, capture_output=True, check=False).stderr == b""
    root = ElementTree.parse("a.svg").getroot()
    texts = [*root.iter(f"{SVG}title"), *root.find(".//*[@id='neighbourhoods']")]
    assert len(texts) > 5 and all(ODD_TEXT in one.text for one in texts)


@pytest.mark.parametrize("origin", [(0, 0), (50.08, 14.42), (-85, -170), (-33.9, 179.5)])
def test_distances_and_bearings_on_the_globe_are_those_of_the_plan(origin):
    globe, earth = Globe(Origin(*origin)), pyproj.Geod(ellps="WGS84")
    for east_m, north_m, slack_m in ((700, -1000, 0.002), (-10_000, 10_000, 0.04)):
        bearing_deg, _, distance_m = earth.inv(*origin[::-1], *globe.degrees(east_m, north_m))
        found = distance_m * np.exp(1j * np.radians(bearing_deg))
        assert abs(found - complex(north_m, east_m)) < slack_m


def test_geojson_is_valid_and_is_the_plan(everstreet, city, plan):
    assert everstreet("map", "a.geojson", *FLAGS, "--origin=-33.87,151.21")[0] == 0
    collection = FeatureCollection.model_validate_json(Path("a.geojson").read_bytes())
    features = {one.id: one for one in collection.features}
    assert len(features) == len(collection.features) == len(shapes_of(plan)) + len(plan["places"])
    flatten = pyproj.Proj(proj="aeqd", lat_0=-33.87, lon_0=151.21, ellps="WGS84")
    for kind, record, points in shapes_of(plan):
        feature = features[record["id"]]
        shape, own = shapely.geometry.shape(feature.geometry), feature.properties
        assert shape.is_valid and (kind == "street" or shape.exterior.is_ccw)
        found_cm = np.column_stack(flatten(*shapely.get_coordinates(shape).T)) * 100
        assert np.abs(found_cm[: len(points)] - np.subtract(points, CENTRE_CM)).max() < 0.2
        assert (own["kind"], own.get("name")) == (kind, record.get("name"))
        assert round(100 * own.get("height_m", 0)) == record.get("height_cm", 0)
    streets = {one["name"] for one in plan_of(city, complex(*CENTRE_CM), 40_000)["streets"]}
    assert len(plan["places"]) > 3
    for record in plan["places"]:
        point = features[f"place-{record['id']}"]
        own, found_cm = point.properties, np.multiply(flatten(*point.geometry.coordinates), 100)
        assert np.abs(found_cm - np.subtract(record["door_cm"], CENTRE_CM)).max() < 0.2
        assert all(own[key] == record[key] for key in ("id", "kind", "name", "building"))
        assert own["label"] == city.design.places.kinds[record["kind"]].label
        assert own["address"].lstrip("0123456789 ") in streets
        assert re.fullmatch(r"24/7|\d\d:\d\d-\d\d:\d\d", own["opening_hours"])


@pytest.mark.slow
def test_pictures_show_shops_only_where_the_scale_allows(everstreet, city):
    def groups_drawn(radius_m):
        for out in ("a.svg", "a.png"):
            assert everstreet("map", out, "--seed=7", f"--radius={radius_m}")[0] == 0
        layer = ElementTree.parse("a.svg").getroot().find(".//*[@id='places']")
        fills = {one.get("fill") for one in layer.iter(f"{SVG}circle")}
        pixels = {f"#{bytes(rgb).hex()}" for _, rgb in Image.open("a.png").getcolors(1 << 22)}
        assert fills <= pixels
        return {name for name, group in GROUPS.items() if group.colour in fills}

    assert groups_drawn(150) >= {"food", "shop", "outdoors"}
    assert groups_drawn(1000) == {"landmark", "outdoors", "culture"}


def test_geojson_keeps_names_as_text(everstreet, odd_names):
    assert everstreet("map", "a.geojson", *odd_names)[0] == 0
    collection = json.loads(Path("a.geojson").read_text("utf-8"))
    names = {one["properties"].get("name") for one in collection["features"]} - {None}
    assert names and all(f"{ODD_TEXT}\x01\uffff" in name for name in names)
    assert collection["everstreet"]["seed"] == f"{ODD_TEXT}?"


@pytest.mark.parametrize("out", ["a.png", "a.svg"])
def test_a_name_with_control_characters_is_drawn_on_one_line(everstreet, make_pack, tmp_path, out):
    def drawn(stem):
        pack = make_pack({"names.toml": f'[names]\nplace_stems = ["{stem}"]'})
        assert everstreet("map", out, "--radius=200", "--pack", pack)[0] == 0
        return (tmp_path / out).read_bytes()

    assert drawn(r"Old\nMill\tEnd") == drawn("Old Mill End")
