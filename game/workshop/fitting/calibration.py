"""Fitting the generator to a real map, by running it.

Each round tries settings scattered about the best so far, in opposite pairs, on new seeds. A linear
model of the errors, fitted to all the trials nearby, averages out the seeds' luck and says where to
look next. The scatter shrinks from round to round.
"""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat
from typing import NamedTuple

import numpy as np

from game.workshop.fitting.similarity import TARGETS, Sample
from game.workshop.fitting.street_settings import Streets, StreetSettings
from game.workshop.fitting.trials import Patch, Trials
from game.workshop.survey.statistics import Floats


class Schedule(NamedTuple):
    """A schedule has the scatter of each round."""

    first: tuple[float, ...]  # from each of two starts
    last: tuple[float, ...]  # from the best place that those found
    check_patches: int

    @property
    def most_rounds(self) -> int:
        return 2 * len(self.first) + len(self.last)


THOROUGH = Schedule((0.18, 0.15, 0.12, 0.1, 0.08), (0.08, 0.06, 0.05, 0.04), 12)
QUICK = Schedule((0.2, 0.15, 0.1), (0.08, 0.05), 4)
_PAIRS_A_ROUND = 8
_CHECKED_SCATTER = 0.1  # from here on, each round's result is tried for itself
_GOOD_SHARE = 0.85  # This share of each bound ends the search early.
_LENGTH_SHARES = np.linspace(0.02, 0.98, 33)  # where the distributions of lengths are compared
_KS_AIM = 0.15
_WORST_ERROR = 10.0
_MARGIN_SDS = 1.5
_STEEP_UP_TO = 1.5  # tolerances
_WIDE_AIM = 0.10  # for a wide square's density; the rest of its bound is for a seed's luck
_WIDE_EXCESS_COST = 2000
_MOVE_COST = 0.02  # keeps a parameter that does nothing from drifting
_MOST_THREADS = 4


def _outcome(real: Sample, patches: list[Patch]) -> Floats:
    """Return the targets' mean errors and deviations, the wide density's error, and log lengths.

    Quantiles of length follow a parameter smoothly; a grid's Kolmogorov-Smirnov distance does not.
    """
    made = [square for patch in patches for square in patch.squares]
    if len(made) < 2:
        return np.full(2 * len(TARGETS) + 1 + len(_LENGTH_SHARES), _WORST_ERROR)
    errors = np.clip([real.errors(one) for one in made], -_WORST_ERROR, _WORST_ERROR)
    density = np.mean([patch.wide_segments_km2 for patch in patches])
    wide = min((density / real.figures.segments_km2 - 1) / _WIDE_AIM, _WORST_ERROR)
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
        count = len(TARGETS)
        biases, deviations, wide, lengths = np.split(outcomes, [count, 2 * count, 2 * count + 1], 1)
        shares = np.log(np.sort(real.lengths_m)).searchsorted(lengths) / len(real.lengths_m)
        gaps = np.abs(shares - _LENGTH_SHARES).max(axis=1) / _KS_AIM
        reaches = np.abs(biases) + _MARGIN_SDS * np.abs(deviations)
        return cls(np.abs(biases), reaches, np.abs(wide[:, 0]), gaps)


def _eased(errors: Floats, knee: float) -> Floats:
    return np.asarray(np.minimum(errors, knee) + np.log1p(4 * np.maximum(errors - knee, 0)) / 4)


def _cost(real: Sample, outcomes: Floats) -> Floats:
    """The cost is steep beyond a tolerance, so that no target is given up for the others.

    It eases further out, or a target that is out of reach would drag the rest after it. Only the
    wide density never eases: that is the city which a player gets.
    """
    biases, reaches, wide, gaps = _Shortfalls.of(real, outcomes)
    biases, reaches = _eased(biases, _STEEP_UP_TO), _eased(reaches, 2 * _STEEP_UP_TO)
    of_squares = (reaches**4 + biases**2 + 4 * biases**6).sum(axis=1)
    of_wide = wide**2 + 4 * wide**4 + _WIDE_EXCESS_COST * np.maximum(wide - 1, 0) ** 2
    return np.asarray(of_squares + of_wide + 2 * gaps)


def _is_good_enough(real: Sample, outcome: Floats) -> bool:
    return all(one.max() <= _GOOD_SHARE for one in _Shortfalls.of(real, outcome[None]))


class _Search:
    """A position has a value from 0 to 1 for each parameter of `StreetSettings`."""

    def __init__(self, real: Sample, pool: ThreadPoolExecutor) -> None:
        self.street_settings = StreetSettings(real)
        self._real, self._pool, self._draws = real, pool, np.random.default_rng(0)
        self._tried: list[Floats] = []
        self._outcomes: list[Floats] = []
        self._trials = Trials(real, self.street_settings.streets(self.street_settings.starts[0]))

    def _run(self, position: Floats, name: str) -> Patch:
        return self._trials.patch(self.street_settings.streets(position), f"calibration {name}")

    def _try_around(self, centre: Floats, scatter: float) -> None:
        steps = self._draws.uniform(-scatter, scatter, (_PAIRS_A_ROUND, len(centre)))
        trials = np.clip(centre + np.concatenate([steps, -steps]), 0, 1)
        # Opposite trials share their seeds, so that luck cancels in their difference.
        names = [f"{len(self._tried)} {pair}" for pair in range(_PAIRS_A_ROUND)] * 2
        made = self._pool.map(self._run, trials, names)
        self._outcomes += [_outcome(self._real, [one]) for one in made]
        self._tried += list(trials)

    def step(self, centre: Floats, scatter: float) -> Floats:
        """Return the best position by the linear model, no further off than it can be trusted."""
        self._try_around(centre, scatter)
        offsets = (np.array(self._tried) - centre) / scatter
        weights = 1 / (1 + (offsets**2).mean(axis=1, keepdims=True)) ** 2
        inputs = np.column_stack([np.ones(len(offsets)), offsets])
        model = np.linalg.lstsq(inputs * weights, np.array(self._outcomes) * weights)[0]
        low, high = np.maximum(centre - scatter, 0), np.minimum(centre + scatter, 1)
        best = centre
        for reach in scatter * 0.75 ** np.arange(16):
            shifts = self._draws.uniform(-reach, reach, (400, len(best)))
            places = np.clip([best, *best + shifts], low, high)
            moves = (places - centre) / scatter
            costs = _cost(self._real, model[0] + moves @ model[1:])
            best = places[np.argmin(costs + _MOVE_COST * (moves**2).sum(axis=1))]
        return best

    def check(self, position: Floats, count: int) -> Floats:
        """Try a position on fixed seeds, so that positions compare fairly."""
        names = [f"check {number}" for number in range(count)]
        return _outcome(self._real, list(self._pool.map(self._run, repeat(position), names)))


def calibrate(
    real: Sample, schedule: Schedule, count_round: Callable[[], object] = lambda: None
) -> Streets:
    """The same map gives the same settings, on any number of threads."""
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as pool:
        search = _Search(real, pool)
        least_cost, best = math.inf, search.street_settings.starts[0]
        for start in (*search.street_settings.starts, None):
            centre = best if start is None else start
            for scatter in schedule.last if start is None else schedule.first:
                centre = search.step(centre, scatter)
                count_round()
                if scatter > _CHECKED_SCATTER:
                    continue
                outcome = search.check(centre, schedule.check_patches)
                if _is_good_enough(real, outcome):
                    return search.street_settings.streets(centre)
                if (cost := float(_cost(real, outcome[None])[0])) < least_cost:
                    least_cost, best = cost, centre
    return search.street_settings.streets(best)
