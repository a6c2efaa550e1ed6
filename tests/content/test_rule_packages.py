"""CityEngine's .rpk files, by themselves and in a pack."""

import json
import random

import py7zr
import pytest
from PIL import Image

from content.design import load_design
from content.files import PackError
from content.rule_packages import open_package
from engine.city import City
from engine.meshing.tiles import TileKey
from tests.content.assets.making import encoded

MAIN = """import kit: "/Town/rules/kit.cga"
import lib: "/Other.lib/rules/sizes.cga"
@StartRule
Plot --> extrude(kit.storeys * lib.storey) texture("facades/Wall.png")
"""
TOWN = {
    ".resolvemap.xml": "<resolvemap/>",
    "bin/Town House.cgb": b"\0compiled",
    "rules/Town House.cga": MAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "rules/kit.cga": "const storeys = 3",
    ".ws/Other.lib/rules/sizes.cga": "const storey = 4",
    "assets/facades/Wall.png": encoded(Image.new("RGB", (4, 4), "red")),
    "assets/tree.dae": "<COLLADA/>",
}


@pytest.fixture
def package(tmp_path):
    def write(files, name="town.rpk", **options):
        (path := tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        options.setdefault("filters", [{"id": py7zr.FILTER_LZMA, "preset": 0}])
        with py7zr.SevenZipFile(path, "w", **options) as archive:
            for inner, contents in files.items():
                archive.writestr(contents, inner.replace("..", "up"))
                archive.header.files_info.files[-1]["filename"] = inner
        return path

    return write


def test_a_package_builds_with_its_imports_and_images(everstreet, package):
    status, said, _ = everstreet("mod", "build", package(TOWN, "A.RPK"), "--lot", "10x8", "--json")
    found = json.loads(said)
    assert (status, found["size_m"], found["warnings"]) == (0, [10, 12, 8], [])


def test_a_package_is_a_districts_rules_and_keeps_its_files_to_itself(
    everstreet, package, make_pack
):
    town = 'districts.suburb.rules = "rules/town.rpk"\ndistricts.downtown.rules = "rules/kit.cga"'
    mod = make_pack({"a.toml": town, "rules/kit.cga": "Lot --> extrude(5)"})
    package(TOWN, "pack/rules/town.rpk")
    assert everstreet("mod", "pack", mod, "--out", "mod.zip")[::2] == (0, "")
    mesher = City(7, load_design(["mod.zip"])).mesher
    assert mesher.tile(TileKey.at(1, 240_000j)).buildings[:, 2] == pytest.approx(12)


def test_a_mistake_is_placed_inside_the_package(everstreet, package):
    path = package(TOWN | {"rules/kit.cga": "const storeys = tree"})
    assert f"{path / 'rules' / 'kit.cga'}:1:17: unknown" in everstreet("mod", "build", path)[2]


def test_a_bad_package_in_a_pack_is_one_mistake(package, make_pack):
    mod = make_pack({"a.toml": 'districts."*".rules = "town.rpk"'})
    package({"bin/a.cgb": "x"}, "pack/town.rpk")
    with pytest.raises(PackError, match=r"\A[^\n]*town\.rpk: holds only compiled rules[^\n]*\Z"):
        load_design([mod])


@pytest.mark.parametrize(
    ("files", "main"),
    [
        ({"a.cga": "", "b.cga": "", "bin/b.cgb": "x"}, "b.cga"),
        ({"a.cga": "", "b.cga": 'import a: "a.cga"', "a.cgb": "x", "b.cgb": "x"}, "b.cga"),
        ({"a.cga": "", "town.cga": ""}, "town.cga"),
        ({"a.cga": "// @StartRule", "b.cga": "@StartRule\nA --> NIL"}, "b.cga"),
    ],
)
def test_the_main_rule_file_is_found(package, files, main):
    assert open_package(package(files)).main == main


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"bin/a.cgb": "x", ".ws/lib/rules/b.cga": "x"}, r"holds only compiled rules \(.cgb\)"),
        ({"notes.txt": "x"}, "holds no rules"),
        ({"a.cga": "x", "b.cga": "x"}, "any of a.cga, b.cga may be its main rule file"),
        ({"../a.cga": "x"}, "this path leaves the pack"),
        ({"a.cga": "x", "A.cga": "y"}, "is there twice"),
        ({"nul.cga": "x"}, "not a name that every system"),
        ({"a.cga": bytes(300_000)}, "unpacks past the limit of 256 KiB"),
        ({f"{n}.cga": "x" for n in range(1001)}, "more than the limit of 1000 files"),
    ],
    ids=range(8),
)
def test_a_package_is_refused_for_what_it_holds(package, files, cause):
    with pytest.raises(PackError, match=rf"town\.rpk: .*{cause}"):
        open_package(package(files))


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ("LARGEST_ARCHIVE_BYTES", "unpacks past the limit"),
        ("LARGEST_INDEX_BYTES", "too many files"),
    ],
)
def test_a_small_package_that_would_swell_is_refused_unread(package, monkeypatch, limit, cause):
    path = package({f"notes/{n}.txt": bytes(100) for n in range(100)} | {"a.cga": "x"})
    monkeypatch.setattr(f"content.rule_packages.{limit}", 3000)
    monkeypatch.delattr(py7zr.SevenZipFile, "extract")
    with pytest.raises(PackError, match=cause):
        open_package(path)


@pytest.mark.parametrize("is_index_hidden", [False, True])
def test_a_password_is_named(package, is_index_hidden):
    path = package(TOWN, password="x", filters=None, header_encryption=is_index_hidden)
    with pytest.raises(PackError, match="has a password"):
        open_package(path)


def test_an_unusual_method_is_named(package):
    with pytest.raises(PackError, match="is not compressed with LZMA"):
        open_package(package(TOWN, filters=[{"id": py7zr.FILTER_BZIP2}]))


def test_a_damaged_package_is_refused_or_read_whole(package):
    path, chance = package(TOWN), random.Random(22)
    whole, refusals = path.read_bytes(), 0
    folder = open_package(path).pack.folder
    for _ in range(60):
        at = chance.randrange(len(whole))
        rest = chance.choice([b"", bytes([whole[at] ^ 0x55]) + whole[at + 1 :]])
        path.write_bytes(whole[:at] + rest)
        try:
            assert open_package(path).pack.folder == folder
        except PackError:
            refusals += 1
    assert refusals > 50
