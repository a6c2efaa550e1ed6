"""A player in the scene graph."""

from engine.body.miming import Mime
from engine.body.outfits import players_outfit
from engine.body.plain_head import SHUT_MOUTH, mouth_of, outline_of
from engine.body.posing import ON_FOOT
from engine.face.acting import AT_REST, Actor, Delivery
from engine.face.head import Head
from engine.face.traits import Face
from engine.render.bodies import BodyNode
from engine.render.heads import HeadNode

_BLINK_EVERY_S, _BLINK_S = 3.7, 0.15
_SILENT_FACE_S = 0.045  # it only blinks and glances, and need not be worked out every frame


class WalkerNode:
    """Its plain head has the colours of its face, until it is given the real one to `wear`."""

    def __init__(self, key: bytes, face: Face) -> None:
        self._body = BodyNode(key[6])
        self.path, self.animator, self.face = self._body.path, self._body.animator, face
        self.worn_face: Face | None = None
        self.mouth = SHUT_MOUTH
        self._key, self._delivery, self._mime = key, AT_REST, Mime(self.animator)
        self._head: tuple[HeadNode, Actor] | None = None
        self._age_s = float(key[6])  # so that a crowd does not blink as one
        self._unacted_s = _SILENT_FACE_S * key[7] / 256  # and its faces take turns
        self._shown: tuple[complex, bool] | None = None
        self.look_like(face)

    def look_like(self, face: Face) -> None:
        self.face = face
        outline = None if self._head else outline_of(face)
        self._body.dress("rucksack", players_outfit(self._key, face), outline)

    def wear(self, worn: tuple[Face, Head] | None) -> None:
        if self._head:
            self._head[0].path.remove_node()
        self.worn_face = worn[0] if worn else None
        self._head = (HeadNode(self._body.head, worn[1]), Actor(self._key[6])) if worn else None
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
        """It is posed for that place in the world; its owner puts it there."""
        is_speaking = self._delivery is not AT_REST
        if is_speaking:
            self._mime.advance(elapsed_s, self._delivery, at_cm)
        self.animator.advance(elapsed_s, at_cm, height_m, heading_deg, pitch_deg, how)
        self._age_s += elapsed_s
        if self._head:
            self._body.carry_head()
            self._unacted_s += elapsed_s
            if is_speaking or self._unacted_s > _SILENT_FACE_S:
                (node, actor), spell_s, self._unacted_s = self._head, self._unacted_s, 0.0
                node.show(actor.advance(spell_s, 0j, self._delivery))
        elif (wanted := (self.mouth, self._age_s % _BLINK_EVERY_S < _BLINK_S)) != self._shown:
            self._shown = wanted
            self._body.expression[:3] = self.mouth.real, self.mouth.imag, wanted[1]
