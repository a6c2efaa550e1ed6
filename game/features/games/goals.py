"""Showing the way to goals: pointers on the screen, and a route to the nearest on the maps."""

import math
from collections.abc import Sequence
from concurrent.futures import Future

from engine.city import City
from engine.core.plane import CM_PER_M, length
from engine.navigation.geometry import ahead_of
from engine.navigation.waypoints import Walk, Waypoint
from engine.sim.position import Position
from game.core.interval import Interval
from game.core.place_texts import distance_text
from game.core.script_texts import written
from game.features.base import Context, Feature, Frame
from game.features.driving.feature import Driving
from game.features.games.colours import colour_of
from game.features.games.entities import GameEntities, gap_m
from game.features.games.entity_nodes import label_height_m
from game.features.games.pointer import Pointer
from game.features.hud.help import Help
from game.features.map.chart import Line
from game.features.map.feature import Maps
from game.features.places.feature import Places
from game.ui.overlay import Layer
from netcode.protocol.games import Entities, Entity

MOST_POINTERS = 3
_EVERY_S = 0.25
_IN_PLAIN_SIGHT_M, _MOVED_M = 25.0, 20.0
_HIGHEST_POINTER_M = 3.0  # so it is in a large gate, and not over it


class Goals(Feature):
    """List it after the cards and the scores, or they would hide a pointer."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.pointers: list[tuple[Entity, Pointer]] = []  # nearest first
        self.route: Sequence[complex] = ()  # what is left of it
        self._root = context.screen.overlay.anchor(0, 0, Layer.CARDS).attach_new_node("goals")
        self._places, self._driving = context.get(Places), context.get(Driving)
        self._entities, self._interval = context.get(GameEntities), Interval(_EVERY_S)
        self._help = context.get(Help)
        self._chosen_from: Entities | None = None
        self._walk: Walk | None = None
        self._coming: Future[Walk] | None = None
        self._planned_for = 0j, False  # the goal, and whether by road
        context.get(Maps).more_routes.append(self._routes)

    def show(self, frame: Frame) -> None:
        games, overlay = self.context.client.games, self.context.screen.overlay
        entities = games.entities
        if not (entities.entities or self.pointers):
            return
        if self._interval.tick(frame.elapsed_s) or entities is not self._chosen_from:
            self._chosen_from = entities
            self._choose(entities)
            self._follow()
        is_covered = frame.is_paused or self._help.is_wanted or not games.may("look")
        self._root.hide() if is_covered else self._root.show()
        for entity, pointer in self.pointers:
            spot, node = entity.spot, self._entities.nodes.get(entity.id)
            foot = (
                node.place if node else Position.at(complex(spot.x_cm, spot.y_cm), spot.z_cm / 100)
            )
            point = foot.moved(0j, min(label_height_m(entity) + 0.15, _HIGHEST_POINTER_M))
            pointer.show(frame.view, point, complex(overlay.width, overlay.height) / 2)

    def change_city(self, before: City) -> None:
        self._walk = self._coming = None

    def _routes(self) -> list[Line]:
        return [Line(self.route, pointer.colour) for _, pointer in self.pointers[:1]]

    def _choose(self, entities: Entities) -> None:
        feet = self.context.player.feet
        gaps = [(gap_m(one, feet), one) for one in entities.entities if one.is_goal]
        gaps = [(flat_m, one) for flat_m, one in gaps if flat_m or one.shape != "zone"]
        if self._driving.is_indoors:  # A beacon at the door would only point the way out again.
            gaps = [(m, one) for m, one in gaps if one.shape != "beacon" or m > _IN_PLAIN_SIGHT_M]
        before = {(entity.id, entity.colour): pointer for entity, pointer in self.pointers}
        self.pointers = []
        self._root.node().remove_all_children()
        for rank, (flat_m, one) in enumerate(sorted(gaps, key=lambda one: one[0])[:MOST_POINTERS]):
            pointer = before.get((one.id, one.colour)) or Pointer(self._root, colour_of(one.colour))
            pointer.root.reparent_to(self._root, -rank)
            pointer.root.set_scale(0.8 if rank else 1.0)
            up_m = (one.spot.z_cm / 100 - feet.height_m) * (one.shape != "zone")
            pointer.write(written(one.label), distance_text(math.hypot(flat_m, up_m)))
            self.pointers.append((one, pointer))

    def _follow(self) -> None:
        """Plan again when the player strays or gets in or out, or when the goal moves."""
        player, queries = self.context.player, self._places.queries
        if self._coming and self._coming.done():
            self._walk, self._coming = self._coming.result(), None
        if not self.pointers:
            self._walk, self.route = None, ()
            return
        goal, at_cm = self.pointers[0][0], player.state.position.world_cm
        goal_cm, is_by_road = complex(goal.spot.x_cm, goal.spot.y_cm), bool(self._driving.inside)
        if player.is_flying or length(goal_cm - at_cm) < _IN_PLAIN_SIGHT_M * CM_PER_M:
            self.route = [at_cm, goal_cm]
            return
        planned_cm, was_by_road = self._planned_for
        if length(goal_cm - planned_cm) > _MOVED_M * CM_PER_M or is_by_road != was_by_road:
            self._walk = None
        progress = self._walk.progress(at_cm) if self._walk else None
        self.route = progress.ahead if progress else ()
        if self._coming is None and (progress is None or progress.needs_plan):
            self._planned_for, waypoint = (goal_cm, is_by_road), Waypoint(goal_cm)
            self._coming = (
                queries.drive(at_cm, ahead_of(player.pose.heading_deg), waypoint)
                if is_by_road
                else queries.walk(at_cm, waypoint)
            )
