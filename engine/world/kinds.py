"""The kinds of place that a city has, and the words that their names are made of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from engine.world.names import STEM_MARK
from engine.world.premises import PlaceRules
from engine.world.rules import Use

LANDMARK_GROUP = "landmark"


class Hours(NamedTuple):
    """A place that closes at an earlier hour than it opens is open over midnight."""

    opens: float = 0.0
    closes: float = 24.0

    @property
    def is_always(self) -> bool:
        return (self.closes - self.opens) % 24.0 == 0.0

    def is_open(self, hour: float) -> bool:
        return self.is_always or (hour - self.opens) % 24.0 < (self.closes - self.opens) % 24.0


@dataclass(frozen=True)
class Kind:
    name: str  # in English, whatever the language
    label: str
    words: tuple[str, ...] = ()  # other things that people call it, or go there for
    group: str = LANDMARK_GROUP
    hours: Hours = Hours()  # noqa: RUF009 - a tuple
    land: Use = Use.BUILDING
    forms: tuple[str, ...] = ()  # of its names
    stems: tuple[str, ...] = ()
    weight: float = 1.0  # how common it is, beside the other kinds


@dataclass(frozen=True)
class PlaceDesign:
    kinds: Mapping[str, Kind]  # all, with parks, squares and landmarks
    in_buildings: Sequence[Kind]  # by their numbers in `rules`
    words: Sequence[str]
    rules: PlaceRules

    @cached_property
    def trade_numbers(self) -> Mapping[str, int]:
        return {kind.name: number for number, kind in enumerate(self.in_buildings)}

    @cached_property
    def word_numbers(self) -> Mapping[str, int]:
        return {word: number for number, word in enumerate(self.words)}


def name_from(form: str, stem: str, second_stem: str) -> str:
    first, *rest = form.split(STEM_MARK)
    return first + "".join((second_stem if k else stem) + part for k, part in enumerate(rest))
