"""`everstreet export`, and models from `mod build`."""

import json
import re
import struct
from pathlib import Path

import numpy as np
import pytest
import shapely

from content.design import load_design
from engine.city import City
from engine.core import glb
from engine.exporting.obj import side_stem
from engine.meshing.styles import Detail
from engine.places.finder import building_id
from engine.plan import plan_of
from engine.world.terrain import ground_heights_m
from tests.content import insides
from tests.models import bounds_of, colours_at, load_model, validator_complaints

ODD_TEXT = 'é "<a>"\n# \\ ../\U0001f306'
ODD_MATERIAL = f"[materials.{json.dumps(ODD_TEXT, ensure_ascii=False)}]\n"


def document_of(path):
    data = Path(path).read_bytes()
    return json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])


def files_under(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "flags",
    [
        "--radius=40",
        *(
            pytest.param(flags, marks=pytest.mark.slow)
            for flags in (
                "--radius=1",
                "--radius=400 --at=600,1200",
                "--radius=300 --detail=middle --at=1e12,-1e12",
                "--radius=900 --detail=far --seed=\udcff",
            )
        ),
    ],
    ids=ascii,
)
def test_a_region_passes_the_validator(everstreet, flags):
    assert everstreet("export", "a.glb", *flags.split())[:2] == (0, "")
    assert validator_complaints("a.glb") == []
    assert document_of("a.glb")["meshes"]


@pytest.mark.parametrize("rules", ['Lot --> extrude(9) texture("brick_sash") X.', "Lot --> NIL"])
def test_a_building_passes_the_validator(everstreet, rules):
    Path("a.cga").write_text(rules)
    assert everstreet("mod", "build", "a.cga", "--out=a.glb")[0] == 0
    assert validator_complaints("a.glb") == []


@pytest.mark.parametrize("name", ["a.glb", "a.obj"])
def test_an_inside_lies_in_its_building_floor_by_floor(everstreet, make_pack, name):
    town = '[districts."*"]\nrules = "box.cga"\n'
    files = insides.FILES | {"town.toml": town, "box.cga": "Lot --> extrude(10)"}
    mod = make_pack(files, replaces=[*insides.ALL, "landmarks"])
    flags = "--seed=7", "--at=300,200", "--radius=40", f"--pack={mod}"
    assert everstreet("export", name, "--inside", *flags)[:2] == (0, "")
    city = City(7, load_design([mod]))
    shell = next(insides.floors_of(city, at_cm=30_000 + 20_000j)).shell
    buildings = plan_of(city, shell.anchor_cm, 100)["buildings"]
    (building,) = (one for one in buildings if one["id"] == building_id(shell.lot_key))
    if name == "a.glb":
        assert validator_complaints(name) == []
        assert document_of(name)["asset"]["extras"]["inside"] == building["id"]
        names = [one["name"] for one in document_of(name)["nodes"]]
    else:
        names = re.findall(r"(?m)^o (.*)", Path(name).read_text())
    meshes = [one for one in load_model(name) if "_ff0000" in one.visual.material.name]
    assert names[-5:] == ["city_0_0", "floor_0", "floor_1", "floor_2", "floor_3"]
    crates = np.concatenate([one.vertices for one in meshes])
    footprint = shapely.Polygon(np.array(building["footprint"]) / 100 - (300, 200))
    assert shapely.contains_xy(footprint, crates[:, 0], -crates[:, 2]).all()
    assert crates[:, 1].min() == pytest.approx(shell.base_m, abs=0.1)
    for mesh in meshes:  # The normals have turned with the faces.
        own = mesh.vertex_normals[mesh.faces[:, 0]]
        assert (own * mesh.face_normals).sum(axis=1).min() > 0.99


@pytest.mark.parametrize(
    ("flags", "cause"),
    [("a.json", "is only for a .glb or an .obj"), ("a.glb --radius=1", "no building within 1 m")],
)
def test_an_inside_that_cannot_be_exported_is_refused(everstreet, make_pack, flags, cause):
    files = {"town.toml": '[districts."*"]\nrules = "flat.cga"\n', "flat.cga": "Lot --> NIL"}
    mod = make_pack(files, replaces=["landmarks"])
    status, _, error = everstreet("export", *flags.split(), "--inside", "--pack", mod)
    assert (status, cause in error, list(Path().glob("a.*"))) == (2, True, [])


def test_the_validator_finds_a_fault(everstreet):
    everstreet("export", "a.glb", "--radius=1")
    Path("b.glb").write_bytes(Path("a.glb").read_bytes().replace(b'"VEC3"', b'"VEC2"', 1))
    assert validator_complaints("b.glb")


