"""Turning a pack's `[interiors]`, `[rooms]` and `[furniture]` into what the engine reads.

A mistake here is a warning, since it leaves the city whole: the room is plain, or the piece absent.
"""

import functools
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from content import schema
from content.assets.library import AssetLibrary
from content.blame import lacks_a_material
from content.documents import Key, locate
from content.files import PackError, find_file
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
ANY_SHOP = "shop"  # claims every shop front that no other room does
LEFT_OUT = "(its furniture is left out)"
_COLLECTIONS = {"room": "rooms", "furniture": "furniture", "material": "materials"}
_Claims = defaultdict[str, list[InteriorKind | None]]


class _Resolver:
    def __init__(self, stack: PackStack, library: AssetLibrary) -> None:
        self._stack, self._settings, self._library = stack, stack.settings, library
        self.furniture = functools.cache(self._piece)
        self._room, self.warn = functools.cache(self._kind_of_room), library.warn
        self._drops_materials = any("materials" in one.replaces for one in stack.layers[1:])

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
        """A shipped room does without what a mod has dropped."""
        if name in known:
            return True
        is_dropped = self._stack.was_defined(_COLLECTIONS[what], name)
        if not (is_dropped and self._stack.pack_setting(key).is_shipped):
            self._warn(key, f"there is no {what} '{name}'{hint(name, known)}")
        return False

    def _warn(self, key: Key, cause: str) -> None:
        self._library.warn(str(self._stack.error(key, cause)))

    def _finish(self, material: str, colours: Sequence[Colour], key: Key) -> Finish:
        named = self._library.named
        is_known = material and self._is_known(material, named, "material", key)
        return Finish(named[material] if is_known else 0, tuple(colours))

    def _kind_of_room(self, name: str) -> RoomKind:
        room, key = self._settings.rooms[name], ("rooms", name)
        finishes = [
            self._finish(getattr(room, part), getattr(room, f"{part}_colours"), (*key, part))
            for part in ("floor", "wall", "ceiling", "dado")
        ]
        pieces = tuple(
            (self.furniture(one), most)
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

    def _files(self, name: str, piece: schema.Furniture) -> list[str]:
        """A piece that another pack's file of the same name lacks is still its own pack's."""
        home = self._stack.pack_setting(("furniture", name, "size_m"))
        path = path_in(piece.rules)
        own = [self._stack.own_key(home, path)] if find_file(home.folder, path) else []
        return list(dict.fromkeys([piece.rules, *own]))

    def _address(self, name: str, piece: schema.Furniture) -> int:
        rule, key = piece.start or name.title().replace("_", ""), ("furniture", name)
        book, lack = self._library.rule_book, None
        for file in self._files(name, piece):
            try:
                if (address := book.start_address(file, rule)) is not None:
                    return address
                close = hint(rule, book.module(file).names(rules=True))
                cause = f"{path_in(file)} has no rule '{rule}' without parameters{close}"
                lack = lack or ((*key, "start") if piece.start else key, cause)
            except FileNotFoundError:
                lack = lack or ((*key, "rules"), self._stack.lack_of(file))
            except (RuleError, PackError) as error:
                for line in str(error).splitlines():
                    if not (self._drops_materials and lacks_a_material(line)):
                        self._library.warn(f"{line} {LEFT_OUT}")
        if lack:
            self._warn(*lack)
        return -1


def _rooms_of_places(stack: PackStack, places: PlaceDesign) -> Iterator[tuple[str, str]]:
    """Yield kinds and their rooms. The later pack wins, and in one pack a kind beats a group."""
    folders, serving = [pack.folder for pack in stack.packs], dict[str, tuple[int, str]]()
    for name, room in stack.settings.rooms.items():
        for one in room.places:
            turn = folders.index(stack.pack_setting(("rooms", name, "places")).folder)
            if turn >= serving.get(one, (0, ""))[0]:
                serving[one] = turn, name
    for number, kind in enumerate(places.in_buildings):
        is_front = not places.rules.kinds[number].is_whole
        wanted = [kind.name, *[kind.group] * (is_front and kind.group != ANY_SHOP)]
        if claims := [serving[one] for one in wanted if one in serving]:
            yield kind.name, max(claims, key=lambda claim: claim[0])[1]
        elif is_front and ANY_SHOP in serving:
            yield kind.name, serving[ANY_SHOP][1]


def _check_mods(stack: PackStack, resolver: _Resolver, places: PlaceDesign) -> None:
    """Read all that mods define, so that a mistake shows before anything uses it."""
    settings, mods = stack.settings, (one for one in stack.packs if not one.is_shipped)
    documents = [one for pack in mods for one in stack.documents_in(pack)]

    def own(collection: str) -> Iterator[str]:
        for name in getattr(settings, collection):
            if any(one.value_at((collection, name)) is not None for one in documents):
                yield name

    def check(key: Key, names: Sequence[str], known: Collection[str], *homes: str) -> None:
        for index, name in enumerate(names):
            if name not in known and not any(stack.was_defined(one, name) for one in homes):
                place = locate(stack.documents, (*key, index), item=name)
                resolver.warn(f"{place}: there is no {homes[0][:-1]} '{name}'{hint(name, known)}")

    kinds = {*places.kinds, *settings.landmarks}
    served = {*kinds, *(one.group for one in places.in_buildings), ANY_SHOP}
    for name in own("interiors"):
        table, key = settings.interiors[name], ("interiors", name)
        check((*key, "districts"), table.districts, settings.districts, "districts")
        check((*key, "places"), table.places, kinds, "places", "landmarks")
        resolver.interior(name)
    for name in own("rooms"):
        check(("rooms", name, "places"), settings.rooms[name].places, served, "places")
        resolver.room(name, ("rooms", name))
    for name in own("furniture"):
        resolver.furniture(name)


def interiors_of(stack: PackStack, library: AssetLibrary, places: PlaceDesign) -> InteriorDesign:
    """Of the shipped packs, only what this city's districts and places can have is compiled."""
    settings, resolver = stack.settings, _Resolver(stack, library)
    by_district, by_place = _Claims(list), _Claims(list)
    for name, table in settings.interiors.items():
        claims = [by_district[one] for one in table.districts if one in settings.districts]
        claims += [by_place[one] for one in table.places if one in places.kinds]
        kind = resolver.interior(name) if claims else None
        for own in claims:
            own.append(kind)
    served = _rooms_of_places(stack, places)
    place_rooms = {kind: resolver.room(name, ("rooms", name)) for kind, name in served}
    _check_mods(stack, resolver, places)
    return InteriorDesign(
        resolver.interior(USUAL) if USUAL in settings.interiors else InteriorKind(),
        {name: tuple(filter(None, own)) for name, own in by_district.items()},
        {name: tuple(filter(None, own)) for name, own in by_place.items()},
        place_rooms,
    )
