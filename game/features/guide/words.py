"""All that packs give the guides."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from content.files import PackError
from content.packs import PackStack
from content.translated_stack import in_language
from engine.core.spoken_language import ENGLISH, SpokenLanguage
from engine.dialogue.graph import Dialogue
from engine.face.head import Head
from engine.listening.intents import Phrasebook
from game.core.language import current_language


class Words(NamedTuple):
    dialogue: Dialogue
    phrasebook: Phrasebook
    heads: tuple[Head, ...] = ()
    language: SpokenLanguage = ENGLISH
    packs: PackStack | None = None  # if they have been edited since the game began


def read_words(
    folders: Sequence[Path], notify: Callable[[str], None], edited: PackStack | None = None
) -> Words:
    """Read the packs' dialogue, or the default's if theirs has a mistake. This is slow."""
    from content.dialogue import heads_of, load_dialogue
    from content.intents import load_phrasebook
    from content.language_file import spoken_language

    try:
        world = edited or (PackStack.of(folders) if folders else PackStack())
        stack = in_language(world, current_language())
        dialogue, phrasebook = load_dialogue(stack), load_phrasebook(stack)
        language = spoken_language(stack.guide_packs())
    except PackError as error:
        notify(f"{error}; the guide keeps to the default pack's words.")
        stack, language = PackStack(), ENGLISH
        dialogue, phrasebook = load_dialogue(stack), load_phrasebook(stack)
    try:
        return Words(dialogue, phrasebook, heads_of(stack, dialogue), language, edited)
    except PackError as error:
        notify(f"{error}; the guides keep their own faces.")
        return Words(dialogue, phrasebook, (), language, edited)
