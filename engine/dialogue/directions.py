"""What a passer-by makes of being asked the way. It is the guide's knowledge, without her talk."""

import re
from collections.abc import Iterable, Mapping
from enum import Enum, auto
from typing import NamedTuple

from engine.city import City
from engine.core.plane import CM_PER_M, length
from engine.dialogue.gazetteer import Gazetteer
from engine.dialogue.graph import Dialogue
from engine.dialogue.interpreter import Interpreter
from engine.dialogue.knowledge import Knowledge
from engine.dialogue.situation import DISTRICT, STREET, Situation
from engine.dialogue.walks import Walks
from engine.listening.intents import OTHER_PLACE, Phrasebook, Understanding
from engine.listening.reading import NAME_SLOT
from engine.listening.templates import PLACE_SLOT

_FIND = "find"
_ABOUT_THE_WAY = (_FIND, "take_me", "how_far")


class Outcome(Enum):
    FOUND = auto()
    HERE = auto()
    UNKNOWN_PLACE = auto()
    NOT_UNDERSTOOD = auto()


class Directions(NamedTuple):
    outcome: Outcome
    point: complex = 0j
    place: str = ""
    length_m: float = 0.0  # on foot, if there is a route
    street: str = ""  # none for a street or a neighbourhood


def spaced(text: str) -> str:
    """Put a space round each word, so that only whole words are found in one another."""
    return " " + " ".join(re.findall(r"[^\W_]+", text.casefold())) + " "


class LocalKnowledge:
    """These methods block. Call them from one thread, not the frame's."""

    def __init__(
        self,
        city: City,
        dialogue: Dialogue,
        phrasebook: Phrasebook,
        kind_words: Mapping[str, Iterable[str]],
    ) -> None:
        """`kind_words` are in the player's language, which the phrasebook may know little of."""
        self._dialogue = dialogue
        self._kinds = {spaced(word): kind for kind, own in kind_words.items() for word in own}
        self._gazetteer, self._walks = Gazetteer(city, dialogue), Walks(city, dialogue.turns)
        self._interpreter = Interpreter(phrasebook, self._gazetteer)

    def prepare(self, at: complex) -> None:
        self._interpreter.prepare(at)

    def meaning(self, text: str, now: Situation) -> Understanding | None:
        return self._interpreter.interpret(text, now, ())

    def answer(self, text: str, now: Situation) -> Directions:
        asked = self.meaning(text, now)
        if asked and (asked.intent in _ABOUT_THE_WAY or NAME_SLOT in asked.slots):
            return self._way_to(asked, now)
        # A passer-by is asked nothing else, so other words may be a kind, or a misspelt name.
        if words := [word for word in self._kinds if word in spaced(text)]:
            return self.nearest(self._kinds[max(words, key=len)], now)
        found = self._way_to(Understanding(_FIND, {PLACE_SLOT: OTHER_PLACE}, place_words=text), now)
        is_unknown = found.outcome == Outcome.UNKNOWN_PLACE
        return Directions(Outcome.NOT_UNDERSTOOD) if is_unknown else found

    def nearest(self, kind: str, now: Situation) -> Directions:
        return self._way_to(Understanding(_FIND, {PLACE_SLOT: kind}), now)

    def _way_to(self, asked: Understanding, now: Situation) -> Directions:
        knowledge = Knowledge(self._gazetteer, self._walks, self._dialogue)
        diversion = knowledge.enquire("place", asked, now)
        if diversion == "name_guessed":  # the answer says the name, so a wrong guess shows
            diversion = knowledge.enquire("place", None, now)
        if (place := knowledge.place) is None:
            is_vague = diversion == "nothing_meant"
            return Directions(Outcome.NOT_UNDERSTOOD if is_vague else Outcome.UNKNOWN_PLACE)
        route = knowledge.route
        return Directions(
            Outcome.HERE if diversion == "already_there" else Outcome.FOUND,
            place.point,
            knowledge.name_of(place),
            route.length_m if route else length(place.point - now.at) / CM_PER_M,
            "" if place.kind in (STREET, DISTRICT) else self._walks.street_of(place),
        )
