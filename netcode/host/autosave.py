"""Saving: commands before they are acknowledged, and places and the clock every few seconds."""

import logging
from collections.abc import Collection, Mapping

from netcode.host.event_log import EventLog
from netcode.host.member import Member
from netcode.host.requests import objection_to
from netcode.host.store import Resident, StoreError
from netcode.protocol.commands import SetTime
from netcode.protocol.messages import Declined
from netcode.protocol.values import folded

AUTOSAVE_S = 10.0
_RETRY_S = 2.0
_SCRIPT = bytes(32), "The game"  # as the author of an event
_log = logging.getLogger(__name__)


class Autosave:
    """While the disk fails, commands wait, unanswered, and the game goes on."""

    def __init__(self, event_log: EventLog, now_s: float) -> None:
        self.trouble = ""
        self._event_log, self._store = event_log, event_log.store
        self._clock_offset_s = self._store.clock_ms() / 1000 - now_s
        self._departed: dict[bytes, Resident] = {}  # those who left since the last save
        self._records: dict[str, bytes] = {}  # this and the next are what scripts have changed
        self._first_minute: int | None = None
        self._due_s = now_s + AUTOSAVE_S

    def clock_ms(self, now_s: float) -> int:
        return round((now_s + self._clock_offset_s) * 1000)

    def resident(self, key: bytes) -> Resident | None:
        return self._departed.get(key) or self._store.resident(key)

    def resident_named(self, name: str) -> Resident | None:
        departed = (one for one in self._departed.values() if folded(one.name) == folded(name))
        return next(departed, None) or self._store.resident_named(name)

    def remember(self, member: Member) -> None:
        self._departed[member.key] = member.resident

    def record(self, name: str) -> bytes | None:
        return self._records.get(name) or self._store.record(name)

    def keep(self, records: Mapping[str, bytes], first_minute: int | None, now_s: float) -> None:
        """Save what scripts have changed: now, or with the next try if the disk is failing."""
        self._records.update(records)
        self._first_minute = self._first_minute if first_minute is None else first_minute
        if (records or first_minute is not None) and not self.trouble and now_s < self._due_s:
            self._try((), now_s)

    def advance(self, members: Collection[Member], now_s: float) -> None:
        if now_s >= self._due_s:
            self._try(members, now_s)
        elif not self.trouble and (doers := [member for member in members if member.waiting]):
            self._try(doers, now_s)

    def save(self, members: Collection[Member], now_s: float) -> None:
        """Save everything now, or raise `StoreError`."""
        self._write(members, now_s)
        self.trouble, self._due_s = "", now_s + AUTOSAVE_S

    def fail(self, error: StoreError, now_s: float) -> None:
        if str(error) != self.trouble:
            _log.error("%s", error)
        self.trouble, self._due_s = str(error), min(self._due_s, now_s + _RETRY_S)

    def _try(self, members: Collection[Member], now_s: float) -> None:
        is_autosave = now_s >= self._due_s
        self._due_s = now_s + AUTOSAVE_S if is_autosave else self._due_s
        try:
            self._write(members, now_s)
        except StoreError as error:
            self.fail(error, now_s)
        else:
            if self.trouble:
                _log.info("the world is being saved again")
            self.trouble = ""

    def _write(self, members: Collection[Member], now_s: float) -> None:
        """Write all that waits in one transaction, so that many players share one disk flush."""
        present = [member.resident for member in members]
        with self._event_log.writing():
            self._store.set_clock_ms(self.clock_ms(now_s))
            for resident in (*self._departed.values(), *present):
                self._store.put_resident(resident)
            for name, data in self._records.items():
                self._store.put_record(name, data)
            if self._first_minute is not None:
                self._event_log.record(*_SCRIPT, SetTime(self._first_minute), is_owner=True)
            objections = {member: self._record(member) for member in members if member.waiting}
        self._departed.clear()
        self._records, self._first_minute = {}, None
        for member, reasons in objections.items():
            member.notes.extend(Declined(reason) for reason in reasons if reason)
            member.answered = member.waiting[-1].number
            member.waiting.clear()

    def _record(self, member: Member) -> list[str]:
        self._store.set_answered(member.key, member.run, member.waiting[-1].number)
        is_owner = member.channel.is_local
        return [
            objection_to(member, request)
            or self._event_log.record(member.key, member.name, request.command, is_owner=is_owner)
            for request in member.waiting
        ]
