"""Keeping an open world in its file, when another program replaces, moves or deletes that.

A lock stops only other games. After a sync tool has swapped the file, SQLite would go on saving
into one that has no name, and after a copy over it, would mix two worlds' pages.
"""

import contextlib
import logging
import os
from collections.abc import Iterator
from pathlib import Path

from game.core.errors import InputError
from game.core.output import unused_path
from game.storage.worlds import files
from game.storage.worlds.database import DamagedError, Database
from netcode.host.store import StoreError

# It differs between two worlds, and between any two saves of one.
_STATE = """SELECT (SELECT checksum FROM world), (SELECT checksum FROM time),
    (SELECT max(number) FROM events), (SELECT total(checksum) FROM bans)"""
_log = logging.getLogger(__name__)


def _stamp(path: Path) -> tuple[tuple[int, int], tuple[int, int]] | None:
    """Return which file has the path, and when it changed."""
    try:
        status = path.stat()
    except OSError:
        return None
    return (status.st_dev, status.st_ino), (status.st_mtime_ns, status.st_ctime_ns)


class FileGuard:
    def __init__(self, database: Database, path: Path) -> None:
        self._database, self._path, self._stamp = database, path, _stamp(path)
        self._rescued: tuple[Path, object] | None = None

    @contextlib.contextmanager
    def transaction(self) -> Iterator[None]:
        if (stamp := _stamp(self._path)) != self._stamp:
            self._recover(is_same_file=self._is_same_file(stamp))
        with self._database.transaction():
            yield
        if not self._is_same_file(stamp := _stamp(self._path)):
            self._recover(is_same_file=False)
        else:
            self._stamp = stamp

    def _is_same_file(self, stamp: tuple[object, object] | None) -> bool:
        return bool(stamp and self._stamp and stamp[0] == self._stamp[0])

    def _recover(self, *, is_same_file: bool) -> None:
        state, is_alike = self._database.run(_STATE), False
        with contextlib.suppress(StoreError), files.open_unchecked(self._path) as found:
            is_alike = found.run(_STATE) == state
        if not (is_same_file and is_alike):  # or else it was only touched
            if not is_same_file and files.is_locked(self._path):
                raise self._give_way(state)
            self._write_back(keeps_other=not is_alike)
        self._stamp = _stamp(self._path)

    def _backup_path(self, occasion: str) -> Path:
        usual = files.backup_path(self._path, occasion)
        return unused_path(usual.parent, usual.stem, usual.suffix)

    def _give_way(self, state: object) -> StoreError:
        """Leave the file to the game that has opened it, and keep what was saved so far."""
        if self._rescued is None or self._rescued[1] != state:
            with files.copy_for(self._database, kept := self._backup_path("displaced")) as copy:
                copy.replace(kept)
            self._rescued = kept, state
        return StoreError(
            f"{self._path}: was replaced, and another game has opened it. This game's world, "
            f"as it was last saved, is {self._rescued[0]}"
        )

    def _write_back(self, *, keeps_other: bool) -> None:
        database, path, told = self._database, Path(os.path.realpath(self._path)), ""
        try:
            with files.copy_for(database, path) as copy:
                files.lock(copy).close()  # which checks it, before anything is moved
                if keeps_other and path.exists():
                    kept = self._backup_path("replaced")
                    kept.parent.mkdir(parents=True, exist_ok=True)
                    path.rename(kept)
                    told = f"; the other file is kept as {kept}"
                copy.replace(path)
        except (DamagedError, InputError) as error:
            raise StoreError(f"{path}: another program has written over it") from error
        database.close()  # first, since it deletes the journal of that name
        database.connection = files.lock(path).connection
        _log.warning("%s was changed or removed while in play, and is written back%s", path, told)
