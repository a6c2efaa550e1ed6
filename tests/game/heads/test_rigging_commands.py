"""`head rig`, `morph` and `train`, and the pictures of their results."""

import json
import os
import re
import subprocess
import time

import numpy as np
import pytest
from PIL import Image

from content.heads.reading import HeadFile
from engine.face.examples import example_heads
from engine.face.traits import Face
from tests.game.window import PATIENCE_S, started
from tests.heads import (
    LANDMARK_VERTICES,
    NEEDED_VERTICES,
    Avatar,
    mask,
    obj_text,
    skin_only,
    vowels,
    y_up,
)
from tests.models import validator_complaints
from tests.support import need_tool, run_python
from tools.benchmarks.dedicated import GAME
from tools.virtual_screen import virtual_screen

POINTS, TRIANGLES, MARKS = mask()


@pytest.fixture
def files(tmp_path):
    (tmp_path / "mask.obj").write_text(obj_text(POINTS, TRIANGLES))
    (tmp_path / "mask.json").write_text(json.dumps(MARKS))
    return tmp_path


def test_landmarks_may_be_numbers_or_places_however_they_are_saved(everstreet, files):
    places = {
        name.upper().replace("_", " "): y_up(POINTS[at]).round(6).tolist()
        for name, at in MARKS.items()
    }
    (files / "places.json").write_text(json.dumps(places, indent=1), "utf-16", newline="\r\n")
    for name in ("mask", "places"):
        assert (
            everstreet("head", "rig", "mask.obj", f"{name}.glb", f"--landmarks={name}.json")[0] == 0
        )
    first, second = (HeadFile.at(files / f"{name}.glb").head() for name in ("mask", "places"))
    assert first.targets["viseme_O"] == pytest.approx(second.targets["viseme_O"], abs=1e-4)
    assert validator_complaints("mask.glb") == []


def test_a_rigged_head_keeps_its_image(everstreet, files):
    (files / "marks.json").write_text(json.dumps(NEEDED_VERTICES))
    still = Avatar({}, is_textured=True).save(files)
    assert everstreet("head", "rig", still, "out.glb", "--landmarks=marks.json")[0] == 0
    assert HeadFile.at(files / "out.glb").head().complexion == "#2040f0"
    assert validator_complaints("out.glb") == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (json.dumps(dict(list(MARKS.items())[:-1])), "landmark chin is missing: the lowest point"),
        (json.dumps(MARKS | {"nose_tpi": 3}), "no landmark 'nose_tpi'.*nose_tip"),
        (json.dumps(MARKS | {"chin": 99999}), "chin: there is no vertex 99999"),
        (json.dumps(MARKS | {"chin": [1, 2]}), r"chin: should be .* \[x, y, z\]"),
        (json.dumps(MARKS | {"chin": [1, 2, float("nan")]}), "chin: should be"),
        (json.dumps(MARKS)[:-9], r"1:\d+: not JSON"),
        ("[1, 2, 3]", "or a list of 68"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=range(8),
)
def test_what_is_wrong_with_landmarks_is_named(everstreet, files, text, cause):
    (files / "bad.json").write_text(text)
    status, _, errors = everstreet("head", "rig", "mask.obj", "out.glb", "--landmarks=bad.json")
    assert (status, (files / "out.glb").exists()) == (2, False)
    assert re.search(f"bad.json:.*{cause}", errors), errors


def test_a_morph_has_a_target_for_each_head(everstreet, files):
    (files / "wide.obj").write_text(obj_text(POINTS * (1.2, 1, 1), TRIANGLES))
    assert (
        everstreet("head", "morph", "mask.obj", "wide.obj", "out.glb", "--landmarks", "mask.json")[
            0
        ]
        == 0
    )
    sculpt = HeadFile.at(files / "out.glb").sculpt
    widths = [
        np.ptp((sculpt.points + sculpt.targets[one])[:, 0])
        for one in ("first", "viseme_sil", "second")
    ]
    assert widths == pytest.approx([0.112, 0.123, 0.134], abs=0.002)


