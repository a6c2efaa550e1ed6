"""`everstreet mod`, from a new folder to an installed zip."""

import json
import re
import zipfile
from pathlib import Path

import numpy as np
import pytest

from content.archives import write_zip
from content.bundles import Bundle, is_safe_name
from content.design import load_design
from content.files import PackError
from content.finding import find_pack, shipped_folders
from content.sharing import files_to_share, install, zip_path
from engine.city import City
from engine.meshing.tiles import TileKey
from tests import tutorial
from tests.content.insides import floors_of
from tests.support import ROOT


@pytest.fixture(autouse=True)
def mods(tmp_path, monkeypatch):
    """An empty folder of installed mods, with the kernels' cache left where it is."""
    monkeypatch.setattr("content.finding.data_folder", lambda: tmp_path / "home")
    return tmp_path / "home" / "mods"


def test_a_new_mod_is_checked_packed_installed_and_found_by_name(everstreet, tmp_path, design):
    folder = tmp_path / "Ma Cité"
    assert '--pack "Ma Cité"' in everstreet("mod", "new", "Ma Cité")[1]
    for path in folder.glob("*.toml"):
        assert (folder / path.read_text("utf-8").split()[1]).is_file()  # its #:schema
    assert everstreet("mod", "check", "Ma Cité") == (0, "Ma Cité 0.1: no mistakes\n", "")
    (folder / "LICENSE").write_text("CC0")
    (folder / "diary.txt").write_text("private")
    assert everstreet("mod", "pack", "Ma Cité")[0] == 0
    with zipfile.ZipFile(tmp_path / "ma-cité-0.1.zip") as archive:
        assert archive.namelist() == ["LICENSE", "city.toml", "pack.toml", "rules/houses.cga"]
    assert everstreet("mod", "install", "ma-cité-0.1.zip")[0] == 0
    listed = json.loads(everstreet("mod", "list", "--json")[1])["packs"]
    origins = {one["name"]: one["origin"] for one in listed}
    assert (origins["metropolis"], origins["Ma Cité"]) == ("shipped", "installed")
    assert Bundle.read(find_pack("MA_CITÉ").folder).digest == Bundle.read(folder).digest
    downtown = design.district_names.index("downtown")
    assert load_design(["MA_CITÉ"]).rules.districts[downtown].lot_width_cm == 1600


def test_new_spares_what_is_there(everstreet, make_pack):
    pack = make_pack({"city.toml": "# mine"})
    status, _, err = everstreet("mod", "new", pack)
    assert (status, "is not empty" in err, (pack / "city.toml").read_text()) == (2, True, "# mine")


def test_check_reports_every_mistake_at_once_each_with_its_place(everstreet, make_pack):
    settings = """[main_streets]
widht_m = 9
pavement_m = 2,5
road = "avenu"
[districts.suburb]
pattern = "gird"
park_share = 7
"""
    rules = "attr height = 3\nLot -->\n  extrude(hieght)\nA --> t(1 2)\nB --> taper()"
    make_pack(
        {
            "pack.toml": 'format = 1\nname = "a"\nversion = "1"\ndepend = []',
            "a.toml": settings,
            "rules/suburb.cga": rules,
            "rules/industry.cga": "Lot -->\n  extrdue(3)",
            "guide/dialogue.toml": '[edges]\nhello = "welcom"',
        }
    )
    status, out, err = everstreet("mod", "check", "pack", "--json")
    expected = [
        r"pack.toml:4:1: .*did you mean 'depends'",
        r"a.toml:2:1: .*did you mean 'width_m'",
        r"a.toml:3:15: .*a decimal point",
        r"a.toml:4:8: .*did you mean 'avenue'",
        r"a.toml:6:11: .*did you mean 'grid'",
        r"a.toml:7:14: .*less than or equal to 1",
        r"suburb.cga:3:11: .*did you mean 'height'",
        r"suburb.cga:4:11: ",
        r"suburb.cga:5:7: ",
        r"industry.cga:2:3: .*did you mean 'extrude'",
        r"dialogue.toml:2:9: .*did you mean 'welcome'",
    ]
    assert (status, [one for one in expected if not re.search(one, err)]) == (2, [])
    assert len(json.loads(out)["mistakes"]) == len(expected)


@pytest.mark.parametrize(
    "rules", ["Lot --> t(0, 1, 0) Lot", "Lot --> split(x) { 0.00000001: Bit. }*"]
)
def test_check_runs_the_rules_and_names_one_that_never_ends(everstreet, make_pack, rules):
    status, _, err = everstreet("mod", "check", make_pack({"rules/suburb.cga": rules}))
    assert status == 2
    assert re.search(r"suburb\.cga:1:\d+: .*\(in Lot, on a lot of", err)


