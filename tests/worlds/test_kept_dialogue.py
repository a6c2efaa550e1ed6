"""A saved world keeps its packs' dialogue, with the names that it had then."""

import lzma

import pytest

from content.dialogue import load_dialogue
from content.intents import load_phrasebook
from content.packs import PackStack
from engine.dialogue.conversation import Conversation
from game.storage.worlds import names
from tests.engine.dialogue.ground import HERE
from tests.support import ROOT
from tests.worlds.keeping import opened


@pytest.mark.slow
def test_the_guide_of_a_kept_world_still_takes_part_in_a_hunt(city):
    names.worlds_folder().mkdir()
    saved = lzma.decompress((ROOT / "tests/kept/flat-2.world.xz").read_bytes())
    assert b'hunt_over = "hunt_over"' in saved
    names.path_of("Flat").write_bytes(saved)
    with opened("Flat") as world:
        stack = PackStack.of(world.folders)
        dialogue = load_dialogue(stack)
        conversation = Conversation(city, dialogue, load_phrasebook(stack), "Ada")
        assert "metres" in conversation.announce("hint_1", HERE.at + 20_000, HERE).text
        assert conversation.announce("hint_3", HERE.at + 20_000, HERE).order == "lead"
        assert "hunt" in conversation.announce("hunt_over", None, HERE).text
        assert "{hunt}" in dialogue.lessons["hunt"]
