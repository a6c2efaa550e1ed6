"""Compiled kernels are reused only while they are right. The tests work on a copy."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from engine.core.jit import KERNELS
from engine.core.kernel_cache import imported_modules, intact_build
from engine.warm_up import KERNEL_MODULES
from tests.support import ROOT, run_python

KERNEL = """
from engine.core.hashing import mix
from engine.core.jit import kernel
from engine.core.structs import Array, Struct, array
from engine.helpers import offset

class Entry(Struct):
    key: int
    point: complex

class Table(Struct):
    count: int
    entries: Array[Entry] = array(4)

@kernel
def add_entry(table: Table, numbers: Array[int]) -> int:
    entry = table.entries[table.count]
    entry.key, entry.point = mix(numbers[0], numbers[1]), complex(numbers[1] / 3, 1.0)
    table.count += 1
    return numbers[0] + offset()
"""
HELPER = "from engine.core.jit import helper\n\n@helper\ndef offset() -> int:\n    return {}\n"
PROGRAM = """
import numpy as np
from numba.core import event
from engine.core.folders import kernel_folder
from engine.core.hashing import mix
from engine.sample import Table, add_entry

table, foreseen = Table.new(count=2), add_entry.needs_compiling(kernel_folder())
with event.install_recorder("numba:compile") as compiles:
    result = add_entry(table, np.array([1, 7]))
assert foreseen == bool(compiles.buffer)
assert (table.count, table.entries[2].key, table.entries[2].point) == (3, mix(1, 7), 7 / 3 + 1j)
print("compiled" if foreseen else "loaded", result)
"""
ON_AN_UNKNOWN_NUMBA = f"""
import sys, numba
numba.__version__ = "0.999.0"
{PROGRAM}
from engine.core import internals, structs
assert not internals.HELPER_OPTIONS and not internals.KERNEL_OPTIONS
assert "engine.core.linking" not in sys.modules and "data" not in vars(structs.Record)
internals.speed_up_compiling(lambda: None)
assert numba.types.Record.__repr__ is not numba.types.Record.__str__
"""
DAMAGE = {
    "emptied": lambda data: data[:0],
    "cut": lambda data: data[:60],
    "zeroed": lambda data: data[:200] + bytes(100) + data[300:],
    "garbage": lambda data: data[::-1],
    "one bit": lambda data: data[:-9] + bytes([data[-9] ^ 1]) + data[-8:],
}


def launch(install, program=PROGRAM, home="home"):
    done = run_python(
        "-B",
        "-c",
        program,
        cwd=install,
        EVERSTREET_HOME=install / home,
        EVERSTREET_KERNELS="",
        PYTHONPATH="",
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.fixture(scope="module")
def first_install(tmp_path_factory):
    root = tmp_path_factory.mktemp("first")
    shutil.copytree(ROOT / "engine" / "core", root / "engine" / "core")
    (root / "engine" / "__init__.py").touch()
    (root / "engine" / "sample.py").write_text(KERNEL)
    (root / "engine" / "helpers.py").write_text(HELPER.format(10))
    assert launch(root) == "compiled 11"
    return root


@pytest.fixture
def install(first_install, tmp_path):
    """Sources and their cache, copied to another path and given other file times."""
    root = shutil.copytree(first_install, tmp_path / "second")
    for file in root.rglob("*.py"):
        os.utime(file, (1e9, 1e9))
    return root


def test_a_copy_of_the_sources_loads_the_same_kernel(install):
    assert launch(install) == "loaded 11"


def test_a_kernel_compiles_again_when_a_helper_in_another_file_changes(install):
    (install / "engine" / "helpers.py").write_text(HELPER.format(20))
    os.utime(install / "engine" / "helpers.py", (1e9, 1e9))
    assert launch(install) == "compiled 21"


def test_the_digest_covers_an_import_made_under_a_condition():
    assert "engine.core.linking" in imported_modules("engine.core.hashing")


@pytest.mark.parametrize("pattern", ["*.nbc", "*.nbi"])
@pytest.mark.parametrize("damage", [*DAMAGE, "deleted"])
def test_a_damaged_build_is_never_offered(install, pattern, damage):
    (file,) = install.rglob(pattern)
    assert intact_build(file.parents[1]) == file.parent
    if damage == "deleted":
        file.unlink()
    else:
        file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert intact_build(file.parents[1]) is None
    assert not file.parent.exists()


@pytest.mark.slow
def test_processes_that_meet_at_a_damaged_build_leave_a_good_one(install):
    (file,) = install.rglob("*.nbc")
    file.write_bytes(DAMAGE["zeroed"](file.read_bytes()))
    with ThreadPoolExecutor() as pool:
        program = PROGRAM.replace("assert foreseen", "foreseen")  # another may finish in between
        results = list(pool.map(launch, [install] * 3, [program] * 3))
    assert "compiled 11" in results and set(results) <= {"compiled 11", "loaded 11"}
    assert launch(install) == "loaded 11"
    assert not list(install.rglob("new-*"))


def test_an_unknown_numba_takes_the_plain_path_to_the_same_results(install):
    assert launch(install, ON_AN_UNKNOWN_NUMBA) == "compiled 11"


@pytest.mark.parametrize("blocked", ["other", "other/cache/kernels"])
def test_an_unwritable_cache_costs_only_time(install, blocked):
    shutil.rmtree(install / "home")
    (install / blocked).parent.mkdir(parents=True, exist_ok=True)
    (install / blocked).touch()
    assert launch(install, home="other") == "compiled 11"
    assert not list(install.rglob("*.nbc"))


def test_the_first_launch_compiles_every_kernel_that_the_game_calls():
    sources = (ROOT / "engine").rglob("*.py")
    with_kernels = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for path in sources
        if any(f"\n@{mark}\n" in path.read_text("utf-8") for mark in ("kernel", "short_kernel"))
    }
    assert with_kernels == set(KERNEL_MODULES)
    assert {one.function.__module__ for one in KERNELS.values()} >= set(KERNEL_MODULES)
