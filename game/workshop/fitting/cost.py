"""How far the outcome of a trial is from a real map, as one number to make small."""

import math
from typing import NamedTuple

import numpy as np

from game.workshop.fitting.similarity import TARGETS, WIDE_RADIUS_M, Sample
from game.workshop.fitting.trials import Patch
from game.workshop.survey.statistics import Floats

_GOOD_SHARE = 0.85  # This share of each bound ends the search early.
_LENGTH_SHARES = np.linspace(0.02, 0.98, 33)  # where the distributions of lengths are compared
_KS_AIM = 0.15
_WORST_ERROR = 10.0
_MARGIN_SDS = 1.5
_STEEP_UP_TO = 1.5  # tolerances
_WIDE_COLUMN = 2 * len(TARGETS)
_WIDE_BOUND, _WIDE_AIMS = 0.135, (0.04, 0.10)
_WIDE_EXCESS_COST = 2000


def _wide_aim(real: Sample) -> float:
    """Return the error to allow in a wide square's density. A sparse one needs room for luck."""
    segments = real.figures.segments_km2 * (WIDE_RADIUS_M / 500) ** 2
    return float(np.clip(_WIDE_BOUND - 2 / math.sqrt(segments), *_WIDE_AIMS))


def wide_error(outcome: Floats) -> float:
    """Return the error in a wide square's density, as a share of what is allowed."""
    return float(outcome[_WIDE_COLUMN])


def outcome_of(real: Sample, patches: list[Patch]) -> Floats:
    """Return the targets' mean errors and deviations, the wide density's error, and log lengths.

    Quantiles of length follow a parameter smoothly; a grid's Kolmogorov-Smirnov distance does not.
    """
    made = [square for patch in patches for square in patch.squares]
    if len(made) < 2:
        return np.full(_WIDE_COLUMN + 1 + len(_LENGTH_SHARES), _WORST_ERROR)
    errors = np.clip([real.errors(one) for one in made], -_WORST_ERROR, _WORST_ERROR)
    density = np.mean([patch.wide_segments_km2 for patch in patches])
    wide = min((density / real.figures.segments_km2 - 1) / _wide_aim(real), _WORST_ERROR)
    lengths = np.log([np.quantile(one.lengths_m, _LENGTH_SHARES) for one in made]).mean(axis=0)
    return np.concatenate([errors.mean(axis=0), errors.std(axis=0, ddof=1), [wide], lengths])


class _Shortfalls(NamedTuple):
    """Each has a row for each outcome, and is 1 at its bound."""

    biases: Floats
    reaches: Floats  # the errors of an unlucky square
    wide: Floats
    gaps: Floats  # between the distributions of lengths

    @classmethod
    def of(cls, real: Sample, outcomes: Floats) -> "_Shortfalls":
        starts = [len(TARGETS), _WIDE_COLUMN, _WIDE_COLUMN + 1]
        biases, deviations, wide, lengths = np.split(outcomes, starts, axis=1)
        shares = np.log(np.sort(real.lengths_m)).searchsorted(lengths) / len(real.lengths_m)
        gaps = np.abs(shares - _LENGTH_SHARES).max(axis=1) / _KS_AIM
        reaches = np.abs(biases) + _MARGIN_SDS * np.abs(deviations)
        return cls(np.abs(biases), reaches, np.abs(wide[:, 0]), gaps)


def _eased(errors: Floats, knee: float) -> Floats:
    return np.asarray(np.minimum(errors, knee) + np.log1p(4 * np.maximum(errors - knee, 0)) / 4)


def costs_of(real: Sample, outcomes: Floats) -> Floats:
    """The cost is steep beyond a tolerance, so that no target is given up for the others.

    It eases further out, or a target that is out of reach would drag the rest after it. Only the
    wide density never eases: that is the city which a player gets.
    """
    biases, reaches, wide, gaps = _Shortfalls.of(real, outcomes)
    biases, reaches = _eased(biases, _STEEP_UP_TO), _eased(reaches, 2 * _STEEP_UP_TO)
    of_squares = (reaches**4 + biases**2 + 4 * biases**6).sum(axis=1)
    of_wide = 2 * wide**4 + _WIDE_EXCESS_COST * np.maximum(wide - 1, 0) ** 2
    return np.asarray(of_squares + of_wide + 2 * gaps)


def is_good_enough(real: Sample, outcome: Floats) -> bool:
    return all(one.max() <= _GOOD_SHARE for one in _Shortfalls.of(real, outcome[None]))
