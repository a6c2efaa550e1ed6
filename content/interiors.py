"""Turning a pack's `[interiors]`, `[rooms]` and `[furniture]` into what the engine reads.

A mistake here is a warning, since it leaves the city whole: the room is plain, or the piece absent.
"""

import functools
from collections import defaultdict
from collections.abc import Collection, Sequence

from content import schema
from content.assets.library import AssetLibrary
from content.documents import Key
from content.files import PackError
from content.mistakes import hint
from content.packs import PackStack
from engine.core.materials import Colour
from engine.grammar.keys import path_in
from engine.grammar.syntax import RuleError
from engine.world.kinds import PlaceDesign
from engine.world.room_kinds import (
    PLAIN_ROOM,
    Finish,
    Furniture,
    InteriorDesign,
    InteriorKind,
    Placement,
    RoomKind,
    Spot,
)

USUAL = "plain"  # the interior of a building that no other claims
_Claims = defaultdict[str, list[InteriorKind | None]]


class _Resolver:
    def __init__(self, stack: PackStack, library: AssetLibrary) -> None:
        self._stack, self._settings, self._library = stack, stack.settings, library
        self._furniture, self._room = (
            functools.cache(self._piece),
            functools.cache(self._kind_of_room),
        )

    def room(self, name: str, key: Key) -> RoomKind:
        return (
            self._room(name)
            if self._is_known(name, self._settings.rooms, "room", key)
            else PLAIN_ROOM
        )

    def interior(self, name: str) -> InteriorKind:
        table, key = self._settings.interiors[name], ("interiors", name)
        rooms, ground_rooms = (
            tuple(self.room(one, (*key, field)) for one in getattr(table, field))
            for field in ("rooms", "ground_rooms")
        )
        named = {
            field: self.room(own, (*key, field))
            for field in ("entrance", "corridor", "stairs", "lift")
            if (own := getattr(table, field))
        }
        named.setdefault("entrance", (ground_rooms or rooms)[0])
        return InteriorKind(
            name, rooms, ground_rooms, has_units=table.units, is_hall=table.hall, **named
        )

    def _is_known(self, name: str, known: Collection[str], what: str, key: Key) -> bool:
        if name not in known:
            self._warn(key, f"there is no {what} '{name}'{hint(name, known)}")
        return name in known

    def _warn(self, key: Key, cause: str) -> None:
        self._library.warn(str(self._stack.error(key, cause)))

    def _finish(self, material: str, colours: Sequence[Colour], key: Key) -> Finish:
        named = self._library.named
        is_known = self._is_known(material, named, "material", key)
        return Finish(named[material] if is_known else 0, tuple(colours))

    def _kind_of_room(self, name: str) -> RoomKind:
        room, key = self._settings.rooms[name], ("rooms", name)
        finishes = [
            self._finish(getattr(room, part), getattr(room, f"{part}_colours"), (*key, part))
            for part in ("floor", "wall", "ceiling", "dado")
        ]
        pieces = tuple(
            (self._furniture(one), most)
            for one, most in room.furniture.items()
            if most
            and self._is_known(one, self._settings.furniture, "furniture", (*key, "furniture", one))
        )
        label = room.label or name.replace("_", " ").capitalize()
        floor, walls, ceiling, dado = finishes
        looks = floor, walls, ceiling, dado, room.dado_m, room.door_colours, room.light
        return RoomKind(name, label, room.area_m2, *looks, room.private, pieces)

    def _piece(self, name: str) -> Furniture:
        piece = self._settings.furniture[name]
        placement = Placement[piece.place.upper()]
        address = self._address(name, piece)
        spots = tuple(Spot(one.role, complex(*one.at_m), one.turn_deg) for one in piece.people)
        return Furniture(
            name, address, *piece.size_m, placement, piece.clear_m, piece.apart_m, piece.tall, spots
        )

    def _address(self, name: str, piece: schema.Furniture) -> int:
        rule, key = piece.start or name.title().replace("_", ""), ("furniture", name)
        try:
            if (address := self._library.rule_book.start_address(piece.rules, rule)) is not None:
                return address
            self._warn(key, f"{path_in(piece.rules)} has no rule '{rule}' without parameters")
        except FileNotFoundError:
            self._warn((*key, "rules"), self._stack.lack_of(piece.rules))
        except (RuleError, PackError) as error:
            self._library.warn(f"{error}; its furniture is left out")
        return -1


def interiors_of(stack: PackStack, library: AssetLibrary, places: PlaceDesign) -> InteriorDesign:
    """Only what this city's districts and places can have is compiled."""
    settings, resolver = stack.settings, _Resolver(stack, library)
    by_district, by_place = _Claims(list), _Claims(list)
    for name, table in settings.interiors.items():
        claims = [by_district[one] for one in table.districts if one in settings.districts]
        claims += [by_place[one] for one in table.places if one in places.kinds]
        kind = resolver.interior(name) if claims else None
        for own in claims:
            own.append(kind)
    serving = {one: name for name, room in settings.rooms.items() for one in room.places}
    place_rooms = {}
    for number, kind_of_place in enumerate(places.in_buildings):
        fallbacks = [] if places.rules.kinds[number].is_whole else [kind_of_place.group, "shop"]
        if name := next(filter(None, map(serving.get, [kind_of_place.name, *fallbacks])), ""):
            place_rooms[kind_of_place.name] = resolver.room(name, ("rooms", name))
    return InteriorDesign(
        resolver.interior(USUAL) if USUAL in settings.interiors else InteriorKind(),
        {name: tuple(filter(None, own)) for name, own in by_district.items()},
        {name: tuple(filter(None, own)) for name, own in by_place.items()},
        place_rooms,
    )
