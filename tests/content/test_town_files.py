"""A town's files are checked line by line, however they were saved."""

import json
import shutil

import pytest

from content.files import PackError
from content.mistakes import Mistakes
from content.packs import PackStack
from content.towns import town_of


@pytest.fixture
def pack(town_pack, tmp_path):
    return shutil.copytree(town_pack, tmp_path / "smallton")


def town_in(pack):
    town = town_of(PackStack([pack]), mistakes := Mistakes())
    mistakes.raise_any()
    return town


def edit_first(pack, kind, changes):
    """Return the place of the line that was changed."""
    for path in sorted((pack / "town").iterdir()):
        lines = [json.loads(one) for one in path.read_text("utf-8").splitlines()]
        for number, line in enumerate(lines, 1):
            if line["is"] == kind:
                line.update(changes(line) if callable(changes) else changes)
                path.write_text("\n".join(map(json.dumps, lines)))
                return f"{path.name}:{number}: "
    raise AssertionError(kind)


@pytest.mark.parametrize(
    ("kind", "changes", "cause"),
    [
        ("building", {"block": 999}, "its block is not among"),
        ("building", {"heigth": 3}, "unknown field `heigth`"),
        ("block", {"streets": [999]}, "names a street that is not among"),
        ("block", {"kerbs": [0, 0, 1, 1]}, "kerbs and fronts should each have"),
        ("ground", {"cover": "lava"}, "cover should be one of asphalt"),
        ("ground", {"points": [0, 0, 1, 1, 2]}, "an even count"),
        ("ground", {"lifts_cm": [1]}, "one number for each point"),
        ("fixture", {"side": 9999}, "no such side"),
        ("street", {"points": [0, 0, 10**9, 0]}, "<= 3000000"),
        ("border", {"format": 2}, "update the game"),
        ("border", {"points": [0, 0, 9000, 0, 0, 9000]}, "by at most 6000 cm"),
        ("border", {"points": [0, 0, 0, 900, 900, 0]}, "anticlockwise"),
    ],
)
def test_a_mistake_is_named_with_its_line(pack, kind, changes, cause):
    place = edit_first(pack, kind, changes)
    with pytest.raises(PackError) as raised:
        town_in(pack)
    assert place in str(raised.value)
    assert cause in str(raised.value)


def test_a_town_without_its_border_is_refused(pack):
    (pack / "town/border.town").unlink()
    with pytest.raises(PackError, match=r"town\.toml:\d+.*no file town/border\.town"):
        town_in(pack)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_by_notepad_are_the_same_town(pack, town_city, encoding):
    for path in (pack / "town").iterdir():
        text = path.read_text("utf-8").replace("\n", "\r\n")
        path.unlink()
        path.with_name(path.name.upper()).write_bytes(text.encode(encoding))
    assert town_in(pack).digest == town_city.design.town.digest


def test_an_edit_reaches_the_town(pack, town_city):
    edit_first(pack, "building", {"name": "Rathaus"})
    town = town_in(pack)
    assert town.digest != town_city.design.town.digest
    assert "Rathaus" in {
        one.name for k in range(len(town.sheets)) for one in town.sheet(k).buildings
    }
