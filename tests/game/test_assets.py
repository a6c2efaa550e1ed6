"""A pack's images and models, from its files to the game's picture and to an export."""

import numpy as np
import pytest
import shapely
from PIL import Image

from content.design import load_design
from engine.building import build
from engine.city import City
from engine.core.mesh import Pass
from engine.meshing.buildings import anchors_of, wall_vertices
from engine.meshing.tiles import TileKey
from engine.plan import plan_of
from engine.render.exhibit import Exhibit
from engine.sim.position import Position
from engine.world.terrain import ground_height_m
from tests.content.assets.making import (
    BLUE,
    GREEN,
    RED,
    SQUARE_FACE,
    SQUARE_OBJ,
    YELLOW,
    data_uri,
    encoded,
    library,
    quarters,
    showing,
    square_gltf,
)
from tests.game.views import display_of, picture, pixels, viewer_of
from tests.models import colours_at, load_model, validator_complaints


def without_red():
    texels = np.array(quarters().convert("RGBA"))
    texels[:8, :8, 3] = 0
    return Image.fromarray(texels)


SKY = (255, 255, 255)  # as a hue
ASSETS = {
    "assets/a.png": encoded(quarters()),
    "assets/holed.png": encoded(without_red()),
    "assets/a.obj": f"mtllib a.mtl\nusemtl a\n{SQUARE_OBJ}{SQUARE_FACE}",
    "assets/a.mtl": "newmtl a\nmap_Kd a.png\n",
    "assets/a.gltf": square_gltf(**showing(data_uri(encoded(quarters())))),
    "looks.toml": "[materials.poster]\nimage = 'assets/a.png'\nimage_m = [2, 2]\n",
}
WALLS = {
    "image": "tileUV(0, '1, '1) texture(\"a.png\")",
    "material": "tileUV(0, '0.5, '0.5) texture(\"poster\")",
    "obj": 'i("a.obj")',
    "gltf": 'i("a.gltf")',
    "holed": "tileUV(0, '1, '1) texture(\"holed.png\")",
    "lost": 'texture("lost.png")',
}


@pytest.fixture
def pack_of(make_pack):
    """Downtown is all boxes, 20 m high."""

    def make(wall):
        rules = f"Lot --> extrude(20) comp(f) {{ side : {WALLS[wall]} X. }}"
        return make_pack({**ASSETS, "rules/downtown.cga": rules}, wall)

    return make


def hues(colours):
    """Whatever the light."""
    return [tuple((255 * (one > 0.6 * one.max())).tolist()) for one in colours]


def quarters_in_the_game(city):
    """Of the wall that is nearest to a street, each from a metre away."""
    plan, ground_m = plan_of(city, 0j, 3000), ground_height_m(city.layout.rules, 0j)
    streets = shapely.MultiLineString([one["points"] for one in plan["streets"]])
    rings = [np.array(one["footprint"]) for one in plan["buildings"]]
    walls = [pair for ring in rings for pair in zip(ring, np.roll(ring, -1, axis=0), strict=True)]
    wall = min(walls, key=lambda ends: streets.distance(shapely.Point(np.mean(ends, axis=0))))
    start, end = (complex(*one) for one in wall)
    ahead = 1j * (end - start) / abs(end - start)
    eyes = [
        Position.at(start + (end - start) * share - 100 * ahead, ground_m + up_m)
        for up_m in (15, 5)
        for share in (0.25, 0.75)
    ]
    with viewer_of(city) as viewer:
        return [picture(viewer, eye, 90 - np.angle(ahead, deg=True), 0.0)[135, 240] for eye in eyes]


@pytest.mark.parametrize(
    "wall",
    ["obj", *(pytest.param(one, marks=pytest.mark.slow) for one in ("image", "material", "gltf"))],
)
def test_the_game_draws_an_image_the_right_way_up(pack_of, wall):
    city = City(7, load_design([pack_of(wall)]))
    assert hues(quarters_in_the_game(city)) == [RED, GREEN, BLUE, YELLOW]


@pytest.mark.parametrize(
    ("image", "front", "back"),
    [
        ("a.png", [RED, GREEN, BLUE, YELLOW], [SKY] * 4),
        ("holed.png", [SKY, GREEN, BLUE, YELLOW], [GREEN, SKY, YELLOW, BLUE]),
    ],
)
def test_an_image_with_holes_is_seen_through_and_alone_has_a_back(make_pack, image, front, back):
    rules = f'Lot --> extrude(5) comp(f) {{ front : tileUV(0, 5, 5) texture("{image}") X. }}'
    found = library(make_pack({**ASSETS, "a.cga": rules}))
    mesh = build(found.rule_book, found.palette, "a.cga", (5, 5)).mesh
    with display_of((64, 64)) as display:
        (exhibit := Exhibit(display.output, 12.0)).add(mesh, found.surfaces)
        for heading_deg, expected in ((0, front), (180, back)):
            exhibit.look(heading_deg, 0.0)
            assert hues(pixels(display)[16::32, 16::32].reshape(4, -1)) == expected


def test_a_wall_with_an_image_can_be_painted_and_hides_unless_it_has_holes(pack_of):
    def tile(wall):
        return City(7, load_design([pack_of(wall)])).mesher.tile(TileKey.at(0, 0j))

    whole, holed, lost = tile("image"), tile("holed"), tile("lost")
    assert len(whole.walls) == len(lost.walls) > len(holed.walls)
    assert anchors_of(whole) == anchors_of(lost) != []
    assert len(wall_vertices(whole, 0)[Pass.PICTURE]) == len(wall_vertices(lost, 0)[Pass.PLAIN]) > 0


@pytest.mark.parametrize("suffix", [".glb", ".obj"])
@pytest.mark.parametrize("wall", ["material", "gltf", "holed"])
def test_an_export_has_the_image_the_right_way_up(everstreet, pack_of, tmp_path, wall, suffix):
    rules, out = pack_of(wall) / "rules/downtown.cga", tmp_path / f"a{suffix}"
    assert everstreet("mod", "build", rules, "--lot=8x6", "--out", out)[::2] == (0, "")
    meshes = load_model(out)
    spots = [(x, y, 3) for y in (15, 5) for x in (-2, 2)]
    assert hues(colours_at(meshes, spots)) == [RED, GREEN, BLUE, YELLOW]
    if suffix == ".glb":
        assert validator_complaints(out) == []
        assert (meshes[0].visual.material.alphaMode == "MASK") == (wall == "holed")
    else:
        assert ("map_d " in out.with_suffix(".mtl").read_text()) == (wall == "holed")
