"""Finding what a player asks for, by its kind or by its name."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from engine.city import City
from engine.core.hashing import mix, mix_point, text_key
from engine.core.memo import Memo
from engine.core.plane import CM_PER_M, length, snap
from engine.dialogue import buildings
from engine.dialogue.buildings import Buildings
from engine.dialogue.graph import Dialogue
from engine.dialogue.insides import Inside, Insides
from engine.dialogue.name_index import (
    Named,
    NameIndex,
    cell_middle,
    named_near,
    nearest_point,
)
from engine.dialogue.situation import (
    DISTRICT,
    PIN_KINDS,
    ROOF,
    ROOFTOP,
    STREET,
    TALLEST,
    Destination,
    Pin,
    Situation,
)
from engine.places.finder import RADIUS_M, Finder
from engine.places.listing import Place
from engine.world.kinds import Kind
from engine.world.names import Neighbourhood

SHOP = "shop"
_AUDIBLE_M = 200  # the names of what is this near are given to the recogniser
_AUDIBLE_STEP_CM = 6000  # they change only after so far, since a recogniser is slow to learn them
_REMEMBERED_INDEXES = 2


def _pinned(pins: Iterable[Pin], at: complex) -> Iterator[Destination]:
    for kind, name, point in sorted(pins, key=lambda pin: length(pin.point - at)):
        key = mix(text_key(kind), text_key(name))
        # A friend is the same friend wherever they walk.
        yield Destination(kind, key if kind == "friend" else mix_point(key, point), name, point)


class Gazetteer:
    """A gazetteer is for one thread at a time. It measures distances in a straight line."""

    def __init__(self, city: City, dialogue: Dialogue) -> None:
        self._city, self._kinds, self._wishes = city, city.design.places.kinds, dialogue.kinds
        self.finder, self._buildings = Finder.of(city), Buildings(city, dialogue.names)
        self.insides = Insides(city)
        self._index = Memo(partial(NameIndex, city, self.finder), _REMEMBERED_INDEXES)

    def kind_of(self, destination: Destination) -> Kind | None:
        return self._kinds.get(destination.kind)

    def label_of(self, kind: str) -> str:
        return self._kinds[kind].label if kind in self._kinds else kind.replace("_", " ")

    def height_m(self, destination: Destination) -> float:
        """Return the height of a building, or of the one that a place is in."""
        place = destination.place
        building = self._buildings.at_anchor(place.anchor) if place else destination
        return building.height_m if building else 0.0

    def kinds_for(self, wanted: str) -> set[str]:
        """Return the kinds that will do for a kind, a group, or one of the dialogue's own kinds."""
        included = self._wishes[wanted].includes if wanted in self._wishes else ()
        kinds = {kind for name in included for kind in self._members(name)}
        return kinds | {wanted} if wanted in self._kinds else kinds or self._members(wanted)

    def stand_ins_for(self, wanted: str) -> set[str]:
        """Return the kinds to offer when there is nothing of the one that is wanted."""
        names = self._wishes[wanted].instead if wanted in self._wishes else ()
        if not names and wanted in self._kinds:
            names = (self._kinds[wanted].group,)
        return {kind for name in names for kind in self.kinds_for(name)}

    def radius_m(self, wanted: str) -> float:
        kinds = self.kinds_for(wanted)
        is_surveyed = kinds & {TALLEST, ROOFTOP} or (wanted == SHOP and not kinds)
        return buildings.RADIUS_M if is_surveyed else RADIUS_M

    def find(self, wanted: str, now: Situation, skip: Collection[int] = ()) -> Destination | None:
        kinds = self.kinds_for(wanted)
        if wanted == SHOP and not kinds:
            return self._buildings.shop_window(now.at, skip)
        return self.nearest(kinds, now, skip)

    def nearest(
        self, kinds: Collection[str], now: Situation, skip: Collection[int] = ()
    ) -> Destination | None:
        """Find the nearest of some kinds whose key is not in `skip`. One that is open is better."""
        pinned = _pinned((pin for pin in now.pins if pin.kind in kinds), now.at)
        if pin := next((one for one in pinned if one.key not in skip), None):
            return pin
        if ROOFTOP in kinds and (rooftop := self._rooftop(now, skip)):
            return rooftop
        if TALLEST in kinds:
            return self._buildings.tallest(now.at, skip)
        known = self._kinds.keys() & kinds
        open_now = {kind for kind in known if self._kinds[kind].hours.is_open(now.hour)}
        for some in open_now, known - open_now:
            if place := self.finder.nearest(some, now.at, skip):
                return self._destination(place)
        return None

    def building(self, now: Situation) -> Destination | None:
        """Find the building that the player means. If it holds places, they mean the nearest."""
        anchor = now.building
        if anchor is None:
            anchor = self._buildings.anchor_in_sight(now.at, now.heading_deg)
        if anchor is None or (building := self._buildings.at_anchor(anchor)) is None:
            return None
        places = filter(self.finder.is_built, self.finder.in_building(anchor))
        place = min(places, key=lambda one: length(one.front - now.at), default=None)
        return self._destination(place) if place else building

    def around(self, here: Inside) -> Destination | None:
        """Return the place that someone is in, or else the building."""
        anchor = here.passages.shell.anchor_cm
        places = (one for one in self.finder.in_building(anchor) if one.number == here.tenant)
        place = next(places, None)
        return self._destination(place) if place else self._buildings.at_anchor(anchor)

    def names(self, at: complex) -> Sequence[str]:
        """Return every name within a walk. This is slow in a new area."""
        return self._index(cell_middle(at)).names

    def real_names(self, words: Sequence[str], at: complex) -> Sequence[str]:
        town = self._city.design.town
        is_near = town and town.bounds.distance_to(at) < RADIUS_M * CM_PER_M
        return self._index(cell_middle(at)).real_names(words) if is_near else ()

    def audible_names(self, now: Situation, most: int) -> list[str]:
        """Return the names that a player is likeliest to say, the likeliest first."""
        at = snap(now.at * (1.0 / _AUDIBLE_STEP_CM)) * _AUDIBLE_STEP_CM
        near = named_near(self._city, self.finder, at, _AUDIBLE_M)
        sought = (one for one in near if not (isinstance(one[1], Place) and self._is_home(one[1])))
        ranked = sorted(sought, key=lambda one: length(nearest_point(one[1], at) - at))
        names = *(pin.name for pin in _pinned(now.pins, now.at)), *(name for name, _ in ranked)
        return list(filter(None, dict.fromkeys(names)))[:most]

    def called(self, name: str, now: Situation) -> Destination | None:
        pinned = _pinned((pin for pin in now.pins if pin.name == name), now.at)
        return next(pinned, None) or self._nearest_called([name], now.at)

    def called_like(self, text: str, at: complex) -> Destination | None:
        return self._nearest_called(self._index(cell_middle(at)).like(text), at)

    def followed(self, destination: Destination, now: Situation) -> Destination:
        """Return a destination as it is now, since friends move."""
        pinned = _pinned(now.pins, now.at)
        return next((one for one in pinned if one.key == destination.key), destination)

    def _rooftop(self, now: Situation, skip: Collection[int]) -> Destination | None:
        """The roof overhead comes first, for a player who can reach its stairs."""
        insides, found = self.insides, None
        if (here := insides.round(now.feet)) and here.can_go_up and insides.has_roof(here.site):
            found = self._buildings.at_anchor(here.passages.shell.anchor_cm)
        if found is None or found.key in skip:
            found = self._buildings.rooftop(now.at, insides.has_roof, skip)
        return found and replace(found, kind=ROOFTOP, name=insides.own_name(found), part=ROOF)

    def _members(self, name: str) -> set[str]:
        if name in (*self._kinds, *PIN_KINDS, TALLEST, ROOFTOP):
            return {name}
        return {kind.name for kind in self._kinds.values() if kind.group == name}

    def _is_home(self, place: Place) -> bool:
        return self._kinds[place.kind].group == "home"

    def _nearest_called(self, names: Sequence[str], at: complex) -> Destination | None:
        for name, named in self._index(cell_middle(at)).called(names, at):
            if not isinstance(named, Place) or self.finder.is_built(named):
                return self._named(name, named, at)
        return None

    def _named(self, name: str, named: Named, at: complex) -> Destination:
        if isinstance(named, Place):
            return self._destination(named)
        if isinstance(named, Neighbourhood):
            return Destination(DISTRICT, named.key, name, snap(named.centre))
        return Destination(STREET, text_key(name), name, nearest_point(named, at))

    def _destination(self, place: Place) -> Destination:
        door, block = self.finder.door(place), (place.outline, place.block)
        return Destination(place.kind, place.key, place.name, door, block, place=place)
