"""`everstreet mod build`."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from tests.support import run_python

BOX = "Lot --> extrude(10) comp(f) { side : Wall. | top : Roof. }\n"


def measure(everstreet, rules, *flags):
    Path("rules.cga").write_text(rules)
    status, out, error = everstreet("mod", "build", "rules.cga", "--json", *flags)
    assert status == 0, error
    return json.loads(out)


def test_a_box_is_measured_with_y_up(everstreet):
    found = measure(everstreet, BOX, "--lot", "12x20")
    assert found["size_m"] == [12, 10, 20]
    assert (found["triangles"], found["warnings"]) == (10, [])
    assert found["area_m2"] == 12 * 20 + 2 * (12 + 20) * 10


def test_flags_choose_the_start_the_seed_and_the_detail(everstreet):
    rules = "attr lod = 0\nLot --> extrude(rand(5, 50))\nShed --> extrude(2 + lod)\n"

    def height(*flags):
        return measure(everstreet, rules, *flags)["size_m"][1]

    assert [height("--start=Shed", f"--detail={one}") for one in ("near", "FAR")] == [2, 4]
    assert height("--seed=a") == height("--seed=a") != height("--seed=b")


def test_prints_and_reports_are_shown(everstreet):
    rules = """Lot --> print("wide: " + scope.sx) split(x) { 2 : Bay | 4 : Bay }
        Bay --> report("width", scope.sx) report("use", "shop") X."""
    found = measure(everstreet, rules, "--lot=6x5")
    assert (found["printed"], found["reports"]["width"]["sum"]) == (["wide: 6"], 6)
    assert everstreet("mod", "build", "rules.cga", "--lot=6x5")[1].splitlines()[:3] == [
        "wide: 6",
        "use: count 2, texts shop",
        "width: count 2, sum 6, mean 3, min 2, max 4",
    ]


@pytest.mark.parametrize("folder", ["project", "project/Rules/houses"])
def test_a_file_in_no_pack_has_the_assets_of_its_project(everstreet, folder):
    for one in (folder, "project/Assets"):
        Path(one).mkdir(parents=True, exist_ok=True)
    Path("project/Assets/Sail.OBJ").write_text("v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n")
    Path(folder, "a.cga").write_text('Lot --> extrude(3) [ i("sail.obj") X. ] i("lost.obj") X.')
    status, out, _ = everstreet("mod", "build", f"{folder}/a.cga", "--json")
    found = json.loads(out)
    (warning,) = found["warnings"]
    assert (status, found["triangles"]) == (0, 1 + 12)
    assert 'a.cga:1:43: there is no file "lost.obj", so a stand-in is used' in warning


def test_rules_that_build_nothing_get_a_warning(everstreet):
    found = measure(everstreet, "Lot --> NIL\n")
    assert (found["triangles"], found["size_m"]) == (0, [0, 0, 0])
    assert found["warnings"] == ["rules.cga: the rules built nothing"]


def test_a_file_in_a_pack_has_its_materials_and_imports(everstreet, make_pack):
    pack = make_pack(
        {
            "looks.toml": "[materials.adobe]\n",
            "Rules/Maison é.cga": 'import p : "../lib/parts.cga"\nLot --> texture("adobe") p.Hut\n',
            "lib/parts.cga": "Hut --> extrude(3)\n",
        }
    )
    status, out, _ = everstreet("mod", "build", pack / "Rules/Maison é.cga", "--lot=4x5")
    assert (status, "4.00 x 3.00 x 5.00 m" in out) == (0, True)


@pytest.mark.parametrize(
    ("rules", "flags", "cause"),
    [
        (BOX, "--lot=12", "'12' is not a lot such as 12x20"),
        (BOX, "--lot=nanx5", "is not a lot"),
        (BOX, "--lot=5x1e9", "sides from 0.1 to 1000 m"),
        (BOX, "--start=Plot", "rules.cga:1:1: there is no rule 'Plot'"),
        (BOX, "--out=a.jpg", "a.jpg: the name should end in .png"),
        ("Lot -->\n  extrud(3)", "--out=a.png", "rules.cga:2:3: "),
        ("Lot --> extrude(1) Lot", "--out=a.png", "rules.cga:1:"),
        (None, "--json", "rules.cga: there is no such file"),
    ],
)
def test_bad_input_gets_one_line_and_no_file(everstreet, tmp_path, rules, flags, cause):
    if rules:
        Path("rules.cga").write_text(rules)
    status, out, error = everstreet("mod", "build", "rules.cga", flags)
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert cause in error
    assert {path.name for path in tmp_path.iterdir()} <= {"rules.cga"}


@pytest.mark.slow
@pytest.mark.parametrize("lot", ["0.5x0.5", "12x20", "900x30"])
def test_a_picture_shows_the_whole_building_and_its_front(tmp_path, lot):
    rules, out = tmp_path / "a.cga", tmp_path / "a.png"
    rules.write_text(
        "Lot --> extrude(scope.sx)"
        ' comp(f) { front : color("#ff0000") X. | all : color("#0000ff") X. }'
    )
    flags = f"--lot={lot}", f"--out={out}", "--size=320x200"
    assert run_python("-m", "game", "mod", "build", rules, *flags).returncode == 0
    red, green, blue = np.asarray(Image.open(out).convert("RGB"), int).transpose(2, 0, 1)
    is_front, is_other = red > 2 * green + 20, blue > 2 * green + 20
    building = is_front | is_other
    assert is_front.mean() > 0.05 and is_other.any()
    assert not (building[[0, -1]].any() or building[:, [0, -1]].any())
