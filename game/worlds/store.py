"""A world's changing state, in SQLite."""

import contextlib
import sqlite3
from collections.abc import Iterator
from typing import get_args

import msgspec

from netcode.host.store import Resident
from netcode.protocol import limits
from netcode.protocol.deeds import Anchor, Deed, Event
from netcode.protocol.values import Cell, Spot, World, folded

_DEEDS = {kind.__name__: kind for kind in get_args(Deed)}
SCHEMA = """
CREATE TABLE state (clock_ms, minute);
CREATE TABLE residents (key PRIMARY KEY, name, folded, spot);
CREATE TABLE bans (key PRIMARY KEY);
CREATE TABLE runs (key, run, answered, PRIMARY KEY (key, run));
CREATE TABLE events (number INTEGER PRIMARY KEY, author, name, deed, fields);
CREATE TABLE things (kind, x, y, i, j, number, author, name, deed, fields,
    PRIMARY KEY (kind, x, y));
CREATE INDEX things_by_cell ON things (i, j);
"""
_EVENT = "number, author, name, deed, fields"


def _row(event: Event) -> tuple[object, ...]:
    fields = msgspec.json.encode(msgspec.structs.asdict(event.deed)).decode()
    return event.number, event.author, event.name, type(event.deed).__name__, fields


def _event(number: int, author: bytes, name: str, deed: str, fields: str) -> Event:
    return Event(number, author, name, _DEEDS[deed](**msgspec.json.decode(fields)))


class WorldStore:
    def __init__(self, connection: sqlite3.Connection, world: World) -> None:
        self._db, self.world = connection, world

    @contextlib.contextmanager
    def transaction(self) -> Iterator[None]:
        with self._db:
            yield

    def clock_ms(self) -> int:
        return int(self._db.execute("SELECT clock_ms FROM state").fetchone()[0])

    def set_clock_ms(self, clock_ms: int) -> None:
        self._db.execute("UPDATE state SET clock_ms = ?", (clock_ms,))

    def minute(self) -> int:
        return int(self._db.execute("SELECT minute FROM state").fetchone()[0])

    def set_minute(self, minute: int) -> None:
        self._db.execute("UPDATE state SET minute = ?", (minute,))

    def _resident(self, column: str, value: object) -> Resident | None:
        query = f"SELECT key, name, spot FROM residents WHERE {column} = ?"
        row = self._db.execute(query, (value,)).fetchone()
        return row and Resident(row[0], row[1], msgspec.json.decode(row[2], type=Spot))

    def resident(self, key: bytes) -> Resident | None:
        return self._resident("key", key)

    def resident_named(self, name: str) -> Resident | None:
        return self._resident("folded", folded(name))

    def put_resident(self, resident: Resident) -> None:
        key, name, spot = resident
        row = key, name, folded(name), msgspec.json.encode(spot)
        self._db.execute("REPLACE INTO residents VALUES (?, ?, ?, ?)", row)

    def is_banned(self, key: bytes) -> bool:
        return bool(self._db.execute("SELECT 1 FROM bans WHERE key = ?", (key,)).fetchone())

    def set_banned(self, key: bytes, *, is_banned: bool) -> None:
        query = "REPLACE INTO bans VALUES (?)" if is_banned else "DELETE FROM bans WHERE key = ?"
        self._db.execute(query, (key,))

    def answered(self, key: bytes, run: int) -> int:
        query = "SELECT answered FROM runs WHERE key = ? AND run = ?"
        return int((self._db.execute(query, (key, run)).fetchone() or (0,))[0])

    def set_answered(self, key: bytes, run: int, count: int) -> None:
        self._db.execute("REPLACE INTO runs VALUES (?, ?, ?)", (key, run, count))

    def append(self, event: Event) -> None:
        self._db.execute("INSERT INTO events VALUES (?, ?, ?, ?, ?)", _row(event))
        oldest = event.number - limits.REMEMBERED_EVENTS
        self._db.execute("DELETE FROM events WHERE number <= ?", (oldest,))

    def recent_events(self) -> list[Event]:
        return [_event(*row) for row in self._db.execute("SELECT * FROM events ORDER BY number")]

    def thing(self, anchor: Anchor) -> Event | None:
        query = f"SELECT {_EVENT} FROM things WHERE kind = ? AND x = ? AND y = ?"
        row = self._db.execute(query, anchor).fetchone()
        return _event(*row) if row else None

    def put_thing(self, anchor: Anchor, event: Event | None) -> None:
        self._db.execute("DELETE FROM things WHERE kind = ? AND x = ? AND y = ?", anchor)
        if event:
            row = *anchor, *anchor.cell, *_row(event)
            self._db.execute("INSERT INTO things VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)

    def things_in(self, cell: Cell) -> list[Event]:
        query = f"SELECT {_EVENT} FROM things WHERE i = ? AND j = ? ORDER BY number"
        return [_event(*row) for row in self._db.execute(query, cell)]

    def count_things_in(self, cell: Cell) -> int:
        query = "SELECT count(*) FROM things WHERE i = ? AND j = ?"
        return int(self._db.execute(query, cell).fetchone()[0])

    def count_markers(self, key: bytes) -> int:
        query = "SELECT count(*) FROM things WHERE kind = 'marker' AND author = ?"
        return int(self._db.execute(query, (key,)).fetchone()[0])


def unsaved_store(world: World, minute: int = 15 * 60) -> WorldStore:
    """A world that lasts only as long as the process."""
    connection = sqlite3.connect(":memory:", check_same_thread=False)
    connection.executescript(SCHEMA)
    with connection:
        connection.execute("INSERT INTO state VALUES (0, ?)", (minute,))
    return WorldStore(connection, world)
