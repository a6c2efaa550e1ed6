"""The SQLite store does what netcode/host/store.py asks."""

import inspect

import pytest

from game.storage.worlds import schema
from game.storage.worlds.store import WorldStore, unsaved_store
from netcode.host.store import Store, StoreError
from netcode.protocol import limits
from netcode.protocol.commands import Command, Event, Mark, Paint, Say, anchor_of
from netcode.protocol.values import Cell, Spot
from tests.netcode.real import WORLD
from tests.worlds.keeping import ANN, BJORN, COMMANDS, assert_lived_in, opened


@pytest.fixture
def store():
    made = unsaved_store(WORLD)
    yield made
    made.close()


def put(store, number, command, who=ANN):
    event = Event(number, who.key, who.name, command)
    store.put_thing(anchor_of(command), event)
    return event


def test_it_has_every_method_that_a_host_needs():
    for name, wanted in inspect.getmembers(Store, inspect.isfunction):
        if not name.startswith("_"):
            assert inspect.signature(getattr(WorldStore, name)) == inspect.signature(wanted)


def test_every_kind_of_command_can_be_kept():
    assert set(schema.COMMANDS.values()) == set(Command.__args__) == set(map(type, COMMANDS))


def test_everything_is_there_when_the_world_opens_again(harbour):
    with opened("Harbour") as world:
        assert_lived_in(world.store)


def test_a_new_store_knows_nobody_and_nothing(store):
    assert (store.clock_ms(), store.minute(), store.recent_events()) == (0, 15 * 60, [])
    assert (store.resident(ANN.key), store.resident_named("Ann")) == (None, None)
    assert (store.is_banned(ANN.key), store.answered(ANN.key, 1)) == (False, 0)


def test_a_transaction_sees_its_own_writes_and_a_failed_one_leaves_none(harbour):
    with opened("Harbour") as world:
        store = world.store
        with pytest.raises(ZeroDivisionError), store.transaction():
            store.set_minute(1)
            store.set_banned(BJORN.key, is_banned=False)
            store.put_thing(anchor_of(COMMANDS[2]), None)
            assert (store.minute(), store.is_banned(BJORN.key)) == (1, False)
            assert store.count_markers(ANN.key) == 0
            raise ZeroDivisionError
        assert_lived_in(store)


def test_a_resident_who_changes_name_gives_up_the_old_one(store):
    store.put_resident(ANN)
    store.put_resident(renamed := ANN._replace(name="Straße'; --"))
    assert (store.resident_named("ann"), store.resident_named("STRASSE'; --")) == (None, renamed)


def test_only_a_players_latest_runs_are_kept(store):
    store.set_answered(BJORN.key, 0, 9)
    for run in range(schema.KEPT_RUNS):
        store.set_answered(ANN.key, run, 5)
    store.set_answered(ANN.key, 0, 6)
    store.set_answered(ANN.key, 2**62, 7)
    assert [store.answered(ANN.key, run) for run in (0, 1, 2, 2**62)] == [6, 0, 5, 7]
    assert store.answered(BJORN.key, 0) == 9


def test_old_events_are_forgotten_but_not_what_they_made(store, monkeypatch):
    monkeypatch.setattr(limits, "REMEMBERED_EVENTS", 5)
    store.append(marker := put(store, 1, Mark(1, 2, 3, "old")))
    for number in range(2, 9):
        store.append(Event(number, ANN.key, ANN.name, Say("hello")))
    assert [event.number for event in store.recent_events()] == [4, 5, 6, 7, 8]
    assert store.thing(anchor_of(marker.command)) == marker


def test_things_are_found_by_anchor_by_cell_and_by_author(store):
    far = limits.WORLD_RADIUS_CM
    put(store, 1, Paint(0, 0, 1))
    marker = put(store, 2, Mark(0, 0, 0, "on the painted building"))
    paint = put(store, 3, Paint(0, 0, 2), BJORN)
    west, edge = put(store, 4, Mark(-1, 0, 0, "")), put(store, 5, Mark(far, -far, 0, ""), BJORN)
    assert (store.things_in(Cell(0, 0)), store.things_in(Cell(-1, 0))) == ([marker, paint], [west])
    assert store.things_in(Cell.at(far, -far)) == [edge]
    assert [store.count_markers(one.key) for one in (ANN, BJORN)] == [2, 1]
    store.put_thing(anchor_of(marker.command), None)
    assert (store.thing(anchor_of(marker.command)), store.count_things_in(Cell(0, 0))) == (None, 1)


@pytest.mark.parametrize(
    "resident",
    [
        ANN._replace(name="\x1b[2J"),
        ANN._replace(name="\ud800"),
        ANN._replace(spot=Spot(2**70, 0, 0)),
    ],
)
def test_what_could_not_be_read_back_is_not_written(store, resident):
    with pytest.raises(StoreError, match="cannot keep a row of 'residents'"):
        store.put_resident(resident)
    assert store.resident(ANN.key) is None


def test_a_closed_store_says_so(store):
    store.close()
    with pytest.raises(StoreError, match="closed"):
        store.minute()
