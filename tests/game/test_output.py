"""What writing a file does to what was there, and what a signal leaves behind."""

import os
import signal
import stat
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from engine.core.signals import uninterrupted
from game.core.errors import InputError
from game.core.output import save_bytes, whole_files
from game.workshop.exports.model_files import save_model
from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs links, pipes and signals")


@pytest.mark.parametrize(
    "command",
    [
        *("map a.json", "export a.glb", "export a.obj", "export a.json", "shot a.png"),
        *("say Hello --out a.wav", "say Hello --cues a.tsv", "lipsync x --cues a.json"),
        *("head sheet a.png", "head crowd a.png", "head export a.glb"),
        *("head reduce --keep=2 x a.glb", "head rig --pick x a.glb"),
        *("head train --landmarks=x x a.glb", "motion pack x a.clip", "motion unpack x a.bvh"),
        *("motion import x --out a.clip", "motion sheet x a.png"),
        *("mod pack x --out a.zip", "mod build x --out a.obj"),
    ],
)
def test_a_read_only_output_is_refused_before_any_work(everstreet, command):
    (path := Path(command.split()[-1])).write_text("precious")
    path.chmod(0o444)
    status, _, error = everstreet(*command.split())
    assert (status, error, path.read_text()) == (
        2,
        f"everstreet: {path}: is read-only\n",
        "precious",
    )


@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
@pytest.mark.parametrize("data", [b"x", b"longer than before"])
def test_a_link_is_written_through_and_the_file_keeps_its_mode(tmp_path, link, data):
    (real := tmp_path / "real").write_text("old")
    real.chmod(0o640)
    link(tmp_path / "link", real)
    save_bytes(data, tmp_path / "link")
    assert (real.read_bytes(), stat.S_IMODE(real.stat().st_mode)) == (data, 0o640)
    assert (real.samefile(tmp_path / "link"), len(list(tmp_path.iterdir()))) == (True, 2)


def test_a_dangling_link_gets_its_file_and_a_loop_is_refused(tmp_path):
    (tmp_path / "link").symlink_to("real")
    save_bytes(b"new", tmp_path / "link")
    assert (tmp_path / "real").read_bytes() == b"new"
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(OSError, match="loop: cannot be written"):
        save_bytes(b"new", tmp_path / "loop")


def test_a_pipe_gets_the_data_and_stays_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with ThreadPoolExecutor(1) as pool:
        heard = pool.submit(pipe.read_bytes)
        save_bytes(b"new", pipe)
    assert (heard.result(), pipe.is_fifo()) == (b"new", True)


def test_the_standard_output_is_added_to_and_gets_no_messages(tmp_path):
    (log := tmp_path / "log").write_text("old ")
    program = "from game.core.output import *; save_bytes(b'new', Path('/dev/stdout')); print('!')"
    with log.open("ab") as out:
        subprocess.run([sys.executable, "-c", program], cwd=ROOT, stdout=out, check=True)
    assert log.read_text() == "old new"


def test_a_read_only_side_file_keeps_all_of_the_files_as_they_were(tmp_path):
    for name in "abc":
        (tmp_path / name).write_text("old")
    (tmp_path / "c").chmod(0o444)
    with pytest.raises(InputError, match="c: is read-only"), whole_files(tmp_path / "a") as draft:
        for name in "abc":
            draft.with_name(name).write_text("new")
    assert [one.read_text() for one in tmp_path.iterdir()] == ["old"] * 3


def exported(path):
    save_model([], [], path, {})
    return path.read_text().partition("mtllib ")[2].strip()


def test_no_two_models_share_side_files(tmp_path):
    names = [
        "a_b.obj",
        "a b.obj",
        "a#b.obj",
        "a_b.OBJ",
        *(f"{'x' * 50}{n}{'x' * 20}.obj" for n in "12"),
    ]
    sides = [exported(tmp_path / name) for name in names]
    assert (sides[0], len(set(sides))) == ("a_b.mtl", len(names))
    assert [exported(tmp_path / name) for name in names] == sides
    (tmp_path / "a_b.obj").rename(tmp_path / "kept.obj")
    assert exported(tmp_path / "a_b.obj") not in sides


def test_side_files_go_beside_a_links_target(tmp_path):
    (tmp_path / "far").mkdir()
    (tmp_path / "link.obj").symlink_to("far/real.obj")
    assert (tmp_path / "far" / exported(tmp_path / "link.obj")).is_file()


def test_a_signal_waits_for_a_step_that_must_be_whole():
    steps = []
    before = signal.signal(signal.SIGTERM, lambda *_: steps.append("signal"))
    with uninterrupted():
        signal.raise_signal(signal.SIGTERM)
        steps.append("step")
    signal.signal(signal.SIGTERM, before)
    assert steps == ["step", "signal"]


_COMMAND = """
import pathlib, signal, sys, time
from engine.core.children import Child
from game.cli import main
from game.cli.commands import doctor
from game.core.output import whole_file

class Swallower:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

def run(_):
    {}

signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)
doctor.run = run
sys.exit(main())
"""
_BUSY_CHILD = "from engine.core.children import *; f = scratch_folder(); signal.pause()"


def started(body, folder):
    command = [sys.executable, "-c", _COMMAND.format(body), "doctor"]
    environment = os.environ | {"TMPDIR": str(folder)}
    return psutil.Popen(command, cwd=ROOT, env=environment, stderr=subprocess.PIPE)


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_leaves_no_draft_or_child_or_childs_folder(tmp_path, name):
    writing = f"with whole_file(pathlib.Path({str(tmp_path)!r}, 'a'))"
    process = started(f"{writing}: Child('-c', {_BUSY_CHILD!r}).ask(0, 60)", tmp_path)
    while len(list(tmp_path.glob("*everstreet-*"))) < 2:
        assert process.poll() is None
        time.sleep(0.02)
    (child,) = process.children()
    process.send_signal(number := getattr(signal, name))
    assert (process.communicate(timeout=20)[1], process.returncode) == (b"", 128 + number)
    assert (list(tmp_path.iterdir()), child.is_running()) == ([], False)


def test_an_interrupt_that_is_swallowed_still_ends_the_command(tmp_path):
    process = started("Swallower(); [time.sleep(0.01) for _ in range(3000)]", tmp_path)
    assert (process.communicate(timeout=20)[1], process.returncode) == (b"", 130)


def test_an_interrupt_among_the_first_imports_is_quiet():
    program = """
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
def interrupt(event, details):
    if event == "import" and details[0] == "argparse":
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(interrupt)
import game.__main__
"""
    done = subprocess.run(
        [sys.executable, "-c", program, "-h"], cwd=ROOT, capture_output=True, check=False
    )
    assert (done.returncode, done.stderr) == (130, b"")
