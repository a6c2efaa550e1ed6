"""The events that come of where players are. Only those that a script handles are looked for."""

import itertools
from collections.abc import Collection, Iterator

from msgspec.structs import replace

from engine.core.hashing import key_id
from engine.core.plane import CM_PER_M
from engine.places.finder import building_id
from engine.places.listing import NO_LOT, Place
from game.modes.services import Services
from game.modes.sight import can_see
from game.modes.state import Player, RunState
from netcode.protocol.games import Entity
from netcode.protocol.values import Spot

TOUCH_M, AT_A_DOOR_M, AT_OPEN_LAND_M = 2.0, 3.0, 12.0
_STOREY_M = 2.5
_LOOK_AGAIN_M, _DOOR_FROM_FRONT_M = 15.0, 20.0
_LONGEST_SWEEP_M = 100.0  # a longer step is a jump, which passes through nothing
Event = tuple[object, ...]  # a handler's name, and then its arguments


def _nearest_between(before: Spot, now: Spot, spot: Spot) -> tuple[float, float]:
    """Return how near a step came to a spot: along the ground, and in height."""
    start = complex(before.x_cm - spot.x_cm, before.y_cm - spot.y_cm)
    step = complex(now.x_cm - before.x_cm, now.y_cm - before.y_cm)
    share = min(max(-(start / step).real, 0.0), 1.0) if step else 1.0
    height_cm = before.z_cm + (now.z_cm - before.z_cm) * share
    return abs(start + step * share) / CM_PER_M, abs(height_cm - spot.z_cm) / CM_PER_M


def _reaches(before: Spot, now: Spot, entity: Entity) -> bool:
    apart_m, above_m = _nearest_between(before, now, entity.spot)
    radius_m = entity.radius_cm / CM_PER_M
    return apart_m <= radius_m and (entity.shape == "zone" or above_m <= max(radius_m, _STOREY_M))


class Senses:
    def __init__(self, state: RunState, services: Services) -> None:
        self._state, self._services = state, services
        self._before: dict[int, Spot] = {}
        self._near: dict[int, tuple[complex, list[Place]]] = {}  # as looked up from that point

    def note_places(self) -> None:
        """Call it after the script has run, so that its teleports sweep nothing."""
        self._before = {one.id: one.spot for one in self._state.present}

    def events(self, handlers: Collection[str]) -> Iterator[Event]:
        present = self._state.present
        for player in present:
            if "enter" in handlers or "exit" in handlers:
                yield from self._entities(player)
            if "place" in handlers:
                yield from self._place(player)
            if "building" in handlers and self._before.get(player.id) != player.spot:
                yield from self._building(player)
        for one, other in itertools.combinations(present, 2) if "touch" in handlers else ():
            is_level = abs(one.spot.z_cm - other.spot.z_cm) < TOUCH_M * CM_PER_M
            is_near = is_level and abs(one.at_cm - other.at_cm) < TOUCH_M * CM_PER_M
            if is_near and can_see(self._services.geography, one.spot, other.spot):
                yield "touch", one.ref, other.ref

    def _entities(self, player: Player) -> Iterator[Event]:
        now, entities = player.spot, self._state.entities
        before = self._before.get(player.id, now)
        if before.metres_to(now.x_cm, now.y_cm) > _LONGEST_SWEEP_M:
            before = now
        own = (
            (name, self._placed(one.entity)) for name, one in entities.items() if one.is_for(player)
        )
        were, player.entered = player.entered, [n for n, one in own if _reaches(before, now, one)]
        yield from (
            ("exit", player.ref, n) for n in were if n in entities and n not in player.entered
        )
        yield from (("enter", player.ref, name) for name in player.entered if name not in were)

    def _placed(self, entity: Entity) -> Entity:
        followed = self._state.with_key(entity.follows) if entity.follows else None
        return replace(entity, spot=followed.spot) if followed else entity

    def _place(self, player: Player) -> Iterator[Event]:
        geography, at = self._services.geography, player.at_cm
        if player.id not in self._near or abs(self._near[player.id][0] - at) > 100 * _LOOK_AGAIN_M:
            reach_m = _LOOK_AGAIN_M + _DOOR_FROM_FRONT_M
            self._near[player.id] = at, geography.finder.around(at, reach_m)

        def nearness(place: Place) -> float:
            is_open = place.lot == NO_LOT or place.kind in geography.city.design.landmark_names
            reach_m = AT_OPEN_LAND_M if is_open else AT_A_DOOR_M
            return abs(geography.finder.door(place) - at) / CM_PER_M / reach_m

        near = self._near[player.id][1]
        close = (one for one in near if abs(one.front - at) < CM_PER_M * _DOOR_FROM_FRONT_M)
        place = min(close, key=nearness, default=None)
        is_down = abs(player.spot.z_cm / CM_PER_M - geography.ground_m(at)) < 2 * _STOREY_M
        if not (place and is_down and nearness(place) <= 1.0):
            player.place = ""
        elif player.place != key_id(place.key):
            player.place = key_id(place.key)
            yield "place", player.ref, geography.place(place)

    def _building(self, player: Player) -> Iterator[Event]:
        geography, was_in = self._services.geography, player.building
        here = geography.locate(player.spot)
        if not (here.building and here.within) or here.within.is_in_the_street:
            player.building = ""
            return
        player.building = building_id(here.building.shell.lot_key)
        if player.building != was_in:
            yield "building", player.ref, geography.building_at(here.building.shell.anchor_cm)
