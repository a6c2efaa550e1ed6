"""What changes in a world: the `Store` that a host needs, made of SQLite."""

from contextlib import AbstractContextManager

import msgspec
from msgspec.structs import asdict, replace

from game.storage.worlds import schema
from game.storage.worlds.database import Database
from game.storage.worlds.file_guard import FileGuard
from game.storage.worlds.schema import (
    BanRow,
    EventRow,
    RecordRow,
    ResidentRow,
    RunRow,
    ThingRow,
    TimeRow,
    VehicleRow,
    WorldRow,
)
from netcode.host.store import Resident
from netcode.protocol import limits
from netcode.protocol.commands import Anchor, Event, anchor_of
from netcode.protocol.values import Cell, Spot, World, folded
from netcode.protocol.vehicles import Vehicle

FIRST_MINUTE = 15 * 60
_COMMAND_NAMES = {kind: name for name, kind in schema.COMMANDS.items()}
_EVENTS = msgspec.msgpack.Decoder(Event)
_AT = "WHERE kind = ? AND x_cm = ? AND y_cm = ?"
_IN_CELL = "WHERE cell_i = ? AND cell_j = ?"


def _row_of(event: Event) -> EventRow:
    lasting = asdict(event.command)
    lasting.pop("animations", None)  # a guide's, which mean nothing once the line is over
    fields = msgspec.json.encode(lasting, order="sorted").decode()
    kind = _COMMAND_NAMES[type(event.command)]
    return EventRow(event.number, event.author, event.name, kind, fields)