@pytest.mark.parametrize("name", ["a.glb", "a b.OBJ"])
def test_a_building_keeps_its_size_its_colours_and_its_front(everstreet, name):
    Path("a.cga").write_text(
        'Lot --> extrude(9) comp(f) { front : color("#ff8000") X. | right : color("#0080ff") X.'
        " | side : X. | top : X. }"
    )
    status, out, _ = everstreet("mod", "build", "a.cga", "--lot=4x6", "--json", "--out", name)
    meshes, found = load_model(name), json.loads(out)
    assert (status, bounds_of(meshes).tolist()) == (0, [[-2, 0, -3], [2, 9, 3]])
    assert sum(len(mesh.faces) for mesh in meshes) == found["triangles"]
    assert sum(mesh.area for mesh in meshes) == pytest.approx(found["area_m2"])
    expected = [(1, 0.5, 0), (0, 0.5, 1), (1, 1, 1)]
    assert np.allclose(colours_at(meshes, [(0, 4, 3), (2, 4, 0), (0, 9, 0)]), expected, atol=0.01)
    for mesh in meshes:
        assert ((mesh.triangles_center - (0, 4, 0)) * mesh.face_normals).sum(axis=1).min() > 0
        assert np.allclose(mesh.vertex_normals[mesh.faces[:, 0]], mesh.face_normals, atol=0.01)


@pytest.mark.parametrize(
    ("name", "detail", "radius_m"),
    [
        ("a.glb", Detail.FAR, 130),
        pytest.param("a.obj", Detail.NEAR, 135, marks=pytest.mark.slow),
    ],
)
def test_a_region_is_the_map_of_the_same_square(everstreet, city, name, detail, radius_m):
    flags = "--seed=7", "--at=-3100,-1700", f"--radius={radius_m}", f"--detail={detail.name}"
    assert everstreet("export", name, *flags)[0] == 0
    centre = np.array([-310_000, -170_000])
    corners = np.concatenate([mesh.triangles for mesh in load_model(name)])
    outlines, heights = shapely.polygons(corners[..., [0, 2]] * (1, -1)), corners[..., 1]
    points = (corners[..., 0] - 1j * corners[..., 2]).ravel() * 100 + complex(*centre)
    ground_heights_m(city.layout.rules, points, land_m := np.empty(len(points)))
    heights = heights - land_m.reshape(-1, 3)
    square = shapely.box(-radius_m, -radius_m, radius_m, radius_m)
    is_ground = (heights.max(axis=1) < 0.2) & (shapely.area(outlines) > 1e-6)
    ground = shapely.union_all(outlines[is_ground], grid_size=0.001)
    assert square.difference(ground).area < 1e-3 * square.area
    tree, checked = shapely.STRtree(outlines), 0
    for building in plan_of(city, complex(*centre), 100 * radius_m)["buildings"]:
        footprint = shapely.Polygon((building["footprint"] - centre) / 100)
        if square.buffer(-20).contains(footprint):
            top_m = heights[tree.query(footprint.centroid.buffer(2), "intersects")].max()
            assert 0.6 < top_m / (building["height_cm"] / 100) < 1.4
            checked += 1
    assert checked > 10
    _, copies = np.unique(corners[~is_ground].reshape(-1, 9), axis=0, return_counts=True)
    assert (copies > 1).mean() < 0.001


@pytest.mark.parametrize("suffix", [".glb", ".obj"])
@pytest.mark.slow
def test_names_stay_text(everstreet, make_pack, tmp_path, suffix):
    name = json.dumps(ODD_TEXT, ensure_ascii=False)
    pack = make_pack(
        {"a.toml": f'{ODD_MATERIAL}like = "pavement"\n[main_streets]\nkerb = {name}\n'}
    )
    (tmp_path / "out").mkdir()
    out = tmp_path / "out" / f"#é b{suffix}"
    assert everstreet("export", out, "--radius=25", "--pack", pack, "--seed", ODD_TEXT)[0] == 0
    if suffix == ".glb":
        document = document_of(out)
        assert document["asset"]["extras"]["seed"] == ODD_TEXT
        assert any(one["name"].startswith(ODD_TEXT) for one in document["materials"])
    else:
        assert sorted(one.name for one in out.parent.iterdir()) == [
            out.name,
            f"{(stem := side_stem(out))}.mtl",
            f"{stem}_images",
        ]
        (kerb,) = (
            one.visual.material for one in load_model(out) if "é" in one.visual.material.name
        )
        assert kerb.image.size == (256, 256)


@pytest.mark.slow
def test_a_fault_in_the_rules_is_told_once(everstreet, make_pack):
    pack = make_pack({"rules/downtown.cga": "Lot --> Lot"})
    status, _, error = everstreet("export", "a.glb", "--radius=70", "--pack", pack)
    assert (status, error.count("downtown.cga:1:")) == (0, 1)


@pytest.mark.slow
def test_a_model_that_cannot_be_finished_changes_nothing(everstreet, tmp_path, monkeypatch):
    for name in ("a.glb", "a.obj", "a.mtl", "a_images"):
        Path(name).write_text("old")
    before = files_under(tmp_path)
    monkeypatch.setattr(glb, "LARGEST_BYTES", 1000)
    for name, cause in (("a.glb", "lower --radius"), ("a.obj", "a_images is in the way")):
        status, _, error = everstreet("export", name, "--radius=10")
        assert (status, cause in error) == (2, True)
    assert (files_under(tmp_path), len(list(tmp_path.iterdir()))) == (before, 4)


@pytest.mark.slow
def test_an_export_is_the_same_every_time(everstreet, tmp_path):
    def export():
        assert [everstreet("export", one, "--radius=60")[0] for one in ("a.glb", "a.obj")] == [0, 0]
        return files_under(tmp_path)

    assert export() == export()
