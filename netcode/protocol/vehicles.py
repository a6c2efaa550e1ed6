"""A player's vehicle, and their seat in somebody else's."""

from typing import Annotated

from msgspec import Meta

from netcode.protocol.values import Byte, Line, Record, Slot, Spot

MOST_SEATS = 4  # with the driver's
MoverKey = Annotated[int, Meta(ge=-(2**63), le=2**63 - 1)]


class Vehicle(Record, frozen=True):
    """Each player has at most one."""

    kind: Line  # its name in the packs
    looks: Byte  # 256ths; it picks the colour
    taken: MoverKey | None = None  # the parked vehicle that it was, which nobody draws now
    left_at: Spot | None = None  # none while it is driven


class Lift(Record, frozen=True, tag=0):
    driver: Slot
    seat: Annotated[int, Meta(ge=1, lt=MOST_SEATS)]


class OnBus(Record, frozen=True, tag=1):
    key: MoverKey


class Ride(Record, frozen=True, tag=40):
    """The player's own `Presence` tells what was granted."""

    vehicle: Vehicle | None = None
    seat: Lift | OnBus | None = None

    @property
    def is_driving(self) -> bool:
        return self.vehicle is not None and self.vehicle.left_at is None
