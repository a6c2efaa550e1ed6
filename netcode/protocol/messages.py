"""Every message. Each is a msgpack array: its tag, and then its fields in order.

    player                          host
    Hello        ------------->                 versions
                 <-------------     Challenge
    Proof        ------------->                 the player's key, the password, and `BEHAVIOUR`
                 <-------------     Admission   the host knows the password too
                 <-------------     Offer       the world to generate
    Ready        ------------->                 the probe, and where the player had got to
                 <-------------     Welcome
    Do, Visit, Teleport, Accompany  Event, Done, Declined, Presence, Absence, Placed,
                                    CellContents, Leave
    Wear, Ride                      Presence
    PlayEmote, WantClip, ClipPart   Presence, WantClip, ClipPart
    Choose, Sit, Steer, Act         Modes, Party, Scores, Cards, Entities, Colours, Rules, Notice
    KnownPlaces                     JournalFind, JournalScore
    Revised                         Revision
    Move, ExpressiveMove            PoseBatch, ExpressiveBatch, Pulse

The last row are datagrams, and the rest go in order on one stream. A host may answer anything with
a `Refusal`, and then hangs up. That and `Hello` never change, so any two versions can part clearly.
"""

from typing import Annotated, Literal

from msgspec import Meta

from engine.core.translatable import message
from netcode.protocol.commands import Command, Event
from netcode.protocol.editions import Revised, Revision, Ticket
from netcode.protocol.emotes import Acting, ClipPart, PlayEmote, WantClip
from netcode.protocol.expressions import CONTROLS_BYTES
from netcode.protocol.games import GameRequest, GameState, JournalEntry, Notice
from netcode.protocol.values import (
    Behaviour,
    Byte,
    Cell,
    Companion,
    Coordinate,
    Count,
    Height,
    Key,
    Line,
    Minute,
    Name,
    Record,
    Slot,
    Spot,
    Token,
    World,
)
from netcode.protocol.vehicles import Ride, Vehicle

PROTOCOL_VERSION = 7
# Every peer works out traffic and movement for itself, so these must be equal. They are not saved.
# tests/netcode/test_shared_behaviour.py fails if either changes and its version does not.
BEHAVIOUR = Behaviour(movement=2, traffic=2)
ANOTHER_WORLD = message("The host has opened another world.")
CHANGED_CERTIFICATE = "The host's certificate has changed."  # starts the one refusal with a remedy
Cells = Annotated[tuple[Cell, ...], Meta(max_length=64)]


class Hello(Record, frozen=True, tag=0):
    protocol: Count
    generator: Count


class Refusal(Record, frozen=True, tag=1):
    reason: Line
    is_final: bool = True  # or else it is worth trying again later


class Challenge(Record, frozen=True, tag=2):
    nonce: Key
    pake: Token  # empty if there is no password


class Proof(Record, frozen=True, tag=3):
    key: Key
    signature: Token
    name: Name
    pake: Token
    confirmation: Token
    behaviour: Behaviour


class Admission(Record, frozen=True, tag=4):
    confirmation: Token


class Offer(Record, frozen=True, tag=5):
    world: World
    spot: Spot | None  # where the player left off; a newcomer gets where another player is
    is_newcomer: bool
    pack_server: Ticket | None = None  # where to get the packs
    vehicle: Vehicle | None = None  # the player's own, as they left it


class Ready(Record, frozen=True, tag=6):
    probe: Key
    spot: Spot
    run: Count  # random for each run of the game; it numbers its commands from 1
    commands: Count  # how many it has done
    seen: Count | None  # the last event that it has, if it has been here before
    cells: Cells  # whose things it has


class Welcome(Record, frozen=True, tag=7):
    slot: Slot
    name: Name  # which is the one asked for, unless another player has that
    answered: Count  # of this run's commands
    clock_ms: Count
    minute: Minute
    seen: Count  # events go on from here
    is_resumed: bool  # or else the client forgets its cells
    chat: Annotated[tuple[Event, ...], Meta(max_length=100)]  # the latest, for one who is new


class Do(Record, frozen=True, tag=8):
    number: Count
    command: Command


class Visit(Record, frozen=True, tag=9):
    slot: Slot


class Teleport(Record, frozen=True, tag=10):
    spot: Spot


class Accompany(Record, frozen=True, tag=11):
    companion: Companion | None


class Move(Record, frozen=True, tag=12):
    placing: Byte  # of the last `Placed`; moves from before it are ignored
    stamp_ms: Annotated[int, Meta(ge=0, le=0xFFFF)]  # the sender's own clock, which wraps round
    spot: Spot
    guide: Spot | None
    is_jumping: bool = False  # true while falling too
    is_riding: bool = False
    fine_heading: Annotated[int, Meta(ge=-8, le=7)] = 0  # 16ths of a step of the spot's heading


class ExpressiveMove(Move, frozen=True, tag=100):
    """A player whose face is tracked sends this instead, so that a `Move` has no spare field."""

    controls: Annotated[bytes, Meta(max_length=CONTROLS_BYTES)] = b""


class Wear(Record, frozen=True, tag=15):
    face: Token  # a byte for each trait; any bytes are a face


class Done(Record, frozen=True, tag=21):
    """Commands up to this one are stored, or were declined."""

    number: Count


class Declined(Record, frozen=True, tag=22):
    reason: Line


class Presence(Record, frozen=True, tag=23):
    slot: Slot
    key: Key
    name: Name
    companion: Companion | None
    face: Token = b""
    acting: Acting | None = None
    ride: Ride | None = None
    worn: Line = ""  # an item that is clothes


class Absence(Record, frozen=True, tag=24):
    slot: Slot


class CellContents(Record, frozen=True, tag=25):
    """It has all that is in a cell after event `seen`. The cell's events come from now on."""

    cell: Cell
    seen: Count
    things: tuple[Event, ...]


class Leave(Record, frozen=True, tag=26):
    cells: Cells


class Placed(Record, frozen=True, tag=27):
    placing: Byte
    spot: Spot
    cause: Literal["visit", "teleport", "game", "too fast"]
    vehicle: Line = ""  # the kind that the player is put at the wheel of


class PoseBatch(Record, frozen=True, tag=28):
    """It has the poses near a point; poses.py has their layout."""

    x_cm: Coordinate
    y_cm: Coordinate
    z_cm: Height
    poses: bytes


class ExpressiveBatch(PoseBatch, frozen=True, tag=101):
    expressions: bytes  # expressions.py has their layout


class Pulse(Record, frozen=True, tag=29):
    clock_ms: Count
    trouble: Line  # why the world cannot be saved just now, if so


Request = (
    Hello | Proof | Ready | Do | Visit | Teleport | Accompany | Wear | Move | ExpressiveMove
    | PlayEmote | WantClip | ClipPart | Revised | Ride | GameRequest
)  # fmt: skip
Reply = (
    Refusal | Challenge | Admission | Offer | Welcome
    | Event | Done | Declined | Presence | Absence | CellContents | Leave | Placed
    | PoseBatch | ExpressiveBatch | Pulse
    | WantClip | ClipPart | Revision | GameState | Notice | JournalEntry
)  # fmt: skip
Message = Request | Reply
DATAGRAMS = (Move, PoseBatch, Pulse)
