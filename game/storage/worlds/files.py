"""A world's file: locking it, refusing it untouched, backing it up, and making one whole.

Only SQLite may open these files: on POSIX, closing one in any other way drops the process's lock.
"""

import contextlib
import logging
import os
import re
import sqlite3
import time
from collections.abc import Iterator
from pathlib import Path

from content.listing import LARGEST_SOUND_BYTES
from engine.core.permissions import can_write_to
from game.core.errors import InputError
from game.storage.worlds import schema
from game.storage.worlds.database import DamagedError, Database, failure
from game.storage.worlds.migrations import MIGRATIONS
from netcode.host.store import StoreError

BACKUPS, LAST_OPENED = "backups", "last-opened"
_LOCK_WAIT_S = 0.5  # for a process that is just ending
_ABANDONED_S = 3600.0
_MOST_UNCHECKED_STEPS = 1_000_000
_CACHE_KIB = 64 << 10
_log = logging.getLogger(__name__)


def backup_path(path: Path, occasion: str) -> Path:
    return path.parent / BACKUPS / f"{path.stem}.{occasion}{path.suffix}"


def _journal(path: Path) -> Path:
    return path.with_name(f"{path.name}-journal")


def _advice(path: Path) -> str:
    backup = backup_path(path, LAST_OPENED)
    if not backup.is_file():
        return " It is left as it is, and there is no backup. To start anew, move it away."
    # SQLite would play a crash's journal back into whatever file has the name.
    first = f"delete {_journal(path).name} and " if _journal(path).exists() else ""
    return f" It is left as it is. To go back to when it last opened, {first}copy {backup} over it."


def _connect(path: Path, mode: str) -> Database:
    # SQLite takes no host in an address, so a Windows share's name goes in the path.
    address = re.sub("^file://(?!/)", "file:////", path.absolute().as_uri())
    try:
        connection = sqlite3.connect(
            f"{address}?{mode}",
            timeout=_LOCK_WAIT_S,
            isolation_level=None,
            check_same_thread=False,
            uri=True,
        )
    except sqlite3.Error as error:
        raise failure(path, error) or StoreError(f"{path}: {error}") from error
    connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, 2 * LARGEST_SOUND_BYTES)
    return Database(connection, str(path), _advice(path))


@contextlib.contextmanager
def open_unchecked(path: Path) -> Iterator[Database]:
    """Read a world without locking or writing it. One in mid-save may look damaged."""
    if not path.is_file():
        raise StoreError(f"{path}: is not a file")
    with contextlib.closing(_connect(path, "mode=ro&immutable=1")) as database:
        # It is not verified, so a table may be a view that never ends.
        database.connection.set_progress_handler(lambda: True, _MOST_UNCHECKED_STEPS)
        yield database


def _format_of(database: Database) -> int:
    if database.value("PRAGMA application_id") != schema.APPLICATION_ID:
        is_empty = database.value("PRAGMA page_count") == 0
        cause = "the file is empty" if is_empty else "it is a database, but not Everstreet's"
        raise InputError(str(database.damaged(cause)))
    version = int(database.value("PRAGMA user_version"))
    if version > schema.FORMAT:
        raise newer(database, "format", version, schema.FORMAT)
    return version


def newer(database: Database, what: str, found: int, known: int) -> InputError:
    return InputError(
        f"{database.name}: saved by a newer release ({what} {found}, and this one knows up to "
        f"{known}). It is left as it is; update the game to open it."
    )


