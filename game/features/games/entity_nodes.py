"""One entity in the scene: its shape, its label, and its glide to a new place."""

import hashlib
import math

import numpy as np
from panda3d.core import LVecBase3f, NodePath

from engine.body.joints import HEIGHT_M
from engine.city import City
from engine.core.plane import CM_PER_M
from engine.face.traits import random_face
from engine.navigation.geometry import heading_of, turn_between
from engine.render import glows
from engine.render.walkers import WalkerNode
from engine.sim.position import Position
from engine.sim.room_rays import way_between
from engine.world.terrain import ground_height_m, ground_heights_m
from game.core.script_texts import written
from game.features.games.colours import colour_of, readable
from game.scene.signs import add_sign
from game.ui.shapes import PANEL
from game.ui.text import wrapped
from netcode.protocol.games import Entity
from netcode.protocol.poses import Pose

_GLIDE_S, _LONGEST_GLIDE_M, _ARRIVED = 0.16, 40.0, 0.01
_SMALLEST_M, _OFF_THE_GROUND_M, _NOTICES_M = 0.5, 2.0, 5.0
_LABEL_EMS, _LABEL_ROWS = 14.0, 2


def label_height_m(entity: Entity) -> float:
    if entity.shape == "ring":
        return glows.GATE_MIDDLE_M + 1.05 * entity.radius_cm / CM_PER_M + 0.4
    return HEIGHT_M + 0.15 if entity.shape in ("character", "pickup") else 2.6


def _wall(city: City, middle: Position, radius_m: float) -> NodePath:
    """It follows the ground, unless the zone is a small one on a roof or an upper floor."""
    points, rules = glows.boundary_points(radius_m), city.layout.rules
    heights_m = np.full(len(points), middle.height_m)
    up_m = middle.height_m - ground_height_m(rules, middle.world_cm)
    if up_m < _OFF_THE_GROUND_M or radius_m >= glows.FENCE_FROM_M:
        ground_heights_m(rules, middle.world_cm + np.round(points * CM_PER_M), heights_m)
    return glows.boundary(points, heights_m - middle.height_m)


class EntityNode:
    def __init__(self, entity: Entity, parent: NodePath, city: City, gem: NodePath) -> None:
        self.entity, self._city, self._gem = entity, city, gem
        # Walls hide nothing, so they are drawn after all that may be behind them.
        self.root = parent.attach_new_node("entity", int(entity.shape == "zone"))
        self.body: WalkerNode | None = None
        self.label: NodePath | None = None
        self._aim_at(entity)
        self.place, self._heading_deg = self._goal, self._goal_deg
        self._radius_m, self._origin_cm = self._goal_radius_m, complex(math.nan)
        self._build()

    @property
    def head(self) -> Position:
        return self.place.moved(0j, label_height_m(self.entity))

    def change(self, entity: Entity) -> None:
        before, self.entity = self.entity, entity
        self._aim_at(entity)
        if (entity.label, entity.colour) != (before.label, before.colour):
            self.take_label_down()
        if way_between(self.place, self._goal)[1] > _LONGEST_GLIDE_M:
            self.place, self._heading_deg = self._goal, self._goal_deg
        has_new_ground = entity.shape == "zone" and entity.spot != before.spot
        if has_new_ground or entity.radius_cm != before.radius_cm:
            self._build()

    def follow(self, feet: Position) -> None:
        self.place = self._goal = feet
        self._is_moving = True

    def add_body(self, parent: NodePath) -> None:
        """A character's looks come from its name, so every player sees the same one."""
        key = hashlib.sha256(self.entity.id.encode()).digest()
        face = random_face(int.from_bytes(key[8:15]))
        self.body, self._is_moving = WalkerNode(key, face, self._city.design.wardrobe), True
        self.body.path.reparent_to(parent)

    def hang_label(self, signs: NodePath) -> None:
        if self.label is None:
            ink = readable(colour_of(self.entity.colour))
            rows = wrapped(written(self.entity.label), _LABEL_EMS)[:_LABEL_ROWS]
            self.label = add_sign(signs, [(row, ink) for row in rows], 19.0, PANEL, 0.0)
            self._is_moving = True

    def take_label_down(self) -> None:
        if self.label:
            self.label.remove_node()
        self.label = None

    def show(self, eye: Position, elapsed_s: float) -> None:
        share = -math.expm1(-elapsed_s / _GLIDE_S)
        if self._is_moving or eye.cell != self._origin_cm:
            self._glide(share)
            self._put(eye.cell)
        if self.body:
            to_eye = eye.metres_from(self.place.cell) - self.place.offset
            is_watching = abs(to_eye) < _NOTICES_M and not self._is_moving
            facing_deg = heading_of(to_eye) if is_watching else self._goal_deg
            self._heading_deg += turn_between(self._heading_deg, facing_deg) * share / 2
            place = self.place
            self.body.animate(elapsed_s, place.world_cm, place.height_m, self._heading_deg % 360)

    def remove(self) -> None:
        self.root.remove_node()
        self.take_label_down()
        if self.body:
            self.body.path.remove_node()

    def _aim_at(self, entity: Entity) -> None:
        pose = Pose.of(entity.spot)
        self._goal, self._goal_deg = Position.at(pose.at_cm, pose.height_m), pose.heading_deg
        self._goal_radius_m = max(entity.radius_cm / CM_PER_M, _SMALLEST_M)
        self._is_moving = True
        self.root.set_shader_input("hue", LVecBase3f(*colour_of(entity.colour)[:3]))

    def _build(self) -> None:
        self.root.node().remove_all_children()
        match self.entity.shape:
            case "ring":
                parts = [glows.gate(self._goal_radius_m)]
            case "zone":
                parts = [_wall(self._city, self._goal, self._goal_radius_m)]
            case "pickup":
                parts = [self._gem]
            case "beacon":
                parts = [glows.floor_ring(1.2), glows.beam()]
            case "character":
                parts = [glows.floor_ring(0.65)]
        for part in parts:
            part.instance_to(self.root)

    def _glide(self, share: float) -> None:
        goal, turn_deg = self._goal, turn_between(self._heading_deg, self._goal_deg)
        left = abs(goal.metres_from(self.place.cell) - self.place.offset)
        left += abs(goal.height_m - self.place.height_m) + abs(self._goal_radius_m - self._radius_m)
        turn_deg *= not self.body  # which turns by itself
        self._is_moving = left + abs(turn_deg) > _ARRIVED
        self.place = self.place.towards(goal, share) if self._is_moving else goal
        self._heading_deg += turn_deg * share
        self._radius_m += (self._goal_radius_m - self._radius_m) * share

    def _put(self, origin_cm: complex) -> None:
        self._origin_cm, shape = origin_cm, self.entity.shape
        at, height_m = self.place.metres_from(origin_cm), self.place.height_m
        self.root.set_pos(at.real, at.imag, height_m)
        scale = self._radius_m / self._goal_radius_m
        if shape == "ring":
            self.root.set_hpr_scale(-self._heading_deg, 0.0, 0.0, scale, scale, scale)
        elif shape == "zone":
            self.root.set_scale(scale, scale, 1.0)
        if self.body:
            self.body.path.set_pos(at.real, at.imag, height_m)
        if self.label:
            self.label.set_pos(at.real, at.imag, height_m + label_height_m(self.entity))
