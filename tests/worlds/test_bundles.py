"""A pack has one digest however it was saved, and stays within its limits and its folder."""

import hashlib
import unicodedata

import pytest

from content import bundles, listing
from content.bundles import Bundle, write_files
from content.files import MAX_FILE_BYTES, PackError
from content.finding import DEFAULT_PACK, SHIPPED

FILES = {
    "pack.toml": 'format = 1\nname = "café"\nversion = "1"\n',
    "rules/façade.cga": "// crème\nLot --> extrude(9)\n",
}
SAVINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "two boms": lambda text: f"\N{BYTE ORDER MARK}{text}".encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "notepad": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "cp1252": lambda text: text.encode("cp1252"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
}


def digest(folder):
    return Bundle.read(folder).digest


def test_the_digest_is_as_the_manual_defines_it(make_pack):
    parts = [part.encode() for item in sorted(FILES.items()) for part in item]
    expected = hashlib.sha256(b"".join(len(part).to_bytes(8, "big") + part for part in parts))
    assert digest(make_pack(FILES)) == expected.digest()


@pytest.mark.parametrize("save", SAVINGS.values(), ids=SAVINGS)
def test_however_a_pack_was_saved_it_has_one_digest(make_pack, save):
    saved = make_pack({path: save(text) for path, text in FILES.items()}, "saved")
    assert digest(saved) == digest(make_pack(FILES))


def test_the_case_of_names_and_the_litter_of_systems_do_not_count(make_pack):
    litter = {
        ".DS_Store": "x",
        "._pack.toml": "x",
        ".git/a.toml": "x",
        "notes.txt": "x",
        "a.py": "",
    }
    copied = {unicodedata.normalize("NFD", "Rules/FAÇADE.CGA"): FILES["rules/façade.cga"]}
    folder = make_pack({"pack.toml": FILES["pack.toml"], **copied, **litter}, "copied")
    assert digest(folder) == digest(make_pack(FILES))


def test_each_change_that_matters_changes_the_digest(make_pack):
    sound = b"RIFF\r\n\xff"
    changes = [{}, {"a.toml": ""}, {"b.toml": ""}, {"a.toml": "#"}, {"a.wav": sound}]
    changes.append({"a.wav": sound.replace(b"\r", b"")})
    digests = {digest(make_pack(FILES | one, str(index))) for index, one in enumerate(changes)}
    assert len(digests) == len(changes)


def test_a_pack_that_is_written_out_reads_the_same(make_pack, tmp_path):
    odd = make_pack({"guide/broken.smil": "é".encode() + b"\xff", "guide/a.wav": b"\r\n\0"})
    for folder in (odd, SHIPPED / DEFAULT_PACK):
        bundle = Bundle.read(folder)
        write_files(copy := tmp_path / "copies" / folder.name, bundle.files)
        assert Bundle.read(copy).files == bundle.files


def test_a_world_keeps_every_file_of_the_default_pack():
    folder = SHIPPED / DEFAULT_PACK
    paths = {one.relative_to(folder).as_posix() for one in folder.rglob("[!.]*") if one.is_file()}
    assert set(Bundle.read(folder).files) == paths


def test_links_are_followed_only_inside_the_pack(make_pack):
    folder, outside = make_pack({"rules/a.cga": "#"}), make_pack({}, "outside")
    links = {"in.cga": folder / "rules/a.cga", "out.toml": outside / "pack.toml", "out": outside}
    links |= {
        "rules/up": folder,
        "gone.toml": folder / "nothing",
        "self.toml": folder / "self.toml",
    }
    for name, target in links.items():
        (folder / name).symlink_to(target)
    assert set(Bundle.read(folder).files) == {"pack.toml", "rules/a.cga", "in.cga"}


@pytest.mark.parametrize(
    "path",
    [
        *("../a.toml", "/a.toml", "a/../../b.toml", "a//b.toml", "..\\a.toml", "c:a.toml"),
        *("nul.toml", "aux/a.cga", "a /b.cga", "a\0.toml", "A.toml", "pack.toml/a.toml"),
        *("a.py", "a.glsl", "a.bam", "a" * 116 + ".toml"),
    ],
)
def test_a_path_that_is_not_safe_on_every_system_is_refused(path):
    with pytest.raises(PackError, match=r"^the source: "):
        Bundle("the source", {"pack.toml": b"", path: b""})


def test_two_files_that_are_one_on_other_systems_are_refused(make_pack):
    folder = make_pack({"a.toml": "", "A.toml": ""})
    if len(list(folder.iterdir())) < 3:
        pytest.skip("they are one here too")
    with pytest.raises(PackError, match="differs only in letter case"):
        Bundle.read(folder)


@pytest.mark.parametrize(
    ("sizes", "cause"),
    [
        ({"a.cga": MAX_FILE_BYTES + 1}, r"a\.cga: larger than the limit of 256 KiB"),
        ({"a.wav": listing.LARGEST_SOUND_BYTES + 1}, r"a\.wav: larger than the limit"),
        ({f"{n}.wav": listing.LARGEST_SOUND_BYTES for n in range(3)}, "limit of 64 MiB"),
        ({f"{n}.cga": 0 for n in range(bundles.MOST_FILES)}, "limit of 1000 files"),
    ],
)
def test_a_pack_past_a_limit_is_refused(make_pack, sizes, cause):
    folder = make_pack({})
    for name, size in sizes.items():
        with (folder / name).open("wb") as file:
            file.truncate(size)
    with pytest.raises(PackError, match=cause):
        Bundle.read(folder)
