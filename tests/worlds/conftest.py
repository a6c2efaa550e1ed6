"""Each test has a home of its own."""

import contextlib
import shutil

import pytest

from content import unpacking
from engine.core.folders import HOME_VARIABLE
from game.storage.worlds import names
from tests.worlds.keeping import live_in, opened


@contextlib.contextmanager
def at_home(home):
    (home / "cache").mkdir(parents=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(HOME_VARIABLE, str(home))
        patch.setattr(unpacking, "cache_folder", lambda: home / "cache")
        yield home


@pytest.fixture(autouse=True)
def home(tmp_path):
    with at_home(tmp_path / "home") as folder:
        yield folder


@pytest.fixture(scope="session")
def first_harbour(tmp_path_factory):
    with at_home(tmp_path_factory.mktemp("first")), opened("Harbour", seed="7") as world:
        live_in(world.store)
        return world.path


@pytest.fixture
def harbour(home, first_harbour):
    """The file of a world that has been played in, and has no backup yet."""
    names.worlds_folder().mkdir()
    return shutil.copyfile(first_harbour, names.worlds_folder() / first_harbour.name)
