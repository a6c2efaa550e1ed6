"""A player in the scene graph."""

import math
from dataclasses import replace

from engine.body.miming import Mime
from engine.body.outfits import players_outfit
from engine.body.plain_head import OUTLINES, SHUT_MOUTH, cloned_mouth, mouth_of, outline_of
from engine.body.posing import ON_FOOT
from engine.body.wardrobe import Garment, Wardrobe, garment_for
from engine.face.acting import AT_REST, Actor, Delivery
from engine.face.animation import HeadState
from engine.face.cloning import Controls
from engine.face.head import Head
from engine.face.traits import Face
from engine.render.bodies import BodyNode, prebuild_bodies
from engine.render.heads import HeadNode

_USUAL_CLOTHES = Wardrobe()
_BLINK_EVERY_S, _BLINK_S = 3.7, 0.15
_SETTLING_S = 1.0  # after speech or tracking; then a face only blinks, which costs far less
_FOLLOWING_S, _RELAXING_S = 0.04, 0.15  # a plain head's lags


def prebuild_player_bodies(wardrobe: Wardrobe) -> None:
    for garment in wardrobe.players:
        prebuild_bodies(garment.cut, OUTLINES)


class WalkerNode:
    """A walker has a plain head in its face's colours, until it is given the full one to `wear`."""

    def __init__(self, key: bytes, face: Face, wardrobe: Wardrobe = _USUAL_CLOTHES) -> None:
        self._body = BodyNode(key[6])
        self.path, self.animator, self.face = self._body.path, self._body.animator, face
        self.worn_face: Face | None = None
        self.mouth = SHUT_MOUTH
        self.controls: Controls | None = None  # while the player's face is tracked
        self._plain_controls, self._tracked_at_s = Controls(), -_SETTLING_S
        self._key, self._delivery, self._mime = key, AT_REST, Mime(self.animator)
        self._head: tuple[HeadNode, Actor] | None = None
        self._age_s = float(key[6])  # so that a crowd does not blink as one
        self._look, self._spoke_at_s = HeadState(), -_SETTLING_S
        self._shown: tuple[complex, bool] | None = None
        self.dress(wardrobe)

    def dress(self, wardrobe: Wardrobe, costume: Garment | None = None) -> None:
        """A costume that has a colour shows that, in place of the player's own."""
        self._garment = costume or garment_for(wardrobe.players, self._key[7] / 256)
        self.costume = costume
        self.look_like(self.face)

    def look_like(self, face: Face) -> None:
        self.face = face
        outline = None if self._head else outline_of(face)
        outfit = players_outfit(self._key, face, self._garment)
        if self.costume and self.costume.colours:
            outfit = outfit._replace(top=self.costume.colours[0])
        self._body.dress(self._garment.cut, outfit, outline)

    def wear(self, worn: tuple[Face, Head] | None) -> None:
        if self._head:
            self._head[0].path.remove_node()
        self.worn_face = worn[0] if worn else None
        self._head = (HeadNode(self._body.head, worn[1]), Actor(self._key[6])) if worn else None
        self._shown = None
        if self._head:
            self._look = self._head[1].advance(0.0, 0j, AT_REST)
        self.look_like(self.face)
        self._body.carry_head()

    def speak(self, delivery: Delivery) -> None:
        self._delivery, self.mouth = delivery, mouth_of(delivery.visemes)

    def animate(
        self,
        elapsed_s: float,
        at_cm: complex,
        height_m: float,
        heading_deg: float,
        pitch_deg: float = 0.0,
        how: int = ON_FOOT,
    ) -> None:
        """Pose the body for a place in the world. The caller moves the node there."""
        self._age_s = age_s = self._age_s + elapsed_s
        if self._delivery is not AT_REST:
            self._spoke_at_s = age_s
            self._mime.advance(elapsed_s, self._delivery, at_cm)
        self.animator.advance(elapsed_s, at_cm, height_m, heading_deg, pitch_deg, how)
        if self._head:
            self._body.carry_head()
        if self.controls:
            self._tracked_at_s = age_s
        if age_s - self._tracked_at_s < _SETTLING_S:
            self._follow(elapsed_s)
        elif self._head and age_s - self._spoke_at_s < _SETTLING_S:
            self._look, self._shown = self._head[1].advance(elapsed_s, 0j, self._delivery), None
            self._head[0].show(self._look)
        elif (wanted := (self.mouth, age_s % _BLINK_EVERY_S < _BLINK_S)) != self._shown:
            self._shown, blink = wanted, float(wanted[1])
            self._body.expression[:3] = self.mouth.real, self.mouth.imag, blink
            if self._head:
                self._head[0].show(
                    replace(self._look, weights=self._look.weights | {"blink": blink})
                )

    def _follow(self, elapsed_s: float) -> None:
        """Show the tracked face, or ease to rest once it has stopped."""
        self._shown = None
        if self._head:
            delivery = replace(self._delivery, controls=self.controls)
            self._look = self._head[1].advance(elapsed_s, 0j, delivery)
            self._head[0].show(self._look)
            return
        share = -math.expm1(-elapsed_s / (_FOLLOWING_S if self.controls else _RELAXING_S))
        self._plain_controls = shown = self._plain_controls.towards(
            self.controls or Controls(), share
        )
        mouth = cloned_mouth(shown, self.mouth)
        self._body.expression[:3] = mouth.real, mouth.imag, shown.blink
