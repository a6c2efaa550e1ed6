"""Packs as people write them, well and badly."""

import codecs
import re

import pytest

from content.design import load_design
from content.files import MAX_FILE_BYTES, PackError
from engine.city import City
from engine.plan import plan_of
from tests.support import NO_LANDMARKS

SETTINGS = '# Café\n[main_streets]\nwidth_m = 17\n[names]\nstreet_stems = ["Müller"]\n'
RULES = "// Café\nLot -->\n    extrude(12.5)\n"
SAVED_AS = {
    "utf-8": str.encode,
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-le"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "decomposed accents": lambda text: text.replace("ü", "u\u0308").encode(),
}


def refusal(*packs):
    with pytest.raises(PackError) as caught:
        load_design(packs)
    return str(caught.value)


def every_district(setting):
    return "".join(f"[districts.{name}]\n{setting}\n" for name in load_design().district_names)


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_a_pack_reads_alike_however_it_was_saved(make_pack, save):
    settings = SETTINGS + every_district('rules = "rules\\\\flat.cga"')
    pack = make_pack({"Town.TOML": save(settings), "Rules/FLAT.cga": save(RULES)} | NO_LANDMARKS)
    plan = plan_of(City(1, load_design([pack])), 0j, 20_000)
    assert {one["width_cm"] for one in plan["streets"] if one["class"] == "main"} == {1700}
    assert all(street["name"].startswith("Müller ") for street in plan["streets"])
    assert {building["height_cm"] for building in plan["buildings"]} == {1250}


def test_a_guess_at_a_code_page_is_not_made_in_silence(make_pack, caplog):
    load_design([make_pack({"a.toml": "\n# Café".encode("cp1252")})])
    assert "a.toml:2:6: not text in UTF-8 or UTF-16, so it is read as Windows-1252" in caplog.text


def test_later_packs_win_key_by_key(make_pack, design):
    first = make_pack({"a.toml": "[main_streets]\nwidth_m = 15\npavement_m = 2"}, "first")
    second = make_pack({"a.toml": "[main_streets]\nwidth_m = 19"}, "second")
    main = load_design([first, second]).rules.main
    assert (main.width_cm, main.pavement_cm) == (1900, 200)
    assert main.cell_cm == design.rules.main.cell_cm


def test_a_pack_is_found_by_name_by_folder_or_by_its_manifest(make_pack, design):
    pack = make_pack({"a.toml": "[main_streets]\nwidth_m = 15"})
    for way in (pack, str(pack), pack / "pack.toml"):
        assert load_design([way]).rules.main.width_cm == 1500
    assert load_design([pack, "Metropolis"]).rules.main.width_cm == design.rules.main.width_cm


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[main_streets]\n\n widht_m = 9", r":3:2: main_streets.widht_m: unknown key; .* 'width_m"),
        ("[main_streets]\nwidth_m = 99", r":2:11: main_streets.width_m: .* or equal to 24"),
        ("[main_streets]\nwidth_m = nan", r":2:11: main_streets.width_m: should be a finite"),
        ('[main_streets]\nwidth_m = "9"', r":2:11: main_streets.width_m: .* with no quotes"),
        ('[main_streets]\nroad = "avenu"', r":2:8: main_streets.road: no material .* 'avenue'"),
        ("[land]\nlot_depth_m = 9", r":2:1: land.lot_depth_m: .* under \[districts.NAME\]"),
        ("[district.suburb]", r":1:2: district: unknown key; did you mean 'districts'"),
        ('[districts.suburb]\npattern = "gird"', r":2:11: .*'organic'.*did you mean 'grid'"),
        ("[districts.suburb]\nintensity = [0.1, 0.3]", r"intensities from 0.0 to 0.1"),
        ("[districts.suburb]\nintensity = [0, 3]", r":2:17: districts.suburb.intensity.1: "),
        ("[districts.suburb]\nclearance_m = 12", r":1:12: districts.suburb: clearance_m should"),
        ("[districts.suburbs]\nweight = 1", r":1:12: districts.suburbs: lacks .*mean 'suburb'"),
        ('[districts.suburb]\nrules = "suburb.cga"', r":2:9: .* no file .*'rules/suburb.cga'"),
        ('[materials.lawn]\ncolour = "green"', r":2:10: materials.lawn.colour: should be a colour"),
        ('[names]\nmain_streets = ["Avenue"]', r":2:17: names.main_streets.0: should hold {}"),
        ("[land]\nzone_m = ", r":2:10: not valid TOML: invalid value"),
        ("[land]\nflow_warp = 0,5", r":2:14: not valid TOML: .*a decimal point, not a comma"),
        ("[land]\nzone_m = " + "9" * 5000, r":2:10: not valid TOML: too many digits"),
        ("a = " + "[" * 5000, r":1:5: not valid TOML: nested too deeply"),
        ("a." * 100_000 + "a = 1", r":1:1: not valid TOML: nested too deeply"),
        ("#" * (MAX_FILE_BYTES + 1), r": larger than the limit of 256 KiB"),
        (b"\x81\x8d\xff", r":1:1: not text in UTF-8"),
        ("# Café\n\n".encode() + b"# \xe9", r":3:3: not text in UTF-8"),
        ("[land]\nzone_m =\u00a0900", r":2:9: .*no-break space"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_mistake_is_named_with_its_file_line_and_column(make_pack, text, message):
    pack = make_pack({"mine.toml": text})
    assert re.search(f"^{re.escape(str(pack / 'mine.toml'))}.*{message}", refusal(pack), re.M)


def test_a_mistake_in_a_rule_file_is_named_with_its_line_and_column(make_pack):
    pack = make_pack({"rules/suburb.cga": "Lot -->\n  extrude(hieght)\nattr height = 3"})
    cause = "unknown attribute or function 'hieght'; did you mean 'height'?"
    assert refusal(pack) == f"{pack / 'rules' / 'suburb.cga'}:2:11: {cause}"


def test_a_pack_from_a_newer_game_says_so(make_pack):
    pack = make_pack({"pack.toml": 'format = 3\nname = "x"\nversion = "1"\nnovelty = 1'})
    assert refusal(pack).endswith(
        ":1:10: format: is 3, and this game reads up to 2; update the game"
    )


def test_what_is_no_pack_says_so(tmp_path):
    assert refusal(tmp_path) == f"{tmp_path}: not a pack, since it has no pack.toml"
    assert refusal("metroplis").endswith("no such pack or folder; did you mean 'metropolis'?")


@pytest.mark.parametrize("path", ["../outside.cga", "link.cga"])
def test_a_pack_reads_nothing_outside_its_folder(make_pack, tmp_path, path):
    (tmp_path / "outside.cga").write_text(RULES)
    pack = make_pack({"mine.toml": f'[districts.suburb]\nrules = "{path}"'})
    (pack / "link.cga").symlink_to(tmp_path / "outside.cga")
    assert f"there is no file {path}" in refusal(pack)
