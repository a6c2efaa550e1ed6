import pytest

from content.intents import INTENTS_FILE, load_phrasebook
from content.packs import PackStack
from engine.core.folders import HOME_VARIABLE
from engine.listening.recognise import open_recogniser
from engine.listening.sentence_model import can_run_sentence_model, fetch_sentence_model
from engine.listening.sphinx import SphinxRecogniser
from engine.listening.whisper_fetch import can_run_whisper, fetch_whisper
from tests.support import give_up, model_home, need_module


@pytest.fixture(scope="session")
def phrasebook():
    return load_phrasebook(PackStack())


@pytest.fixture(scope="session")
def sphinx(phrasebook):
    need_module("pocketsphinx")
    return SphinxRecogniser(phrasebook)


@pytest.fixture
def phrasebook_of(make_pack):
    return lambda text: load_phrasebook(
        PackStack([make_pack({INTENTS_FILE: text}, replaces=[INTENTS_FILE])])
    )


@pytest.fixture
def empty_home(tmp_path, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path / "home"))


@pytest.fixture
def sentence_model_home(monkeypatch):
    if not can_run_sentence_model():
        give_up("the 'understanding' extra is not installed")
    with model_home("sentences") as home:
        monkeypatch.setenv(HOME_VARIABLE, home)
        fetch_sentence_model(lambda _: None)


@pytest.fixture
def whisper_home(monkeypatch):
    """Keep the model apart from the other tests, whose recogniser it would become."""
    if not can_run_whisper():
        give_up("the 'whisper' extra is not installed")
    with model_home("whisper") as home:
        monkeypatch.setenv(HOME_VARIABLE, home)
        fetch_whisper(lambda _: None)


@pytest.fixture
def whisper(phrasebook, whisper_home):
    return open_recogniser(phrasebook, "whisper")
