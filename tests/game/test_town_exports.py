"""Real towns and rivers on plans and maps, and the credit on all that shows a town."""

import json
import shutil
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from PIL import Image, ImageColor

from content.design import load_design
from engine.city import City
from engine.exporting.tileset import document_of
from engine.plan import plan_of
from game.cli import main
from game.core import map_style
from game.core.credit import with_credit
from game.core.street_runs import straight_runs
from game.features.map.pen import BUILT, PIXELS
from game.features.map.sheets import SheetKey, draw_sheet
from game.workshop.maps.globe import Globe, Origin
from game.workshop.towns.making import CREDIT
from tests.small_town import ORIGIN
from tests.support import run_python

POND_CM, PARK_CM = 13_500 - 14_500j, -10_000 + 16_000j


def area_of(records):
    return shapely.union_all([shapely.Polygon(one["polygon"]) for one in records])


@pytest.fixture(scope="module")
def plan(town_city):
    return plan_of(town_city, 0j, 26_000)


@pytest.fixture(scope="module")
def river_city():
    return City(7, load_design(["estuary"]))


def written(tmp_path, pack, command, name, *flags):
    assert main([command, str(tmp_path / name), f"--pack={pack}", *flags]) == 0
    return tmp_path / name


def test_a_plan_has_a_towns_streets_paths_parks_and_water(plan):
    streets = {one["name"]: one for one in plan["streets"] if "kind" in one}
    lane, high = streets["Mill Lane"], streets["High Street"]
    assert (lane["kind"], lane["is_one_way"], lane["is_bridge"]) == ("residential", True, False)
    assert lane["points"][0][1] < lane["points"][-1][1]
    assert (high["kind"], high["is_one_way"], high["class"]) == ("primary", False, "main")
    assert high["width_cm"] > lane["width_cm"]
    assert "footway" in {one["kind"] for one in plan["paths"]}
    assert area_of(plan["waters"]).area == pytest.approx(11_000 * 9000, rel=0.01)
    lawns = area_of(one for one in plan["areas"] if one["cover"] == "lawn")
    assert shapely.contains_xy(lawns, PARK_CM.real, PARK_CM.imag)
    assert (plan["credit"], plan["origin"]) == (CREDIT, pytest.approx(ORIGIN, abs=1e-5))


def test_a_towns_features_are_the_same_in_every_plan_that_they_touch(town_city, plan):
    window = shapely.box(-14_000, -14_000, 14_000, 14_000)
    small = plan_of(City(town_city.seed, town_city.design), 0j, 14_000)
    for kind in ("streets", "paths", "areas", "waters"):
        whole = {one["id"]: one for one in plan[kind]}
        assert len(whole) == len(plan[kind])
        assert small[kind] and all(whole[one["id"]] == one for one in small[kind])
        for one in plan[kind]:
            line = shapely.LineString(one.get("points") or one["polygon"])
            assert one in small[kind] or not line.intersects(window)


def test_a_river_is_a_few_whole_polygons_under_its_bridges(river_city):
    plan = plan_of(river_city, 0j, 40_000)
    waters = [shapely.Polygon(one["polygon"]) for one in plan["waters"]]
    assert 0 < len(waters) < 8 and all(one.is_valid and one.exterior.is_ccw for one in waters)
    bridges = [shapely.LineString(one["points"]) for one in plan["streets"] if one.get("is_bridge")]
    assert bridges and all(shapely.distance(waters, one.centroid).min() < 100 for one in bridges)


