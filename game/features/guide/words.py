"""All that packs give the guides."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from content.files import PackError
from content.packs import PackStack
from engine.dialogue.graph import Dialogue
from engine.face.head import Head
from engine.listening.intents import Phrasebook


class Words(NamedTuple):
    dialogue: Dialogue
    phrasebook: Phrasebook
    heads: tuple[Head, ...] = ()


def read_words(folders: Sequence[Path], notify: Callable[[str], None]) -> Words:
    """Read the packs' dialogue, or the default's if theirs has a mistake. This is slow."""
    from content.dialogue import heads_of, load_dialogue
    from content.intents import load_phrasebook

    try:
        stack = PackStack.of(folders) if folders else PackStack()
        dialogue, phrasebook = load_dialogue(stack), load_phrasebook(stack)
    except PackError as error:
        notify(f"{error}; the guide keeps to the default pack's words.")
        stack = PackStack()
        dialogue, phrasebook = load_dialogue(stack), load_phrasebook(stack)
    try:
        return Words(dialogue, phrasebook, heads_of(stack, dialogue))
    except PackError as error:
        notify(f"{error}; the guides keep their own faces.")
        return Words(dialogue, phrasebook)
