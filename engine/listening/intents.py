"""Text -> an intent, by the cheapest edit that turns the text into a template's phrase."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.listening.templates import Filling, Template, words_of

MAX_LETTERS = 300
MAX_WORDS = 24

# What it costs to pass over a word of the text. Any other word of the templates costs 1.
_MINOR_COST = 0.2
_FILLER_COST = 0.01  # above nothing, so that a template that holds the word wins
_UNKNOWN_COST = 1.5
_NEGATION_COST = 10.0
_ADJECTIVE_COST = 0.4  # an unknown word just before a slot: "a leafy park"
_SLOT_WEIGHT = 1.5
_SLIP_COST = 0.25
# An edit may cost this share of the weight of the words that match, and never more than the cap.
_TOLERANCE = 0.5
_MAX_COST = 2.0


@dataclass(frozen=True)
class Understanding:
    intent: str
    slots: dict[str, str] = field(default_factory=dict)


class _Word(NamedTuple):
    readings: dict[str, float]  # the templates' words that it may be, each with a cost
    skip_cost: float
    adjective_cost: float


class _Edit(NamedTuple):
    cost: float
    matched: float
    fillings: tuple[Filling, ...]


class Phrasebook:
    """What players may say. It can be pickled, and used from any thread."""

    def __init__(
        self,
        templates: Mapping[str, Sequence[Template]],
        fillers: Collection[str] = (),
        minor: Collection[str] = (),
        negations: Collection[str] = (),
    ) -> None:
        self.intents = tuple(templates)
        self.templates = {intent: tuple(group) for intent, group in templates.items()}
        self.fillers = frozenset(fillers)
        every = [template for group in templates.values() for template in group]
        self._weights = (
            {word: 1.0 for template in every for word in template.words}
            | dict.fromkeys(negations, 1.0)
            | dict.fromkeys([*minor, *fillers], _MINOR_COST)
        )
        slot_words = {arc.word for template in every for arc in template.arcs if arc.filling}
        self._skip_costs = (
            self._weights
            | {word: _SLOT_WEIGHT for word in slot_words if self._weights.get(word) == 1}
            | dict.fromkeys(fillers, _FILLER_COST)
            | dict.fromkeys(negations, _NEGATION_COST)
        )
        self.vocabulary = tuple(sorted(self._weights))

    def understand(self, text: str) -> Understanding | None:
        """None for text that is near no template, or longer than any question."""
        typed = words_of(text) if len(text) <= MAX_LETTERS else []
        if len(typed) > MAX_WORDS:
            return None
        words = [self._read(word) for word in typed]
        best, best_rank = None, (math.inf, 0.0)
        for intent, templates in self.templates.items():
            for template in templates:
                edit = self._cheapest_edit(template, words)
                if edit and (rank := (round(edit.cost, 6), -edit.matched)) < best_rank:
                    best, best_rank = Understanding(intent, dict(edit.fillings)), rank
        return best

    def _read(self, word: str) -> _Word:
        if word in self._weights:
            return _Word({word: 0.0}, self._skip_costs[word], self._skip_costs[word])
        return _Word({}, _UNKNOWN_COST, _ADJECTIVE_COST)

    def _cheapest_edit(self, template: Template, words: Sequence[_Word]) -> _Edit | None:
        foreign = (word for word in words if template.words.isdisjoint(word.readings))
        if sum(word.adjective_cost for word in foreign) > _MAX_COST:
            return None
        # For each state, the cheapest way to reach it having read so many words.
        reached: list[dict[int, _Edit]] = [{} for _ in range(template.last + 1)]
        reached[0][0] = _Edit(0.0, 0.0, ())

        def offer(state: int, read: int, edit: _Edit) -> None:
            known = reached[state].get(read)
            if edit.cost <= _MAX_COST and (known is None or edit.cost < known.cost):
                reached[state][read] = edit

        for start, end, wanted, filling in template.arcs:
            for read, edit in reached[start].items():
                if not wanted:
                    offer(end, read, edit)
                    continue
                cost, matched, fillings = edit
                weight = self._weights[wanted]
                if weight < 1:
                    offer(end, read, _Edit(cost + weight, matched, fillings))
                elif filling:
                    weight = _SLOT_WEIGHT
                fillings += (filling,) if filling else ()
                for index in range(read, len(words)):
                    word = words[index]
                    if wanted in word.readings:
                        slip = word.readings[wanted]
                        offer(end, index + 1, _Edit(cost + slip, matched + weight, fillings))
                    cost += word.adjective_cost if filling else word.skip_cost
        finished = (
            edit._replace(cost=edit.cost + sum(word.skip_cost for word in words[read:]))
            for read, edit in reached[template.last].items()
        )
        close = (one for one in finished if one.cost < min(_TOLERANCE * one.matched, _MAX_COST))
        return min(close, default=None)
