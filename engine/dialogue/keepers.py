"""What a place's keeper says. A talk has no graph: each question is about a topic."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, NamedTuple

from engine.dialogue.directions import Directions, LocalKnowledge, Outcome, spaced
from engine.dialogue.gesturing import pointing, waving
from engine.dialogue.graph import Dialogue
from engine.dialogue.script import Line, fill
from engine.dialogue.situation import BUILDING, Destination, Situation
from engine.dialogue.variables import Variables, are_met
from engine.dialogue.wording import capitalised, direction_in, distance_in, time_in
from engine.listening.intents import TOPIC_MARK
from engine.navigation.geometry import heading_of
from engine.world.kinds import Kind

ANY = "any"  # the manner of keepers whose kind and group have nothing to say
FIND = f"find{TOPIC_MARK}"  # with a kind of place, it is a topic that asks the way
FACTS = ("place", "place_kind", "opens", "closes", "time")
WAY_FACTS = ("destination", "direction", "distance", "street")
WAY_TOPICS = ("way", "way_with_no_street", "right_here")
_OF_INTENTS = {
    "greet": "greeting",
    "is_open": "hours",
    "what_time": "time",
    **dict.fromkeys(("who_are_you", "where_am_i", "what_building"), "about"),
}
_OF_OUTCOMES = {Outcome.UNKNOWN_PLACE: "no_such_place", Outcome.NOT_UNDERSTOOD: "puzzled"}
_SMILING = ("greeting", "wares", "thanks", "goodbye")
_NONE: Mapping[str, Any] = MappingProxyType({})


class Manner(NamedTuple):
    """How the keepers of a kind or a group of place talk."""

    say: Mapping[str, Sequence[str]]  # wordings, by topic
    choices: Sequence[tuple[str, str]] = ()  # each is a caption and its topic
    when: Mapping[str, Variables] = _NONE  # Otherwise nothing brings that topic up.
    sets: Mapping[str, Variables] = _NONE


@dataclass(frozen=True)
class KeeperLines:
    manners: Mapping[str, Manner]
    cues: Mapping[str, Sequence[str]]  # the typed phrases that bring up each topic

    def manner_of(self, kind: Kind) -> Manner:
        """A kind's lines go over its group's, and those over everybody's."""
        found = Manner({})
        for own in filter(None, map(self.manners.get, (ANY, kind.group, kind.name))):
            say, choices = {**found.say, **own.say}, own.choices or found.choices
            found = Manner(say, choices, {**found.when, **own.when}, {**found.sets, **own.sets})
        return found


class Premises(NamedTuple):
    kind: Kind
    name: str
    label: str  # of the kind, in the player's language


class Answer(NamedTuple):
    topic: str
    lines: tuple[Line, ...]
    sets: Variables = _NONE

    @property
    def text(self) -> str:
        return " ".join(one.text for one in self.lines)


class KeeperTalk:
    """`hear` and `answer` may block, so call them from one thread, not the frame's."""

    def __init__(
        self,
        lines: KeeperLines,
        dialogue: Dialogue,
        knowledge: LocalKnowledge,
        premises: Premises,
        key: int,
    ) -> None:
        """The guide's `dialogue` has the words for times and distances."""
        self._dialogue, self._knowledge, self._premises = dialogue, knowledge, premises
        self._say, choices, self._when, self._sets = lines.manner_of(premises.kind)
        self._variables: Variables = {}
        self._choices = {
            caption: topic
            for caption, topic in choices
            if topic in self._say or topic.startswith(FIND)
        }
        self._cues = {
            spaced(cue): topic
            for topic, own in lines.cues.items()
            for cue in own
            if topic in self._say
        }
        self._first_turn, self._turns = key % 1000, Counter[str]()
        self._last = Answer("puzzled", ())

    @property
    def choices(self) -> dict[str, str]:
        """Return each caption's topic, as the player's variables stood after the last answer."""
        return {caption: topic for caption, topic in self._choices.items() if self._is_open(topic)}

    def _is_open(self, topic: str) -> bool:
        return are_met(self._when.get(topic, {}), self._variables)

    def hear(self, text: str, now: Situation) -> Answer:
        words, self._variables = spaced(text), now.variables
        captions = {spaced(caption): topic for caption, topic in self.choices.items()}
        if words in captions:
            return self.answer(captions[words], now)
        if cues := [one for one in self._cues if one in words and self._is_open(self._cues[one])]:
            return self.answer(self._cues[max(cues, key=len)], now)
        asked = self._knowledge.meaning(text, now)
        if asked and asked.is_sure and not asked.slots:
            if asked.intent == "repeat" and self._last.lines:
                return self._last
            topic = _OF_INTENTS.get(asked.intent, asked.intent)
            if topic in self._say and self._is_open(topic):
                return self.answer(topic, now)
        return self._direct(self._knowledge.answer(text, now), now)

    def answer(self, topic: str, now: Situation) -> Answer:
        self._variables = now.variables
        if topic.startswith(FIND):
            return self._direct(self._knowledge.nearest(topic.removeprefix(FIND), now), now)
        hours = self._premises.kind.hours
        if topic == "hours" and hours.is_always:
            topic = "always_open"
        elif topic in ("greeting", "wares") and not hours.is_open(now.hour):
            topic = "closed"
        lines = self._lines(topic, now)
        lines = waving(lines) if topic in ("greeting", "goodbye") else lines
        self._last = Answer(topic, lines, self._sets.get(topic, {}))
        self._variables = {**now.variables, **self._last.sets}
        return self._last

    def _direct(self, found: Directions, now: Situation) -> Answer:
        if found.outcome in _OF_OUTCOMES:
            return self.answer(_OF_OUTCOMES[found.outcome], now)
        words, bearing_deg = self._dialogue.words, heading_of(found.point - now.at)
        direction = direction_in(words, now.heading_deg, bearing_deg)
        told = found.place, direction, distance_in(words, found.length_m), found.street
        is_here = found.outcome == Outcome.HERE
        topic = "right_here" if is_here else "way" if found.street else "way_with_no_street"
        lines = self._lines(topic, now, zip(WAY_FACTS, told, strict=True))
        target = Destination(BUILDING, 0, found.place, found.point)
        self._last = Answer(topic, pointing(lines, [direction], target))
        return self._last

    def _lines(
        self, topic: str, now: Situation, others: Iterable[tuple[str, str]] = ()
    ) -> tuple[Line, ...]:
        (kind, name, label), clock = self._premises, self._dialogue.clock
        times = (time_in(clock, one) for one in (*kind.hours, now.hour))
        facts = dict(zip(FACTS, (name or label, label, *times), strict=True)) | dict(others)
        wordings = self._say[topic]
        text = wordings[(self._first_turn + self._turns[topic]) % len(wordings)]
        self._turns[topic] += 1
        text = capitalised(fill(text, lambda one: facts.get(one, "")), facts.values())
        return (Line(text, affect="smile" if topic in _SMILING else None),)
