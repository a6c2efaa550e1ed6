"""Graphics drivers that refuse things: shaders, anti-aliasing and shadows."""

import json
import subprocess

import numpy as np
import pytest
from PIL import Image

from engine.render import shadows
from engine.render.shader_sources import VARIANTS
from engine.sim.position import Position
from tests.game.views import picture, viewer_of
from tests.support import ROOT, need_tool, run_python

# The real driver refuses whatever has this line, which is put at the end of one file.
SPOILING = """
import sys
from engine.render import shader_sources
from game.cli import main

_, name, macro, *arguments = sys.argv
read, fault = shader_sources._read, f"\\n#ifdef {macro}\\nfloat odd = no_such_name;\\n#endif\\n"
shader_sources._read = lambda one: read(one) + fault * (one == name)
sys.exit(main(arguments))
"""
SMALL = "--size=160x90", "--time=15:00"


def spoilt(name, *arguments, macro="__VERSION__"):
    return run_python("-c", SPOILING, name, macro, *arguments)


def pixels_of(path):
    with Image.open(path) as image:
        return np.asarray(image).astype(int)


def test_every_shader_is_valid_by_the_reference_compiler(tmp_path):
    need_tool("glslangValidator")
    files = (ROOT / "engine" / "render" / "shaders").glob("*.vert")
    assert {one.name for one in VARIANTS} == {one.stem for one in files}
    for variant in VARIANTS:
        paths = [tmp_path / f"{variant}.{stage}" for stage in ("vert", "frag")]
        for path, source in zip(paths, variant.sources(), strict=True):
            path.write_text(source)
        command = ["glslangValidator", "-l", *paths]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout


@pytest.mark.slow
def test_refused_windows_leave_walls_in_their_colours_and_the_drivers_words(tmp_path):
    done = spoilt("facade.frag", "shot", tmp_path / "plain.png", *SMALL)
    assert done.returncode == 0, done.stderr
    assert "refuses the shader facade and 1 more" in done.stderr and "no_such_name" in done.stderr
    run_python("-m", "game", "shot", tmp_path / "usual.png", *SMALL)
    change = abs(pixels_of(tmp_path / "plain.png") - pixels_of(tmp_path / "usual.png"))
    assert 0 < change.mean() < 20


@pytest.mark.slow
def test_with_no_stand_in_a_refusal_is_an_error_and_no_picture(tmp_path):
    done = spoilt("common.glsl", "shot", tmp_path / "none.png", *SMALL)
    assert (done.returncode, "no_such_name" in done.stderr) == (1, True)
    assert (len(done.stderr.splitlines()), list(tmp_path.iterdir())) == (1, [])


@pytest.mark.slow
def test_refused_shadows_are_left_out_and_the_doctor_finds_them(tmp_path):
    shot = "shot", tmp_path / "flat.png", "--quality=medium", *SMALL
    done = spoilt("caster.frag", *shot)
    assert (done.returncode, "drawing without shadows" in done.stderr) == (0, True), done.stderr
    assert pixels_of(tmp_path / "flat.png").std() > 20
    finding = json.loads(spoilt("road.vert", "doctor", "--json", macro="SKYLINE").stdout)["shaders"]
    assert (finding["ok"], "road+skyline and 1 more" in finding["detail"]) == (False, True)


@pytest.mark.slow
def test_a_driver_with_no_anti_aliasing_draws_medium_quality(tmp_path):
    shot = "shot", tmp_path / "jagged.png", "--quality=medium", "--size=64x36", "--time=23:00"
    done = run_python("-m", "game", *shot, GALLIUM_DRIVER="softpipe")
    assert done.returncode == 0, done.stderr
    assert pixels_of(tmp_path / "jagged.png").std() > 10


@pytest.mark.parametrize(("most_texels", "has_shadows"), [(400, True), (0, False)])
def test_shadows_step_down_to_what_the_driver_has(city, monkeypatch, most_texels, has_shadows):
    usual = shadows._depth_buffer

    def limited(output, texels):
        return usual(output, texels) if texels <= most_texels else None

    monkeypatch.setattr(shadows, "_depth_buffer", limited)
    with viewer_of(city, "medium", reaches_m=(30, 60, 120), skyline_m=0, samples=0) as viewer:
        assert picture(viewer, Position.at(0j, 60.0), 0.0, -40.0).std() > 10
        assert viewer.scene.has_shadows == has_shadows
