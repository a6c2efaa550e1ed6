"""Which of the scripts' entities are in the scene: the nearest, of those within sight."""

import math

from engine.city import City
from engine.core.plane import CM_PER_M
from engine.render import glows
from engine.render.instances import BEFORE_THE_CITY
from engine.render.walkers import WalkerNode
from engine.sim.position import Position
from game.core.interval import Interval
from game.features.base import Context, Feature, Frame
from game.features.games.entity_nodes import EntityNode
from game.features.multiplayer.feature import Players
from game.features.multiplayer.near_faces import NearFaces
from game.scene.signs import sign_layer
from netcode.protocol.games import Entities, Entity

MOST_SHOWN, MOST_LABELS, MOST_BODIES = 96, 10, 10
_LABELS_M, _BODIES_M = 90.0, 140.0
_AFTER_THE_SKY = 2
_CHOOSE_EVERY_S = 0.25
_SPIN_DEG_S, _BOB_M, _BOB_S = 100.0, 0.12, 2.2


def gap_m(entity: Entity, place: Position) -> float:
    """Measure along the ground. From inside a zone, it is 0."""
    apart_m = abs(place.metres_from(complex(entity.spot.x_cm, entity.spot.y_cm)))
    return max(apart_m - entity.radius_cm / CM_PER_M, 0.0) if entity.shape == "zone" else apart_m


class GameEntities(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.nodes: dict[str, EntityNode] = {}
        scene = context.viewer.scene.root
        self._signs = sign_layer(scene)  # first, or a beam would be drawn across its own label
        self._shapes = scene.attach_new_node("entities", _AFTER_THE_SKY)
        self._bodies = scene.attach_new_node("characters", BEFORE_THE_CITY)
        self._gem, self._faces = glows.gem(), NearFaces(context.viewer.quality)
        self._avatars = context.get(Players).avatars
        self._chosen_from: Entities | None = None
        self._choosing, self._time_s, self._turn = Interval(_CHOOSE_EVERY_S), 0.0, 0

    def show(self, frame: Frame) -> None:
        entities, eye = self.context.client.games.entities, frame.view.eye
        if not (entities.entities or self.nodes):
            return
        if self._choosing.tick(frame.elapsed_s) or entities is not self._chosen_from:
            self._chosen_from = entities
            self._choose(entities, eye)
        self._time_s += frame.elapsed_s
        height_m = glows.GEM_MIDDLE_M + _BOB_M * math.sin(math.tau * self._time_s / _BOB_S)
        self._gem.set_pos_hpr(0.0, 0.0, height_m, _SPIN_DEG_S * self._time_s % 360, 0.0, 0.0)
        for node in self.nodes.values():
            if node.entity.follows and (feet := self._feet_of(node.entity.follows)):
                node.follow(feet)
            node.show(eye, frame.elapsed_s)
        if labelled := [(one.label, one) for one in self.nodes.values() if one.label]:
            self._turn = (self._turn + 1) % len(labelled)  # one ray a frame
            label, node = labelled[self._turn]
            label.hide() if self.context.viewer.is_walled_off(eye, node.head) else label.show()

    def change_city(self, before: City) -> None:
        for node in self.nodes.values():
            node.remove()
        self.nodes, self._chosen_from = {}, None

    def change_language(self) -> None:
        for node in self.nodes.values():
            node.take_label_down()

    def close(self) -> None:
        self._faces.close()

    def _feet_of(self, key: bytes) -> Position | None:
        if key == self.context.client.key:
            return self.context.player.feet
        friend = self._avatars.friend_with(key)
        return friend.feet if friend else None

    def _choose(self, entities: Entities, eye: Position) -> None:
        context, before, self.nodes = self.context, self.nodes, {}
        gaps = sorted(((gap_m(one, eye), one) for one in entities.entities), key=lambda one: one[0])
        labels, bodies = 0, dict[WalkerNode, float]()
        for distance_m, entity in gaps[:MOST_SHOWN]:
            if distance_m > context.viewer.quality.reach_m or entity.id in self.nodes:
                continue
            if entity.shape == "character" and (
                distance_m > _BODIES_M or len(bodies) == MOST_BODIES
            ):
                continue
            if entity.id in before and before[entity.id].entity.shape == entity.shape:
                node = before.pop(entity.id)
            else:
                node = EntityNode(entity, self._shapes, context.city, self._gem)
            self.nodes[entity.id] = node
            if entity != node.entity:
                node.change(entity)
            is_named = entity.label.wording and not entity.is_goal  # a goal's pointer names it
            if is_named and distance_m < _LABELS_M and labels < MOST_LABELS:
                node.hang_label(self._signs)
                labels += 1
            else:
                node.take_label_down()
            is_bodiless = entity.shape == "character" and not node.body
            if is_bodiless and self._faces.has_bodies(context.city.design.wardrobe):
                node.add_body(self._bodies)
            if node.body:
                bodies[node.body] = distance_m
        self._faces.share_among(bodies)
        for node in before.values():
            node.remove()
