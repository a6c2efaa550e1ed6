"""`motion import` and `motion sheet`, and emotes in packs."""

import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from engine.body.emotes import animation_of
from engine.body.gestures import EMOTES
from engine.core.folders import data_folder
from game.features.emotes.library import EmoteLibrary
from tests.game.offscreen import changed
from tests.mocap import bvh_text, waves
from tests.people import person_bvh
from tests.support import run_python

PERSON = person_bvh()


@pytest.fixture
def own(tmp_path, monkeypatch):
    monkeypatch.setenv("EVERSTREET_HOME", str(tmp_path / "home"))
    return data_folder() / "emotes"


def emotes_with(*packs):
    with ThreadPoolExecutor(1) as worker:
        (library := EmoteLibrary(packs, worker, pytest.fail)).refresh()
    return {one.name: one for one in library.emotes}


def test_an_imported_part_of_a_clip_is_on_the_wheel_and_is_never_overwritten(everstreet, own):
    Path("a.bvh").write_text(PERSON)
    command = "motion", "import", "a.bvh", "--name", "High Knee"
    status, out, _ = everstreet(*command, "--from=0.5", "--to=1.5")
    assert (status, "1.0 s in" in out) == (0, True)
    emotes = emotes_with()
    assert list(emotes) == [*EMOTES, "high knee"]
    status, _, errors = everstreet(*command)
    assert (status, "already the emote 'high knee'" in errors) == (2, True)
    assert (own / "high knee.clip").read_bytes() == emotes["high knee"].data


def test_a_packed_clip_can_be_imported_and_an_emote_unpacked(everstreet):
    Path("a.bvh").write_text(PERSON)
    for command in ("pack a.bvh a.clip", "import a.clip --out b.clip", "unpack b.clip b.bvh"):
        assert everstreet("motion", *command.split())[0] == 0
    assert everstreet("motion", "import", "b.bvh", "--out", "c.clip")[0] == 0
    first, second = (
        animation_of(Path(one).read_bytes()).poses[:, :21] for one in ("b.clip", "c.clip")
    )
    assert np.degrees(2 * np.arccos(np.abs((first * second).sum(axis=2)).min())) < 8


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        (PERSON[:-300], [], "a.bvh:"),
        (PERSON, ["--from=9"], "lasts 2.0 s, and none of that was chosen"),
        (PERSON, ["--name=../up"], "--name should be"),
        (bvh_text(waves(9, 15)), [], "has no joint that is known as"),
    ],
    ids=["cut off", "past its end", "a path", "no person"],
)
def test_a_bad_import_says_why_and_adds_nothing(everstreet, own, text, flags, cause):
    Path("a.bvh").write_text(text)
    status, _, errors = everstreet("motion", "import", "a.bvh", *flags)
    assert (status, cause in errors) == (2, True), errors
    assert list(emotes_with()) == list(EMOTES)


def test_later_packs_replace_emotes_and_a_bad_one_spoils_only_itself(make_pack, own):
    first = make_pack({"emotes/Slow_Kick.BVH": PERSON, "emotes/bad.bvh": PERSON[:-300]}, "first")
    second = make_pack({"Emotes/slow kick.bvh": person_bvh(frames=30), "emotes/wave.bvh": PERSON})
    emotes = emotes_with(first, second)
    assert (emotes["slow kick"].animation.duration_s, emotes["wave"].animation.duration_s) == (
        1.0,
        2.0,
    )
    assert (emotes["bad"].animation, emotes["bad"].fault[:15]) == (None, "emotes/bad.bvh:")


def test_mod_check_names_a_bad_emote_and_a_good_one_travels_in_the_archive(everstreet, make_pack):
    pack = make_pack({"emotes/kick.bvh": bvh_text(waves(9, 15))})
    status, out, errors = everstreet("mod", "check", pack)
    assert status
    assert "kick.bvh: has no joint that is known as a right shoulder" in out + errors
    (pack / "emotes/kick.bvh").write_text(PERSON)
    assert everstreet("mod", "pack", pack, "--out", "kicks.zip")[0] == 0
    with zipfile.ZipFile("kicks.zip") as archive:
        assert any(name.endswith("emotes/kick.bvh") for name in archive.namelist())


@pytest.mark.slow
def test_a_sheet_shows_the_body_moving(tmp_path):
    (tmp_path / "a.bvh").write_text(PERSON)
    done = run_python("-m", "game", "motion", "sheet", tmp_path / "a.bvh", tmp_path / "a.png")
    assert done.returncode == 0, done.stderr
    frames = np.split(np.asarray(Image.open(tmp_path / "a.png"))[30:250].astype(int), 10, axis=1)
    assert changed(frames[0], frames[9]).mean() > 0.04
