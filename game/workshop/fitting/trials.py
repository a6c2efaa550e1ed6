"""Trying street settings: one patch of city, measured in squares like the map and as a whole."""

import contextlib
import math
import tempfile
from pathlib import Path
from typing import NamedTuple, cast

import numpy as np

from content.bundles import write_files
from content.design import rules_of
from content.mistakes import Mistakes
from content.packs import PackStack
from engine.core.plane import CM_PER_M
from engine.world.rules import Rules
from game.workshop.fitting.pack_text import pack_files
from game.workshop.fitting.similarity import WIDE_RADIUS_M, Sample, place_cm, streets_around
from game.workshop.fitting.street_settings import Streets
from game.workshop.survey.network import Network
from game.workshop.survey.statistics import NoAreaError

_PATCH_SEGMENTS = 900
_LARGEST_SQUARE_RADIUS_M = 1500  # A larger square's figures differ by about 1%.
_LEAST_PATCH_SQUARES = 1.25  # along a side, so that its squares are not all the same
_SQUARES_A_SIDE = (2, 3)
_ON_EDGE_M = 1e-6


def rules_for(streets: Streets) -> Rules:
    """Load rules by way of a real pack, so that they are within the limits of one."""
    with tempfile.TemporaryDirectory() as folder:
        write_files(Path(folder), pack_files(streets, "trial", "a map", []))
        mistakes = Mistakes()
        rules = rules_of(PackStack([folder]), mistakes)
    mistakes.raise_any()
    return rules


def with_district(rules: Rules, streets: Streets) -> Rules:
    """Return a copy with other numbers for its district. Loading a pack would outlast a trial."""
    changed = cast("Rules", cast("np.void", rules).copy())
    record = cast("np.void", changed.districts[0])
    for name, value in streets.district.items():
        if isinstance(value, int | float):
            if name.endswith("_m"):
                record[f"{name[:-1]}cm"] = round(value * CM_PER_M)
            else:
                record[name] = value
    return changed


def wide_segments_km2(streets: Network, radius_m: float) -> float:
    """Estimate the density of a wide square from a smaller one about the origin.

    Each street that an edge cuts adds half a segment, which a wider square spreads more thinly.
    """
    square = streets.cut(radius_m)
    points = square.points[square.junctions]
    cuts = (np.maximum(np.abs(points.real), np.abs(points.imag)) > radius_m - _ON_EDGE_M).sum()
    segments = len(square.segments.ends) - cuts / 2 * (1 - radius_m / WIDE_RADIUS_M)
    return float(segments / (radius_m / 500) ** 2)


class Patch(NamedTuple):
    squares: list[Sample]  # without those that have next to no streets
    wide_segments_km2: float


class Trials:
    """Squares share a patch, since most of a small one's time goes on main streets outside it."""

    def __init__(self, real: Sample, first: Streets) -> None:
        """The settings to try may differ from `first` only in the numbers of their district."""
        self._real, self._rules = real, rules_for(first)
        self._square_m = square_m = min(real.radius_m, _LARGEST_SQUARE_RADIUS_M)
        wanted_m = 500 * math.sqrt(_PATCH_SEGMENTS / real.figures.segments_km2)
        self.radius_m = min(max(wanted_m, _LEAST_PATCH_SQUARES * square_m), WIDE_RADIUS_M)
        count = int(np.clip(self.radius_m // square_m, *_SQUARES_A_SIDE))
        steps_m = np.linspace(-1, 1, count) * (self.radius_m - square_m)
        self._centres_m = (steps_m + 1j * steps_m[:, None]).ravel()

    def patch(self, streets: Streets, seed: str) -> Patch:
        rules = with_district(self._rules, streets)
        made, squares = streets_around(rules, seed, place_cm(seed), self.radius_m), []
        for centre_m in self._centres_m:
            moved = Network(made.points - centre_m, made.pieces, made.is_pinned)
            with contextlib.suppress(NoAreaError):
                squares.append(self._real.square_of(moved, self._square_m))
        return Patch(squares, wide_segments_km2(made, self.radius_m))
