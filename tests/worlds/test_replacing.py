"""Another program replaces, moves or deletes the file of a world that is open."""

import os
import shutil

import pytest

from game.storage.worlds import files
from netcode.host.event_log import EventLog
from netcode.host.store import StoreError
from netcode.protocol.commands import Mark
from netcode.protocol.values import Cell
from tests.worlds.keeping import ANN, opened


def mark(store, note):
    event_log = EventLog(store)
    with event_log.writing():
        place = 1000 + len(event_log.events)
        assert not event_log.record(ANN.key, ANN.name, Mark(place, 0, 0, note), is_owner=False)


def notes(store):
    return [one.command.note for one in store.things_in(Cell(0, 0))]


def saved_notes():
    with opened("Harbour") as world:
        return notes(world.store)


def kept(harbour, occasion):
    return sorted((harbour.parent / files.BACKUPS).glob(f"*.{occasion}*"))


MISHAPS = {
    "renamed over": lambda path, old: shutil.copyfile(old, path.with_name("new")).replace(path),
    "copied over": lambda path, old: shutil.copyfile(old, path),
    "emptied": lambda path, _: path.write_bytes(b""),
    "deleted": lambda path, _: path.unlink(),
    "moved": lambda path, _: path.rename(path.parent.parent / "elsewhere"),
    "its folder deleted": lambda path, _: shutil.rmtree(path.parent),
}


@pytest.mark.parametrize("mishap", MISHAPS)
def test_all_that_was_acknowledged_is_in_the_world_s_file(harbour, first_harbour, mishap, caplog):
    with opened("Harbour") as world:
        mark(world.store, "before")
        MISHAPS[mishap](harbour, first_harbour)
        mark(world.store, "after")
        mark(world.store, "later")
    assert saved_notes() == ["meet here", "before", "after", "later"]
    assert caplog.text.count("is written back") == 1
    if mishap.endswith("over"):
        (other,) = kept(harbour, "replaced")
        assert (other.read_bytes(), str(other) in caplog.text) == (first_harbour.read_bytes(), True)


def test_a_file_that_is_replaced_in_mid_save_gets_that_save(harbour, first_harbour):
    with opened("Harbour") as world, world.store.transaction():
        world.store.set_minute(5)
        MISHAPS["renamed over"](harbour, first_harbour)
    with opened("Harbour") as world:
        assert world.store.minute() == 5


def test_a_file_that_is_only_touched_is_left_in_place(harbour, caplog):
    with opened("Harbour") as world:
        inode = harbour.stat().st_ino
        os.utime(harbour, (0, 0))
        mark(world.store, "after")
    assert (harbour.stat().st_ino, "written back" in caplog.text) == (inode, False)


def test_a_replacement_that_another_game_has_opened_is_left_to_it(harbour, first_harbour):
    with opened("Harbour") as first:
        mark(first.store, "first's")
        MISHAPS["renamed over"](harbour, first_harbour)
        with opened("Harbour") as second:
            for _ in range(2):
                with pytest.raises(StoreError, match=r"another game has opened it.*displaced"):
                    mark(first.store, "refused")
            mark(second.store, "second's")
    assert saved_notes() == ["meet here", "second's"]
    (displaced,) = kept(harbour, "displaced")
    displaced.replace(harbour)
    assert saved_notes() == ["meet here", "first's"]
