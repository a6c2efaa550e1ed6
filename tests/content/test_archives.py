"""Packs as zips: those that ordinary programs make, and those that must be refused."""

import re
import stat
import tracemalloc
import zipfile

import pytest

from content.archives import read_zip
from content.bundles import Bundle
from content.design import load_design
from content.files import MAX_FILE_BYTES, PackError
from content.listing import LARGEST_ASSET_BYTES
from engine.city import City
from engine.probe import probe_of

MANIFEST = 'format = 1\nname = "café"\nversion = "1"\n'
FILES = {
    "pack.toml": MANIFEST,
    "town.toml": '[districts.downtown]\nrules = "règles/maison haute.cga"\nblock_width_m = 60\n',
    "règles/maison haute.cga": "// Café\nLot -->\n    extrude(12.5)\n",
}


class InCodePage(zipfile.ZipInfo):
    """As Windows' Explorer writes a name: with no word of its encoding."""

    encoding = "cp850"

    def _encodeFilenameFlags(self):  # noqa: N802 - zipfile's name
        return self.filename.encode(self.encoding), self.flag_bits & ~0x800  # which says UTF-8


class InUnmarkedUtf8(InCodePage):
    encoding = "utf-8"


def zip_of(path, files, kind=zipfile.ZipInfo, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in files.items():
            archive.writestr(kind(name) if isinstance(name, str) else name, data, method)
    return path


def renamed(change):
    return {change(name): text for name, text in FILES.items()}


ZIPPED = {
    "plain": (FILES,),
    "a top folder": ({"Mon mod/": "", **renamed("Mon mod/{}".format)},),
    "two top folders": (renamed("mod-main/mod/{}".format),),
    "backslashes": (renamed(lambda name: f"mod/{name}".replace("/", "\\")),),
    "upper case": (renamed(str.upper),),
    "explorer": (renamed("Été/{}".format), InCodePage),
    "finder": (
        renamed(lambda name: "mod/" + name.replace("è", "e\u0300"))
        | {"__MACOSX/mod/._pack.toml": b"\0\5", "mod/.DS_Store": b"\0"},
        InUnmarkedUtf8,
    ),
    "utf-16 and crlf": ({k: v.replace("\n", "\r\n").encode("utf-16") for k, v in FILES.items()},),
    "windows-1252": ({name: text.encode("cp1252") for name, text in FILES.items()},),
    "stored, with notes": (FILES | {"notes.docx": "x"}, zipfile.ZipInfo, zipfile.ZIP_STORED),
}


@pytest.mark.parametrize("way", ZIPPED.values(), ids=ZIPPED)
def test_a_zip_is_the_same_pack_as_its_folder(make_pack, tmp_path, way):
    path = zip_of(tmp_path / "mon été.ZIP", *way)
    assert read_zip(path).digest == Bundle.read(make_pack(FILES)).digest


@pytest.mark.slow
def test_a_zip_and_a_folder_with_spaces_and_accents_give_one_city(make_pack, tmp_path, design):
    packs = zip_of(tmp_path / "mon été.zip", *ZIPPED["explorer"]), make_pack(FILES, "Mes étés")
    zipped, unzipped = (probe_of(City(2, load_design([one]))) for one in packs)
    assert zipped == unzipped != probe_of(City(2, design))


def test_a_mistake_in_a_zip_is_named_within_it(tmp_path):
    path = zip_of(tmp_path / "a.zip", FILES | {"town.toml": "[land]\nzone_m = 1"})
    with pytest.raises(PackError, match=re.escape(f"{path / 'town.toml'}:2:10: land.zone_m")):
        load_design([path])


def link():
    entry = zipfile.ZipInfo("rules")
    entry.external_attr = (stat.S_IFLNK | 0o777) << 16
    return entry


REFUSED = {
    "up": ({"../out.toml": ""}, "this path leaves the pack"),
    "up with backslashes": ({"a\\..\\..\\out.toml": ""}, "this path leaves the pack"),
    "from the root": ({"/out.toml": ""}, "this path leaves the pack"),
    "a drive": ({"C:out.toml": ""}, "this path leaves the pack"),
    "a link": ({link(): ".."}, "is a link"),
    "a device": ({"nul.toml": ""}, "not a name that every system"),
    "a long text": ({"a.toml": " " * (MAX_FILE_BYTES + 1)}, "unpacks past the limit of 256 KiB"),
    "many files": ({f"{n}.cga": "" for n in range(1000)}, "more than the limit of 1000 files"),
    "twins": ({"TOWN.toml": "# other"}, "is there twice"),
}


@pytest.mark.parametrize(("extra", "cause"), REFUSED.values(), ids=REFUSED)
def test_a_bad_zip_is_refused_and_nothing_is_written(tmp_path, extra, cause):
    path = zip_of(tmp_path / "bad.zip", FILES | extra)
    with pytest.raises(PackError, match=f"^{re.escape(str(path))}: .*{cause}"):
        load_design([path])
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:-30]), "not a zip file that can be read"),
        (lambda path: path.write_text("<html>"), "not a zip file that can be read"),
        (lambda path: zip_of(path, {"a.toml": ""}), "has no pack.toml"),
        (lambda path: zip_of(path, {"a/pack.toml": "", "b/pack.toml": ""}), "holds several packs"),
        (lambda path: zip_of(path, FILES, method=zipfile.ZIP_LZMA), "not compressed with Deflate"),
    ],
)
def test_what_is_no_zip_of_a_pack_says_so(tmp_path, spoil, cause):
    spoil(path := zip_of(tmp_path / "a.zip", FILES))
    with pytest.raises(PackError, match=cause):
        read_zip(path)


@pytest.mark.parametrize("is_honest", [True, False])
def test_a_zip_that_unpacks_past_the_limit_is_not_unpacked(tmp_path, is_honest):
    path, nothing = tmp_path / "bomb.zip", bytes(LARGEST_ASSET_BYTES)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("pack.toml", MANIFEST)
        for number in range(5 if is_honest else 1):
            archive.writestr(f"{number}.png", nothing)
        if not is_honest:
            archive.getinfo("0.png").file_size = 10
    tracemalloc.start()
    try:
        with pytest.raises(PackError, match="limit of 64 MiB" if is_honest else "Bad CRC"):
            read_zip(path)
        assert tracemalloc.get_traced_memory()[1] < LARGEST_ASSET_BYTES / 4
    finally:
        tracemalloc.stop()
