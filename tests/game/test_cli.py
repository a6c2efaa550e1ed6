"""The command line's contract."""

import importlib.util
import json
import os
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from engine.plan import plan_of
from game.core.output import whole_file
from tests.support import run_python


def colours(path):
    with Image.open(path) as picture:
        return picture.size, len(np.unique(np.asarray(picture).reshape(-1, 3), axis=0))


@pytest.mark.parametrize(
    "command", [[], ["play"], ["shot"], ["map"], ["export"], ["doctor"], ["head", "sheet"]]
)
def test_help_has_an_example(everstreet, command):
    status, out, _ = everstreet(*command, "--help")
    assert (status, "example: everstreet" in out) == (0, True)


TAKEN_FOR_A_FLAG = pytest.mark.skipif(sys.version_info >= (3, 14), reason="it is understood")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("fly", "invalid choice: 'fly'"),
        ("--speed 9", "unrecognized arguments: --speed"),
        ("--quality ultra", "--quality: invalid choice"),
        ("--at 5", "--at: '5' is not X,Y"),
        ("--at nan,0", "--at: 'nan,0' is not X,Y"),
        ("--at 1e99,0", "--at: the world ends"),
        pytest.param("--at -5,2", "--at=-500,20", marks=TAKEN_FOR_A_FLAG),
        ("--seed " + "x" * 201, "at most 200 characters"),
        ("--pack nowhere", "nowhere: no such pack or folder"),
        ("shot a.png --time 25:00", "--time: '25:00' is not a time"),
        ("shot a.png --size 99999x9", "--size: '99999x9' is not a size"),
        ("shot a.png --height inf", "--height: 'inf' is not a number from"),
        ("shot a.jpg", "a.jpg: the name should end in .png"),
        ("head export a.obj", "a.obj: the name should end in .glb"),
        ("shot no/a.png", "there is no folder no"),
        ("map a.json --radius 0", "--radius: '0' is not a number from 1 to 10000"),
        ("map a.json --radius 1e9", "--radius: '1e9' is not a number from 1 to 10000"),
        ("map a.geojson --origin 91,0", "--origin: '91,0' is not LAT,LON"),
        pytest.param(
            "map a.geojson --origin -5,2", "--origin=-33.87,151.21", marks=TAKEN_FOR_A_FLAG
        ),
        ("map a.geojson --origin 0,179.999", "would cross longitude 180"),
        ("map a.svg --origin 1,2", "--origin: is only for a name that ends in .geojson"),
        ("export a.fbx", "a.fbx: the name should end in .glb or .obj"),
        ("export a.glb --radius 5001", "at most 5000; for more, write a tileset"),
        ("export a.json --radius 20001", "is not a number from 1 to 20000"),
        ("export a.glb --origin 1,2", "--origin: is only for a name that ends in .json"),
        ("serve --cache-mb -1", "is not a whole number"),
        ("play --tiles ftp://den", "is not an address such as"),
        ("stream --ice-server turn:den", "turn:USER:PASSWORD@HOST"),
        ("stream --join den:99999", "--join"),
        ("stream --pack nowhere", "nowhere"),
        ("export a.glb --radius 1501 --detail near", "it may be at most 1500"),
        ("map \x1b[2J.txt", "\ufffd[2J.txt: the name should end in"),
    ],
    ids=lambda text: repr(text[:30]),
)
def test_bad_input_gets_one_line_and_status_2(everstreet, tmp_path, arguments, cause):
    status, out, error = everstreet(*arguments.split())
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert cause in error
    assert list(tmp_path.iterdir()) == []


def test_a_map_is_the_plan_of_the_square_asked_for(everstreet, city):
    assert everstreet("map", "A.JSON", "--seed=+07", "--at=-500.25,1e12", "--radius=150")[0] == 0
    written = json.loads(Path("A.JSON").read_text())
    assert written == plan_of(city, complex(-50_025, 10**14), 15_000)
    assert [written[key] for key in ("generator", "seed", "centre_cm", "radius_cm")] == [
        1, "7", [-50_025, 10**14], 15_000,
    ]  # fmt: skip


@pytest.mark.parametrize("seed", ["Zoë", "Москва", "東京", "🌆", "", "\udcff", "a\nb"], ids=ascii)
def test_any_text_is_a_seed_and_comes_back_unchanged(everstreet, seed):
    assert everstreet("map", "a.json", f"--seed={seed}", "--radius=20")[0] == 0
    assert json.loads(Path("a.json").read_text())["seed"] == seed