class WorldStore:
    """netcode/host/store.py says what each method does."""

    def __init__(self, database: Database, world: World, guard: FileGuard | None = None) -> None:
        self._db, self.world, self._guard = database, world, guard

    def close(self) -> None:
        self._db.close()

    def set_probe(self, probe: bytes) -> None:
        self._db.put(replace(self._db.only(WorldRow), probe=probe))
        self.world = replace(self.world, probe=probe)

    def transaction(self) -> AbstractContextManager[None]:
        return self._guard.transaction() if self._guard else self._db.transaction()

    def clock_ms(self) -> int:
        return self._db.only(TimeRow).clock_ms

    def set_clock_ms(self, clock_ms: int) -> None:
        self._db.put(replace(self._db.only(TimeRow), clock_ms=clock_ms))

    def minute(self) -> int:
        return self._db.only(TimeRow).minute

    def set_minute(self, minute: int) -> None:
        self._db.put(replace(self._db.only(TimeRow), minute=minute))

    def resident(self, key: bytes) -> Resident | None:
        return self._resident("key", key)

    def resident_named(self, name: str) -> Resident | None:
        return self._resident("folded_name", folded(name))

    def put_resident(self, resident: Resident) -> None:
        key, name, spot, vehicle = resident
        place, look = (spot.x_cm, spot.y_cm, spot.z_cm), (spot.heading, spot.pitch_deg)
        row = ResidentRow(key, name, folded(name), *place, *look, 1 if spot.is_flying else 0)
        self._db.put(row)
        if vehicle is None:
            self._db.run("DELETE FROM vehicles WHERE key = ?", key)
            return
        at, what = vehicle.left_at or spot, (vehicle.kind, vehicle.looks, vehicle.taken)
        where = at.x_cm, at.y_cm, at.z_cm, at.heading, at.pitch_deg
        self._db.put(VehicleRow(key, *what, 0 if vehicle.left_at else 1, *where))

    def is_banned(self, key: bytes) -> bool:
        return self._db.first(BanRow, "WHERE key = ?", key) is not None

    def set_banned(self, key: bytes, *, is_banned: bool) -> None:
        if is_banned:
            self._db.put(BanRow(key))
        else:
            self._db.run("DELETE FROM bans WHERE key = ?", key)

    def answered(self, key: bytes, run: int) -> int:
        row = self._db.first(RunRow, "WHERE key = ? AND run = ?", key, run)
        return row.answered if row else 0

    def set_answered(self, key: bytes, run: int, count: int) -> None:
        runs = sorted(self._db.rows(RunRow, "WHERE key = ?", key), key=lambda row: -row.turn)
        self._db.put(RunRow(key, run, count, runs[0].turn + 1 if runs else 0))
        for old in [row for row in runs if row.run != run][schema.KEPT_RUNS - 1 :]:
            self._db.run("DELETE FROM runs WHERE key = ? AND run = ?", key, old.run)

    def record(self, name: str) -> bytes | None:
        row = self._db.first(RecordRow, "WHERE name = ?", name)
        return row.data if row else None

    def put_record(self, name: str, data: bytes) -> None:
        self._db.put(RecordRow(name, data))

    def append(self, event: Event) -> None:
        self._db.put(_row_of(event))
        forgotten = event.number - limits.REMEMBERED_EVENTS
        self._db.run("DELETE FROM events WHERE number <= ?", forgotten)

    def recent_events(self) -> list[Event]:
        return [self._event(row) for row in self._db.rows(EventRow, "ORDER BY number")]

    def thing(self, anchor: Anchor) -> Event | None:
        row = self._db.first(ThingRow, _AT, *anchor)
        return self._thing(row) if row else None

    def put_thing(self, anchor: Anchor, event: Event | None) -> None:
        if event:
            cell = anchor.cell
            place = {**anchor._asdict(), "cell_i": cell.i, "cell_j": cell.j}
            self._db.put(ThingRow(**asdict(_row_of(event)), **place))
        else:
            self._db.run(f"DELETE FROM things {_AT}", *anchor)

    def things_in(self, cell: Cell) -> list[Event]:
        rows = self._db.rows(ThingRow, f"{_IN_CELL} ORDER BY number", *cell)
        return [self._thing(row) for row in rows]

    def count_things_in(self, cell: Cell) -> int:
        return int(self._db.value(f"SELECT count(*) FROM things {_IN_CELL}", *cell))

    def count_markers(self, key: bytes) -> int:
        query = "SELECT count(*) FROM things WHERE author = ? AND kind = 'marker'"
        return int(self._db.value(query, key))

    def _resident(self, column: str, value: object) -> Resident | None:
        row = self._db.first(ResidentRow, f"WHERE {column} = ?", value)
        if row is None:
            return None
        spot = Spot(
            x_cm=row.x_cm,
            y_cm=row.y_cm,
            z_cm=row.z_cm,
            heading=row.heading,
            pitch_deg=row.pitch_deg,
            is_flying=bool(row.is_flying),
        )
        return Resident(row.key, row.name, spot, self._vehicle(row.key))

    def _vehicle(self, key: bytes) -> Vehicle | None:
        if (row := self._db.first(VehicleRow, "WHERE key = ?", key)) is None:
            return None
        at = Spot(row.x_cm, row.y_cm, row.z_cm, row.heading, row.pitch_deg)
        return Vehicle(row.kind, row.looks, row.taken, None if row.is_driven else at)

    def _event(self, row: EventRow) -> Event:
        """An event past the wire's bounds would cost every player their connection."""
        try:
            command = schema.COMMANDS[row.deed](**msgspec.json.decode(row.fields))
            event = Event(number=row.number, author=row.author, name=row.name, command=command)
            return _EVENTS.decode(msgspec.msgpack.encode(event))
        except (KeyError, TypeError, OverflowError, RecursionError, msgspec.DecodeError) as error:
            cause = f"event {row.number} in '{row.table}' is not a command: {error}"
            raise self._db.damaged(cause) from None

    def _thing(self, row: ThingRow) -> Event:
        event, anchor = self._event(row), Anchor(row.kind, row.x_cm, row.y_cm)
        if anchor_of(event.command) != anchor or anchor.cell != (row.cell_i, row.cell_j):
            raise self._db.damaged(f"event {row.number} in '{row.table}' is in the wrong place")
        return event


def check_for_gaps(database: Database) -> None:
    """A checksum cannot show that its row is gone."""
    database.only(TimeRow)
    if database.value("SELECT max(number) - min(number) >= count(*) FROM events"):
        raise database.damaged("some of its events are missing")


def new_database(name: str) -> Database:
    """Make a world's database in memory, with nothing done in it yet."""
    database = Database.in_memory(name)
    database.put(TimeRow(1, 0, FIRST_MINUTE))
    return database


def unsaved_store(world: World) -> WorldStore:
    """Make a world that lasts only as long as the process."""
    return WorldStore(new_database("the unsaved world"), world)
