"""How like a real map a square of the generated city is."""

import contextlib
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from engine.core.hashing import spread, text_key
from engine.core.plane import CM_PER_M
from engine.world.layout import Layout
from engine.world.region import Region
from engine.world.rules import Rules
from game.workshop.survey.network import Network
from game.workshop.survey.statistics import (
    Floats,
    NoAreaError,
    Statistics,
    measure,
    straight_lengths_m,
)

WIDE_RADIUS_M = 2500  # of a square whose edge counts for little, as in the endless city
_LARGEST_SQUARE_KM2 = 16.0
_FURTHEST_CM = 10**7
_TRIMMED_TWO_WAY = 0.02


class Target(NamedTuple):
    key: str
    label: str
    tolerance: float
    is_relative: bool

    def error(self, real: Statistics, made: Statistics) -> float:
        wanted, got = getattr(real, self.key), getattr(made, self.key)
        if self.is_relative:
            return float(got - wanted) / float(max(wanted, 1.0))
        return float(got - wanted)


TARGETS = (
    Target("segments_km2", "segments in a km2", 0.10, True),
    Target("straight_mean_m", "mean length, m", 0.10, True),
    Target("straight_sd_m", "spread of lengths, m", 0.25, True),
    Target("dead_end", "dead ends", 0.10, False),
    Target("three_way", "three-way junctions", 0.10, False),
    Target("four_way", "four-way junctions", 0.10, False),
)


@dataclass(frozen=True, eq=False)
class Sample:
    network: Network
    figures: Statistics

    @classmethod
    def of(cls, network: Network) -> "Sample":
        return cls(network, measure(network))

    @cached_property
    def lengths_m(self) -> Floats:
        return straight_lengths_m(self.network)

    @property
    def is_trimmed(self) -> bool:
        """OSMnx drops a street that leaves its area, and keeps the junction that it left from."""
        return self.figures.two_way > _TRIMMED_TWO_WAY

    @property
    def radius_m(self) -> float:
        """Return half the side of a square that gives a hull of the same area."""
        side_m = 1000 * math.sqrt(min(self.figures.hull_km2, _LARGEST_SQUARE_KM2))
        return (side_m + self.figures.straight_mean_m * self.is_trimmed) / 2

    def square_of(self, streets: Network, radius_m: float) -> "Sample":
        """Return the square about the origin, with the same kind of edge as this map."""
        return Sample.of(streets.trimmed(radius_m) if self.is_trimmed else streets.cut(radius_m))

    def errors(self, made: "Sample") -> Floats:
        """Return the error for each target, in tolerances."""
        return np.array(
            [target.error(self.figures, made.figures) / target.tolerance for target in TARGETS]
        )


def place_cm(seed: str) -> complex:
    """Return a place within 100 km."""
    return complex(*(round(_FURTHEST_CM * spread(text_key(seed), draw)) for draw in (0, 1)))


def streets_around(rules: Rules, seed: str, centre_cm: complex, radius_m: float) -> Network:
    """Return the streets of the quarters that touch a square, in metres from its centre."""
    seeded = cast("Rules", cast("np.void", rules).copy())
    seeded.seed = text_key(seed)
    layout = Layout(seeded)
    outlines = layout.outlines_in(Region.around(centre_cm, math.ceil(radius_m * CM_PER_M)))
    ends_cm = np.concatenate([layout.street_pieces(outline) for outline in outlines])
    return Network.of_ends((ends_cm - centre_cm) / complex(CM_PER_M))


def generated_square(rules: Rules, seed: str, centre_cm: complex, real: Sample) -> Sample:
    """Return a square of the city as large as a real map, and with the same kind of edge."""
    return real.square_of(streets_around(rules, seed, centre_cm, real.radius_m), real.radius_m)


def wide_square(rules: Rules, seed: str) -> Sample:
    """Return what `everstreet map --radius 2500` shows."""
    return Sample.of(streets_around(rules, seed, 0j, WIDE_RADIUS_M).cut(WIDE_RADIUS_M))


def squares(rules: Rules, seeds: Iterable[str], real: Sample) -> list[Sample]:
    """Return a square for each seed, unless it has next to no streets."""
    found = []
    for seed in seeds:
        with contextlib.suppress(NoAreaError):
            found.append(generated_square(rules, seed, place_cm(seed), real))
    return found
