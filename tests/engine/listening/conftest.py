import pytest

from content.intents import load_phrasebook
from content.packs import PackStack
from engine.core.folders import HOME_VARIABLE
from engine.listening.sphinx import SphinxRecogniser


@pytest.fixture(scope="session")
def phrasebook():
    return load_phrasebook(PackStack())


@pytest.fixture(scope="session")
def sphinx(phrasebook):
    return SphinxRecogniser(phrasebook)


@pytest.fixture
def phrasebook_of(make_pack):
    return lambda text: load_phrasebook(PackStack([make_pack({"guide/intents.toml": text})]))


@pytest.fixture
def empty_home(tmp_path, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path / "home"))