@pytest.mark.slow
def test_a_folder_of_scans_gives_a_head_of_the_measurements_asked_for(everstreet, files):
    (files / "scans").mkdir()
    for number, points in enumerate(example_heads(8, 2)):
        (files / "scans" / f"{number}.obj").write_text(obj_text(10 * points[:-1], skin_only()[1]))
    (files / "all.json").write_text(json.dumps(LANDMARK_VERTICES))
    train = "head", "train", "scans", "out.glb", "--landmarks=all.json", "--random=4"
    assert everstreet(*train, "--size=face_width=143", "--size", "Nose_Width = 26mm")[0] == 0
    points = HeadFile.at(files / "out.glb").sculpt.points
    order = HeadFile.at(files / "scans" / "0.obj").sculpt.vertices["number"].tolist()
    x_mm = {
        name: 1000 * points[order.index(at), 0]
        for name, at in LANDMARK_VERTICES.items()
        if "brow" not in name
    }
    widths = [x_mm[f"right_{name}"] - x_mm[f"left_{name}"] for name in ("cheek", "nose_wing")]
    assert widths == pytest.approx([143, 26], abs=1)
    status, _, errors = everstreet(*train, "--size=nose_width=90")
    assert (status, "can give a nose_width from" in errors) == (2, True)


@pytest.mark.slow
def test_a_sheet_shows_a_modders_head_with_its_image_and_its_mouth_moving(tmp_path):
    avatar = Avatar(vowels("A"), is_textured=True).save(tmp_path)
    assert (
        run_python("-m", "game", "head", "sheet", tmp_path / "a.png", "--head", avatar).returncode
        == 0
    )
    with Image.open(tmp_path / "a.png") as sheet:
        rest, wide = (
            np.asarray(sheet, int)[top + 28 :, left:][:230, :200]
            for left, top in ((0, 0), (400, 488))
        )
    assert (rest[70, 100].argmax(), rest[160, 75].argmax()) == (0, 2)
    differs = np.abs(rest - wide).max(axis=2) > 20
    assert (differs[:120].sum(), differs[150:].sum() > 500) == (0, True)


@pytest.mark.slow
def test_a_crowd_has_24_faces_whose_codes_can_be_used(tmp_path):
    lines = run_python("-m", "game", "head", "crowd", tmp_path / "a.png").stdout.splitlines()
    assert len({Face.from_code(line.split()[-1]) for line in lines}) == 24
    with Image.open(tmp_path / "a.png") as sheet:
        assert (
            len(
                {
                    sheet.getpixel((100 + 200 * k, 130 + 230 * row))
                    for k in range(8)
                    for row in range(3)
                }
            )
            > 20
        )


@pytest.mark.slow
def test_landmarks_are_picked_by_clicking_in_a_real_window(files):
    need_tool("Xvfb", "xdotool", "openbox")
    command = [*GAME, "head", "rig", files / "mask.obj", files / "out.glb", "--pick", "--debug"]
    middle, size = (POINTS.min(axis=0) + POINTS.max(axis=0)) / 2, np.ptp(POINTS, axis=0).max()
    with (
        virtual_screen() as screen,
        started(["openbox"], environment := os.environ | screen, stderr=subprocess.DEVNULL),
        (files / "log").open("w") as log,
        started(command, environment, stderr=log) as process,
    ):

        def xdotool(*words):
            return subprocess.check_output(
                ["xdotool", *map(str, words)], env=environment, timeout=PATIENCE_S
            )

        def wait_for(count):
            deadline = time.monotonic() + PATIENCE_S
            while not (said := (files / "log").read_text()).endswith(f"picked {count}\n"):
                assert time.monotonic() < deadline, said
                time.sleep(0.05)

        wait_for(0)
        window = int(xdotool("search", "--sync", "--onlyvisible", "--name", "landmarks of mask"))
        for count, at in enumerate(MARKS.values(), start=1):
            x, y, z = 0.3 * (POINTS[at] - middle + (0, 0, 0.02)) / size
            pixel = 768 + 380j - complex(x, z) * 0.95 / (0.98 - y) * 760 / 0.36
            xdotool(
                "mousemove", "--window", window, round(pixel.real), round(pixel.imag), "sleep", 0.3
            )
            if count == 3:
                xdotool("click", 1, "sleep", 0.5, "key", "BackSpace", "sleep", 0.5)
                wait_for(2)
            xdotool("click", 1)
            wait_for(count)
        xdotool("key", "Return")
        assert process.wait(PATIENCE_S) == 0
    picked = json.loads((files / "out.landmarks.json").read_text())
    assert np.array(list(picked.values())) == pytest.approx(
        y_up(POINTS[list(MARKS.values())]), abs=0.1
    )
    assert "viseme_aa" in HeadFile.at(files / "out.glb").head().targets


@pytest.mark.slow
def test_picking_with_no_screen_names_the_other_way(files):
    done = run_python("-m", "game", "head", "rig", files / "mask.obj", files / "out.glb", "--pick")
    assert (done.returncode != 0, "--landmarks FILE" in done.stderr) == (True, True)
