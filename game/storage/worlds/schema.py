"""The save format: its tables, and a type for the rows of each. docs/worlds.md describes it.

Nothing here follows the wire's tags or order of fields. Any change to what is stored raises
`FORMAT` and adds a step to migrations.py; tests/kept/world-1.sql must open for ever.
"""

from typing import Annotated, ClassVar, Literal

from msgspec import Meta, Struct

from netcode.protocol import commands
from netcode.protocol.values import (
    Byte,
    Coordinate,
    Count,
    Height,
    Key,
    Line,
    Minute,
    Name,
    Seed,
    Token,
)
from netcode.protocol.vehicles import MoverKey

APPLICATION_ID = int.from_bytes(b"Evst")
FORMAT = 4
UNKNOWN_PROBE = bytes(32)  # in a world from format 1, until its city is first generated
KEPT_RUNS = 8

# SQLite notices a broken structure, but not a changed value. So each row has a checksum.
VEHICLES_TABLE = """
CREATE TABLE vehicles (
    key BLOB NOT NULL PRIMARY KEY, kind TEXT NOT NULL, looks INTEGER NOT NULL, taken INTEGER,
    is_driven INTEGER NOT NULL, x_cm INTEGER NOT NULL, y_cm INTEGER NOT NULL, z_cm INTEGER NOT NULL,
    heading INTEGER NOT NULL, pitch_deg INTEGER NOT NULL, checksum INTEGER NOT NULL)"""
RECORDS_TABLE = """
CREATE TABLE records (
    name TEXT NOT NULL PRIMARY KEY, data BLOB NOT NULL, checksum INTEGER NOT NULL)"""
TABLES = f"""
CREATE TABLE world (
    one INTEGER PRIMARY KEY, id BLOB NOT NULL, name TEXT NOT NULL, seed TEXT NOT NULL,
    generator INTEGER NOT NULL, probe BLOB NOT NULL,
    start_x_cm INTEGER NOT NULL, start_y_cm INTEGER NOT NULL, checksum INTEGER NOT NULL);
CREATE TABLE packs (
    layer INTEGER PRIMARY KEY, name TEXT NOT NULL, digest BLOB NOT NULL, checksum INTEGER NOT NULL);
CREATE TABLE pack_files (
    layer INTEGER NOT NULL, path TEXT NOT NULL, data BLOB NOT NULL, checksum INTEGER NOT NULL,
    PRIMARY KEY (layer, path));
CREATE TABLE time (
    one INTEGER PRIMARY KEY, clock_ms INTEGER NOT NULL, minute INTEGER NOT NULL,
    checksum INTEGER NOT NULL);
CREATE TABLE residents (
    key BLOB NOT NULL PRIMARY KEY, name TEXT NOT NULL, folded_name TEXT NOT NULL,
    x_cm INTEGER NOT NULL, y_cm INTEGER NOT NULL, z_cm INTEGER NOT NULL, heading INTEGER NOT NULL,
    pitch_deg INTEGER NOT NULL, is_flying INTEGER NOT NULL, checksum INTEGER NOT NULL);
CREATE INDEX residents_by_name ON residents (folded_name);
CREATE TABLE bans (key BLOB NOT NULL PRIMARY KEY, checksum INTEGER NOT NULL);
CREATE TABLE runs (
    key BLOB NOT NULL, run INTEGER NOT NULL, answered INTEGER NOT NULL, turn INTEGER NOT NULL,
    checksum INTEGER NOT NULL, PRIMARY KEY (key, run));
CREATE TABLE events (
    number INTEGER PRIMARY KEY, author BLOB NOT NULL, name TEXT NOT NULL, deed TEXT NOT NULL,
    fields TEXT NOT NULL, checksum INTEGER NOT NULL);
CREATE TABLE things (
    number INTEGER NOT NULL, author BLOB NOT NULL, name TEXT NOT NULL, deed TEXT NOT NULL,
    fields TEXT NOT NULL, kind TEXT NOT NULL, x_cm INTEGER NOT NULL, y_cm INTEGER NOT NULL,
    cell_i INTEGER NOT NULL, cell_j INTEGER NOT NULL, checksum INTEGER NOT NULL,
    PRIMARY KEY (kind, x_cm, y_cm));
CREATE INDEX things_by_cell ON things (cell_i, cell_j, number);
CREATE INDEX things_by_author ON things (author, kind);
{VEHICLES_TABLE};
{RECORDS_TABLE};
"""

COMMANDS: dict[str, type[commands.Command]] = {
    "say": commands.Say,
    "set_time": commands.SetTime,
    "mark": commands.Mark,
    "unmark": commands.Unmark,
    "paint": commands.Paint,
    "guide_says": commands.GuideSays,
}


class Row(Struct, array_like=True, frozen=True):
    """The fields are a table's columns, but for the checksum."""

    table: ClassVar[str]


class WorldRow(Row, frozen=True):
    table = "world"
    one: Literal[1]
    id: Token
    name: Line
    seed: Seed
    generator: Count
    probe: Key
    start_x_cm: Coordinate
    start_y_cm: Coordinate


class PackRow(Row, frozen=True):
    table = "packs"
    layer: Count  # from 0, which is the default pack
    name: Line
    digest: Key


class PackFileRow(Row, frozen=True):
    table = "pack_files"
    layer: Count
    path: str
    data: bytes


class TimeRow(Row, frozen=True):
    table = "time"
    one: Literal[1]
    clock_ms: Count
    minute: Minute


class ResidentRow(Row, frozen=True):
    table = "residents"
    key: Key
    name: Name
    folded_name: str
    x_cm: Coordinate
    y_cm: Coordinate
    z_cm: Height
    heading: Byte
    pitch_deg: Annotated[int, Meta(ge=-90, le=90)]
    is_flying: Literal[0, 1]


class VehicleRow(Row, frozen=True):
    table = "vehicles"
    key: Key  # its resident's
    kind: Line
    looks: Byte
    taken: MoverKey | None
    is_driven: Literal[0, 1]
    x_cm: Coordinate
    y_cm: Coordinate
    z_cm: Height
    heading: Byte
    pitch_deg: Annotated[int, Meta(ge=-90, le=90)]


class RecordRow(Row, frozen=True):
    """It holds what scripts keep: the match that is on, or one player's items and quests."""

    table = "records"
    name: str
    data: bytes


class BanRow(Row, frozen=True):
    table = "bans"
    key: Key


class RunRow(Row, frozen=True):
    table = "runs"
    key: Key
    run: Count
    answered: Count
    turn: Count  # highest for the key's latest run


class EventRow(Row, frozen=True):
    table = "events"
    number: Count
    author: Key
    name: Name
    deed: str  # a key of `COMMANDS`; the column has this name in every saved world
    fields: str  # the command's, as a JSON object


class ThingRow(EventRow, frozen=True):
    """It holds the event that last set a marker or a paint, and where that is."""

    table = "things"
    kind: Literal["marker", "paint"]
    x_cm: Coordinate
    y_cm: Coordinate
    cell_i: Coordinate
    cell_j: Coordinate


ROWS = (
    *(WorldRow, PackRow, PackFileRow, TimeRow, ResidentRow, VehicleRow),
    *(BanRow, RunRow, EventRow, ThingRow, RecordRow),
)