def test_an_import_that_is_not_text_is_the_only_mistake(everstreet, make_pack):
    out = everstreet("mod", "check", make_pack({"rules/signs.cga": b"\x81\x8d"}), "--json")[1]
    (mistake,) = json.loads(out)["mistakes"]
    assert "signs.cga:1:1: not text" in mistake


def test_the_rules_warnings_are_passed_on(everstreet, make_pack):
    rules = 'Lot --> extrude(3) Wals Top\nTop --> texture("gone.png")\nWalls --> taper()'
    out = everstreet("mod", "check", make_pack({"rules/suburb.cga": rules}), "--json")[1]
    misspelt, missing, unreached = sorted(json.loads(out)["warnings"])
    assert re.search(r"suburb\.cga:1:20: .*did you mean 'Walls'", misspelt)
    assert re.search(r"suburb\.cga:2:\d+: .*stand-in", missing)
    assert re.search(r"suburb\.cga:3:11: write taper.*no start rule reaches this", unreached)


def test_a_file_that_nothing_reads_is_a_warning(everstreet, make_pack):
    pack = make_pack({"rules/suburbs.cga": "Lot --> extrude(3)", "town.toml.txt": ""})
    status, out, err = everstreet("mod", "check", pack)
    assert (status, out) == (0, "pack 1: no mistakes, 2 warnings\n")
    assert "nothing uses this file; did you mean 'rules/suburb.cga'" in err
    assert "take the .txt off its name" in err
    assert everstreet("mod", "check", pack, "--strict")[0] == 2


@pytest.mark.parametrize("action", ["pack", "install"])
def test_a_broken_mod_is_not_passed_on(everstreet, make_pack, tmp_path, action):
    pack = make_pack({"a.toml": "[land]\nzone_m = 1"})
    status, _, err = everstreet("mod", action, pack)
    assert (status, "a.toml:2:10" in err, list(tmp_path.iterdir())) == (2, True, [pack])


def test_installing_again_keeps_the_copy_that_may_have_been_edited(everstreet, make_pack, mods):
    everstreet("mod", "install", pack := make_pack({"a.toml": "# theirs"}))
    (mods / "pack" / "a.toml").write_text("# mine")
    assert "The one that it replaces" in everstreet("mod", "install", pack)[1]
    assert (mods / "pack" / "a.toml").read_text() == "# theirs"
    assert [one.read_text() for one in mods.glob(".replaced/*/pack/a.toml")] == ["# mine"]


def test_a_shipped_name_cannot_be_taken(everstreet, make_pack):
    status, _, err = everstreet("mod", "install", make_pack({}, "Metropolis"))
    assert (status, "is the name of a pack that ships" in err) == (2, True)


def test_a_damaged_mod_does_not_hide_the_others(everstreet, mods):
    mods.mkdir(parents=True)
    (mods / "half.zip").write_bytes(b"PK")
    status, out, err = everstreet("mod", "list")
    assert (status, "metropolis" in out, "half.zip: not a zip file" in err) == (0, True, True)


@pytest.mark.parametrize(
    "mod",
    [*sorted(ROOT.glob("examples/mods/*/")), *shipped_folders().values()],
    ids=lambda mod: mod.name,
)
def test_an_example_or_a_shipped_pack_has_no_mistake_and_no_warning(everstreet, mod):
    assert everstreet("mod", "check", mod, "--strict")[::2] == (0, "")


def test_the_tutorial_can_be_followed(everstreet, tmp_path):
    everstreet("mod", "new", mod := tmp_path / "mytown")
    digests = {Bundle.read(mod).digest}
    for step in tutorial.steps():
        tutorial.follow(step, mod)
        digests.add(Bundle.read(mod).digest)
    assert len(digests) == 10
    assert everstreet("mod", "check", mod, "--strict")[::2] == (0, "")
    assert_is_a_harbour(everstreet, mod)
    floor = next(floors_of(City(7, load_design([mod])), room="harbour_inn"))
    assert "herring_barrel" in {piece.kind.name for own in floor.furniture for piece in own}


def test_the_example_harbour_is_one(everstreet):
    assert_is_a_harbour(everstreet, ROOT / "examples/mods/harbour")


def assert_is_a_harbour(everstreet, mod):
    everstreet("map", "plan.json", "--radius", 200, "--pack", mod)
    streets = json.loads(Path("plan.json").read_text("utf-8"))["streets"]
    assert sum(street["is_canal"] for street in streets) > len(streets) / 3
    assert "painted houses" in everstreet("ask", "what district is this", "--pack", mod)[1]


