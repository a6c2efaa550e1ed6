"""The one order of events: judging commands by the game's rules, and storing them."""

import contextlib
from collections.abc import Iterator

from engine.core.translatable import message
from netcode.host.store import Store
from netcode.protocol import limits
from netcode.protocol.commands import Anchor, Command, Event, Say, SetTime, anchor_of, is_removal


class EventLog:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.minute = store.minute()
        self.events = {event.number: event for event in store.recent_events()}
        self.last = max(self.events, default=0)
        self._drafts: list[Event] = []

    def goes_on_from(self, seen: int) -> bool:
        return seen == self.last or seen + 1 in self.events

    def chat_after(self, seen: int, most: int) -> tuple[Event, ...]:
        said = [one for one in self.events.values() if isinstance(one.command, Say)]
        return tuple(one for one in said[-most:] if one.number > seen)

    @contextlib.contextmanager
    def writing(self) -> Iterator[None]:
        """Nobody sees the events until they are on the disk."""
        self._drafts = []
        with self.store.transaction():
            yield
        for event in self._drafts:
            self.events[event.number], self.last = event, event.number
            self.events.pop(event.number - limits.REMEMBERED_EVENTS, None)
            if isinstance(event.command, SetTime):
                self.minute = event.command.minute

    def record(self, author: bytes, name: str, command: Command, *, is_owner: bool) -> str:
        """Record a command while `writing`. Return why it is declined, or ""."""
        event = Event(self.last + len(self._drafts) + 1, author, name, command)
        if anchor := anchor_of(command):
            if objection := self._objection(anchor, event, is_owner=is_owner):
                return objection
            self.store.put_thing(anchor, None if is_removal(command) else event)
        if isinstance(command, SetTime):
            self.store.set_minute(command.minute)
        self.store.append(event)
        self._drafts.append(event)
        return ""

    def _objection(self, anchor: Anchor, event: Event, *, is_owner: bool) -> str:
        store, is_marker = self.store, anchor.kind == "marker"
        if before := store.thing(anchor):
            is_allowed = not is_marker or is_owner or before.author == event.author
            return "" if is_allowed else message("That marker is {name}'s.", name=before.name)
        if is_removal(event.command):
            return ""
        if is_marker and store.count_markers(event.author) >= limits.MOST_MARKERS:
            return message(
                "You have {most} markers, which is the limit. Take one away.",
                most=limits.MOST_MARKERS,
            )
        if store.count_things_in(anchor.cell) >= limits.MOST_THINGS_IN_A_CELL:
            return message(
                "This part of the city has as many markers and painted buildings as it can."
            )
        return ""
