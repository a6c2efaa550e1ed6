"""A player's quests, items and variables. See docs/quests.md."""

from typing import Annotated, Literal

from msgspec import Meta, field

from netcode.protocol.texts import Text
from netcode.protocol.values import Count, Line, Note, Record

MOST_QUESTS, MOST_UNDER_WAY, MOST_LISTED, MOST_KEPT = 128, 4, 16, 500
GUIDE = "guide"  # as a quest's giver
MOST_SAID = 100  # of the variables that a player's dialogue sets

Word = Annotated[str, Meta(pattern=r"\A[\w.:-]{1,24}\Z")]
Words = Annotated[tuple[Note, ...], Meta(max_length=MOST_LISTED)]
Value = Note | bool | int | float
Status = Literal["locked", "on_offer", "under_way", "done"]


class Errand(Record, frozen=True):
    """It is a quest, as it stands for one player."""

    name: Line
    title: Text
    offer: Text
    status: Status
    givers: Words  # `GUIDE`, or kinds and groups of place
    places: Words = ()  # It is on offer only in a city that has all of these kinds or groups.
    carries: Words = ()  # items that can be handed to a keeper
    reward: Annotated[tuple[tuple[Word, Count], ...], Meta(max_length=MOST_LISTED)] = ()
    repeats: Literal["never", "daily", "always"] = "never"
    times_done: Count = 0
    is_first: bool = False  # The guide offers it unasked to a new player.


class Bag(Record, frozen=True, tag=70):
    errands: Annotated[tuple[Errand, ...], Meta(max_length=MOST_QUESTS)] = ()
    items: Annotated[dict[Word, Count], Meta(max_length=2 * MOST_KEPT)] = field(
        default_factory=dict
    )
    variables: Annotated[dict[Word, Value], Meta(max_length=2 * MOST_KEPT)] = field(
        default_factory=dict
    )
    followed: Line = ""  # the quest whose goal the player is shown the way to
    worn: Line = ""


class Premises(Record, frozen=True):
    """The host looks for this place near the player."""

    kind: Line
    name: Line


class Undertake(Record, frozen=True, tag=71):
    move: Literal["accept", "abandon", "follow"]
    quest: Line
    giver: Premises | None = None  # or else the guide


class Meet(Record, frozen=True, tag=72):
    """Talk to a keeper, or hand them an item."""

    keeper: Premises
    item: Word | None = None


class Remember(Record, frozen=True, tag=73):
    name: Word
    value: Value


class Dress(Record, frozen=True, tag=74):
    item: Word | None = None


QuestRequest = Undertake | Meet | Remember | Dress
