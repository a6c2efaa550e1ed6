"""Who sits where in this frame."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from engine.body.sitting import Sitting
from engine.core.space import Vec
from engine.sim.position import Position
from engine.traffic.design import Traffic
from game.features.driving.seen import Seen, is_ridden
from netcode.protocol.messages import Presence
from netcode.protocol.poses import BodyId, Pose
from netcode.protocol.vehicles import MOST_SEATS, Lift, OnBus, Ride

Carrier = int | OnBus  # a driver's slot, or a bus
SeatsOf = Callable[[int], Sequence[Vec]]  # from the number of a kind


class Seat(NamedTuple):
    hips: Position
    heading_deg: float
    how: Sitting

    @property
    def pose(self) -> Pose:
        at_cm = self.hips.cell + 100 * self.hips.offset  # finer than `world_cm`
        return Pose(at_cm, self.hips.height_m, self.heading_deg, is_riding=True)


def carrier_of(slot: int, ride: Ride | None) -> Carrier | None:
    if ride is None or ride.is_driving:
        return slot if ride else None
    return ride.seat.driver if isinstance(ride.seat, Lift) else ride.seat


def free_seat(driver: int, count: int, players: Mapping[int, Presence]) -> Lift | None:
    taken = [one.ride.seat for one in players.values() if one.ride]
    lifts = (Lift(driver, seat) for seat in range(1, min(count, MOST_SEATS)))
    return next((one for one in lifts if one not in taken), None)


def seated(
    traffic: Traffic,
    seats_of: SeatsOf,
    vehicles: Mapping[Carrier, Seen],
    riders: Mapping[BodyId, Ride | None],
) -> Iterator[tuple[BodyId, Seat]]:
    """Guides, and those on a bus, fill the free seats in an order that every peer shares."""
    used: set[tuple[Carrier, int]] = set()
    for body in sorted(riders, key=lambda one: (one.is_guide, one.slot)):
        carrier = carrier_of(body.slot, ride := riders[body])
        if ride is None or carrier is None or (vehicle := vehicles.get(carrier)) is None:
            continue
        seats = seats_of(vehicle.kind)
        # The highest and the foremost have the best view.
        wanted = sorted(range(1, len(seats)), key=lambda k: (-seats[k][2], -seats[k][1]))
        if not (body.is_guide or isinstance(carrier, OnBus)):
            wanted = [min(ride.seat.seat, len(seats) - 1) if isinstance(ride.seat, Lift) else 0]
        if (number := next((k for k in wanted if (carrier, k) not in used), None)) is None:
            continue
        used.add((carrier, number))
        (right_m, ahead_m, up_m), box = seats[number], vehicle.box
        at = complex(ahead_m, -right_m) * box.ahead
        how: Sitting = "saddle" if is_ridden(traffic.vehicles[vehicle.kind]) else "wheel"
        hips = box.position.moved(at, up_m + ahead_m * vehicle.slope)
        yield body, Seat(hips, vehicle.heading_deg, "seat" if number else how)
