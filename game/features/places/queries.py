"""Searches, addresses and walks in one city, worked out off the frame thread."""

from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from typing import NamedTuple, TypeVar

from engine.city import City
from engine.core.plane import length
from engine.core.threads import SPARE_CORES, Priority
from engine.navigation.addresses import Addresses
from engine.navigation.waypoints import Walk, WalkPlanner, Waypoint
from engine.places.finder import Finder
from engine.places.listing import Place
from engine.world.quarters import Street
from game.core.language import _, kind_names
from game.core.map_icons import GROUPS
from game.core.map_places import MapPlace, map_place
from game.core.place_texts import kind_label
from game.features.places.search import Match, SearchIndex

_INDEX_SERVES_CM = 40_000  # from where it was made
T = TypeVar("T")


class Result(NamedTuple):
    waypoint: Waypoint
    shown: MapPlace | None  # only a place has an icon
    about: str  # what and where it is

    @property
    def at_cm(self) -> complex:
        return self.shown.at_cm if self.shown else self.waypoint.point


def _on_a_spare_core(job: Callable[[], T], priority: Priority = Priority.URGENT) -> T:
    with SPARE_CORES.hold(priority):
        return job()


def _kind_words(city: City) -> Mapping[str, list[str]]:
    """A kind answers to the player's language, to its pack's, and to its group's name."""
    kinds = city.design.places.kinds
    own = kind_names(kinds)
    return {
        name: [
            *(own[name].label, *own[name].words),
            *(name, kind.label, *kind.words),
            _(GROUPS[kind.group].label),
        ]
        for name, kind in kinds.items()
    }


class PlaceQueries:
    def __init__(self, city: City) -> None:
        self._city, self._finder = city, Finder.of(city)
        self.kinds = city.design.places.kinds
        self._addresses, self._planner = Addresses(city), WalkPlanner(city)
        # Listing kilometres takes a while, and no click should wait behind it.
        self._lister, self._asked = ThreadPoolExecutor(1, "search"), ThreadPoolExecutor(1, "places")
        self._listers_addresses = Addresses(city)
        self._index: tuple[complex, SearchIndex] | None = None

    def prepare(self, at: complex) -> Future[None]:
        """List the quarters round a point, when the cores have nothing more urgent to do."""
        return self._lister.submit(
            _on_a_spare_core, lambda: self._finder.prepare(at), Priority.UNHURRIED
        )

    def search(self, text: str, at: complex, most: int) -> Future[list[Result]]:
        return self._lister.submit(_on_a_spare_core, lambda: self._search(text, at, most))

    def nearest(self, kind: str | list[str], at: complex, radius_m: float) -> Future[Place | None]:
        return self._lister.submit(
            _on_a_spare_core, lambda: self._finder.nearest(kind, at, radius_m=radius_m)
        )

    def address(self, place: Place) -> Future[str]:
        return self._ask(lambda: self._addresses.of(place))

    def walk(self, start: complex, waypoint: Waypoint) -> Future[Walk]:
        return self._ask(lambda: self._planner.plan(start, waypoint))

    def drive(self, start: complex, ahead: complex, waypoint: Waypoint) -> Future[Walk]:
        return self._ask(lambda: self._planner.plan_by_road(start, ahead, waypoint))

    def forget_words(self) -> None:
        self._lister.submit(
            setattr, self, "_index", None
        )  # in turn, since a search may be using it

    def close(self) -> None:
        for worker in (self._asked, self._lister):
            worker.shutdown(wait=False, cancel_futures=True)

    def _ask(self, job: Callable[[], T]) -> Future[T]:
        return self._asked.submit(_on_a_spare_core, job)

    def _search(self, text: str, at: complex, most: int) -> list[Result]:
        if self._index is None or length(at - self._index[0]) > _INDEX_SERVES_CM:
            self._index = at, SearchIndex(self._city, at, _kind_words(self._city))
        return list(map(self._describe, islice(self._index[1].search(text, at), most)))

    def _describe(self, match: Match) -> Result:
        city, waypoint = self._city, Waypoint(match.point, match.name, match.place)
        if place := match.place:
            shown = map_place(city, city.layout.quarter(place.outline), place)
            about = kind_label(self.kinds[place.kind]), self._listers_addresses.of(place)
            return Result(waypoint, shown, "  ·  ".join(about))
        if isinstance(match.named, Street):
            about = _("Street"), city.names.of_place(match.point)
            return Result(waypoint, None, "  ·  ".join(about))
        return Result(waypoint, None, _("Neighbourhood"))
