"""A passage through a building, with how far along it the guide and the player have come."""

import numpy as np

from engine.navigation.routing import Passage
from engine.sim.position import Position

_STOREYS_APART = 3.0  # a metre of height counts for this many, so that flights are told apart


class IndoorJourney:
    def __init__(self, passage: Passage, start: Position, destination: str) -> None:
        self.destination, self.ends_in_lift = destination, passage.lift_to is not None
        self.walked_m, self.has_ended = 0.0, False
        self._start = start
        self._points = np.array([self._local(one) for one in (start, *passage.points)])
        self._spans = np.diff(self._points, axis=0)
        self._lengths_m = np.hypot(*self._spans.T[:2]) + 1e-9
        self._along_m = np.concatenate([[0.0], self._lengths_m.cumsum()])
        self.length_m = float(self._along_m[-1])

    def locate(self, along_m: float) -> Position:
        x, y, z = (float(np.interp(along_m, self._along_m, one)) for one in self._points.T)
        return self._start.moved(complex(x, y), z / _STOREYS_APART)

    def track(self, player: Position) -> tuple[float, float]:
        """Return how far off the passage the player is, and how far along it."""
        offsets, spans = self._local(player) - self._points[:-1], self._spans
        shares = ((offsets * spans).sum(axis=1) / ((spans * spans).sum(axis=1) + 1e-9)).clip(0, 1)
        gaps_m = np.sqrt(np.square(offsets - spans * shares[:, None]).sum(axis=1))
        leg = int(gaps_m.argmin())
        return float(gaps_m[leg]), float(self._along_m[leg] + shares[leg] * self._lengths_m[leg])

    def _local(self, place: Position) -> tuple[float, float, float]:
        at = place.metres_from(self._start.cell) - self._start.offset
        return at.real, at.imag, (place.height_m - self._start.height_m) * _STOREYS_APART
