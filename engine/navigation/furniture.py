"""The shortest way across a room, round its furniture."""

import heapq
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from engine.core.plane import length
from engine.interiors import polygons
from engine.interiors.plans import Placed
from engine.interiors.polygons import Polygon
from engine.navigation.geometry import Points, sizes

CLEARANCE_M = 0.36  # so that the player fits wherever she leads
_CORNER_M = CLEARANCE_M + 0.04
_CORNERS = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])
_TINY_M = 1e-6


class Obstacles:
    """These are the pieces that stand in a convex room."""

    def __init__(self, room: Polygon, furniture: Sequence[Placed]) -> None:
        pieces = [one for one in furniture if one.blocks]
        self._room = room
        self._at = np.array([one.at for one in pieces], complex)
        self._facing = np.array([one.facing for one in pieces], complex)
        self._half = np.array([complex(one.kind.depth_m, one.kind.width_m) / 2 for one in pieces])

    def is_free(self, point: complex) -> bool:
        is_inside = polygons.contains(self._room, point, -CLEARANCE_M)
        return is_inside and bool((self._gaps_m(point) >= CLEARANCE_M).all())

    def way(self, start: complex, goal: complex) -> list[complex] | None:
        """Search from corner to corner of the pieces. Return None if they leave no gap."""
        # An end may be closer to a piece than the rest of the way should come.
        margins_m = np.minimum(self._gaps_m(start), self._gaps_m(goal)) - 0.01
        margins_m = np.minimum(margins_m, CLEARANCE_M)
        if self._in_sight(start, np.array([goal]), margins_m)[0]:
            return [start, goal]
        half = self._half[:, None] + _CORNER_M * (1 + 1j)
        corners = half.real * _CORNERS.real + 1j * half.imag * _CORNERS.imag
        corners = self._at[:, None] + corners * self._facing[:, None]
        points = np.array([start, goal, *filter(self.is_free, corners.ravel().tolist())])
        costs_m = np.full(len(points), np.inf)
        costs_m[0], waiting, ways = 0.0, [(0.0, 0)], {0: [start]}
        done: set[int] = set()
        while waiting and (node := heapq.heappop(waiting)[1]) != 1:
            if node in done:
                continue
            done.add(node)
            here = complex(points[node])
            through_m = costs_m[node] + sizes(points - here)
            better = (through_m < costs_m).nonzero()[0]
            for other in better[self._in_sight(here, points[better], margins_m)].tolist():
                there = complex(points[other])
                costs_m[other], ways[other] = through_m[other], [*ways[node], there]
                heapq.heappush(waiting, (float(through_m[other]) + length(goal - there), other))
        return ways.get(1)

    def _gaps_m(self, point: complex) -> NDArray[np.float64]:
        local = (point - self._at) * self._facing.conjugate()
        gaps_m: NDArray[np.float64] = np.maximum(
            abs(local.real) - self._half.real, abs(local.imag) - self._half.imag
        )
        return gaps_m

    def _in_sight(
        self, start: complex, ends: Points, margins_m: NDArray[np.float64]
    ) -> NDArray[np.bool_]:
        local = (start - self._at) * self._facing.conjugate()
        spans = (ends[:, None] - start) * self._facing.conjugate()
        enters, leaves = np.zeros(spans.shape), np.ones(spans.shape)
        for part in np.real, np.imag:
            reach_m, span_m = np.maximum(part(self._half) + margins_m, 0.0), part(spans)
            span_m = np.where(abs(span_m) < _TINY_M, _TINY_M, span_m)
            low, high = (-reach_m - part(local)) / span_m, (reach_m - part(local)) / span_m
            enters = np.maximum(enters, np.minimum(low, high))
            leaves = np.minimum(leaves, np.maximum(low, high))
        return np.asarray((enters >= leaves).all(axis=1))
