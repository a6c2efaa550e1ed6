"""Each player's items and variables, which are saved with the world."""

import logging
from collections import Counter
from collections.abc import Mapping

import msgspec

from game.modes.state import Progress
from netcode.host.directing import record_of

_log = logging.getLogger(__name__)


class Progresses:
    def __init__(self) -> None:
        self._by_key: dict[bytes, Progress] = {}
        self._versions = Counter[bytes]()
        self._changed: set[bytes] = set()
        self._unsaved: set[bytes] = set()  # bots, and those whose record cannot be read

    def load(self, key: bytes, records: Mapping[str, bytes]) -> None:
        if key not in self._by_key or key in self._unsaved:
            try:
                record = records.get(record_of(key), b"{}")
                self._by_key[key] = msgspec.json.decode(record, type=Progress)
                self._unsaved.discard(key)
            except msgspec.DecodeError as error:
                _log.error("a player's items cannot be read, and are left as they are: %s", error)

    def of(self, key: bytes) -> Progress:
        """Whoever has not been loaded starts with nothing, and is not saved."""
        if key not in self._by_key:
            self._by_key[key] = Progress()
            self._unsaved.add(key)
        return self._by_key[key]

    def change(self, key: bytes) -> Progress:
        progress = self.of(key)
        self._versions[key] += 1
        if key not in self._unsaved:
            self._changed.add(key)
        return progress

    def is_changed(self, key: bytes) -> bool:
        return key in self._changed

    def version_of(self, key: bytes) -> int:
        return self._versions[key]

    @property
    def has_changed(self) -> bool:
        return bool(self._changed)

    def take_records(self) -> dict[str, bytes]:
        changed, self._changed = sorted(self._changed), set()
        return {record_of(key): msgspec.json.encode(self._by_key[key]) for key in changed}
