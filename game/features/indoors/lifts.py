"""Riding a lift. The player stays put behind its shut doors, and the host then moves them.

A ride up a tower is faster than anyone may climb, so it is a journey like any other teleport.
"""

import math
from dataclasses import dataclass

from engine.city import City
from engine.interiors import polygons
from engine.interiors.rooms import Role
from engine.navigation.geometry import heading_of, turn_between
from engine.sim.indoors import Whereabouts, in_world, room_round
from engine.sim.position import Position
from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.indoors.feature import Indoors
from game.features.indoors.lift_panel import LiftPanel
from game.features.indoors.names import floor_name
from game.ui.hint_line import HintLine
from netcode.client.client import News
from netcode.protocol.messages import Placed
from netcode.protocol.poses import Pose

_SHUTTING_S, _STEPPING_IN_S = 0.8, 0.16
_ONE_FLOOR_S, _LONGEST_S = 1.2, 5.0
_ASKING_AGAIN_S = 1.5  # the host allows a journey a second


@dataclass
class Ride:
    start: Whereabouts
    level: int
    middle: Position  # of the lift, where the ride starts
    end: Position
    passed_s: float = 0.0
    asked_s: float = -math.inf

    @property
    def floors(self) -> int:
        return self.level - self.start.floor.plan.storey.level

    @property
    def share(self) -> float:
        duration_s = min(_ONE_FLOOR_S * math.sqrt(abs(self.floors)), _LONGEST_S)
        return min(max(self.passed_s - _SHUTTING_S, 0.0) / duration_s, 1.0)

    @property
    def passing(self) -> int:
        """Return the floor that is being passed. A lift gathers speed, and slows again."""
        return self.level - round(self.floors * (1 - self.share**2 * (3 - 2 * self.share)))


class Lifts(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.ride: Ride | None = None
        self.hint = HintLine(context.screen.overlay)
        self._indoors = context.get(Indoors)
        self._has_arrived = False

    @property
    def lift(self) -> Whereabouts | None:
        """Return the lift that the player is in."""
        here = self._indoors.whereabouts
        return here if here and here.room.role == Role.LIFT else None

    def receive(self, news: News) -> None:
        if isinstance(news, Placed) and self.ride:
            self._has_arrived = news.spot == self._pose_at(self.ride.end).quantised()
            if not self._has_arrived:  # the player has gone somewhere else
                self._stop()

    def advance(self, frame: Frame) -> None:
        context, given = self.context, frame.input
        if self._has_arrived:
            self._stop()
        elif self.ride and not frame.is_paused:
            self._go_on(self.ride, frame.elapsed_s)
        elif (lift := self.lift) and not (self.ride or context.screen.panels.top):
            is_clicked = "mouse1" in given.pressed and context.devices.mouse_mode != "drag"
            if is_clicked or "ride" in given.actions or "pad_down" in given.pressed:
                shell, level = lift.floor.shell, lift.floor.plan.storey.level
                context.screen.panels.open(LiftPanel(context.screen.overlay, shell, level, self.go))

    def show(self, frame: Frame) -> None:
        text = ""
        if ride := self.ride:
            name = floor_name(ride.start.floor.shell, ride.passing)
            is_up = ride.floors > 0
            text = f"{_('Going up') if is_up else _('Going down')}  ·  {name}"
        elif self.lift:
            text = _("{key} to choose a floor", key=self.context.keys.name("ride"))
        self.hint.show("" if self.context.screen.panels.top else text)

    def change_city(self, before: City) -> None:
        self._stop()
        if isinstance(panel := self.context.screen.panels.top, LiftPanel):
            self.context.screen.panels.close(panel)

    def go(self, level: int) -> None:
        if (lift := self.lift) is None or level == lift.floor.plan.storey.level:
            return
        shell, at = lift.floor.shell, polygons.centroid(lift.room.polygon)
        middle = in_world(shell, at, lift.floor.plan.storey.floor_m)
        self.ride = Ride(lift, level, middle, in_world(shell, at, shell.storeys[level].floor_m))
        self._indoors.destination, player = self.ride.end, self.context.player
        self.context.viewer.rooms.is_lift_shut = player.is_in_lift = True
        player.is_flying = False

    def _go_on(self, ride: Ride, elapsed_s: float) -> None:
        context, interiors = self.context, self.context.viewer.interiors
        if ride.passed_s < _SHUTTING_S:
            self._step_in(ride, -math.expm1(-elapsed_s / _STEPPING_IN_S))
        ride.passed_s += elapsed_s
        if not interiors.has_all_round(ride.end):
            return
        there = room_round(interiors.floors, ride.end)
        if there is None or there.room.role != Role.LIFT:
            context.notices.tell(_("The lift does not stop at that floor."))
            self._stop()
        elif ride.share == 1.0 and context.client.status != "online":
            context.player.place(ride.end)
            self._stop()
        elif ride.share == 1.0 and ride.passed_s > ride.asked_s + _ASKING_AGAIN_S:
            ride.asked_s = ride.passed_s
            context.client.teleport(self._pose_at(ride.end))

    def _step_in(self, ride: Ride, share: float) -> None:
        """Get clear of the doors, and turn to face them."""
        player, (floor, number) = self.context.player, ride.start
        player.place(player.state.position.towards(ride.middle, share))
        door = floor.plan.doors[floor.plan.doors_of[number][0]]
        out_deg = heading_of((door.at - door.step_into(number)) * floor.shell.axis)
        player.turn(complex(turn_between(player.heading_deg, out_deg), player.pitch_deg) * share)

    @staticmethod
    def _pose_at(feet: Position) -> Pose:
        return Pose(feet.world_cm, feet.height_m, 0.0)

    def _stop(self) -> None:
        self.ride = self._indoors.destination = None
        self._has_arrived = self.context.player.is_in_lift = False
        self.context.viewer.rooms.is_lift_shut = False
