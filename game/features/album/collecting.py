"""Filling the album as the player goes about."""

import datetime
import math
from collections import deque
from concurrent.futures import Future

from msgspec.structs import replace
from PIL import Image

from engine.city import City
from engine.navigation.geometry import heading_of, turn_between
from game.core.interval import Interval
from game.core.language import _
from game.core.place_texts import kind_label
from game.features.album.feature import Album
from game.features.album.pictures import Exposure, cut_to_size
from game.features.album.sights import Sight, outdoor_kinds, sights_indoors, sights_outdoors
from game.features.base import Context, Feature, Frame
from game.features.indoors.feature import Indoors
from game.features.photo.feature import PhotoMode
from game.storage.notebook import Card

_EVERY_S = 0.7
_AGAIN_AFTER_CM, _STALE_CM = 400, 1500  # from where the last look round was
_HIGHEST_M = 12.0  # flying over a place is not being there
_LOWEST_PITCH_DEG = -25.0


class Collecting(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.sights: list[Sight] = []  # where the player is, as far as the album needs to know
        self._album, self._indoors = context.get(Album), context.get(Indoors)
        self._photo = context.get(PhotoMode)
        self._photo.watchers.append(self._offer)
        self._interval, self._outdoor_kinds = Interval(_EVERY_S), outdoor_kinds(context.city)
        self._looked_from_cm: complex | None = None
        self._coming: Future[list[Sight]] | None = None
        self._exposing: tuple[str, Exposure] | None = None
        self._untold: deque[Sight] = deque()

    def show(self, frame: Frame) -> None:
        if self._exposing:
            self._keep_picture(*self._exposing)
        if not self._interval.tick(frame.elapsed_s) or frame.is_paused:
            return
        self._look_round()
        for sight in self.sights:
            if (card := self._album.cards.get(sight.kind)) is None:
                self.context.notebook.put_card(sight.kind, self._card_of(sight))
                self._untold.append(sight)
            elif card.name == sight.name and not card.has_picture and self._is_framed(sight, frame):
                self._exposing = sight.kind, Exposure(self.context.viewer)
        if self._untold and not self.context.notices.is_showing:
            self._tell(self._untold.popleft())

    def change_city(self, before: City) -> None:
        self._forget()
        self._untold.clear()
        self._outdoor_kinds = outdoor_kinds(self.context.city)

    def close(self) -> None:
        if self._exposing:
            self._exposing[1].finish()

    def _forget(self) -> None:
        self.sights, self._coming, self._looked_from_cm = [], None, None

    def _look_round(self) -> None:
        player, here = self.context.player, self._indoors.whereabouts
        feet = player.state.position
        if here or player.carried or player.is_held or not self._wants_outdoors():
            self._forget()
            self.sights = sights_indoors(here) if here else []
        elif feet.height_m - player.surroundings.ground_m(feet) > _HIGHEST_M:
            self._forget()
        else:
            self._look_outdoors(feet.world_cm)

    def _look_outdoors(self, at_cm: complex) -> None:
        last_cm = self._looked_from_cm
        moved_cm = math.inf if last_cm is None else abs(at_cm - last_cm)
        if self._coming and self._coming.done():
            self.sights, self._coming = self._coming.result(), None
        if moved_cm > _STALE_CM:
            self.sights = []
        if moved_cm > _AGAIN_AFTER_CM and not self._coming:
            self._looked_from_cm = at_cm
            self._coming = self.context.worker.submit(sights_outdoors, self.context.city, at_cm)

    def _wants_outdoors(self) -> bool:
        cards = map(self._album.cards.get, self._outdoor_kinds)
        return bool(self._photo.viewfinder) or not all(one and one.has_picture for one in cards)

    def _is_framed(self, sight: Sight, frame: Frame) -> bool:
        view = frame.view
        off_deg = turn_between(view.heading_deg, heading_of(sight.middle_cm - view.eye.world_cm))
        is_facing = abs(off_deg) < sight.leeway_deg and view.pitch_deg > _LOWEST_PITCH_DEG
        return is_facing and not self._exposing

    def _keep_picture(self, kind: str, exposure: Exposure) -> None:
        self._exposing = None
        if (picture := exposure.finish()) and (card := self._album.cards.get(kind)):
            self.context.notebook.put_card(kind, replace(card, has_picture=True), picture)

    def _card_of(self, sight: Sight) -> Card:
        code = self.context.code_at(self.context.player.pose)
        return Card(sight.name, code, datetime.date.today().isoformat())

    def _tell(self, sight: Sight) -> None:
        context = self.context
        self._album.latest = sight.kind
        news = _(
            "New in your album: {kind}, {name}  ·  {count}  ·  {key} opens it",
            kind=kind_label(context.city.design.places.kinds[sight.kind]),
            name=sight.name,
            count=self._album.count_text(),
            key=context.keys.name("album"),
        )
        context.notices.tell(news)

    def _offer(self, photo: Image.Image) -> str:
        if not self.sights:
            return ""
        picture = cut_to_size(photo)
        for sight in self.sights:
            self._album.latest = sight.kind
            self._album.photos[sight.kind] = (
                replace(self._card_of(sight), has_picture=True),
                picture,
            )
        return _(
            "Your album can use this photo for {name}: leave, and press {key}",
            name=self.sights[-1].name,
            key=self.context.keys.name("album"),
        )
