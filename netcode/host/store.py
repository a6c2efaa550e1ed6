"""What a host needs of a saved world. game/storage/worlds implements it in SQLite."""

from contextlib import AbstractContextManager
from typing import NamedTuple, Protocol

from netcode.protocol.commands import Anchor, Event
from netcode.protocol.values import Cell, Spot, World
from netcode.protocol.vehicles import Vehicle


class StoreError(RuntimeError):
    """The world cannot be read or written. The message names the file and the cause."""


class Resident(NamedTuple):
    key: bytes
    name: str
    spot: Spot
    vehicle: Vehicle | None = None


class Store(Protocol):
    """One thread uses a store at a time. Any method may raise `StoreError`."""

    @property
    def world(self) -> World: ...

    def transaction(self) -> AbstractContextManager[None]:
        """All writing is in a transaction, which reads see. After it, all is on disk or none is."""

    def clock_ms(self) -> int:
        """Return how long the world has been played."""

    def set_clock_ms(self, clock_ms: int) -> None: ...

    def minute(self) -> int:
        """Return the time of day."""

    def set_minute(self, minute: int) -> None: ...

    def resident(self, key: bytes) -> Resident | None: ...

    def resident_named(self, name: str) -> Resident | None:
        """Names are compared after they are `folded`."""

    def put_resident(self, resident: Resident) -> None: ...

    def is_banned(self, key: bytes) -> bool: ...

    def set_banned(self, key: bytes, *, is_banned: bool) -> None: ...

    def answered(self, key: bytes, run: int) -> int:
        """Return how many commands of one run of a player's game are done. A few runs are kept."""

    def set_answered(self, key: bytes, run: int, count: int) -> None: ...

    def record(self, name: str) -> bytes | None:
        """Return what scripts have kept under a name. The host does not look inside it."""

    def put_record(self, name: str, data: bytes) -> None: ...

    def append(self, event: Event) -> None:
        """The last `REMEMBERED_EVENTS` are kept."""

    def recent_events(self) -> list[Event]:
        """Return the events that are kept, oldest first."""

    def thing(self, anchor: Anchor) -> Event | None: ...

    def put_thing(self, anchor: Anchor, event: Event | None) -> None:
        """An `event` of None removes the thing."""

    def things_in(self, cell: Cell) -> list[Event]: ...

    def count_things_in(self, cell: Cell) -> int: ...

    def count_markers(self, key: bytes) -> int: ...