def test_two_new_mods_keep_their_own_rules_and_the_check_says_what_clashes(everstreet, tmp_path):
    for name, district, storeys in ("red", "downtown", 2), ("blue", "suburb", 7):
        everstreet("mod", "new", name)
        table = f"land.hill_m = {storeys}000\n[districts.{district}]"
        for file, old, new in (
            ("city.toml", "[districts.downtown]", table),
            ("rules/houses.cga", "rint(rand(3, 5))", str(storeys)),
        ):
            path = tmp_path / name / file
            path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    for packs in ("red", "blue"), ("blue", "red"):
        city = City(7, load_design(packs))
        for at_cm, storeys in (0j, 2), (240_000j, 7):
            heights_m = city.mesher.tile(TileKey.at(1, at_cm)).buildings[:, 2]
            assert 3.2 * storeys < np.median(heights_m) < 3.2 * storeys + 6
    status, said, _ = everstreet("mod", "check", "blue", "--pack", "red", "--strict")
    assert (status, said) == (0, "blue overrides red in:\n  land.hill_m\nblue 0.1: no mistakes\n")
    found = json.loads(everstreet("mod", "check", "blue", "--pack", "red", "--json")[1])
    assert found["overrides"] == [{"pack": "blue", "other": "red", "items": ["land.hill_m"]}]


def test_uninstalling_sets_a_mod_aside_with_all_that_was_added_to_it(everstreet, make_pack, mods):
    folder, _ = install(find_pack(make_pack({}, "My Town")))
    install(find_pack(make_pack({}, "extra", depends=["my town >= 1"])))
    (folder / "sketch.blend").write_bytes(b"mine")
    status, said, warned = everstreet("mod", "uninstall", "my-town")
    (kept,) = mods.glob(".uninstalled/*/*")
    assert (status, said) == (0, f"Uninstalled My Town 1. Its files are now {kept}\n")
    assert "'extra' depends on it" in warned
    assert (kept / "sketch.blend").read_bytes() == b"mine"
    assert "My Town" not in everstreet("mod", "list")[1]
    assert find_pack(kept).name == "My Town"


def test_a_mod_is_uninstalled_by_its_file_or_by_its_original(everstreet, make_pack, mods):
    install(find_pack(original := make_pack({}, "town")))
    (mods / "Broken.zip").write_bytes(b"PK")
    for given in original, "broken.zip":
        assert everstreet("mod", "uninstall", given)[0] == 0
    assert [one.name for one in mods.iterdir()] == [".uninstalled"]
    assert (original / "pack.toml").exists()


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("Old Town", "ships with the game"),
        ("harbor", "no such mod is installed; did you mean 'harbour'?"),
        ("..", "no such mod"),
        ("", "no such mod"),
        ("elsewhere/harbour", "no such mod"),
    ],
)
def test_what_is_not_installed_is_not_uninstalled(everstreet, make_pack, mods, name, cause):
    folder, _ = install(find_pack(make_pack({}, "harbour")))
    status, _, said = everstreet("mod", "uninstall", name)
    assert (status, cause in said, list(mods.iterdir())) == (2, True, [folder])


@pytest.fixture
def named(make_pack):
    def make(name, version="1"):
        manifest = f'format = 1\nname = "{name}"\nversion = "{version}"'
        return find_pack(make_pack({"pack.toml": manifest}))

    return make


def test_mods_with_different_names_never_share_a_folder_or_a_zip(
    named, mods, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    names = ["Town+", "Town", "Town 2", "Town++", "+++", "???", "की", "का", "Con", "Venice!"]
    names += ["町" * 79 + end for end in "一二"]
    for version in "12":
        for name in names:
            pack = named(name, version)
            assert (install(pack)[1] is None) == (version == "1")
            with zip_path(pack).open("xb") as file:
                write_zip(file, files_to_share(pack))
            assert zip_path(pack).exists()
    found = [find_pack(name.upper()) for name in names]
    assert [(one.name, one.version) for one in found] == [(name, "2") for name in names]
    assert all(is_safe_name(one.folder.name) and one.folder.parent == mods for one in found)


def test_a_mod_that_an_earlier_release_installed_is_found_and_upgraded_in_place(named, mods):
    mods.mkdir(parents=True)
    named("St. Ives").folder.rename(mods / "st-ives")
    assert find_pack("st-ives").folder == find_pack("St. Ives").folder == mods / "st-ives"
    assert install(named("st. ives", "2"))[0] == mods / "st-ives"
    with pytest.raises(PackError, match="did you mean"):
        find_pack("St Ives+")


def test_installing_spares_another_mod_that_lies_in_the_folder_of_its_name(named, mods):
    mods.mkdir(parents=True)
    named("Other").folder.rename(mods / "town")
    assert install(named("Town")) == (mods / "town_2", None)
    assert (find_pack("Other").name, find_pack("town").name) == ("Other", "Town")
