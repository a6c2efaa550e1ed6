"""Opening worlds, playing in them, and reading all that they hold."""

import contextlib
import sqlite3

from msgspec.structs import replace

from game.storage.worlds import files
from game.storage.worlds.opening import WorldRequest, open_world
from game.storage.worlds.schema import WorldRow
from netcode.host.event_log import EventLog
from netcode.host.store import Resident
from netcode.protocol.commands import GuideSays, Mark, Paint, Say, SetTime, Unmark
from netcode.protocol.values import Cell, Spot

ANN = Resident(b"a" * 32, "Ann", Spot(120, -340, 15, 200, -12, True))
BJORN = Resident(b"b" * 32, "Björn", Spot(-(10**15), 10**15, 0))
COMMANDS = (
    Say("Olá, 世界"),
    SetTime(21 * 60),
    Mark(100, 200, 30, "meet here"),
    Mark(500, 500, 0, ""),
    Unmark(500, 500),
    Paint(-100, 200, 0xC08060),
    GuideSays(5, 6, "This way."),
)
WIDE_STREETS = {"changes.toml": "[main_streets]\nwidth_m = 20\n"}
NARROWER_STREETS = {"changes.toml": "[main_streets]\nwidth_m = 16\n"}


def opened(name=None, **request):
    request["packs"] = [str(pack) for pack in request.get("packs", ())]
    return contextlib.closing(open_world(WorldRequest(name, **request)))


def live_in(store):
    """Puts a row in every table."""
    event_log = EventLog(store)
    with event_log.writing():
        store.set_clock_ms(123_456)
        store.put_resident(ANN)
        store.put_resident(BJORN)
        store.set_banned(BJORN.key, is_banned=True)
        store.set_answered(ANN.key, 77, len(COMMANDS))
        for command in COMMANDS:
            assert event_log.record(ANN.key, ANN.name, command, is_owner=False) == ""


def assert_lived_in(store):
    assert (store.clock_ms(), store.minute()) == (123_456, 21 * 60)
    assert (store.resident(ANN.key), store.resident_named("BJÖRN")) == (ANN, BJORN)
    assert (store.is_banned(ANN.key), store.is_banned(BJORN.key)) == (False, True)
    assert store.answered(ANN.key, 77) == len(COMMANDS)
    events = [(one.number, one.author, one.name, one.command) for one in store.recent_events()]
    assert events == [
        (number, ANN.key, "Ann", command) for number, command in enumerate(COMMANDS, 1)
    ]
    things = store.things_in(Cell(0, 0)) + store.things_in(Cell(-1, 0))
    assert [one.command for one in things] == [COMMANDS[2], COMMANDS[5]]
    assert store.count_markers(ANN.key) == 1


def edit(path, script):
    """As another program would."""
    with contextlib.closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def change_origin(path, **changes):
    with contextlib.closing(files.lock(path)) as database:
        database.put(replace(database.only(WorldRow), **changes))


def files_under(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
