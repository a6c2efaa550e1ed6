"""The part of the host's world that concerns one player."""

from collections.abc import Iterable

from netcode.protocol.commands import Anchor, Event, SetTime, anchor_of, is_removal
from netcode.protocol.messages import CellContents
from netcode.protocol.values import Cell


class Replica:
    def __init__(self) -> None:
        self.minute = 0
        self.seen: int | None = None  # the number of the last event
        self.cells: set[Cell] = set()
        self.things: dict[Anchor, Event] = {}

    def apply(self, event: Event) -> None:
        if isinstance(event.command, SetTime):
            self.minute = event.command.minute
        elif (anchor := anchor_of(event.command)) and is_removal(event.command):
            self.things.pop(anchor, None)
        elif anchor:
            self.things[anchor] = event

    def enter(self, things: CellContents) -> None:
        self.cells.add(things.cell)
        self.seen = things.seen
        for event in things.things:
            self.apply(event)

    def leave(self, cells: Iterable[Cell]) -> None:
        self.cells -= set(cells)
        self.things = {key: one for key, one in self.things.items() if key.cell in self.cells}

    def after(self, events: Iterable[Event]) -> "Replica":
        copy = Replica()
        copy.minute, copy.things = self.minute, dict(self.things)
        for event in events:
            copy.apply(event)
        return copy
