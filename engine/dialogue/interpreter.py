"""A player's words -> a meaning, with the names of what is round them."""

from collections.abc import Iterable

from engine.core.memo import Memo
from engine.dialogue.gazetteer import Gazetteer
from engine.dialogue.name_index import cell_middle
from engine.dialogue.situation import Situation
from engine.listening.intents import Phrasebook, Understanding


class Interpreter:
    def __init__(self, phrasebook: Phrasebook, gazetteer: Gazetteer) -> None:
        self._phrasebook = phrasebook
        self._local = Memo[complex, Phrasebook](
            lambda middle: phrasebook.with_names(gazetteer.names(middle)), 1
        )

    def prepare(self, at: complex) -> None:
        self._phrasebook.prepare()
        self._local(cell_middle(at))

    def interpret(self, text: str, now: Situation, told: Iterable[str]) -> Understanding | None:
        """`told` are names that the guide has said. A plain command never waits for any others."""
        own = [*(pin.name for pin in now.pins), *told]
        if meaning := self._phrasebook.with_names(own, are_own=True).match_exactly(text):
            return meaning
        return self._local(cell_middle(now.at)).with_names(own, are_own=True).interpret(text)
