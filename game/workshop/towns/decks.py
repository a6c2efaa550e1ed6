"""A raised way in short slabs, each as good as flat, which know what they meet."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import shapely

from engine.core.plane import clamp, dot, unit
from game.workshop.towns.runs import Run
from game.workshop.towns.shapes import Shape, area_of, dot_at, pairs

_LONGEST_CM = 1200.0


@dataclass(eq=False)
class Slab:
    run: Run
    ends: tuple[complex, complex]  # the same, for the round one in a junction
    lifts_cm: tuple[float, float]
    lefts: tuple[complex, complex]  # a step to the left at each end, mitred to its neighbours

    @property
    def is_round(self) -> bool:
        return self.ends[0] == self.ends[1]

    @cached_property
    def road(self) -> Shape:
        return self._within(self.run.half_cm)

    @cached_property
    def deck(self) -> Shape:
        return self._within(self.run.half_cm + self.run.pavement_cm)

    def lift_cm(self, point: complex) -> float:
        start, end = self.ends
        heading, (first, last) = unit(end - start), self.lefts
        aside_cm = dot(point - start, heading * 1j)
        start, end = start + first * aside_cm, end + last * aside_cm
        share = clamp(dot(point - start, heading) / max(dot(end - start, heading), 1.0), 0.0, 1.0)
        return self.lifts_cm[0] + (self.lifts_cm[1] - self.lifts_cm[0]) * share

    def _within(self, half_cm: float) -> Shape:
        if self.is_round or not half_cm:
            return dot_at(self.ends[0]).buffer(half_cm, quad_segs=3)
        (start, end), (first, last) = self.ends, (one * half_cm for one in self.lefts)
        corners = [start - first, end - last, end + last, start + first]
        return area_of(shapely.Polygon(pairs(corners)))


def slabs_of(run: Run) -> Iterator[Slab]:
    points, lifts_cm = run.profile()
    lefts = [unit(b - a) * 1j for a, b in pairwise(points)]
    mitres = [
        (a + b) / max(1.0 + dot(a, b), 0.5) for a, b in pairwise([lefts[0], *lefts, lefts[-1]])
    ]
    for k, (start, end) in enumerate(pairwise(points)):
        count, rise_cm = math.ceil(abs(end - start) / _LONGEST_CM), lifts_cm[k + 1] - lifts_cm[k]
        for step in range(count):
            near, far = step / count, (step + 1) / count
            yield Slab(
                run,
                (start + (end - start) * near, start + (end - start) * far),
                (lifts_cm[k] + rise_cm * near, lifts_cm[k] + rise_cm * far),
                (lefts[k] if step else mitres[k], lefts[k] if far < 1.0 else mitres[k + 1]),
            )


def joint_of(run: Run, end: int) -> Slab:
    """Return the slab that fills the outside of a corner between two runs."""
    point, lift_cm = run.points[end], run.lift_at(run.corners_cm[end])
    return Slab(run, (point, point), (lift_cm, lift_cm), (0j, 0j))
