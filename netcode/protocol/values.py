"""The parts that messages are made of, each with the bounds that the decoder enforces."""

import re
import unicodedata
from typing import Annotated, Literal, NamedTuple

from msgspec import Meta, Struct

from netcode.protocol import limits

# Controls, which terminals and Panda3D obey, and what breaks a line or reverses it.
_NOT_TEXT = "\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069"
_PLAIN = rf"\A[^{_NOT_TEXT}]*\Z"
_CELL_CM = 51_200

Count = Annotated[int, Meta(ge=0, le=2**62)]
Byte = Annotated[int, Meta(ge=0, le=255)]
Slot = Annotated[int, Meta(ge=0, lt=limits.MOST_SLOTS)]
Coordinate = Annotated[int, Meta(ge=-limits.WORLD_RADIUS_CM, le=limits.WORLD_RADIUS_CM)]
Height = Annotated[int, Meta(ge=-limits.HIGHEST_CM, le=limits.HIGHEST_CM)]
Minute = Annotated[int, Meta(ge=0, lt=24 * 60)]
Colour = Annotated[int, Meta(ge=0, le=0xFFFFFF)]
Key = Annotated[bytes, Meta(min_length=32, max_length=32)]  # a public key, or a digest
Token = Annotated[bytes, Meta(max_length=64)]
Name = Annotated[str, Meta(min_length=1, max_length=limits.LONGEST_NAME, pattern=_PLAIN)]
Chat = Annotated[str, Meta(min_length=1, max_length=limits.LONGEST_CHAT, pattern=_PLAIN)]
Note = Annotated[str, Meta(max_length=limits.LONGEST_NOTE, pattern=_PLAIN)]
Line = Annotated[str, Meta(max_length=limits.LONGEST_LINE, pattern=_PLAIN)]
Seed = Annotated[str, Meta(max_length=200)]  # any text at all, so it is escaped wherever shown


def plain(text: str, longest: int) -> str:
    """Make what someone typed fit to send."""
    spaced = re.sub(f"[{_NOT_TEXT}\ud800-\udfff]", " ", unicodedata.normalize("NFC", text))
    return " ".join(spaced.split())[:longest].rstrip()


def folded(name: str) -> str:
    """Names that are alike in this form are one name."""
    letters = unicodedata.normalize("NFKC", name).casefold()
    return " ".join("".join(one for one in letters if unicodedata.category(one) != "Cf").split())


class Record(Struct, array_like=True, frozen=True, forbid_unknown_fields=True):
    """A record travels as an array of its fields, in order."""


class Cell(NamedTuple):
    """A cell is a square of 512 m. Markers and paint are stored and sent by cell."""

    i: Coordinate
    j: Coordinate

    @classmethod
    def at(cls, x_cm: int, y_cm: int) -> "Cell":
        return cls(x_cm // _CELL_CM, y_cm // _CELL_CM)

    def steps_to(self, other: "Cell") -> int:
        return max(abs(self.i - other.i), abs(self.j - other.j))


class Spot(Record, frozen=True):
    """A spot is a pose, quantised."""

    x_cm: Coordinate
    y_cm: Coordinate
    z_cm: Height  # of the feet
    heading: Byte = 0  # 256ths of a turn, clockwise from north
    pitch_deg: Annotated[int, Meta(ge=-90, le=90)] = 0
    is_flying: bool = False

    @property
    def cell(self) -> Cell:
        return Cell.at(self.x_cm, self.y_cm)

    def metres_to(self, x_cm: int, y_cm: int) -> float:
        """The distance is along the ground."""
        return abs(complex(x_cm - self.x_cm, y_cm - self.y_cm)) / 100


class Behaviour(Record, frozen=True):
    """These are the versions of the functions that every peer runs for itself."""

    movement: Count
    traffic: Count


class PackId(Record, frozen=True):
    name: Line
    digest: Key


Packs = Annotated[tuple[PackId, ...], Meta(min_length=1, max_length=limits.MOST_PACKS)]


class World(Record, frozen=True):
    """It has all that a peer needs to generate the host's city."""

    id: Token  # random, and kept for the world's life
    name: Line
    seed: Seed
    generator: Count
    packs: Packs
    probe: Key  # the digest of the city's streets, lots and names
    start_x_cm: Coordinate = 0  # newcomers start on the pavement nearest this
    start_y_cm: Coordinate = 0


class Companion(Record, frozen=True):
    """A companion is the guide who is with a player."""

    post: int  # her key; 0 is the greeter, of whom each player has their own
    name: Name
    mode: Literal["stand", "talk", "lead", "follow", "ride"]
    pointing: tuple[Byte, Annotated[int, Meta(ge=-90, le=90)]] | None = None  # a heading, a pitch
