"""A player's words -> a meaning, with the names of what is round them."""

from collections.abc import Iterable
from dataclasses import replace

from engine.core.memo import Memo
from engine.dialogue.gazetteer import Gazetteer
from engine.dialogue.name_index import cell_middle
from engine.dialogue.situation import Situation
from engine.listening.intents import MAX_WORDS, Phrasebook, Understanding
from engine.listening.reading import NAME_SLOT
from engine.listening.templates import words_of

_LEAST_WORDS = 3
_STAND_IN = "xqxqx"  # for a name; it is like no word


class Interpreter:
    def __init__(self, phrasebook: Phrasebook, gazetteer: Gazetteer) -> None:
        self._phrasebook, self._gazetteer = phrasebook, gazetteer
        self._local = Memo[complex, Phrasebook](
            lambda middle: phrasebook.with_names(gazetteer.names(middle)), 1
        )

    def prepare(self, at: complex) -> None:
        self._phrasebook.prepare()
        self._local(cell_middle(at))

    def interpret(self, text: str, now: Situation, told: Iterable[str]) -> Understanding | None:
        """`told` are names that the guide has said. A plain command never waits for any others."""
        own = [*(pin.name for pin in now.pins), *told]
        meaning = self._phrasebook.with_names(own, are_own=True).match_exactly(text)
        if meaning and meaning.slots.get(NAME_SLOT) in own[: len(now.pins)]:
            return meaning
        if meaning := self._with_real_name(text, now.at, is_plain=bool(meaning)) or meaning:
            return meaning
        return self._local(cell_middle(now.at)).with_names(own, are_own=True).interpret(text)

    def _with_real_name(self, text: str, at: complex, *, is_plain: bool) -> Understanding | None:
        """A real name may be made of any words, as "Well Coffee" and "Yes Yes Yes" are.

        Where it is a kind of place, or a word of a plain command, only its capitals tell.
        """
        words = words_of(text)
        for start in range(1, len(words)) if _LEAST_WORDS <= len(words) <= MAX_WORDS else ():
            if not (names := self._gazetteer.real_names(last := words[start:], at)):
                continue
            written = [name for name in names if name in text]
            is_kind = any(one.length == len(last) for one in self._phrasebook.kinds.mentions(last))
            if (is_kind or (is_plain and len(last) == 1)) and all(map(str.islower, written)):
                continue
            book = self._phrasebook.with_names([_STAND_IN], are_own=True)
            meaning = book.match_exactly(" ".join([*words[:start], _STAND_IN]))
            if meaning and meaning.slots.get(NAME_SLOT) == _STAND_IN:
                slots = meaning.slots | {NAME_SLOT: (written or names)[0]}
                return replace(meaning, slots=slots, place_words=" ".join(last))
        return None
