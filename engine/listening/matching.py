"""Finding the template that some words are nearest to."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from engine.listening.alignment import SLOT_WEIGHT, TYPO_COST, Word, WordEdit, cheapest_edit
from engine.listening.lexicon import Mention, near_words
from engine.listening.templates import ANY_PLACE, Template

MAX_COST = 1.9
# Skipping a word of the text has these costs. Any other word of the templates costs 1.
_MINOR_COST = 0.2
_FILLER_COST = 0.01  # above nothing, so that a template that holds the word wins
_UNKNOWN_COST = 1.5
_ADJECTIVE_COST = 0.4
_NEGATION_COST = 10.0
_ROUNDING = 1e-6


class Match(NamedTuple):
    label: str
    edit: WordEdit


class Matcher:
    def __init__(
        self,
        templates: Mapping[str, Sequence[Template]],
        fillers: Collection[str],
        minor: Collection[str],
        negations: Collection[str],
        spellings: Mapping[str, str],
    ) -> None:
        self._templates, self._negations = templates, frozenset(negations)
        every = [template for group in templates.values() for template in group]
        self._weights = (
            {word: 1.0 for template in every for word in template.words}
            | dict.fromkeys([*fillers, *negations], 1.0)
            | dict.fromkeys(minor, _MINOR_COST)
        )
        slot_words = {arc.word for template in every for arc in template.arcs if arc.filling}
        self._skip_costs = (
            self._weights
            | {word: SLOT_WEIGHT for word in slot_words if self._weights.get(word) == 1}
            | dict.fromkeys(fillers, _FILLER_COST)
            | dict.fromkeys(negations, _NEGATION_COST)
        )
        self.vocabulary = tuple(sorted(self._weights.keys() - {ANY_PLACE}))
        bare = {word.replace("'", ""): word for word in self.vocabulary if "'" in word}
        self._spellings = bare | dict(spellings)

    def knows(self, word: str) -> bool:
        return word in self._weights

    def respelt(self, word: str) -> str:
        """Write out a typed short form, or put a lost apostrophe back."""
        return word if word in self._weights else self._spellings.get(word, word)

    def split(self, word: str) -> tuple[str, ...]:
        """Split a word into two known ones that lost the space between them, if it can be."""
        pairs = ((word[:cut], word[cut:]) for cut in range(1, len(word)))
        halves = next((pair for pair in pairs if all(map(self.knows, pair))), None)
        return halves if halves and not near_words(word, self.vocabulary) else (word,)

    def nearest(
        self,
        words: Sequence[str],
        mentions: Sequence[Mention],
        doubtful: Collection[str],
        budget: float = MAX_COST,
    ) -> Match | None:
        """Return the cheapest fit within the budget. `doubtful` words may be mistyped."""
        read, best = list(self._read(words, mentions, doubtful)), None
        for label, templates in self._templates.items():
            for template in templates:
                edit = cheapest_edit(template, read, self._weights, budget + _ROUNDING)
                if edit and (
                    not best or edit.cost < budget - _ROUNDING or edit.matched > best.edit.matched
                ):
                    best, budget = Match(label, edit), edit.cost
        return best

    def _read(
        self, words: Sequence[str], mentions: Sequence[Mention], doubtful: Collection[str]
    ) -> Iterator[Word]:
        for index, written in enumerate(words):
            word = self._mistyped(written) if written in doubtful else self._as_it_is(written)
            if any(one.start <= index < one.end for one in mentions):
                starting = [one for one in mentions if one.start == index]
                word = word._replace(mentions=starting, is_mentioned=True)
            yield word

    def _as_it_is(self, word: str) -> Word:
        if word not in self._weights:
            return Word({}, _UNKNOWN_COST, _ADJECTIVE_COST)
        return Word({word: 0.0}, self._skip_costs[word], self._skip_costs[word])

    def _mistyped(self, word: str) -> Word:
        # A typo in a minor word must not cost more than leaving the word out.
        near = near_words(word, self.vocabulary)
        readings = {one: typos * TYPO_COST * self._weights[one] for one, typos in near.items()}
        if not readings:
            return self._as_it_is(word)
        if self._negations.issuperset(readings):
            return Word(readings, _NEGATION_COST, _NEGATION_COST)
        # It may as well be a word that the templates lack: "car" is not always "can".
        cost = (min(self._skip_costs[one] for one in readings) + _UNKNOWN_COST) / 2
        return Word(readings, cost, min(cost, _ADJECTIVE_COST))
