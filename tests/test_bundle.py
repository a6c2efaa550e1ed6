"""A bundle as a player meets it: with no Python, and with spaces and other scripts in every path.

It is the Windows one, under Wine, unless `--bundle` names the other or a zip of either.
"""

import contextlib
import json
import os
import re
import subprocess
import time
import wave
from pathlib import Path
from shutil import which
from typing import NamedTuple

import numpy as np
import osmium
import py7zr
import pytest
from PIL import Image

from tests.game.test_lan import SMALL, walk_in_sight
from tests.game.window import PATIENCE_S, Game, playing, started
from tests.lan import no_way_out
from tests.small_town import small_town_xml
from tests.support import need_tool, run_python
from tools.bundling.folder import make_folder, system_for
from tools.bundling.targets import MINGW, TARGETS, WINDOWS, Target
from tools.bundling.unzipping import players_machine, unzip

pytestmark = [pytest.mark.slow, pytest.mark.bundle]
PLAYER = "Анна 李 O'Neil"
PIPES = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)  # Wine takes no files
LZMA = [{"id": py7zr.FILTER_LZMA}]
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


class Bundle(NamedTuple):
    target: Target
    folder: Path
    environment: dict
    documents: Path  # the working folder

    def command(self, name="everstreet-cli"):
        return self.target.command(self.folder / name)

    def run(self, *arguments, program="everstreet-cli"):
        done = subprocess.run(
            [*self.command(program), *arguments],
            env=self.environment,
            cwd=self.documents,
            input="",
            capture_output=True,
            errors="replace",
            timeout=2 * PATIENCE_S,
            check=False,
        )
        assert (done.returncode, "Compiling" in done.stderr) == (0, False), done.stderr
        return done.stdout

    @contextlib.contextmanager
    def playing(self, *arguments):
        command = [*self.command(), *arguments, "--debug"]
        setup = PIPES | {"cwd": self.documents, "errors": "replace", "start_new_session": True}
        with started(command, self.environment, **setup) as process:
            game = Game(process, self.environment | {"PATH": os.environ["PATH"]})
            try:
                yield game
            finally:
                if process.poll() is None:  # killing would leave the launcher's child running
                    game.xdotool("key", "alt+F4")
                    process.wait(PATIENCE_S)


@pytest.fixture(scope="module")
def bundle(request, tmp_path_factory):
    need_tool("Xvfb", "xdotool", "openbox")
    chosen, scratch = request.config.option.bundle, tmp_path_factory.mktemp("bundle")
    (documents := scratch / "Мои документы").mkdir()
    if target := TARGETS.get(chosen):
        need_tool("micromamba", *(("wine", f"{MINGW}-gcc") if target == WINDOWS else ("gcc",)))
        with system_for(target) as system:
            make_folder(target, scratch / "built", system)
        folder = (scratch / "built").rename(documents / "Everstreet")
    else:
        target, folder = unzip(Path(chosen), documents)
    with (
        no_way_out(),
        players_machine(target, scratch, PLAYER) as environment,
        started([which("openbox")], os.environ | {"DISPLAY": environment["DISPLAY"]}, **QUIET),
    ):
        yield Bundle(target, folder, environment, documents)


def test_the_doctor_finds_all_that_needs_no_device(bundle):
    report = json.loads(bundle.run("doctor", "--json"))
    needed = "opengl", "shaders", "window", "cache", "content", "espeak", "recogniser"
    assert {name: report[name] for name in needed if not report[name]["ok"]} == {}
    assert report["system"]["detail"].startswith(bundle.target.name.title())
    assert re.search(f"{PLAYER}.*kernels are compiled", report["cache"]["detail"])


def test_a_plan_is_the_same_to_the_byte(bundle, tmp_path):
    flags = "--seed=Лиссабон", "--radius=700", "--at=-7e8,3e8"
    bundle.run("map", "план.json", *flags)
    run_python("-m", "game", "map", tmp_path / "plan.json", *flags)
    assert (bundle.documents / "план.json").read_bytes() == (tmp_path / "plan.json").read_bytes()


def test_a_rule_package_is_read(bundle):
    with py7zr.SevenZipFile(bundle.documents / "дом.rpk", "w", filters=LZMA) as archive:
        archive.writestr("Lot --> extrude(9)", "rules/house.cga")
    assert json.loads(bundle.run("mod", "build", "дом.rpk", "--json"))["size_m"] == [20, 9, 15]


def test_a_town_is_imported_from_pbf_as_the_menu_does_it(bundle, tmp_path):
    with osmium.SimpleWriter(tmp_path / "town.osm.pbf") as writer:
        for one in osmium.FileProcessor(osmium.io.FileBuffer(small_town_xml().encode(), "osm")):
            writer.add(one)
    (tmp_path / "town.osm.pbf").rename(bundle.documents / "город.osm.pbf")
    program = (
        "import glob, pathlib, sys; from game.storage.town_import import TownImport\n"
        "work = TownImport(pathlib.Path(*glob.glob('*.pbf'))); work.thread.join()\n"
        "sys.exit(ascii(work.failure) if work.failure else 0)"
    )
    python = bundle.folder / "runtime" / bundle.target.python
    command = [*bundle.target.runner, python, "-Pc", program]
    with started(command, bundle.environment, cwd=bundle.documents, **PIPES) as process:
        complaint = process.communicate(timeout=2 * PATIENCE_S)[1]
        assert process.returncode == 0, complaint
    bundle.run("map", "город.json", "--pack=город", "--radius=100")
    plan = json.loads((bundle.documents / "город.json").read_bytes())
    assert "Brühl's Gasse" in {one["name"] for one in plan["streets"]}


