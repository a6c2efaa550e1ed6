"""The values that scripts give to calls, each with its bounds. Lengths are in metres."""

from typing import Annotated, Any

from msgspec import Meta, Struct, field

from netcode.protocol import games, limits
from netcode.protocol.games import Field, Shape, Text
from netcode.protocol.values import Spot, plain

_WORLD_M, _HIGHEST_M = limits.WORLD_RADIUS_CM / 100 - 10_000, limits.HIGHEST_CM / 100 - 10
_LONGEST_KIND = 48  # With more, a player's cards could be too large to send.

Name = Annotated[str, Meta(pattern=r"\A[\w.:-]{1,24}\Z")]
Colour = Annotated[str, Meta(pattern=r"\A#[0-9a-fA-F]{6}\Z")]
Seconds = Annotated[float, Meta(ge=0, le=86_400)]
Number = Annotated[float, Meta(ge=-1e9, le=1e9)]
Team = Annotated[int, Meta(ge=0, le=games.MOST_TEAMS)]
Coordinate = Annotated[float, Meta(ge=-_WORLD_M, le=_WORLD_M)]
Height = Annotated[float, Meta(ge=-_HIGHEST_M, le=_HIGHEST_M)]


class Settings(Struct, forbid_unknown_fields=True):
    """A misspelt key in such a table is a mistake."""


class Point(Struct):
    """Any table with x and y will do. With no z, it is on the ground."""

    x: Coordinate
    y: Coordinate
    z: Height | None = None
    heading: Number = 0.0
    pitch: Annotated[float, Meta(ge=-90, le=90)] = 0.0

    @property
    def at_cm(self) -> complex:
        return complex(round(100 * self.x), round(100 * self.y))


class Place(Point, kw_only=True):
    """It is one that the city or an event has given."""

    kind: str
    name: str


class PlayerRef(Struct):
    id: int = field(name="$player")


class Wording(Struct):
    wording: str
    fields: Annotated[list[tuple[Name, str, bool, str]], Meta(max_length=games.MOST_FIELDS)]
    kind: str = ""  # of place, if this is its label


Words = str | Wording
Lines = Annotated[list[Words], Meta(max_length=games.MOST_LINES)]


class Thing(Settings):
    """It describes an entity. With a `player` or a `team`, only they see it and can enter it.

    One that `follows` a player moves with them at no cost; the maps still show it `at` its point.
    """

    at: Point
    shape: Shape = "ring"
    radius: Annotated[float, Meta(ge=0, le=5000)] = 4.0
    colour: Colour = "#ffc83c"
    label: Words = ""
    player: PlayerRef | None = None
    team: Team = 0
    is_on_map: bool = True
    is_goal: bool = False
    follows: PlayerRef | None = None


class Button(Settings):
    name: Name
    label: Words


class Panel(Settings):
    """It is what a player's card shows. A picture is the view from a point, by its heading.

    With `map`, a map shows that point and the player.
    """

    title: Words | None = None
    lines: Lines = []
    picture: Point | None = None
    buttons: Annotated[list[Button], Meta(max_length=games.MOST_BUTTONS)] = []
    map: Point | None = None


def text_of(words: Words) -> Text:
    """Whatever a script has written, the result is plain text that is fit to send."""
    if isinstance(words, str):
        return Text(plain(words, limits.LONGEST_LINE))
    if words.kind:
        return text_of(Wording("{kind}", [("kind", words.wording, True, words.kind)]))
    fields = (
        Field(name, plain(value, limits.LONGEST_NOTE), is_wording, plain(kind, _LONGEST_KIND))
        for name, value, is_wording, kind in words.fields
    )
    return Text(plain(words.wording, limits.LONGEST_LINE), tuple(fields))


def rgb_of(colour: Colour) -> int:
    return int(colour[1:], 16)


def point_of(at_cm: complex, height_m: float, **more: Any) -> dict[str, Any]:
    return {"x": at_cm.real / 100, "y": at_cm.imag / 100, "z": round(height_m, 2), **more}


def point_at(spot: Spot) -> dict[str, Any]:
    at_cm = complex(spot.x_cm, spot.y_cm)
    return point_of(at_cm, spot.z_cm / 100, heading=spot.heading * 360 / 256)