@pytest.mark.parametrize(
    ("at_cm", "colour"),
    [
        (POND_CM, map_style.WATER),
        (PARK_CM, map_style.COVER_COLOURS["lawn"]),
        (12_000 - 5800j, map_style.STREET_COLOURS["main"][1]),
        (-5200 - 2500j, BUILT),
        (-3500 - 2500j, map_style.PAPER),  # a courtyard
    ],
)
def test_the_games_map_shows_a_town(town_city, at_cm, colour):
    size_cm = SheetKey(0, 0, 0).size_cm
    key = SheetKey(0, int(at_cm.real // size_cm), int(at_cm.imag // size_cm))
    pixel = (at_cm - key.origin) * PIXELS / size_cm
    picture = draw_sheet(town_city, key, with_names=False).picture
    assert picture.getpixel((pixel.real, PIXELS - pixel.imag)) == ImageColor.getrgb(colour)


def test_the_games_map_shows_a_river(river_city):
    waters, side_cm = area_of(plan_of(river_city, 0j, 40_000)["waters"]), SheetKey(0, 0, 0).size_cm
    share, i, j = max(
        (waters.intersection(shapely.box(*side_cm * np.array([i, j, i + 1, j + 1]))).area, i, j)
        for i in (-1, 0)
        for j in (-1, 0)
    )
    share /= side_cm**2
    pixels = np.asarray(draw_sheet(river_city, SheetKey(0, i, j), with_names=False).picture)
    is_blue = (pixels == ImageColor.getrgb(map_style.WATER)).all(axis=2)
    assert 0.01 < 0.6 * share < is_blue.mean() < share + 0.02  # streets cover its edges


def test_short_pieces_of_one_street_make_room_for_its_name(town_city):
    lines = [("A", [0j, 10]), ("A", [21 + 1j, 10]), ("A", [21 + 1j, 21 + 6j]), ("B", [0j, -9])]
    runs = [(name, {start, end}) for name, start, end in straight_runs(lines)]
    assert runs == [("A", {0, 21 + 1j}), ("B", {0, -9}), ("A", {21 + 1j, 21 + 6j})]
    names = {one.text for one in draw_sheet(town_city, SheetKey(0, 0, -1)).names}
    assert names >= {"High Street", "Brühl's Gasse"}


def test_geojson_lies_on_the_real_map_wherever_its_square_is(town_pack, tmp_path):
    path = written(tmp_path, town_pack, "map", "a.geojson", "--at=135,-145", "--radius=70")
    collection = json.loads(path.read_bytes())
    features = [one for one in collection["features"] if one["properties"]["kind"] == "water"]
    pond = shapely.union_all([shapely.geometry.shape(one["geometry"]) for one in features])
    corners = (*Globe(ORIGIN).degrees(80, -190), *Globe(ORIGIN).degrees(190, -100))
    assert (collection["credit"], pond.bounds) == (CREDIT, pytest.approx(corners, abs=1e-5))
    assert "residential" in {one["properties"].get("highway") for one in collection["features"]}


def test_a_tilesets_middle_may_be_away_from_the_origin():
    globe = Globe(Origin(60.0, 25.0))
    at_origin = np.reshape(globe.transform(), (4, 4))
    assert globe.transform(300 - 400j)[12:] == pytest.approx(
        [300, -400, 0, 1] @ at_origin, abs=1e-6
    )


def test_a_credit_fits_a_small_picture_and_none_changes_nothing():
    picture = Image.new("RGB", (64, 48))
    left, top, right, bottom = with_credit(picture, "long " * 60).getbbox()
    assert (left < 16, top > 32, right, bottom) == (True, True, 64, 48)
    assert (picture.getbbox(), with_credit(picture, "")) == (None, picture)


@pytest.mark.slow
def test_every_export_has_the_credit_and_it_stays_text(town_pack, tmp_path):
    pack = shutil.copytree(town_pack, tmp_path / "odd")
    odd, shown = '<b>"Zoë" & {0} %s\nv 1 2 3\\', '<b>"Zoë" & {0} %s v 1 2 3\\'
    settings = (pack / "town.toml").read_text("utf-8").replace(f'"{CREDIT}"', json.dumps(odd))
    (pack / "town.toml").write_text(settings, "utf-8")

    def made(command, name, *flags):
        return written(tmp_path, pack, command, name, "--at=20,-40", *flags)

    assert json.loads(made("map", "a.json", "--radius=20").read_bytes())["credit"] == odd
    for command, *flags in (("inside", "--floors=1"), ("life", "--seconds=0")):
        data = json.loads(made(command, "b.json", "--radius=5", *flags).read_bytes())
        assert data["credit"] == shown
    for command, flag in (
        ("map", "--radius=20"),
        ("inside", "--radius=5"),
        ("shot", "--size=96x54"),
    ):
        with Image.open(made(command, "a.png", flag)) as picture:
            assert picture.text["Copyright"] == shown
    drawing = ElementTree.parse(made("map", "a.svg", "--radius=20"))
    assert drawing.find(".//*[@id='credit']")[-1].text == shown
    assert document_of(made("export", "a.glb", "--radius=9"))["asset"]["copyright"] == shown
    lines = made("export", "a.obj", "--radius=9").read_text("utf-8").splitlines()
    assert f"# {shown[:-1]}/" in lines[:3] and "v 1 2 3" not in lines
    tileset = json.loads(made("export", "t.json", "--radius=9", "--detail=far").read_bytes())
    assert tileset["asset"]["extras"]["credit"] == shown
    assert tileset["root"]["transform"] == pytest.approx(Globe(ORIGIN).transform(20 - 40j), abs=1)
    assert document_of(next(tmp_path.glob("t_tiles/*.glb")))["asset"]["copyright"] == shown


@pytest.mark.slow
def test_a_town_is_checked_zipped_and_installed_as_any_mod_is(town_pack, tmp_path, monkeypatch):
    monkeypatch.setenv("EVERSTREET_HOME", str(tmp_path))
    assert main(["mod", "pack", str(town_pack), f"--out={tmp_path / 'town.zip'}"]) == 0
    with zipfile.ZipFile(tmp_path / "town.zip") as archive:
        for name in ("LICENSE.txt", "town.toml"):
            assert b"opendatacommons.org/licenses/odbl" in archive.read(name)
    assert main(["mod", "install", str(tmp_path / "town.zip")]) == 0
    assert main(["mod", "check", "smallton", "--strict"]) == 0
    assert load_design(["smallton"]).town.digest == load_design([town_pack]).town.digest


@pytest.mark.slow
def test_playing_in_a_town_needs_none_of_the_importers_libraries(town_pack):
    program = (
        "import sys, game.cli.dispatch, game.app.launch, game.app.feature_list\n"
        "from content.design import load_design; load_design(sys.argv[1:])\n"
        "print({'shapely', 'osmium'} & set(sys.modules))"
    )
    assert run_python("-c", program, town_pack).stdout == "set()\n"


@pytest.mark.parametrize("command", [[], ["mod", "install"]])
def test_a_map_in_the_place_of_a_command_or_a_mod_is_answered(tmp_path, capsys, command):
    (path := tmp_path / "graz.osm.pbf").write_bytes(b"map")
    assert main([*command, str(path)]) == 2
    assert f"everstreet town {path} DIR" in capsys.readouterr().err
