"""Dressing players in the clothes that they have earned."""

from concurrent.futures import Future

from engine.body.plain_head import OUTLINES
from engine.body.wardrobe import Cut, Garment
from engine.render.bodies import prebuild_bodies
from game.core.interval import Interval
from game.features.base import Context, Feature, Frame
from game.features.multiplayer.feature import Players
from netcode.protocol.messages import Presence

_EVERY_S = 0.25


class Costumes(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._avatars, self._interval = context.get(Players).avatars, Interval(_EVERY_S)
        self._bodies: dict[Cut, Future[None]] = {}

    def advance(self, frame: Frame) -> None:
        if self._interval.tick(frame.elapsed_s):
            self._avatars.dress_up(self._costume_of)

    def _costume_of(self, player: Presence) -> Garment | None:
        """A player keeps their usual clothes while the worker builds a new cut's meshes."""
        item = self.context.city.design.items.get(player.worn)
        if not (item and (garment := item.garment)):
            return None
        if garment.cut not in self._bodies:
            built = self.context.worker.submit(prebuild_bodies, garment.cut, OUTLINES)
            self._bodies[garment.cut] = built
        return garment if self._bodies[garment.cut].done() else None