def test_bots_finish_a_scripted_match(bundle):
    result = json.loads(bundle.run("match", "race", "--bots=2", "--option=length=1", "--json"))
    assert (result["finished"], result["errors"]) == (True, [])


def test_a_picture_is_as_it_is_here(bundle, tmp_path):
    bundle.run("shot", "вид.png", "--size=320x180")
    run_python("-m", "game", "shot", tmp_path / "shot.png", "--size=320x180")
    with (
        Image.open(bundle.documents / "вид.png") as own,
        Image.open(tmp_path / "shot.png") as usual,
    ):
        assert abs(np.asarray(own).astype(int) - usual).mean() < 1


def test_the_guides_voice_has_sound_and_cues_even_with_no_console(bundle):
    bundle.run("say", "Bobby moved.", "--out=речь.wav", "--cues=речь.json", program="Everstreet")
    cues = json.loads((bundle.documents / "речь.json").read_bytes())["cues"]
    assert " ".join(one["viseme"] for one in cues).strip("sil ") == "PP aa PP I PP U FF DD"
    with wave.open(str(bundle.documents / "речь.wav")) as sound:
        assert np.frombuffer(sound.readframes(1 << 20), np.int16).std() > 500


def test_keys_move_the_player_a_mod_reloads_and_the_world_reopens(bundle):
    bundle.run("mod", "new", "мой город")
    flags = "--seed=Гавань", "--pack=мой город", *SMALL
    with bundle.playing(*flags) as game:
        start = game.state()["at"]
        with game.holding("w"):
            game.until(lambda state: abs(state["at"] - start) > 3)
        with (bundle.documents / "мой город" / "city.toml").open("a") as settings:
            settings.write("\n[main_streets]\nwidth_m = 23\n")
        game.wait_for("reloaded")
        game.press("f")
        with game.holding("space"):
            game.until(lambda state: state["up"] > 20)
        game.press("Escape")
        left = game.until(lambda state: state["paused"] == "1")
        game.press("q")
        assert game.process.wait(PATIENCE_S) == 0
    with bundle.playing(*flags) as game:
        back = game.state()
        assert abs(back["at"] - left["at"]) + abs(back["up"] - left["up"]) < 0.5


def test_it_hosts_a_game_that_this_system_finds_and_joins(bundle):
    with (
        bundle.playing("host", "--world=Harbour", "--name=Ann", "--pack=roman", *SMALL) as ann,
        playing("join", "--name=Bob", *SMALL) as bob,
    ):
        bob.wait_for("found Harbour")
        assert bob.wait_for(r"digest is (\w+)")[1] == ann.wait_for(r"digest is (\w+)")[1]
        walk_in_sight(ann, "Ann", bob)
        walk_in_sight(bob, "Bob", ann)


def test_a_double_click_opens_the_menu_and_keeps_a_log(bundle):
    command, seeing = bundle.command("Everstreet"), {"DISPLAY": bundle.environment["DISPLAY"]}
    with started([*command, "--debug"], bundle.environment, **QUIET) as process:
        deadline = time.monotonic() + PATIENCE_S
        logs = bundle.documents.parent.glob
        while not any(b"at the menu" in one.read_bytes() for one in logs("**/everstreet.log")):
            assert time.monotonic() < deadline and process.poll() is None
            time.sleep(1.0)
        subprocess.run([which("xdotool"), "key", "alt+F4"], env=seeing, check=True)
        assert process.wait(PATIENCE_S) == 0


def test_scipy_loads_while_a_thread_waits_for_input(bundle):
    """As in `stream` and `server`. On Windows its libraries would wait for the same pipe."""
    program = (
        "import os, threading; from engine.core.children import reserve_input\n"
        "threading.Thread(target=reserve_input().read, daemon=True).start()\n"
        "import content.assets.two_sides, engine.morphing.alignment, engine.rigging.simplifying\n"
        "os._exit(7)"
    )
    command = [
        *bundle.target.runner,
        bundle.folder / "runtime" / bundle.target.python,
        "-Pc",
        program,
    ]
    with started(command, bundle.environment, **PIPES) as process:
        assert process.wait(PATIENCE_S) == 7


def test_the_licences_of_its_parts_are_there(bundle):
    parts = {one.parent.name.split()[0].lower() for one in bundle.folder.glob("licences/*/*")}
    assert parts >= {"python", "openssl", "panda3d", "numpy", "llvmlite", "pocketsphinx"}
    assert parts >= {"shapely", "osmium"}
