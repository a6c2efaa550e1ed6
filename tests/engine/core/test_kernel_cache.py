"""Compiled kernels are reused only while they are right. The tests work on a copy."""

import shutil

import pytest

from engine.core.jit import KERNELS
from engine.warm_up import KERNEL_MODULES
from tests.support import ROOT, run_python

KERNEL = """
from engine.core.jit import kernel
from engine.helpers import offset

@kernel
def add_offset(number: int) -> int:
    return number + offset()
"""
HELPER = "from engine.core.jit import helper\n\n@helper\ndef offset() -> int:\n    return {}\n"
PROGRAM = """
from engine.core.folders import cache_folder
from engine.sample import add_offset
print(add_offset.needs_compiling(cache_folder()), add_offset(1))
"""


@pytest.fixture
def launch(tmp_path):
    shutil.copytree(ROOT / "engine" / "core", tmp_path / "engine" / "core")
    (tmp_path / "engine" / "__init__.py").touch()
    (tmp_path / "engine" / "sample.py").write_text(KERNEL)
    (tmp_path / "engine" / "helpers.py").write_text(HELPER.format(10))

    def run(home=tmp_path / "home"):
        done = run_python("-B", "-c", PROGRAM, cwd=tmp_path, EVERSTREET_HOME=home, PYTHONPATH="")
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    return run


@pytest.mark.slow
def test_a_kernel_compiles_again_only_when_a_helper_in_another_file_changes(launch, tmp_path):
    assert [launch(), launch()] == ["True 11", "False 11"]
    (tmp_path / "engine" / "helpers.py").write_text(HELPER.format(20))
    assert launch() == "True 21"


@pytest.mark.parametrize("pattern", ["*.nbc", "*.nbi"])
@pytest.mark.slow
def test_a_cut_off_cache_file_is_replaced(launch, tmp_path, pattern):
    launch()
    (file,) = (tmp_path / "home").rglob(pattern)
    file.write_bytes(file.read_bytes()[:60])
    assert launch().endswith(" 11")


def test_an_unwritable_cache_costs_only_time(launch, tmp_path):
    (tmp_path / "a file").touch()
    assert launch(tmp_path / "a file" / "home") == "True 11"
    assert not list(tmp_path.rglob("*.nbc"))


def test_the_first_launch_compiles_every_kernel_that_the_game_calls():
    sources = (ROOT / "engine").rglob("*.py")
    with_kernels = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for path in sources
        if any(f"\n@{mark}\n" in path.read_text("utf-8") for mark in ("kernel", "frame_kernel"))
    }
    assert with_kernels - set(KERNEL_MODULES) == {"engine.meshing.footprints"}
    assert {one.function.__module__ for one in KERNELS.values()} >= set(KERNEL_MODULES)
