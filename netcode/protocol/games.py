"""What scripts show to players, and the lobby. Only the host runs scripts; see docs/scripting.md.

A message from the host that is a `GameState` is sent whole whenever it changes.
"""

from typing import Annotated, Literal

from msgspec import Meta

from netcode.protocol.limits import AIMING_REACH_M
from netcode.protocol.quests import Bag, QuestRequest
from netcode.protocol.texts import MOST_FIELDS as MOST_FIELDS
from netcode.protocol.texts import Field as Field
from netcode.protocol.texts import Text as Text
from netcode.protocol.values import (
    Byte,
    Colour,
    Coordinate,
    Count,
    Key,
    Line,
    Name,
    Record,
    Slot,
    Spot,
)

MOST_SEATS, MOST_MODES, MOST_OPTIONS, MOST_CHOICES, MOST_TEAMS = 32, 64, 6, 12, 4
MOST_ENTITIES, MOST_COLOURED, MOST_LINES, MOST_BUTTONS = 128, 2000, 8, 6
MOST_CARDS = 8  # a match's, and those of quests
MOST_KNOWN = 200  # as many as fit in a request
MOST_WHEREABOUTS = 32
LARGEST_SCORE = 1e12

Score = Annotated[float, Meta(ge=-LARGEST_SCORE, le=LARGEST_SCORE)]
Team = Annotated[int, Meta(ge=0, le=MOST_TEAMS)]  # from 1; 0 is none
Phase = Literal["idle", "lobby", "countdown", "playing", "podium"]
Shape = Literal["ring", "pickup", "zone", "character", "beacon"]
Ability = Literal["move", "look", "fly", "drive", "travel", "time", "paint", "photo"]
GUESTS_ABILITIES: tuple[Ability, ...] = ("time", "paint", "fly")  # which a host may forbid


Texts = Annotated[tuple[Text, ...], Meta(max_length=MOST_LINES)]


class Option(Record, frozen=True):
    label: Text
    choices: Annotated[tuple[Text, ...], Meta(min_length=1, max_length=MOST_CHOICES)]
    usual: Byte


class TeamInfo(Record, frozen=True):
    name: Text
    colour: Colour


class ModeInfo(Record, frozen=True):
    name: Line
    title: Text
    summary: Text
    rules: Texts
    options: Annotated[tuple[Option, ...], Meta(max_length=MOST_OPTIONS)]
    teams: Annotated[tuple[TeamInfo, ...], Meta(max_length=MOST_TEAMS)]
    least_players: Byte  # bots make up the number
    is_joinable: bool  # while it is being played
    paint_reach_m: Annotated[float, Meta(ge=0, le=AIMING_REACH_M)] = AIMING_REACH_M


class Modes(Record, frozen=True, tag=50):
    modes: Annotated[tuple[ModeInfo, ...], Meta(max_length=MOST_MODES)] = ()
    mistakes: Annotated[tuple[Line, ...], Meta(max_length=MOST_MODES)] = ()  # of those left out


class Seat(Record, frozen=True):
    key: Key
    name: Name
    team: Team = 0
    is_bot: bool = False
    is_ready: bool = False
    is_watching: bool = False  # until the next round
    is_away: bool = False  # The seat is kept for one who has lost their connection.


class Total(Record, frozen=True):
    key: Key
    name: Name
    points: Count
    wins: Count


Choices = Annotated[tuple[Byte, ...], Meta(max_length=MOST_OPTIONS)]  # one for each option


class Party(Record, frozen=True, tag=51):
    """It is the lobby, and then the match. A world has one at a time."""

    phase: Phase = "idle"
    mode: Line = ""
    choices: Choices = ()
    bots: Byte = 0
    leader: Key | None = None
    seats: Annotated[tuple[Seat, ...], Meta(max_length=MOST_SEATS)] = ()
    round: Count = 0  # how many matches this world has begun
    due_ms: Count | None = None  # on the world's clock: when the phase ends by itself
    totals: Annotated[tuple[Total, ...], Meta(max_length=2 * MOST_SEATS)] = ()  # best first
    mistake: Line = ""  # that ended the last match
    is_rotating: bool = False  # The host opens one lobby after another, and there is no leader.


class Standing(Record, frozen=True):
    key: Key
    name: Name
    team: Team
    score: Score
    note: Text | None = None  # to show in place of the score
    colour: Colour | None = None  # of a mark over the player
    is_hidden: bool = False  # from maps and lists, and with no name tag, but to their own team


