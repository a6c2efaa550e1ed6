import pytest

from content.design import load_design
from content.dialogue import load_dialogue
from content.intents import load_phrasebook
from content.packs import PackStack
from engine.city import City
from engine.dialogue.conversation import Conversation


@pytest.fixture(scope="session")
def dialogue():
    return load_dialogue(PackStack())


@pytest.fixture(scope="session")
def phrasebook():
    return load_phrasebook(PackStack())


@pytest.fixture
def notices():
    return []


@pytest.fixture
def talk(city, dialogue, phrasebook, notices, make_pack):
    """Start a conversation, with a pack of these files laid over the default one."""

    def start(files=None, name="Ada", server=None, city=city):
        words = dialogue
        if files:
            packs = [make_pack(files)]
            words = load_dialogue(PackStack(packs))
            if any(not file.lower().startswith("guide/") for file in files):
                city = City(7, load_design(packs))
        return Conversation(city, words, phrasebook, name, server, notices.append)

    return start
