"""How well a finished pack imitates its map, on seeds that had no part in fitting it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from engine.world.rules import Rules
from game.workshop.fitting.similarity import TARGETS, Sample, Target, squares, wide_square
from game.workshop.survey.statistics import NoAreaError, Statistics, ks_distance

_SEEDS = [str(number) for number in range(1, 21)]
_WIDE_SEEDS = _SEEDS[:4]
_WIDE = Target("wide_segments_km2", "density over 5 km", 0.15, True)


class _Row(NamedTuple):
    target: Target
    real: float
    made: float
    error: float


@dataclass(frozen=True)
class Evaluation:
    real: Sample
    made: list[Sample]
    wide: list[Sample]

    @classmethod
    def on(cls, rules: Rules, real: Sample) -> Self:
        """Raise `NoAreaError` if no generated square has enough streets to measure."""
        if made := squares(rules, _SEEDS, real):
            return cls(real, made, [wide_square(rules, seed) for seed in _WIDE_SEEDS])
        raise NoAreaError

    @cached_property
    def mean(self) -> Statistics:
        return Statistics(*np.mean([one.figures for one in self.made], axis=0).tolist())

    @property
    def wide_segments_km2(self) -> float:
        return float(np.mean([one.figures.segments_km2 for one in self.wide]))

    @property
    def _rows(self) -> list[_Row]:
        real, made, wide = self.real.figures, self.mean, self.wide_segments_km2
        rows = [
            _Row(one, getattr(real, one.key), getattr(made, one.key), one.error(real, made))
            for one in TARGETS
        ]
        return [*rows, _Row(_WIDE, real.segments_km2, wide, wide / real.segments_km2 - 1)]

    @property
    def misses(self) -> list[Target]:
        return [row.target for row in self._rows if abs(row.error) > row.target.tolerance]

    @property
    def ks_distance(self) -> float:
        return float(
            np.mean([ks_distance(self.real.lengths_m, one.lengths_m) for one in self.made])
        )

    @property
    def matching_squares(self) -> int:
        return sum(bool((np.abs(self.real.errors(one)) <= 1).all()) for one in self.made)

    def as_json(self) -> dict[str, Any]:
        generated = self.mean._asdict()
        del generated["bearing_deg"]  # A bearing wraps round, and so has no plain mean.
        return {
            "generated": generated,
            _WIDE.key: self.wide_segments_km2,
            "misses": [target.key for target in self.misses],
            "ks_distance": self.ks_distance,
            "squares": len(_SEEDS),
            "matching_squares": self.matching_squares,
        }

    def lines(self) -> list[str]:
        lines = [f"{'':22}{'map':>8}{'generated':>11}{'differs':>9}{'allowed':>9}"]
        for target, real, made, difference in self._rows:
            value, share = (".1f", ".0%") if target.is_relative else (".2f", ".2f")
            error = format(difference, f"+z{share}")
            lines.append(
                f"{target.label:22}{real:8{value}}{made:11{value}}{error:>9}{target.tolerance:9{share}}"
                + ("  missed" if target in self.misses else "")
            )
        return [
            *lines,
            f"The mean of {len(_SEEDS)} squares as large as the map, of which "
            f"{self.matching_squares} are within every bound alone.",
            f"The last row is the mean of {len(_WIDE_SEEDS)} squares with sides of 5 km.",
            f"The Kolmogorov-Smirnov distance of lengths is {self.ks_distance:.2f}.",
        ]