@pytest.mark.parametrize("radius", [1, 400])
@pytest.mark.slow
def test_a_map_can_be_a_picture(everstreet, radius):
    assert everstreet("map", "a.png", "--radius", radius)[0] == 0
    size, count = colours("a.png")
    assert (size, count > 50) == ((1600, 1600), True)


def test_a_failed_write_keeps_the_old_file_and_leaves_nothing_else(tmp_path):
    path = tmp_path / "a.json"
    path.write_text("old")
    with pytest.raises(OSError, match=r"a\.json: cannot be written"), whole_file(path) as file:
        file.write(b"half")
        raise OSError(28, "No space left on device")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@pytest.mark.slow
def test_a_head_is_written_as_a_sheet_or_as_a_model(tmp_path):
    for action, name in (("sheet", "a.png"), ("export", "a.GLB")):
        assert run_python("-m", "game", "head", action, tmp_path / name).returncode == 0
    assert colours(tmp_path / "a.png")[1] > 10_000
    assert (tmp_path / "a.GLB").read_bytes().startswith(b"glTF")


@pytest.mark.slow
def test_a_shot_is_the_same_every_time_and_follows_its_flags(tmp_path):
    paths = [tmp_path / f"{name}.png" for name in ("first", "second", "night")]
    for path, time in zip(paths, ("12:00", "12:00", "23:00"), strict=True):
        done = run_python("-m", "game", "shot", path, "--size=400x300", "--time", time)
        assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert paths[0].read_bytes() == paths[1].read_bytes()
    size, count = colours(paths[0])
    assert (size, count > 1000) == ((400, 300), True)
    day, night = (np.asarray(Image.open(path)).mean() for path in paths[1:])
    assert night < 0.7 * day


@pytest.mark.slow
def test_with_no_display_the_game_says_so_and_draws_the_starting_view(tmp_path):
    done = run_python("-m", "game", "--size=320x200", EVERSTREET_HOME=tmp_path)
    (picture,) = (tmp_path / "screenshots").iterdir()
    assert (done.returncode, "no display" in done.stderr) == (0, True)
    assert str(picture) in done.stdout
    assert colours(picture)[1] > 1000


@pytest.mark.parametrize(
    "broken",
    [{"__EGL_VENDOR_LIBRARY_FILENAMES": os.devnull}, {"MESA_GL_VERSION_OVERRIDE": "2.1"}],
    ids=["no driver", "an old driver"],
)
@pytest.mark.slow
def test_without_opengl_there_is_advice_and_no_traceback(tmp_path, broken):
    for command in (["shot", tmp_path / "a.png"], ["play"]):
        done = run_python("-m", "game", *command, **broken)
        assert (done.returncode, "Traceback" in done.stderr) == (1, False)
        assert "OpenGL 3.3 is not available. Update the graphics driver" in done.stderr
    report = json.loads(run_python("-m", "game", "doctor", "--json", **broken).stdout)
    assert (report["opengl"]["ok"], "driver" in report["opengl"]["advice"]) == (False, True)


@pytest.mark.slow
def test_the_doctor_tells_what_works_from_what_does_not(tmp_path):
    (tmp_path / "a file").touch()
    done = run_python("-m", "game", "doctor", "--json", EVERSTREET_HOME=tmp_path / "a file")
    report = json.loads(done.stdout)
    failed = {name for name, finding in report.items() if not finding["ok"]}
    assert failed >= {"window", "cache", "piper"}
    assert set(report) - failed >= {"opengl", "shaders", "content", "espeak"}
    assert report["recogniser"]["ok"] == bool(importlib.util.find_spec("pocketsphinx"))
    assert all(report[name]["advice"] for name in failed)


@pytest.mark.slow
def test_loading_kernels_and_the_guides_words_does_not_import_scipys_slow_parts():
    program = """
import sys
import content.checking
from engine.warm_up import warm_up
warm_up(lambda _: None)
print([name for name in ("scipy.linalg", "scipy.sparse") if name in sys.modules])
import scipy.linalg.cython_blas
"""
    done = run_python("-c", program)
    assert (done.returncode, done.stdout) == (0, "[]\n")
