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

from game.workshop.fitting.cost import costs_of, is_good_enough, outcome_of, wide_error
from game.workshop.fitting.similarity import Sample
from game.workshop.fitting.street_settings import Streets, StreetSettings
from game.workshop.fitting.trials import Trials
from game.workshop.survey.statistics import Floats


class Schedule(NamedTuple):
    """A schedule has the scatter of each round."""

    first: tuple[float, ...]  # from each of two starts
    last: tuple[float, ...]  # from the best place that those found
    trial_patches: int
    check_patches: int

    @property
    def most_rounds(self) -> int:
        return 2 * len(self.first) + len(self.last)


THOROUGH = Schedule((0.18, 0.15, 0.12, 0.1, 0.08), (0.08, 0.06, 0.05, 0.04), 2, 16)
QUICK = Schedule((0.2, 0.15, 0.1), (0.08, 0.05), 1, 4)
_PAIRS_A_ROUND = 8
_CHECKED_SCATTER = 0.1  # from here on, each round's result is tried for itself
_CORRECTIONS, _CORRECTION_SHARE = 8, 0.2  # of the way, since a little is usually enough
_MOVE_COST = 0.02  # keeps a parameter that does nothing from drifting
_MOST_THREADS = 4


class _Search:
    """A position has a value from 0 to 1 for each parameter of `StreetSettings`."""

    def __init__(self, real: Sample, schedule: Schedule, pool: ThreadPoolExecutor) -> None:
        self.street_settings = settings = StreetSettings(real)
        self._real, self._schedule, self._pool = real, schedule, pool
        self._draws = np.random.default_rng(0)
        self._trials = Trials(real, settings.streets(settings.starts[0]))
        self._tried: list[Floats] = []
        self._outcomes: list[Floats] = []

    def _run(self, position: Floats, name: str) -> Floats:
        streets = self.street_settings.streets(position)
        seeds = [f"calibration {name} {number}" for number in range(self._schedule.trial_patches)]
        return outcome_of(self._real, [self._trials.patch(streets, seed) for seed in seeds])

    def _try_around(self, centre: Floats, scatter: float) -> None:
        steps = self._draws.uniform(-scatter, scatter, (_PAIRS_A_ROUND, len(centre)))
        trials = np.clip(centre + np.concatenate([steps, -steps]), 0, 1)
        # Opposite trials share their seeds, so that luck cancels in their difference.
        names = [f"{len(self._tried)} {pair}" for pair in range(_PAIRS_A_ROUND)] * 2
        self._outcomes += self._pool.map(self._run, trials, names)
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
            costs = costs_of(self._real, model[0] + moves @ model[1:])
            best = places[np.argmin(costs + _MOVE_COST * (moves**2).sum(axis=1))]
        return best

    def check(self, position: Floats) -> Floats:
        """Try a position on fixed seeds, so that positions compare fairly."""
        streets = self.street_settings.streets(position)
        seeds = [f"calibration check {number}" for number in range(self._schedule.check_patches)]
        patches = self._pool.map(self._trials.patch, repeat(streets), seeds)
        return outcome_of(self._real, list(patches))

    def with_right_density(self, position: Floats, error: float) -> Floats:
        """Move towards the densest or sparsest settings until a wide square is near enough."""
        near, far = position, self.street_settings.extreme(position, densest=error < 0)
        best, least, side = position, abs(error), math.copysign(1, error)
        for _ in range(_CORRECTIONS):
            if least <= 1:
                break
            middle = near + (far - near) * _CORRECTION_SHARE
            error = wide_error(self.check(middle))
            near, far = (middle, far) if error * side > 0 else (near, middle)
            if abs(error) < least:
                best, least = middle, abs(error)
        return best


def calibrate(
    real: Sample, schedule: Schedule, count_round: Callable[[], object] = lambda: None
) -> Streets:
    """The same map gives the same settings, on any number of threads."""
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as pool:
        search = _Search(real, schedule, pool)
        least_cost, best, error = math.inf, search.street_settings.starts[0], 0.0
        for start in (*search.street_settings.starts, None):
            centre = best if start is None else start
            for scatter in schedule.last if start is None else schedule.first:
                centre = search.step(centre, scatter)
                count_round()
                if scatter > _CHECKED_SCATTER:
                    continue
                outcome = search.check(centre)
                if is_good_enough(real, outcome):
                    return search.street_settings.streets(centre)
                if (cost := float(costs_of(real, outcome[None])[0])) < least_cost:
                    least_cost, best, error = cost, centre, wide_error(outcome)
        return search.street_settings.streets(search.with_right_density(best, error))
