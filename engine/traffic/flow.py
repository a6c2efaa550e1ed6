"""Where the vehicles and people of an area are, at any reading of the clock."""

from collections.abc import Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from engine.core.day import MINUTES, Day
from engine.core.plane import CM_PER_M
from engine.core.structs import Array, table, used, workspace
from engine.traffic.design import Traffic
from engine.traffic.movers import PERSON, Mover, Signal, Stop
from engine.traffic.placing import Found, Hours, find_movers, locate_movers
from engine.traffic.timetable import MAX_TRIPS, Timetable
from engine.world.rules import Rules

Floats = NDArray[np.float64]
Rows = NDArray[Any]


def hours_of(traffic: Traffic, day: Day, first_minute: float) -> Hours:
    return Hours.new(
        first_minute=first_minute,
        minutes_a_second=MINUTES / day.length_s if day.length_s else 0.0,
        vehicles=traffic.vehicles_by_hour,
        people=traffic.people_by_hour,
    )


def _joined(parts: Sequence[Rows], empty: Rows) -> Rows:
    """Bytes are joined many times faster than fields."""
    return np.concatenate([part.view(np.uint8) for part in (empty, *parts)]).view(empty.dtype)


class Flow:
    """Rows are in metres from `origin`. Any thread may ask."""

    def __init__(
        self, rules: Rules, hours: Hours, origin: complex, timetables: Sequence[Timetable] = ()
    ) -> None:
        self.origin, self.hours, self.timetables, self._rules = origin, hours, timetables, rules
        self._shifts = [(one.corner - origin) / CM_PER_M for one in timetables]
        self._parked = self._gather([table(one.parked) for one in timetables], table(Mover.rows(0)))
        self._parked_at = self._parked["at"].copy()
        self.signals = self._gather([one.signals for one in timetables], table(Signal.rows(0)))
        stops = self._gather([one.stops for one in timetables], table(Stop.rows(0)))
        self.stops = stops[
            np.unique(stops["at"].round(2), return_index=True)[1]
        ]  # routes share them

    def movers(self, clock_s: float, at: complex, vehicles_m: float, people_m: float) -> Rows:
        """Return a `Mover` for each vehicle and person within its reach of a point."""
        found = workspace(Found)
        found.count = 0
        for number, (one, shift) in enumerate(zip(self.timetables, self._shifts, strict=True)):
            if len(one.trips):
                reach_m = people_m if one.trips[0].kind == PERSON else vehicles_m
                arrays = one.trips, one.stations, one.progress
                find_movers(self.hours, number, *arrays, clock_s, at - shift, reach_m, found)
        gaps = self._parked_at - at
        near = gaps.real * gaps.real + gaps.imag * gaps.imag < vehicles_m * vehicles_m
        rows = _joined([self._parked.compress(near)], table(found.movers)[: found.count])
        self._locate(rows, clock_s)
        return rows

    def moved(self, rows: Rows, clock_s: Floats | float) -> Rows:
        """Return this flow's movers at another clock, or each at its own. None leaves its trip."""
        rows = table(used(cast("Array[Mover]", np.ascontiguousarray(rows)), len(rows)))
        self._locate(rows, clock_s)
        return rows

    def _locate(self, rows: Rows, clock_s: Floats | float) -> None:
        clocks_s = cast("Array[float]", np.full(len(rows), clock_s, float))
        for number in set((rows["trip"] // MAX_TRIPS).tolist()) - {-1}:
            one, movers = self.timetables[number], cast("Array[Mover]", rows)
            place, arrays = (one.corner, self._shifts[number]), (one.stations, one.progress)
            locate_movers(self._rules, number, *place, one.trips, *arrays, clocks_s, movers)

    def _gather(self, parts: Sequence[Rows], empty: Rows) -> Rows:
        rows = _joined(parts, empty)
        rows["at"] += np.repeat(np.array(self._shifts, complex), [len(part) for part in parts])
        return rows
