"""Text -> an intent, by the template that the text is nearest to."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from engine.listening.alignment import SLOT_WEIGHT, Word, WordEdit, cheapest_edit
from engine.listening.templates import Template, words_of

MAX_LETTERS = 300
MAX_WORDS = 24

# Skipping a word of the text has these costs. Any other word of the templates costs 1.
_MINOR_COST = 0.2
_FILLER_COST = 0.01  # above nothing, so that a template that holds the word wins
_UNKNOWN_COST = 1.5
_ADJECTIVE_COST = 0.4
_NEGATION_COST = 10.0
_TYPO_COST = 0.3
_MAX_COST = 1.9
# A recogniser has already bent what it heard towards the templates, so that gets less leeway.
_HEARD_TOLERANCE = 0.3
_ROUNDING = 1e-6
_LETTERS_FOR_TWO_TYPOS = 8
_CLAUSE_END = re.compile(r"[,.;:!?]")


@dataclass(frozen=True)
class Understanding:
    intent: str
    slots: dict[str, str] = field(default_factory=dict)


class Phrasebook:
    """A phrasebook holds what players may say. It can be pickled, and used from any thread."""

    def __init__(
        self,
        templates: Mapping[str, Sequence[Template]],
        fillers: Collection[str] = (),
        minor: Collection[str] = (),
        negations: Collection[str] = (),
        spellings: Mapping[str, str] | None = None,
    ) -> None:
        self.intents = tuple(templates)
        self.templates = {intent: tuple(group) for intent, group in templates.items()}
        self.fillers = tuple(fillers)
        self.negations = frozenset(negations)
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
        self.vocabulary = tuple(sorted(self._weights))
        bare = {word.replace("'", ""): word for word in self.vocabulary if "'" in word}
        self._spellings = bare | dict(spellings or {})

    def understand(self, text: str, *, typed: bool = True) -> Understanding | None:
        """Return None for text that is near no template. Only typed text is searched for typos."""
        if len(text) > MAX_LETTERS or len(words_of(text)) > MAX_WORDS:
            return None
        found = self._nearest(text, typed)
        if not found and len(clauses := _CLAUSE_END.split(text.strip(" ,.;:!?"))) > 1:
            # One clause may be enough, as in "My feet hurt, how far is it?"
            each = filter(None, (self._nearest(clause, typed) for clause in clauses))
            found = max(each, key=lambda pair: pair[1].matched, default=None)
        if found and not typed and found[1].cost > _HEARD_TOLERANCE * found[1].matched:
            return None
        return Understanding(found[0], dict(found[1].fillings)) if found else None

    def _nearest(self, text: str, typed: bool) -> tuple[str, WordEdit] | None:
        read = self._read_typed if typed else self._read_heard
        words = [word for written in words_of(text) for word in read(written)]
        best, budget = None, _MAX_COST
        for intent, templates in self.templates.items():
            for template in templates:
                edit = cheapest_edit(template, words, self._weights, budget + _ROUNDING)
                if edit and (
                    not best or edit.cost < budget - _ROUNDING or edit.matched > best[1].matched
                ):
                    best, budget = (intent, edit), edit.cost
        return best

    def _known(self, word: str, cost: float = 0.0) -> Word:
        return Word({word: cost}, self._skip_costs[word], self._skip_costs[word])

    def _read_heard(self, word: str) -> Iterator[Word]:
        known = word in self._weights
        yield self._known(word) if known else Word({}, _UNKNOWN_COST, _ADJECTIVE_COST)

    def _read_typed(self, word: str) -> Iterator[Word]:
        if word in self._weights:
            yield self._known(word)
        elif word in self._spellings:
            yield from self._read_heard(self._spellings[word])
        elif readings := self._typos(word):
            if self.negations.issuperset(readings):
                yield Word(readings, _NEGATION_COST, _NEGATION_COST)
            else:
                # It may as well be a word that the templates lack: "car" is not always "can".
                cost = (min(self._skip_costs[one] for one in readings) + _UNKNOWN_COST) / 2
                yield Word(readings, cost, min(cost, _ADJECTIVE_COST))
        elif halves := self._halves(word):
            yield from (self._known(half, _TYPO_COST / 2) for half in halves)
        else:
            yield from self._read_heard(word)

    def _typos(self, word: str) -> dict[str, float]:
        """Return the known words that are a letter or a swap away, with their costs."""
        from rapidfuzz import distance, process

        most = 2 if len(word) >= _LETTERS_FOR_TWO_TYPOS else 1
        near = process.extract(
            word, self.vocabulary, scorer=distance.OSA.distance, score_cutoff=most, limit=None
        )
        # A typo in a minor word must not cost more than leaving the word out.
        return {known: typos * _TYPO_COST * self._weights[known] for known, typos, _ in near}

    def _halves(self, word: str) -> tuple[str, ...]:
        """Split a word into two known words that lost the space between them, if it can be."""
        pairs = ((word[:cut], word[cut:]) for cut in range(1, len(word)))
        return next((pair for pair in pairs if all(half in self._weights for half in pair)), ())
