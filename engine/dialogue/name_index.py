"""The names of the places, streets and neighbourhoods round a player."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from engine.city import City
from engine.core.plane import CM_PER_M, length, snap
from engine.dialogue.sites import outlines_near
from engine.listening.lexicon import bare, near_words
from engine.listening.templates import Phrase, words_of
from engine.navigation.geometry import nearest_on_edges
from engine.places.finder import RADIUS_M, Finder
from engine.places.listing import Place
from engine.world.names import Neighbourhood
from engine.world.quarters import Street
from engine.world.streets import main_streets, minor_streets

CELL_CM = 50_000  # one index serves all of a square this wide
_SHORTEST_HINT = 4  # letters; a shorter word is no sign of a name


Named = Place | Street | Neighbourhood


def nearest_point(named: Named, at: complex) -> complex:
    if isinstance(named, Street):
        points = np.array(named.points)
        return snap(nearest_on_edges(points[:-1], points[1:], at)[1])
    return named.front if isinstance(named, Place) else snap(named.centre)


def cell_middle(at: complex) -> complex:
    return snap(at * (1.0 / CELL_CM)) * CELL_CM


def named_near(
    city: City, finder: Finder, at: complex, radius_m: float
) -> Iterator[tuple[str, Named]]:
    """Yield what has a name in each quarter that comes within a radius, nearest quarter first."""
    for outline in outlines_near(city, at, radius_m * CM_PER_M):
        for place in finder.listing(outline):
            yield place.name, place
            if place.mapped:
                yield from ((name, place) for name in place.mapped.other_names)
        for street in *main_streets(outline), *minor_streets(city.layout.quarter(outline)):
            yield city.names.of_street(street), street
        if len(outline.points):
            around = city.names.neighbourhood_at(complex(outline.points[0].point))
            yield around.name, around
    for real in city.names.real_neighbourhoods:
        if length(real.centre - at) < radius_m * CM_PER_M:
            yield real.name, real


class NameIndex:
    def __init__(self, city: City, finder: Finder, middle: complex) -> None:
        self._named: dict[str, list[Named]] = defaultdict(list)
        for name, named in named_near(city, finder, middle, RADIUS_M):
            self._named[name].append(named)
        self.names = list(self._named)
        self._names_with: dict[str, set[str]] = defaultdict(set)
        for name in self.names:
            for word in words_of(name):
                self._names_with[bare(word)].add(name)
        self._words = list(self._names_with)
        self._real: dict[Phrase, list[str]] = defaultdict(list)
        for name, all_named in self._named.items():
            if any(isinstance(one, Place) and one.mapped for one in all_named):
                self._real[tuple(map(bare, words_of(name)))].append(name)

    def real_names(self, words: Sequence[str]) -> Sequence[str]:
        """Return the real places' names that are these words, but for case, accents and marks."""
        return self._real.get(tuple(map(bare, words)), ())

    def called(self, names: Sequence[str], at: complex) -> list[tuple[str, Named]]:
        """Return all that has one of these names, nearest first."""
        found = [(name, named) for name in names for named in self._named.get(name, ())]
        return sorted(found, key=lambda one: length(nearest_point(one[1], at) - at))

    def like(self, text: str) -> list[str]:
        """Return the names that hold every word of a text, or else words a slip away from them."""
        words = [bare(word) for word in words_of(text) if len(word) >= _SHORTEST_HINT]
        holders = [
            self._names_with.get(word)
            or {name for one in near_words(word, self._words) for name in self._names_with[one]}
            for word in words
        ]
        return sorted(set.intersection(*holders)) if holders else []
