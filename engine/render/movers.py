"""Cars and people in the scene. They are placed a few times a second, and glide in between."""

import math
from collections.abc import Set
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from panda3d.core import NodePath

from engine.city import Design
from engine.core.plane import CM_PER_M
from engine.render.instances import BEFORE_THE_CITY, Placed
from engine.render.passers_by import PassersBy
from engine.render.roadside import Roadside
from engine.render.vehicles import TimetabledVehicles
from engine.sim.position import Position
from engine.streaming.occlusion import Horizon
from engine.streaming.view import View
from engine.traffic.flow import Floats, Flow
from engine.traffic.movers import PERSON, Activity

PEOPLE_SHARE = 0.45  # people's reach, as a share of that of cars
_STEP_S = 0.25
_STRAY_M = 20.0  # how far the eye moves before those near it are chosen again
_ALIKE_CM = 20_000


class _Placing(NamedTuple):
    flow: Flow
    step: int
    eye: Position
    hidden: frozenset[int]

    def serves(self, flow: Flow, step: int, eye: Position, slack_m: float) -> bool:
        """A flow from close by will do until the next step, since it has the same near lanes."""
        is_alike = self.flow.timetables and abs(flow.origin - self.flow.origin) < _ALIKE_CM
        return (
            (step, eye.cell) == (self.step, self.eye.cell)
            and abs(eye.offset - self.eye.offset) <= slack_m
            and (flow is self.flow or bool(is_alike and flow.timetables))
        )


class _Placed(NamedTuple):
    vehicles: Placed
    people: Placed
    car_gaps_m: Floats


class Movers:
    """A thread works out each step while the one before it is being shown."""

    def __init__(
        self, root: NodePath, design: Design, fine_m: float, reach_m: float, *, shadows: bool
    ) -> None:
        traffic = design.traffic
        self.root = root.attach_new_node("movers", BEFORE_THE_CITY)
        self.vehicles = TimetabledVehicles(self.root, traffic, fine_m, reach_m, shadows=shadows)
        self.roadside = Roadside(self.root, traffic, fine_m, reach_m, shadows=shadows)
        people_m, garments = reach_m * PEOPLE_SHARE, design.wardrobe.people
        self.people = PassersBy(self.root, garments, fine_m, people_m, shadows=shadows)
        self._reach_m, self._car_gaps_m = reach_m, np.zeros(0)
        self._worker = ThreadPoolExecutor(1, "movers")
        self._shown: _Placing | None = None
        self._coming: tuple[_Placing, Future[_Placed]] | None = None

    @property
    def triangle_count(self) -> int:
        copies = self.vehicles.instances, self.roadside.instances, self.people.instances
        return sum(one.triangle_count for one in copies)

    def show(
        self, flow: Flow, clock_s: float, horizon: Horizon, view: View, hidden: Set[int]
    ) -> None:
        if self._shown and self._shown.hidden != hidden:
            self.forget()
        step, shown, eye = math.floor(clock_s / _STEP_S), self._shown, view.eye
        now = flow, step, eye, _STRAY_M + 2 * _STEP_S * abs(view.velocity)
        is_deserted = not flow.timetables and shown and shown.flow is flow
        if not (is_deserted or (shown and shown.serves(*now))):
            if self._coming and self._coming[0].serves(*now):
                self._shown, placed = self._coming[0], self._coming[1].result()
            else:
                self._shown = _Placing(flow, step, eye, frozenset(hidden))
                placed = self._place(self._shown)
            self.vehicles.instances.set(*placed.vehicles)
            self.people.instances.set(*placed.people)
            self._car_gaps_m = placed.car_gaps_m
            coming = _Placing(flow, step + 1, eye, frozenset(hidden))
            self._coming = coming, self._worker.submit(self._place, coming)
        self.people.show(clock_s / _STEP_S - step, horizon, eye)
        self.vehicles.show(clock_s / _STEP_S - step, horizon, eye.offset)
        self.roadside.show(flow, horizon, eye)

    def forget(self) -> None:
        self._shown = self._coming = None

    def cars_within(self, reach_m: float) -> int:
        """Count the cars that were within `reach_m` of the eye when they were last placed."""
        return int(np.count_nonzero(self._car_gaps_m < reach_m))

    def close(self) -> None:
        self._worker.shutdown(wait=False, cancel_futures=True)
        self.root.detach_node()

    def _place(self, placing: _Placing) -> _Placed:
        flow, clock_s, eye = placing.flow, placing.step * _STEP_S, placing.eye
        reaches_m = self._reach_m + _STRAY_M, self._reach_m * PEOPLE_SHARE + _STRAY_M
        now = flow.movers(clock_s, eye.metres_from(flow.origin), *reaches_m)
        now = now[~np.isin(now["key"], list(placing.hidden))] if placing.hidden else now
        later, shift = flow.moved(now, clock_s + _STEP_S), (flow.origin - eye.cell) / CM_PER_M
        is_person = now["kind"] == PERSON
        vehicles = self.vehicles.place(now.compress(~is_person), later.compress(~is_person), shift)
        ends = now.compress(is_person), later.compress(is_person)
        people = self.people.place(flow, ends, (clock_s, clock_s + _STEP_S), eye.cell)
        is_heard = ~is_person & (now["activity"] != Activity.PARKED)
        return _Placed(vehicles, people, np.abs(now["at"][is_heard] + shift - eye.offset))
