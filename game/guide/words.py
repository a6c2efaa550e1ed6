"""All that packs give the guides."""

from typing import NamedTuple

from engine.dialogue.graph import Dialogue
from engine.face.head import Head
from engine.listening.intents import Phrasebook


class Words(NamedTuple):
    dialogue: Dialogue
    phrasebook: Phrasebook
    heads: tuple[Head, ...] = ()
