"""The player's own vehicle: fixed ticks of its movement, and a smooth place between them."""

from collections.abc import Sequence
from dataclasses import replace

from engine.core.plane import clamp, length
from engine.navigation.geometry import ahead_of, turn_between
from engine.sim.boxes import Box
from engine.sim.drivable import handling_of
from engine.sim.driving import DriverControls, Motion, step
from engine.sim.movement import TICK_S
from engine.sim.position import Position
from engine.sim.surroundings import Surroundings
from engine.traffic.design import Traffic
from game.features.driving.seen import Seen, box_of, slope_of
from netcode.protocol.poses import Pose
from netcode.protocol.vehicles import Vehicle

_LONGEST_FRAME_S = 0.25
_SPRINGS = 0.7  # of a bump, that the body still lags by after each tick
_SPRINGS_M = 0.15
_STUCK_M_S = 0.7
_SHOWN_LOCK = 0.2  # the bend that the front wheels show at full lock


class OwnVehicle:
    def __init__(
        self, traffic: Traffic, number: int, looks: int, taken: int | None, pose: Pose
    ) -> None:
        self.number, self.kind = number, traffic.vehicles[number]
        self.looks, self.taken, self.handling = looks, taken, handling_of(self.kind)
        self.is_driven, self.controls = False, DriverControls()
        self.knock_m_s = 0.0  # the hardest in the last frame
        self._gone_m = 0.0
        self.place(pose)

    def place(self, pose: Pose) -> None:
        at = Position.at(pose.at_cm, pose.height_m)
        self.motion = Motion(at, pose.heading_deg, slope=slope_of(pose))
        self._shown = self.motion, self.motion  # on its springs, before and after the last tick
        self._unspent_s = self._lag_m = self.stuck_s = 0.0

    def park(self) -> None:
        self.is_driven = False
        self.halt()

    def halt(self) -> None:
        self.controls = DriverControls()
        self.motion = replace(self.motion, velocity=0j, turn_deg_s=0.0)
        self._shown = self.motion, self.motion

    @property
    def record(self) -> Vehicle:
        left_at = None if self.is_driven else self.seen.pose.quantised()
        return Vehicle(self.kind.name, self.looks, self.taken, left_at)

    @property
    def seen(self) -> Seen:
        (before, after), share = self._shown, self._unspent_s / TICK_S
        turn_deg = turn_between(before.heading_deg, after.heading_deg)
        at = before.position.towards(after.position, share)
        box = box_of(self.kind, at, ahead_of(before.heading_deg + turn_deg * share), after.velocity)
        speed_m_s, controls = after.speed_m_s, self.controls
        return Seen(
            self.number,
            (self.looks + 0.5) / 256,
            box,
            before.slope + (after.slope - before.slope) * share,
            self._gone_m,
            -after.steering * _SHOWN_LOCK / (1.0 + speed_m_s * speed_m_s / 60.0),
            controls.pedal * speed_m_s < 0.0 or controls.is_handbrake_on,
            not self.is_driven,
        )

    def advance(
        self,
        elapsed_s: float,
        controls: DriverControls,
        surroundings: Surroundings,
        vehicles: Sequence[Box],
    ) -> None:
        self.controls, self.knock_m_s = controls, 0.0
        self._unspent_s += min(elapsed_s, _LONGEST_FRAME_S)
        while self._unspent_s >= TICK_S:
            self._unspent_s -= TICK_S
            before = self.motion
            self.motion = now = step(before, controls, self.handling, surroundings, vehicles)
            self._gone_m += now.speed_m_s * TICK_S
            self.knock_m_s = max(self.knock_m_s, now.knock_m_s)
            is_stuck = controls.pedal and length(now.velocity) < _STUCK_M_S
            self.stuck_s = self.stuck_s + TICK_S if is_stuck or now.is_in_water else 0.0
            self._spring(before, now)

    def _spring(self, before: Motion, now: Motion) -> None:
        if before.is_supported and now.is_supported:
            self._lag_m += before.position.height_m - now.position.height_m
        self._lag_m = clamp(self._lag_m * _SPRINGS, -_SPRINGS_M, _SPRINGS_M)
        last = self._shown[1]
        slope = now.slope + (last.slope - now.slope) * _SPRINGS
        self._shown = last, replace(now, position=now.position.moved(0j, self._lag_m), slope=slope)