class Scores(Record, frozen=True, tag=52):
    """Players and teams are best first. On the podium, the first of them has won."""

    players: Annotated[tuple[Standing, ...], Meta(max_length=2 * MOST_SEATS)] = ()
    teams: Annotated[tuple[tuple[Team, Score], ...], Meta(max_length=MOST_TEAMS)] = ()


class Timer(Record, frozen=True):
    """It read `shown_ms` at `at_ms` on the world's clock."""

    shown_ms: Count
    at_ms: Count
    rate: Literal[-1, 0, 1]

    def reading_ms(self, clock_ms: int) -> int:
        return max(self.shown_ms + self.rate * (clock_ms - self.at_ms), 0)


class Button(Record, frozen=True):
    name: Name
    label: Text


class Card(Record, frozen=True):
    """It is what one script shows to one player."""

    script: Line  # such as modes/NAME
    title: Text
    lines: Texts = ()
    timer: Timer | None = None
    picture: Spot | None = None  # each player draws the view from here
    buttons: Annotated[tuple[Button, ...], Meta(max_length=MOST_BUTTONS)] = ()
    map: Spot | None = None  # a map is shown, with this spot and the player on it


class Cards(Record, frozen=True, tag=53):
    cards: Annotated[tuple[Card, ...], Meta(max_length=MOST_CARDS)] = ()


class Entity(Record, frozen=True):
    id: Line
    shape: Shape
    spot: Spot
    radius_cm: Annotated[int, Meta(ge=0, le=500_000)]
    colour: Colour
    label: Text
    is_on_map: bool
    is_goal: bool  # The player is shown the way to it.
    follows: Key | None = None  # It is drawn at this player, which spares a message for each step.


class Entities(Record, frozen=True, tag=54):
    entities: Annotated[tuple[Entity, ...], Meta(max_length=MOST_CARDS * MOST_ENTITIES)] = ()


class Colours(Record, frozen=True, tag=55):
    """While there are any, they are shown in place of the world's paint, which stays as it is."""

    buildings: Annotated[
        tuple[tuple[Coordinate, Coordinate, Colour], ...], Meta(max_length=MOST_COLOURED)
    ] = ()


class Rules(Record, frozen=True, tag=56):
    forbidden: Annotated[tuple[Ability, ...], Meta(max_length=16)] = ()
    takes_paint: bool = False  # Painting a building is an `Act` for the script.


class Notice(Record, frozen=True, tag=57):
    """The guide says a "line". An "event" names a part of her dialogue, about the place `at`."""

    style: Literal["notice", "banner", "line", "event", "keeper"]
    text: Text
    at: Spot | None = None
    sound: Literal["", "good", "bad", "tick"] = ""


class Whereabouts(Record, frozen=True, tag=64):
    """It has the slots and places of the nearest players who are out of sight, for the map."""

    players: Annotated[
        tuple[tuple[Slot, Coordinate, Coordinate], ...], Meta(max_length=MOST_WHEREABOUTS)
    ] = ()


class Choose(Record, frozen=True, tag=60):
    """Open a lobby, or as its leader, change it. Options that are left out are as usual."""

    mode: Line
    choices: Choices = ()
    bots: Annotated[int, Meta(ge=0, lt=MOST_SEATS)] = 0


class Sit(Record, frozen=True, tag=61):
    """Take a seat, or change it. On the podium, being ready asks for a rematch."""

    is_ready: bool = False
    team: Team = 0  # or whichever is smallest
    is_watching: bool = False


class Steer(Record, frozen=True, tag=62):
    """The leader begins, ends, and clears the totals. Only somebody who plays alone may pause."""

    move: Literal["leave", "begin", "end", "pause", "resume", "clear"]


class Act(Record, frozen=True, tag=63):
    """Press a card's button, paint the building anchored `at`, or ask the guide for an intent."""

    kind: Literal["press", "paint", "ask"]
    name: Line = ""
    script: Line = ""  # whose button it is
    at: Spot | None = None


class JournalFind(Record, frozen=True, tag=75):
    """The player's journal is to keep the view from a spot."""

    at: Spot
    points: Count


class JournalScore(Record, frozen=True, tag=76):
    """The player's journal keeps the best score under each title."""

    title: Text
    points: Count


class KnownPlaces(Record, frozen=True, tag=77):
    """They are the latest finds in a player's journal, so that scripts can choose new places."""

    places: Annotated[tuple[tuple[Coordinate, Coordinate], ...], Meta(max_length=MOST_KNOWN)]


GameState = Bag | Modes | Party | Scores | Cards | Entities | Colours | Rules | Whereabouts
JournalEntry = JournalFind | JournalScore
GameRequest = QuestRequest | Choose | Sit | Steer | Act | KnownPlaces
