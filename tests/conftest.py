"""What all tests share. They never touch the user's own folders."""

import json
import logging
import os
import tempfile
from pathlib import Path

import filelock
import pytest

from content.design import load_design
from content.languages import ENGLISH
from engine.city import City
from engine.core.folders import HOME_VARIABLE, KERNELS_VARIABLE
from engine.schedules import Schedules
from engine.tracking.models import MODELS_VARIABLE, fetch_models
from engine.warm_up import warm_up
from game.cli import main
from game.core.language import use_language
from tests.small_town import small_town_xml
from tests.support import NO_LANDMARKS, ROOT, model_home, need_module, run_python


def pytest_addoption(parser):
    parser.addoption("--bundle", default="windows", help="to test: windows, linux, or a zip")


def pytest_configure(config):
    home = tempfile.TemporaryDirectory(prefix="everstreet-", ignore_cleanup_errors=True)
    config.add_cleanup(home.cleanup)
    os.environ[HOME_VARIABLE] = home.name  # each worker has its own
    os.environ.setdefault(KERNELS_VARIABLE, str(ROOT / ".pytest_cache" / "kernels"))
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # its idle threads would spin on the workers' cores
    os.environ.pop("DISPLAY", None)
    os.environ["LANGUAGE"] = "en"  # whatever the developer's own is
    os.environ["ALSOFT_DRIVERS"] = "none"  # no test is heard, unless it names a driver itself


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Compile the kernels before any worker starts, so that it is done once."""
    if not (session.config.option.collectonly or hasattr(session.config, "workerinput")):
        warm_up(lambda _: None)


@pytest.fixture(scope="session", autouse=True)
def kernels():
    warm_up(lambda _: None)


@pytest.fixture(scope="session")
def strict_kernels():
    """Give the environment of the one other build: for a generic processor, with bounds checked."""
    environment = {"NUMBA_CPU_NAME": "generic", "NUMBA_BOUNDSCHECK": 1}
    with filelock.FileLock(Path(os.environ[KERNELS_VARIABLE], "strict.lock")):
        done = run_python("-m", "game", "mod", "check", "metropolis", timeout_s=1500, **environment)
    assert done.returncode == 0, done.stderr
    return environment


@pytest.fixture(autouse=True)
def log_handlers():
    """A command run in this process logs to its test's stderr, which closes with the test."""
    before = logging.root.handlers[:]
    yield
    logging.root.handlers[:] = before


@pytest.fixture(autouse=True)
def english_again():
    yield
    use_language(ENGLISH)


@pytest.fixture(scope="session")
def design():
    return load_design()


@pytest.fixture(scope="session")
def city(design):
    city = City(7, design)
    _kept = Schedules.of(city)  # or every viewer would plan the same traffic again
    yield city


@pytest.fixture(scope="session")
def level_city(tmp_path_factory):
    """With no hills and no landmarks, so that heights and areas can be worked out by hand."""
    pack = tmp_path_factory.mktemp("level")
    for name, text in (NO_LANDMARKS | {"land.toml": "[land]\nrelief_m = 0"}).items():
        (pack / name).write_text(text)
    return City(7, load_design([pack]))


@pytest.fixture(scope="session")
def town_pack(tmp_path_factory):
    """The small town, with the default streets beyond it, since fitting its own takes seconds."""
    from game.workshop.towns import making

    folder = tmp_path_factory.mktemp("town")
    (folder / "smallton.osm").write_text(small_town_xml(), "utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(making, "street_settings_text", lambda _: None)
        making.make_town(folder / "smallton.osm", folder / "smallton", lambda _: None)
    return folder / "smallton"


@pytest.fixture(scope="session")
def town_city(town_pack):
    return City(7, load_design([town_pack]))


@pytest.fixture(scope="session")
def face_model_folder():
    need_module("ai_edge_litert")
    with model_home("faces") as home, pytest.MonkeyPatch.context() as patch:
        patch.setenv(HOME_VARIABLE, home)
        return fetch_models(lambda _: None)


@pytest.fixture
def face_models(face_model_folder, monkeypatch):
    """Have the tracker find its models, in this process and in its children."""
    monkeypatch.setenv(MODELS_VARIABLE, str(face_model_folder))
    return face_model_folder


@pytest.fixture
def make_pack(tmp_path):
    """Write a pack from {relative path: text or bytes}; it gets a manifest with any `keys`."""

    def make(files, name="pack", **keys):
        keys = {"format": 1, "name": name, "version": "1"} | keys
        manifest = "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items())
        for relative, content in {"pack.toml": manifest, **files}.items():
            path = tmp_path / name / relative
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return make


@pytest.fixture
def everstreet(tmp_path, monkeypatch, capsys):
    """In this process: for commands that open no display."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def own_notebooks(tmp_path, monkeypatch):
    """Keep bookmarks and finds from lasting into the next test."""
    monkeypatch.setattr("game.storage.notebook.data_folder", lambda: tmp_path)
