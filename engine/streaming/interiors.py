"""Keeping the floors round a walker loaded, on a thread of their own."""

import logging
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor

from engine.city import City
from engine.core.threads import SPARE_CORES
from engine.interiors import polygons
from engine.interiors.floors import Floor
from engine.interiors.interior import Interior, interior_of, lots_near
from engine.sim.indoors import in_frame
from engine.sim.position import Position

REACH_M = 20.0
_MOST_BUILDINGS, _REMEMBERED = 6, 16
_STEP_M, _CLIMB_M, _LEAP_M = 3.0, 0.8, 9.0
_FASTEST_M_S = 9.0  # faster than a run, doors are gone before they could be opened
_HIGHEST_PASSER_M = 15.0
_log = logging.getLogger(__name__)


def _levels(interior: Interior, place: Position) -> list[int]:
    """A body in a building, or on it, needs the floors above and below its own too."""
    shell = interior.shell
    at, height_m = in_frame(shell, place)
    levels = [0] if height_m < _HIGHEST_PASSER_M else []
    if any(
        polygons.contains(one.outline, at, 3.0 * (height_m > 2)) for one in shell.storeys[0].masses
    ):
        own = sum(one.floor_m < height_m + 0.5 for one in shell.storeys[1:])
        if height_m < shell.storeys[-1].floor_m + _HIGHEST_PASSER_M:
            levels += range(max(own - 1, 0), min(own + 2, len(shell.storeys)))
    return levels


def _is_within(place: Position, other: Position, gap_m: float, climb_m: float) -> bool:
    apart_m = abs(place.metres_from(other.cell) - other.offset)
    return apart_m < gap_m and abs(place.height_m - other.height_m) < climb_m


class InteriorStreamer:
    def __init__(self, city: City) -> None:
        self.floors: tuple[Floor, ...] = ()  # the nearest building's first
        self.warnings: list[str] = []  # the furniture's; the worker adds to them
        self._city, self._worker = city, ThreadPoolExecutor(1, "interiors")
        self._loaded: Sequence[Position] = ()
        self._coming: tuple[Sequence[Position], Future[tuple[Floor, ...]]] | None = None
        # Only the worker touches these. Both are by lots' keys.
        self._interiors: dict[int, Interior | None] = {}
        self._made: dict[tuple[int, int], Floor] = {}

    def has_all_round(self, place: Position) -> bool:
        """Return whether a body there has any floor that it may be standing on."""
        return any(_is_within(place, one, _LEAP_M, 2.0) for one in self._loaded)

    def load(self, *places: Position) -> None:
        """Wait for the floors round some places."""
        self._coming = None
        self.floors, self._loaded = self._worker.submit(self._gather, places).result(), places

    def follow(self, *places: Position, speed_m_s: float = 0.0) -> None:
        if self._coming and self._coming[1].done():
            self._loaded, self.floors = self._coming[0], self._coming[1].result()
            self._coming = None
        is_current = len(places) == len(self._loaded) and all(
            _is_within(*pair, _STEP_M, _CLIMB_M) for pair in zip(places, self._loaded, strict=True)
        )
        if is_current or self._coming:
            return
        if speed_m_s < _FASTEST_M_S:
            self._coming = places, self._worker.submit(self._gather, places)
        elif not any(_is_within(places[0], one, 3 * REACH_M, 3 * REACH_M) for one in self._loaded):
            self.floors, self._loaded = (), ()

    def close(self) -> None:
        self._worker.shutdown(wait=False, cancel_futures=True)

    def _gather(self, places: Sequence[Position]) -> tuple[Floor, ...]:
        wanted: dict[tuple[int, int], Floor] = {}
        for place in places:
            for quarter, lot in lots_near(self._city, place.world_cm, REACH_M)[:_MOST_BUILDINGS]:
                key = int(quarter.lots[lot].key)
                with SPARE_CORES.hold():
                    is_known = key in self._interiors
                    interior = (
                        self._interiors.pop(key)
                        if is_known
                        else interior_of(self._city, quarter, lot)
                    )
                    self._interiors[key] = interior
                    for level in _levels(interior, place) if interior else ():
                        assert interior
                        own = wanted.get((key, level)) or self._made.get((key, level))
                        wanted[key, level] = own or interior.floor(level)
        while len(self._interiors) > _REMEMBERED:
            del self._interiors[next(iter(self._interiors))]
        for warning in (one for floor in wanted.values() for one in floor.warnings):
            if warning not in self.warnings:
                _log.warning("%s (its furniture is left out)", warning)
                self.warnings.append(warning)
        self._made = wanted
        return tuple(wanted.values())
