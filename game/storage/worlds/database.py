"""Rows in and out of SQLite, each checked, and every failure as a `StoreError`."""

import contextlib
import functools
import sqlite3
import zlib
from collections.abc import Iterator
from typing import Any, TypeVar

import msgspec

from game.storage.worlds import schema
from game.storage.worlds.schema import Row
from netcode.host.store import StoreError

Kind = TypeVar("Kind", bound=Row)
_encode = msgspec.msgpack.Encoder().encode

_IN_USE = "the world is open in another game or server; close that, or choose another --world"
_CAUSES = {
    sqlite3.SQLITE_BUSY: _IN_USE,
    sqlite3.SQLITE_LOCKED: _IN_USE,
    sqlite3.SQLITE_FULL: "cannot be saved, since the disk is full",
    sqlite3.SQLITE_IOERR: "the disk is failing, or has no room for it",
    sqlite3.SQLITE_READONLY: "cannot be saved, since it or its folder is read-only",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened or written; check its permissions, and for room",
    sqlite3.SQLITE_PERM: "cannot be opened; check its permissions",
}


class DamagedError(StoreError):
    """The fault is in the file, and not in the machine."""


@functools.cache
def _decoder(kind: type[Row]) -> msgspec.msgpack.Decoder[Any]:
    return msgspec.msgpack.Decoder(kind)


def _columns(kind: type[Row]) -> str:
    return ", ".join((*kind.__struct_fields__, "checksum"))


class Database:
    def __init__(self, connection: sqlite3.Connection, name: str, advice: str = "") -> None:
        """The connection is in autocommit mode. The advice is for when the file is damaged."""
        self.connection, self.name, self.advice = connection, name, advice

    @classmethod
    def in_memory(cls, name: str) -> "Database":
        """Make a database with all the tables, empty."""
        connection = sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False)
        connection.executescript(
            f"PRAGMA application_id = {schema.APPLICATION_ID};"
            f"PRAGMA user_version = {schema.FORMAT}; {schema.TABLES}"
        )
        return cls(connection, name)

    def close(self) -> None:
        self.connection.close()

    def damaged(self, cause: object) -> DamagedError:
        brief = " ".join(str(cause).split())[:300]
        return DamagedError(f"{self.name}: the world is damaged ({brief}).{self.advice}")

    @contextlib.contextmanager
    def reporting(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.ProgrammingError as error:
            raise StoreError(f"{self.name}: {error}") from error
        except (sqlite3.Error, UnicodeDecodeError) as error:  # the message may quote the damage
            raise failure(self.name, error) or self.damaged(error) from error

    @contextlib.contextmanager
    def transaction(self) -> Iterator[None]:
        self.run("BEGIN IMMEDIATE")
        try:
            yield
            self.run("COMMIT")
        except BaseException:
            with contextlib.suppress(sqlite3.Error):  # some failures have rolled back already
                self.connection.execute("ROLLBACK")
            raise

    def run(self, statement: str, *values: object) -> list[Any]:
        with self.reporting():
            return self.connection.execute(statement, values).fetchall()

    def value(self, query: str, *values: object) -> Any:
        return self.run(query, *values)[0][0]

    def rows(self, kind: type[Kind], clause: str = "", *values: object) -> Iterator[Kind]:
        query = f"SELECT {_columns(kind)} FROM {kind.table} {clause}"
        decode = _decoder(kind).decode
        with self.reporting():
            for *fields, checksum in self.connection.execute(query, values):
                packed = _encode(fields)
                if zlib.crc32(packed) != checksum:
                    raise self.damaged(f"a row of '{kind.table}' does not match its checksum")
                try:
                    yield decode(packed)
                except msgspec.DecodeError as error:
                    raise self.damaged(f"a row of '{kind.table}': {error}") from None

    def first(self, kind: type[Kind], clause: str = "", *values: object) -> Kind | None:
        found = list(self.rows(kind, f"{clause} LIMIT 1", *values))
        return found[0] if found else None

    def only(self, kind: type[Kind]) -> Kind:
        if row := self.first(kind):
            return row
        raise self.damaged(f"'{kind.table}' is empty")

    def put(self, row: Row) -> None:
        """Replace any row with the same key. What could not be read back is not written."""
        try:
            _decoder(type(row)).decode(packed := _encode(row))
        except (msgspec.DecodeError, UnicodeError, OverflowError) as error:
            raise StoreError(f"{self.name}: cannot keep a row of '{row.table}': {error}") from None
        values = *msgspec.structs.astuple(row), zlib.crc32(packed)
        marks = ", ".join("?" * len(values))
        self.run(f"REPLACE INTO {row.table} ({_columns(type(row))}) VALUES ({marks})", *values)

    def verify(self) -> None:
        """Read and check the whole file. Views and triggers would be code, so they are damage."""
        with contextlib.closing(Database.in_memory("")) as model:
            for query in (
                "SELECT type, name, tbl_name FROM sqlite_master ORDER BY name",
                *(f"PRAGMA table_info({kind.table})" for kind in schema.ROWS),
            ):
                if self.run(query) != model.run(query):
                    raise self.damaged("its tables are not those of its format")
        if (verdict := self.value("PRAGMA integrity_check(1)")) != "ok":
            raise self.damaged(verdict.replace("*** in database main ***", ""))
        for kind in schema.ROWS:
            for _ in self.rows(kind):
                pass


def failure(name: object, error: Exception) -> StoreError | None:
    """Explain an error that is the machine's doing. Returns None for any other."""
    cause = _CAUSES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF)
    return StoreError(f"{name}: {cause}") if cause else None
