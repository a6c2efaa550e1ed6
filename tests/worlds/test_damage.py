"""A file that cannot be used is named with the cause, and left as it is."""

import contextlib
import itertools
import random
import shutil
import sqlite3

import pytest

from game.core.errors import InputError
from game.storage.worlds import files, schema
from game.storage.worlds.opening import saved_worlds
from game.storage.worlds.schema import PackFileRow
from netcode.host.store import StoreError
from tests.worlds.keeping import assert_lived_in, edit, files_under, opened

PAGE_BYTES = 4096


def refusal(path):
    before = files_under(path.parent)
    with pytest.raises(InputError) as caught:
        opened("Harbour")
    assert files_under(path.parent) == before
    assert str(caught.value).startswith(f"{path}: ")
    return str(caught.value)


def damaged(sound, chance):
    """Most of a file is its packs, so half of the damage goes where SQLite keeps its structure."""
    data = bytearray(sound)
    page = PAGE_BYTES * chance.randrange(len(data) // PAGE_BYTES)
    offset = chance.choice([chance.randrange(16), -1 - chance.randrange(200)]) % PAGE_BYTES
    at = chance.choice([chance.randrange(len(data)), page + offset, chance.randrange(PAGE_BYTES)])
    match chance.randrange(8):
        case 0:
            del data[chance.choice([at, page]) :]
        case 1:
            data[page : page + PAGE_BYTES] = bytes(PAGE_BYTES)
        case 2:
            other = PAGE_BYTES * chance.randrange(len(data) // PAGE_BYTES)
            data[page : page + PAGE_BYTES] = sound[other : other + PAGE_BYTES]
        case 3:
            data[at : at + 64] = chance.randbytes(64)
        case _:
            data[at] ^= 1 << chance.randrange(8)
    return bytes(data)


def at_random(count):
    return lambda sound: (damaged(sound, random.Random(seed)) for seed in range(count))


def each_bit_of_the_header(sound):
    for at, bit in itertools.product(range(100), range(8)):
        yield sound[:at] + bytes([sound[at] ^ 1 << bit]) + sound[at + 1 :]


@pytest.mark.parametrize(
    "versions",
    [
        pytest.param(at_random(120), id="some"),
        pytest.param(at_random(1000), id="many", marks=pytest.mark.slow),
        pytest.param(each_bit_of_the_header, marks=pytest.mark.slow),
    ],
)
def test_a_damaged_world_is_refused_untouched_or_else_has_lost_nothing(harbour, versions):
    with opened("Harbour") as world:
        identity, backup = world.world, files.backup_path(harbour, files.LAST_OPENED)
    sound, refused = harbour.read_bytes(), 0
    for data in versions(sound):
        harbour.write_bytes(data)
        backup.write_bytes(sound)
        assert len(saved_worlds()) == 1
        try:
            with opened("Harbour") as world:
                assert world.world == identity
                assert_lived_in(world.store)
                with world.store.transaction():
                    world.store.set_minute(0)
        except InputError as error:
            refused += 1
            assert str(error).startswith(f"{harbour}: ")
            assert "It is left as it is" in str(error)
            assert (harbour.read_bytes(), backup.read_bytes()) == (data, sound)
    assert refused > 40


@pytest.mark.parametrize(
    ("data", "cause"), [(b"", "the file is empty"), (b"Dear diary\n" * 999, "not a database")]
)
def test_a_file_that_is_no_world(harbour, data, cause):
    harbour.write_bytes(data)
    assert cause in (message := refusal(harbour))
    assert "there is no backup" in message


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("PRAGMA application_id = 5", "not Everstreet's"),
        ("PRAGMA user_version = 0", "there is no format 0"),
        ("UPDATE things SET x_cm = x_cm + 1", "'things' does not match its checksum"),
        ("DROP TABLE bans", "its tables are not those of its format"),
        ("CREATE TRIGGER t AFTER INSERT ON events BEGIN DELETE FROM bans; END", "its tables"),
        ("DELETE FROM pack_files WHERE path = 'names.toml'", "does not match its digest"),
        ("DELETE FROM events WHERE number = 3", "some of its events are missing"),
        ("DELETE FROM time", "'time' is empty"),
    ],
)
def test_a_world_that_another_program_changed(harbour, script, cause):
    edit(harbour, script)
    assert cause in refusal(harbour)


def test_a_table_that_never_ends_hangs_neither_the_list_nor_the_game(harbour):
    endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n"
    edit(harbour, "ALTER TABLE world RENAME TO old")
    edit(harbour, f"CREATE VIEW world AS SELECT * FROM old WHERE ({endless})")
    assert saved_worlds() == []
    assert "its tables" in refusal(harbour)


@pytest.mark.parametrize("path", ["../../../outside.toml", "/outside.toml", "outside.py"])
def test_a_worlds_pack_cannot_write_outside_its_folder_or_hold_code(harbour, tmp_path, path):
    with contextlib.closing(files.lock(harbour)) as database:
        database.put(PackFileRow(0, path, b"#"))
    assert f"its pack 'metropolis': {path}: " in refusal(harbour)
    assert list(tmp_path.rglob("outside.*")) == []


def test_the_advice_brings_a_damaged_world_back(harbour):
    with opened("Harbour"):
        backup = files.backup_path(harbour, files.LAST_OPENED)
    harbour.write_bytes(harbour.read_bytes()[:9000])
    assert [one.name for one in saved_worlds()] == ["Harbour"]
    assert f"copy {backup} over it" in refusal(harbour)
    shutil.copyfile(backup, harbour)
    with opened("Harbour") as world:
        assert_lived_in(world.store)


def test_a_new_world_spares_the_backup_of_one_that_was_deleted(harbour):
    with opened("Harbour"):
        pass
    harbour.unlink()
    with opened("Harbour") as world:
        assert world.store.recent_events() == []
    shutil.copyfile(files.backup_path(harbour, "former"), harbour)
    with opened("Harbour") as world:
        assert_lived_in(world.store)


@pytest.mark.parametrize("journal", ["DELETE", "WAL"])
def test_a_newer_format_is_refused_untouched(harbour, journal):
    later = schema.FORMAT + 1
    edit(
        harbour, f"PRAGMA journal_mode = {journal}; PRAGMA user_version = {later}; DROP TABLE runs"
    )
    assert f"saved by a newer release (format {later}, " in refusal(harbour)
    assert [one.name for one in saved_worlds()] == ["Harbour"]


def test_a_world_opens_once_at_a_time(harbour):
    with opened("Harbour"), pytest.raises(StoreError, match="open in another game or server"):
        opened("harbour")
    with contextlib.closing(sqlite3.connect(harbour)) as other:
        other.execute("BEGIN EXCLUSIVE")  # so closing let go of it
