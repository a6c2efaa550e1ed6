"""Following the player to the waypoint, and planning the walk again when they stray."""

import logging
from collections.abc import Sequence
from concurrent.futures import Future

from engine.city import City
from engine.core.plane import CM_PER_M, length
from engine.navigation.waypoints import Walk, Waypoint
from engine.sim.position import Position
from engine.world.terrain import ground_height_m
from game.core.interval import Interval
from game.core.language import _
from game.core.place_texts import distance_text
from game.features.base import Context, Feature, Frame
from game.features.places.feature import Places
from game.features.waypoint.marker import WaypointMarker

_EVERY_S = 0.25
_HIGHEST_ARRIVAL_M = 12.0  # flying over it is not arriving
_log = logging.getLogger(__name__)


class Waypoints(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"clear_waypoint": self.clear}
        self.marker = WaypointMarker(context.screen.overlay, context.viewer.scene.root)
        self.waypoint: Waypoint | None = None
        self.route: Sequence[complex] = ()  # what is left of it
        self.distance_m = 0.0
        self._places, self._interval = context.get(Places), Interval(_EVERY_S)
        self._walk: Walk | None = None
        self._coming: Future[Walk] | None = None
        self._foot: Position | None = None

    def set(self, waypoint: Waypoint) -> None:
        self.clear()
        self.waypoint = waypoint
        _log.debug("waypoint: %r", waypoint.name or waypoint.point)
        self.distance_m = length(waypoint.point - self._feet.world_cm) / CM_PER_M
        self._plan(waypoint)

    def clear(self) -> None:
        if self._coming:
            self._coming.cancel()
        self.waypoint = self._walk = self._coming = self._foot = None
        self.route = ()
        self.marker.hide()

    def advance(self, frame: Frame) -> None:
        is_new = False
        if self._coming and self._coming.done():
            self._walk, self._coming, is_new = self._coming.result(), None, True
            self.waypoint = self._walk.waypoint
            point = self.waypoint.point
            self._foot = Position.at(point, ground_height_m(self.context.city.layout.rules, point))
        if self._walk and self._foot and (self._interval.tick(frame.elapsed_s) or is_new):
            self._follow(self._walk, self._foot)

    def show(self, frame: Frame) -> None:
        if self._foot and frame.is_paused:
            self.marker.hide()
        elif self._foot:
            self.marker.show(frame.view, self._foot)

    def change_city(self, before: City) -> None:
        if self.waypoint:
            self.set(self.waypoint._replace(place=None))  # which the new city may lack

    @property
    def _feet(self) -> Position:
        return self.context.player.state.position

    def _plan(self, waypoint: Waypoint) -> None:
        self._coming = self._places.queries.walk(self._feet.world_cm, waypoint)

    def _follow(self, walk: Walk, foot: Position) -> None:
        feet, waypoint = self._feet, walk.waypoint
        self.route, self.distance_m, is_there, needs_plan = walk.progress(feet.world_cm)
        if is_there and feet.height_m - foot.height_m < _HIGHEST_ARRIVAL_M:
            self.context.notices.tell(_("You have arrived: {name}", name=waypoint.name))
            self.clear()
            return
        if needs_plan and self.context.player.is_flying:
            self.route = [feet.world_cm, waypoint.point]
            self.distance_m = length(waypoint.point - feet.world_cm) / CM_PER_M
        elif needs_plan and self._coming is None:
            self._plan(waypoint)
        self.marker.write(waypoint.name, distance_text(self.distance_m))
