"""Scripts' entities on the maps, and their coloured buildings as territory."""

import functools
from concurrent.futures import Future

import numpy as np

from engine.city import City
from engine.dialogue.sites import lot_ring, site_of
from game.core.script_texts import written
from game.features.base import Context, Feature, Frame
from game.features.games.colours import colour_of
from game.features.map.chart import Line, Patch, Pin
from game.features.map.feature import Maps
from netcode.protocol.games import Entity

MOST_PINS = 160
_CIRCLE = np.exp(2j * np.pi * np.arange(65) / 64)
_CIRCLED_FROM_CM = 1000  # a smaller zone would be lost under its own line
_LOTS_A_JOB = 40  # the worker is for short jobs
Outlines = dict[complex, tuple[complex, ...]]  # by anchor


def _middle_cm(entity: Entity) -> complex:
    return complex(entity.spot.x_cm, entity.spot.y_cm)


def _is_circled(entity: Entity) -> bool:
    return entity.shape == "zone" and entity.radius_cm >= _CIRCLED_FROM_CM


@functools.lru_cache(32)
def _circle(middle_cm: complex, radius_cm: int, colour: int) -> Line:
    return Line((middle_cm + radius_cm * _CIRCLE).tolist(), colour_of(colour))


def _outlines(city: City, anchors: list[complex]) -> Outlines:
    sites = {anchor: site_of(city, anchor) for anchor in anchors}
    return {at: tuple(lot_ring(*site).tolist()) if site else () for at, site in sites.items()}


class GamesOnMaps(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._maps = maps = context.get(Maps)
        maps.more_pins.append(self._pins)
        maps.more_routes.append(self._circles)
        self._outlines: Outlines = {}
        self._coming: Future[Outlines] | None = None
        self._drawn_from: object = context.client.games.colours

    def advance(self, frame: Frame) -> None:
        context, colours = self.context, self.context.client.games.colours
        if self._coming and self._coming.done():
            self._outlines |= self._coming.result()
            self._coming = self._drawn_from = None
        if colours is self._drawn_from:
            return
        self._drawn_from, known = colours, self._outlines
        owned = {complex(x_cm, y_cm): colour for x_cm, y_cm, colour in colours.buildings}
        self._outlines = {at: known[at] for at in owned if at in known}
        self._maps.patches = [
            Patch(outline, colour_of(owned[at]))
            for at, outline in self._outlines.items()
            if outline
        ]
        if not self._coming and (missing := [at for at in owned if at not in known]):
            self._coming = context.worker.submit(_outlines, context.city, missing[:_LOTS_A_JOB])

    def change_city(self, before: City) -> None:
        self._outlines, self._coming, self._drawn_from = {}, None, None

    def _entities(self) -> list[Entity]:
        return [one for one in self.context.client.games.entities.entities if one.is_on_map]

    def _circles(self) -> list[Line]:
        zones = filter(_is_circled, self._entities())
        return [_circle(_middle_cm(one), one.radius_cm, one.colour) for one in zones]

    def _pins(self) -> list[Pin]:
        pinned = [one for one in self._entities() if one.is_goal or not _is_circled(one)]
        if len(pinned) > MOST_PINS:
            at_cm = self._maps.own_place()[0]
            pinned.sort(key=lambda one: (not one.is_goal, abs(_middle_cm(one) - at_cm)))
        return [
            Pin(
                _middle_cm(one),
                colour_of(one.colour),
                written(one.label),
                "goal" if one.is_goal else "mark",
            )
            for one in pinned[:MOST_PINS]
        ]
