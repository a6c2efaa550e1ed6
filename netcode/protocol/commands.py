"""What players do that lasts. A command that the host has ordered and stored is an event."""

from typing import Annotated, Literal, NamedTuple

from msgspec import Meta

from netcode.protocol.values import (
    Cell,
    Chat,
    Colour,
    Coordinate,
    Count,
    Height,
    Key,
    Line,
    Minute,
    Name,
    Note,
    Record,
)


class Say(Record, frozen=True, tag=0):
    text: Chat


class SetTime(Record, frozen=True, tag=1):
    minute: Minute


class Mark(Record, frozen=True, tag=2):
    x_cm: Coordinate
    y_cm: Coordinate
    z_cm: Height
    note: Note


class Unmark(Record, frozen=True, tag=3):
    x_cm: Coordinate
    y_cm: Coordinate


class Paint(Record, frozen=True, tag=4):
    """Paint the building that is anchored here. With no colour, it gets back its own."""

    x_cm: Coordinate
    y_cm: Coordinate
    colour: Colour | None  # 0xRRGGBB


MOST_ANIMATIONS = 4  # in one sentence
Milliseconds = Annotated[int, Meta(ge=-(10**6), le=10**6)]


class Animated(Record, frozen=True):
    """A stream that the world's packs hold plays on a guide's face."""

    name: Line
    start_ms: Milliseconds  # from the sentence's start; below 0 if it is under way
    duration_ms: Milliseconds
    percent: Annotated[int, Meta(ge=0, le=100)]


class GuideSays(Record, frozen=True, tag=5):
    """The author's guide, who stands here, says a line. Each peer makes the voice."""

    x_cm: Coordinate
    y_cm: Coordinate
    text: Line
    animations: Annotated[tuple[Animated, ...], Meta(max_length=MOST_ANIMATIONS)] = ()


Command = Say | SetTime | Mark | Unmark | Paint | GuideSays


class Event(Record, frozen=True, tag=20):
    number: Count  # from 1, in the one order that everybody sees; 0 while it waits for the host
    author: Key
    name: Name
    command: Command


class Anchor(NamedTuple):
    """An anchor identifies a lasting thing. The event that last set it is the thing."""

    kind: Literal["marker", "paint"]
    x_cm: int
    y_cm: int

    @property
    def cell(self) -> Cell:
        return Cell.at(self.x_cm, self.y_cm)


def anchor_of(command: Command) -> Anchor | None:
    if isinstance(command, Mark | Unmark):
        return Anchor("marker", command.x_cm, command.y_cm)
    return Anchor("paint", command.x_cm, command.y_cm) if isinstance(command, Paint) else None


def is_removal(command: Command) -> bool:
    return isinstance(command, Unmark) or (isinstance(command, Paint) and command.colour is None)


def cell_of(command: Command) -> Cell | None:
    """Return the cell whose neighbours a command concerns, or None if it concerns everyone."""
    return None if isinstance(command, Say | SetTime) else Cell.at(command.x_cm, command.y_cm)
