"""Searching the places, streets and neighbourhoods round a point by what is typed so far."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import fuzz, process

from engine.city import City
from engine.core.plane import snap
from engine.core.threads import SPARE_CORES
from engine.dialogue.name_index import Named, named_near, nearest_point
from engine.listening.lexicon import bare, near_words
from engine.listening.templates import words_of
from engine.places.finder import RADIUS_M, Finder
from engine.places.listing import Place
from engine.world.quarters import Street

# What it costs to take a typed word for a known one. The cheapest matches come first.
_SAME, _BEGUN, _WITHIN, _MISTYPED, _MISSING = 0, 3, 6, 9, 1000
_IN_A_NAME, _IN_A_PHRASE = 2, 1  # so that "park" is a park before it is Park Street
_WHOLE_NAME = -1
_SHORTEST_PART, _SHORTEST_MISTYPED = 3, 4  # letters
_ALIKE = 75  # of 100, for a word that is unfinished or far out
_NAMES_A_TURN = 500


class Match(NamedTuple):
    name: str
    point: complex
    named: Named

    @property
    def place(self) -> Place | None:
        return self.named if isinstance(self.named, Place) else None


def words_in(text: str) -> tuple[str, ...]:
    return tuple(map(bare, words_of(text.replace("_", " "))))


def _matches_near(city: City, finder: Finder, at: complex) -> Iterator[Match]:
    """A street is there once for each of its straight pieces."""
    for number, (name, named) in enumerate(named_near(city, finder, at, RADIUS_M)):
        if number % _NAMES_A_TURN == 0:
            SPARE_CORES.give_way()
        if isinstance(named, Street):
            yield from (Match(name, snap((a + b) * 0.5), named) for a, b in pairwise(named.points))
        else:
            yield Match(name, nearest_point(named, at), named)


class SearchIndex:
    """It is slow to make and quick to ask, and neither is for the frame thread."""

    def __init__(self, city: City, at: complex, kind_words: Mapping[str, Sequence[str]]) -> None:
        """`kind_words` has what each kind is called, and what people go there for."""
        self._finder = Finder.of(city)
        self._matches = list(_matches_near(city, self._finder, at))
        self._points = np.array([one.point for one in self._matches], complex)
        named, of_kind = defaultdict[str, list[int]](list), defaultdict[str, list[int]](list)
        for row, match in enumerate(self._matches):
            named[match.name].append(row)
            if match.place:
                of_kind[match.place.kind].append(row)
        self._called: dict[tuple[str, ...], list[int]] = defaultdict(list)
        self._rows: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for name, rows in named.items():
            self._called[words := words_in(name)] += rows
            self._add(words, _IN_A_NAME, rows)
        for kind, rows in of_kind.items():
            for words in set(map(words_in, kind_words[kind])):
                self._add(words, _IN_A_PHRASE * (len(words) > 1), rows)
        self._words = list(self._rows)

    def search(self, text: str, at: complex) -> Iterator[Match]:
        """Yield what matches the most words: the best first, and of equals the nearest."""
        words, costs = words_in(text), np.zeros(len(self._matches), int)
        for number, word in enumerate(words, start=1):
            costs += self._costs(word, is_last=number == len(words))
        costs[self._called.get(words, [])] = _WHOLE_NAME if len(words) > 1 else _IN_A_PHRASE
        missing = np.maximum(costs, 0) // _MISSING
        rows = (missing == missing.min(initial=len(words) - 1)).nonzero()[0]
        seen = set[str | Place]()
        for row in rows[np.lexsort((np.abs(self._points[rows] - at), costs[rows]))].tolist():
            match = self._matches[row]
            if match.place is None and match.name not in seen:
                seen.add(match.name)
                yield match
            elif match.place and match.place not in seen and self._finder.is_built(match.place):
                seen.add(match.place)  # a real one may have several names
                yield match._replace(name=match.place.name)

    def _add(self, words: Sequence[str], cost: int, rows: list[int]) -> None:
        for word in words:
            self._rows[word][cost] += rows

    def _costs(self, word: str, *, is_last: bool) -> NDArray[np.int64]:
        costs = np.full(len(self._matches), _MISSING)
        for known, cost in self._like(word, is_last=is_last).items():
            for extra, rows in self._rows[known].items():
                costs[rows] = np.minimum(costs[rows], cost + extra)
        return costs

    def _like(self, word: str, *, is_last: bool) -> dict[str, int]:
        """Find the known words that a word may be. Only the last may be unfinished."""
        found = {word: _SAME} if word in self._rows else {}
        for known in self._words if is_last else ():
            if known.startswith(word):
                found.setdefault(known, _BEGUN)
            elif len(word) >= _SHORTEST_PART and word in known:
                found[known] = _WITHIN
        if found or len(word) < _SHORTEST_MISTYPED:
            return found
        # A letter is more often left out than put in: "bred" is bread before it is a bed.
        near = near_words(word, self._words).items()
        found = {known: _MISTYPED * typos + (len(known) <= len(word)) for known, typos in near}
        if found or not is_last:
            return found
        starts = {known: known[: len(word) + 1] for known in self._words}
        alike = process.extract(word, starts, scorer=fuzz.ratio, score_cutoff=_ALIKE, limit=None)
        return {known: _MISTYPED + round(100 - score) for _, score, known in alike}
