"""The cheapest edit that turns some words into one of a template's phrases."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from engine.listening.lexicon import Mention
from engine.listening.templates import ANY_PLACE, Filling, Template

SLOT_WEIGHT = 1.5
TYPO_COST = 0.3
# An edit must cost less than this share of the weight of the words that match.
_TOLERANCE = 0.5


class Word(NamedTuple):
    readings: dict[str, float]  # the templates' words that it may be, each with a cost
    skip_cost: float
    adjective_cost: float  # the cost of skipping it just before a slot: "a leafy park"
    mentions: Sequence[Mention] = ()  # of places, that start with this word
    is_mentioned: bool = False  # whether it is part of any mention


class WordEdit(NamedTuple):
    cost: float
    matched: float
    fillings: tuple[Filling, ...]


def cheapest_edit(
    template: Template, words: Sequence[Word], weights: Mapping[str, float], budget: float
) -> WordEdit | None:
    """Any word may be skipped, but only words that weigh less than 1 may be left out."""
    least_cost = most_matched = 0.0
    for word in words:
        if word.is_mentioned and template.takes_place:
            most_matched += SLOT_WEIGHT
        elif shared := template.words.intersection(word.readings):
            most_matched += SLOT_WEIGHT * max(weights[one] for one in shared)
        else:
            least_cost += word.adjective_cost
    budget = min(budget, _TOLERANCE * most_matched)
    if least_cost > budget:
        return None
    finished = (
        edit._replace(cost=edit.cost + sum(word.skip_cost for word in words[read:]))
        for read, edit in _edits_of_prefixes(template, words, weights, budget).items()
    )
    close = (one for one in finished if one.cost <= budget and one.cost < _TOLERANCE * one.matched)
    return min(close, default=None)


def _edits_of_prefixes(
    template: Template, words: Sequence[Word], weights: Mapping[str, float], budget: float
) -> dict[int, WordEdit]:
    # Each state keeps the cheapest way to reach it after so many words.
    reached: dict[int, dict[int, WordEdit]] = {0: {0: WordEdit(0.0, 0.0, ())}}

    def offer(state: int, read: int, cost: float, matched: float, by: tuple[Filling, ...]) -> None:
        if cost <= budget:
            edits = reached.setdefault(state, {})
            if read not in edits or cost < edits[read].cost:
                edits[read] = WordEdit(cost, matched, by)

    for start, end, wanted, filling, _ in template.arcs:
        if start not in reached:
            continue
        weight = weights[wanted] if wanted else 0.0
        gain = weight * SLOT_WEIGHT if filling else weight
        for read, (spent, matched, fillings) in reached[start].items():
            if weight < 1:
                offer(end, read, spent + weight, matched, fillings)
            cost = spent
            for index in range(read, len(words) if wanted else 0):
                word = words[index]
                if wanted in word.readings:
                    filled = (*fillings, filling) if filling else fillings
                    offer(end, index + 1, cost + word.readings[wanted], matched + gain, filled)
                for place in word.mentions if wanted == ANY_PLACE else ():
                    worth, filled = SLOT_WEIGHT * place.length, (*fillings, place.filling)
                    offer(end, place.end, cost + TYPO_COST * place.typos, matched + worth, filled)
                cost += word.adjective_cost if filling or wanted == ANY_PLACE else word.skip_cost
                if cost > budget:
                    break
    return reached.get(template.last, {})
