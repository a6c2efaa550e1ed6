"""Saving: commands before they are acknowledged, and places and the clock every few seconds."""

import logging
from collections.abc import Collection

from engine.core.translatable import message
from netcode.host.event_log import EventLog
from netcode.host.member import Member
from netcode.host.requests import is_out_of_reach
from netcode.host.store import Resident, StoreError
from netcode.protocol.messages import Declined
from netcode.protocol.values import folded

AUTOSAVE_S = 10.0
_RETRY_S = 2.0
_log = logging.getLogger(__name__)


class Autosave:
    """While the disk fails, commands wait, unanswered, and the game goes on."""

    def __init__(self, event_log: EventLog, now_s: float) -> None:
        self.trouble = ""
        self._event_log, self._store = event_log, event_log.store
        self._clock_offset_s = self._store.clock_ms() / 1000 - now_s
        self._departed: dict[bytes, Resident] = {}  # those who left since the last save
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
            objections = {member: self._record(member) for member in members if member.waiting}
        self._departed.clear()
        for member, reasons in objections.items():
            member.notes.extend(Declined(reason) for reason in reasons if reason)
            member.answered = member.waiting[-1].number
            member.waiting.clear()

    def _record(self, member: Member) -> list[str]:
        self._store.set_answered(member.key, member.run, member.waiting[-1].number)
        is_owner = member.channel.is_local
        return [
            message("That is too far away.")
            if is_out_of_reach(member, request)
            else self._event_log.record(member.key, member.name, request.command, is_owner=is_owner)
            for request in member.waiting
        ]
