"""Fitting the generator to a real map, by running it.

Each round tries settings scattered about the best so far, in opposite pairs, on new seeds. A linear
model of the errors, fitted to all the trials nearby, averages out the seeds' luck and says where to
look next. The scatter shrinks from round to round.
"""

import math
import os
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat
from pathlib import Path

import numpy as np

from content.bundles import write_files
from content.design import rules_of
from content.mistakes import Mistakes
from content.packs import PackStack
from engine.world.rules import Rules
from game.workshop.fitting.pack_text import pack_files
from game.workshop.fitting.similarity import TARGETS, Sample, squares
from game.workshop.fitting.street_settings import Streets, StreetSettings
from game.workshop.survey.statistics import Floats

_SCATTERS = (0.18, 0.15, 0.12, 0.1, 0.08)  # from each of two starts
_LAST_SCATTERS = (0.08, 0.06, 0.05, 0.04)  # from the best place that those found
MOST_ROUNDS = 2 * len(_SCATTERS) + len(_LAST_SCATTERS)
_PAIRS_A_ROUND = 8
_TRIAL_SEGMENTS, _SQUARES_A_TRIAL = 700, (2, 4)
_CHECKED_SCATTER = 0.1  # from here on, each round's result is tried for itself
_GOOD_SHARE = 0.85  # This share of each bound ends the search early.
_LENGTH_SHARES = np.linspace(0.02, 0.98, 33)  # where the distributions of lengths are compared
_KS_AIM = 0.15
_WORST_ERROR = 10.0
_MARGIN_SDS = 1.5
_MOVE_COST = 0.02  # keeps a parameter that does nothing from drifting
_MOST_THREADS = 4


def rules_for(streets: Streets) -> Rules:
    """Load rules by way of a real pack, so that every trial is within the limits of one."""
    with tempfile.TemporaryDirectory() as folder:
        write_files(Path(folder), pack_files(streets, "trial", "a map", []))
        mistakes = Mistakes()
        rules = rules_of(PackStack([folder]), mistakes)
    mistakes.raise_any()
    return rules


def _outcome(real: Sample, made: list[Sample]) -> Floats:
    """Return the targets' mean errors, their deviations among squares, and log lengths.

    Quantiles of length follow a parameter smoothly; a grid's Kolmogorov-Smirnov distance does not.
    """
    if len(made) < 2:
        return np.full(2 * len(TARGETS) + len(_LENGTH_SHARES), _WORST_ERROR)
    errors = np.clip([real.errors(one) for one in made], -_WORST_ERROR, _WORST_ERROR)
    lengths = np.log([np.quantile(one.lengths_m, _LENGTH_SHARES) for one in made]).mean(axis=0)
    return np.concatenate([errors.mean(axis=0), errors.std(axis=0, ddof=1), lengths])


def _shortfalls(real: Sample, outcomes: Floats) -> tuple[Floats, Floats, Floats]:
    """Return each outcome's errors, those of an unlucky square, and the gap in lengths."""
    biases, deviations, lengths = np.split(outcomes, [len(TARGETS), 2 * len(TARGETS)], axis=1)
    shares = np.log(np.sort(real.lengths_m)).searchsorted(lengths) / len(real.lengths_m)
    gaps = np.abs(shares - _LENGTH_SHARES).max(axis=1) / _KS_AIM
    return np.abs(biases), np.abs(biases) + _MARGIN_SDS * np.abs(deviations), gaps


def _cost(real: Sample, outcomes: Floats) -> Floats:
    """The cost is steep beyond a tolerance, so that no target is given up for the others."""
    biases, reaches, gaps = _shortfalls(real, outcomes)
    return np.asarray((reaches**4 + biases**2 + 4 * biases**6).sum(axis=1) + 2 * gaps)


def _is_good_enough(real: Sample, outcome: Floats) -> bool:
    _, reaches, gaps = _shortfalls(real, outcome[None])
    return bool(reaches.max() <= _GOOD_SHARE and gaps.max() <= _GOOD_SHARE)


class _Search:
    """A position has a value from 0 to 1 for each parameter of `StreetSettings`."""

    def __init__(self, real: Sample, pool: ThreadPoolExecutor) -> None:
        self.street_settings = StreetSettings(real)
        self._real, self._pool, self._draws = real, pool, np.random.default_rng(0)
        self._tried: list[Floats] = []
        self._outcomes: list[Floats] = []
        wanted = math.ceil(_TRIAL_SEGMENTS / real.figures.segments)
        self._squares_a_trial = int(np.clip(wanted, *_SQUARES_A_TRIAL))

    def _run(self, position: Floats, name: str, count: int) -> list[Sample]:
        seeds = [f"calibration {name} {number}" for number in range(count)]
        return squares(rules_for(self.street_settings.streets(position)), seeds, self._real)

    def _try_around(self, centre: Floats, scatter: float) -> None:
        steps = self._draws.uniform(-scatter, scatter, (_PAIRS_A_ROUND, len(centre)))
        trials = np.clip(centre + np.concatenate([steps, -steps]), 0, 1)
        # Opposite trials share their seeds, so that luck cancels in their difference.
        names = [f"{len(self._tried)} {pair}" for pair in range(_PAIRS_A_ROUND)] * 2
        made = self._pool.map(self._run, trials, names, repeat(self._squares_a_trial))
        self._outcomes += [_outcome(self._real, one) for one in made]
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

    def check(self, position: Floats) -> Floats:
        """Try a position on fixed seeds, so that positions compare fairly."""
        names = [f"check {part}" for part in range(_MOST_THREADS)]
        parts = self._pool.map(
            self._run, repeat(position), names, repeat(self._squares_a_trial + 2)
        )
        return _outcome(self._real, [one for part in parts for one in part])


def calibrate(real: Sample, count_round: Callable[[], object]) -> Streets:
    """The same map gives the same settings, on any number of threads."""
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as pool:
        search = _Search(real, pool)
        least_cost, best = math.inf, search.street_settings.starts[0]
        for start in (*search.street_settings.starts, None):
            centre = best if start is None else start
            for scatter in _LAST_SCATTERS if start is None else _SCATTERS:
                centre = search.step(centre, scatter)
                count_round()
                if scatter > _CHECKED_SCATTER:
                    continue
                outcome = search.check(centre)
                if _is_good_enough(real, outcome):
                    return search.street_settings.streets(centre)
                if (cost := float(_cost(real, outcome[None])[0])) < least_cost:
                    least_cost, best = cost, centre
    return search.street_settings.streets(best)