def lock(path: Path) -> Database:
    """Open a world checked and in today's format, for this process alone until it closes it."""
    # A real opening would tidy the journal of a file that is not ours to change.
    with contextlib.suppress(DamagedError), open_unchecked(path) as database:
        _format_of(database)
    with contextlib.ExitStack() as on_failure:
        database = on_failure.enter_context(contextlib.closing(_connect(path, "mode=rw")))
        for setting in ("locking_mode = EXCLUSIVE", "trusted_schema = OFF", "cell_size_check = ON"):
            database.run(f"PRAGMA {setting}")
        _take_lock(database, path)
        # With all its pages in memory, a world can be written back after its file is overwritten.
        database.run(f"PRAGMA cache_size = -{_CACHE_KIB}")
        database.run("PRAGMA synchronous = FULL")
        database.run("PRAGMA fullfsync = ON")  # macOS's plain fsync stops at the drive's cache
        if (version := _format_of(database)) < schema.FORMAT:
            _migrate(database, path, version)
        else:
            database.verify()
        # SQLite opens a read-only file without a word. This changes no row, so it needs no room.
        database.run("DELETE FROM bans WHERE 0")
        on_failure.pop_all()
    return database


def is_locked(path: Path) -> bool:
    """Say whether another game has the file open."""
    try:
        with contextlib.closing(_connect(path, "mode=ro")) as database:
            database.run("PRAGMA user_version")
    except StoreError as error:
        return getattr(error.__cause__, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY
    return False


def _take_lock(database: Database, path: Path) -> None:
    try:
        database.run("BEGIN EXCLUSIVE")
    except StoreError as error:
        code = getattr(error.__cause__, "sqlite_errorcode", None)
        if code == sqlite3.SQLITE_READONLY and can_write_to(path):
            raise database.damaged("its header forbids writing") from error
        raise
    database.run("ROLLBACK")


def _migrate(database: Database, path: Path, version: int) -> None:
    if version not in MIGRATIONS:
        raise database.damaged(f"there is no format {version}")
    if database.value("SELECT count(*) FROM sqlite_master WHERE type IN ('view', 'trigger')"):
        raise database.damaged("its tables are not those of its format")  # a step would run them
    backup = back_up(database, path, f"format-{version}")
    with database.transaction(), database.reporting():
        for step in range(version, schema.FORMAT):
            MIGRATIONS[step](database)
        database.run(f"PRAGMA user_version = {schema.FORMAT}")
        database.verify()
    _log.info("%s is now in format %d; the old one is %s", path, schema.FORMAT, backup)


@contextlib.contextmanager
def copy_for(database: Database, path: Path) -> Iterator[Path]:
    """Write a whole copy to the disk, under a temporary name beside the path."""
    partial = path.with_name(f".{os.getpid()}-{os.urandom(4).hex()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _delete_partial_copies(path.parent)
        with contextlib.closing(sqlite3.connect(partial)) as copy:
            copy.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = FULL")
            database.connection.backup(copy)
        yield partial
    except sqlite3.Error as error:
        raise failure(path, error) or StoreError(f"{path}: {error}") from error
    except OSError as error:
        raise StoreError(f"{path}: cannot be saved: {error.strerror}") from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def _delete_partial_copies(folder: Path) -> None:
    """Delete what processes left when they were killed in mid-copy."""
    for partial in folder.glob(".*.part"):
        with contextlib.suppress(OSError):
            if time.time() - partial.stat().st_mtime > _ABANDONED_S:
                partial.unlink()


def _flush_names(folder: Path) -> None:
    with contextlib.suppress(OSError):  # Windows cannot open a folder, and has no need to
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def back_up(database: Database, path: Path, occasion: str) -> Path:
    backup = backup_path(path, occasion)
    with copy_for(database, backup) as partial:
        partial.replace(backup)
    if occasion != LAST_OPENED:  # the world is about to change
        _flush_names(backup.parent)
    database.advice = _advice(path)
    return backup


def publish(database: Database, path: Path) -> bool:
    """Make a new world's file. Returns False if another process has just made one of that name."""
    with copy_for(database, path) as partial:
        if os.path.lexists(path):
            return False
        _journal(path).unlink(missing_ok=True)  # of a world that crashed and was deleted
        # That world's backup may be all that is left of it.
        with contextlib.suppress(FileNotFoundError):
            backup_path(path, LAST_OPENED).replace(backup_path(path, "former"))
        try:
            path.hardlink_to(partial)  # unlike renaming, it never replaces
        except OSError:
            if os.path.lexists(path):
                return False
            partial.rename(path)  # FAT has no links
    _flush_names(path.parent)
    return True
