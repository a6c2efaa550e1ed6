"""What a player on foot could get into from where they stand."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from engine.sim.boxes import Box, push_on_circle
from engine.sim.collision import BODY_RADIUS_M, STEP_HEIGHT_M
from engine.sim.drivable import kinds_to_drive
from engine.sim.position import Position
from engine.sim.surroundings import Surroundings
from engine.traffic.design import Service
from engine.traffic.movers import Activity
from game.core.language import _
from game.features.driving.seats import free_seat
from game.features.driving.seen import Seen, is_ridden
from game.features.driving.street import Street
from netcode.protocol.messages import Presence
from netcode.protocol.vehicles import Lift, OnBus

_REACH_M, _OWN_REACH_M, _SEARCH_M = 3.0, 8.0, 12.0
_STANDING_M_S = 2.0


class Chance(NamedTuple):
    """With neither a `taken` nor a `seat`, it is the player's own vehicle."""

    vehicle: Seen
    taken: int | None = None
    seat: Lift | OnBus | None = None


def best_chance(
    street: Street, feet: Position, own: Seen | None, players: Mapping[int, Presence]
) -> Chance | None:
    """The player's own vehicle comes before all but one that they are touching."""
    chances = [(one.vehicle.box.gap_m(feet), one) for one in _chances(street, feet, players)]
    if own:
        chances.append((own.box.gap_m(feet) * _REACH_M / _OWN_REACH_M, Chance(own)))
    near = [one for one in chances if one[0] < _REACH_M and one[1].vehicle.box.is_level_with(feet)]
    return min(near, key=lambda one: one[0])[1] if near else None


def _chances(street: Street, feet: Position, players: Mapping[int, Presence]) -> Iterator[Chance]:
    traffic = street.traffic
    for key, activity, seen in street.timetabled(feet, _SEARCH_M):
        if activity == Activity.PARKED and seen.kind in kinds_to_drive(traffic):
            yield Chance(seen, taken=key)
        elif traffic.vehicles[seen.kind].service == Service.BUS and _is_standing(seen):
            yield Chance(seen, seat=OnBus(key))
    for slot, seen in street.friends.by_slot.items():
        count = len(street.models.seats(seen.kind))
        if not seen.is_parked and _is_standing(seen) and (lift := free_seat(slot, count, players)):
            yield Chance(seen, seat=lift)


def _is_standing(seen: Seen) -> bool:
    return abs(seen.box.velocity) < _STANDING_M_S


def invitation(street: Street, chance: Chance, key: str, players: Mapping[int, Presence]) -> str:
    if isinstance(chance.seat, Lift):
        return _("{key} to ride with {name}", key=key, name=players[chance.seat.driver].name)
    if chance.seat:
        return _("{key} to board", key=key)
    is_bicycle = is_ridden(street.traffic.vehicles[chance.vehicle.kind])
    return _("{key} to ride", key=key) if is_bicycle else _("{key} to drive", key=key)


def way_out(street: Street, vehicle: Box, surroundings: Surroundings) -> Position:
    """Find a place beside a vehicle: on the kerb's side if there is room, and through no wall."""
    start = vehicle.position
    kerb = 1j if street.traffic.keeps_left else -1j
    across_m, end_m = vehicle.width_m / 2 + 0.6, vehicle.length_m / 2 + 0.6
    others = street.boxes(start, _SEARCH_M)
    for way in (kerb * across_m, -kerb * across_m, -end_m, end_m):
        travel = way * vehicle.ahead
        end = surroundings.move(start, travel, 0.0, STEP_HEIGHT_M)
        is_clear = not any(push_on_circle(box, end.position, BODY_RADIUS_M) for box in others)
        if is_clear and end.is_supported and abs(end.travelled - travel) < 0.2:
            return end.position
    return start
