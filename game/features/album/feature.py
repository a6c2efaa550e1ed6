"""Opening the album, and what can be done with a card."""

import functools
from collections.abc import Callable, Mapping
from concurrent.futures import Future

from PIL import Image

from engine.city import City
from engine.navigation.waypoints import Waypoint
from engine.places.listing import Place
from engine.world.kinds import Kind
from game.core.language import _
from game.core.map_icons import GROUPS
from game.core.place_texts import distance_text, kind_label
from game.features.album.panel import AlbumPanel
from game.features.base import Context, Feature, Frame
from game.features.pause import Pause
from game.features.places.feature import Places
from game.features.waypoint.feature import Waypoints
from game.storage.notebook import Card
from game.ui.buttons import Choices

_SEARCH_M = 5000  # the rarer landmarks stand kilometres apart


class Album(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"album": self.open}
        self.latest = ""  # the kind that it opens at
        # The last photo of each kind in this game, which the player may put on its card.
        self.photos: dict[str, tuple[Card, Image.Image]] = {}
        pause, self._places = context.get(Pause), context.get(Places)
        self._waypoints = context.get(Waypoints)
        pause.extras.append(lambda: [(_("Album of places"), pause.resuming(self.open))])
        self._panel: AlbumPanel | None = None
        self._search: tuple[Kind, Future[Place | None]] | None = None

    @property
    def cards(self) -> Mapping[str, Card]:
        """It may have kinds that this city lacks: a mod that adds one can share the notebook."""
        return self.context.notebook.pages.album

    def count_text(self) -> str:
        kinds = self.context.city.design.places.kinds
        return _("{found} of {all}", found=len(kinds.keys() & self.cards.keys()), all=len(kinds))

    def open(self) -> None:
        panels, groups = self.context.screen.panels, list(GROUPS)
        kinds = sorted(
            self.context.city.design.places.kinds.values(),
            key=lambda kind: (groups.index(kind.group), kind_label(kind)),
        )
        self._panel = AlbumPanel(self.context, kinds, self.latest, self.count_text, self._choices)
        panels.open(self._panel)

    def advance(self, frame: Frame) -> None:
        if not (self._search and self._search[1].done()):
            return
        (kind, found), self._search = self._search, None
        if place := found.result():
            self._waypoints.set(Waypoint(place.front, place.name, place))
            news = _("Your waypoint is at {name}.", name=place.name)
        else:
            news = _(
                "{kind}: there is none within {distance}. Try another part of the city.",
                kind=kind_label(kind),
                distance=distance_text(_SEARCH_M),
            )
        self.context.notices.tell(news)

    def change_city(self, before: City) -> None:
        self._search = None
        self._close_panel()

    def _choices(self, kind: Kind) -> Choices:
        choices: dict[str, Callable[[], object]] = {}
        if kind.name in self.photos:
            choices[_("Use my photo")] = functools.partial(self._use_photo, kind.name)
        choices[_("Find the nearest")] = functools.partial(self._find, kind)
        if card := self.cards.get(kind.name):
            choices[_("Copy its code")] = functools.partial(self.context.copy, card.code)
        return choices

    def _use_photo(self, kind: str) -> None:
        self.context.notebook.put_card(kind, *self.photos.pop(kind))

    def _find(self, kind: Kind) -> None:
        at_cm, self.latest = self.context.player.state.position.world_cm, kind.name
        self._search = kind, self._places.queries.nearest(kind.name, at_cm, _SEARCH_M)
        self.context.notices.tell(_("Looking for the nearest: {kind}…", kind=kind_label(kind)))
        self._close_panel()

    def _close_panel(self) -> None:
        if self._panel:
            self.context.screen.panels.close(self._panel)
        self._panel = None
