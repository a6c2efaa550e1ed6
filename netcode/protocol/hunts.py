"""A Postcard Hunt as everybody sees it, and its scoring. docs/hunt.md has the rules."""

from typing import Annotated, Literal

from msgspec import Meta

from netcode.protocol.values import Count, Key, Name, Record, Spot

ROUNDS, HINTS, MOST_HUNTERS = 5, 3, 32
FOUND_WITHIN_M = 12.0
ROUND_S, AFTER_A_FIND_S = 600.0, 90.0
HINT_POINTS, FIRST_POINTS = 120, 200
_FULL_POINTS, _SLOWEST_POINTS, _POINTS_PER_S = 1000, 450, 1.5

Round = Annotated[int, Meta(ge=0, le=ROUNDS)]  # the last means that it is over
Postcards = Annotated[tuple[Spot, ...], Meta(min_length=ROUNDS, max_length=ROUNDS)]


class StartHunt(Record, frozen=True, tag=13):
    postcards: Postcards  # where each was taken


class PlayHunt(Record, frozen=True, tag=14):
    move: Literal["join", "hint", "skip", "leave", "pause", "resume"]
    round: Round  # so that one that arrives late does not count in the next


class Hunter(Record, frozen=True):
    key: Key
    name: Name
    points: Annotated[tuple[Count, ...], Meta(max_length=ROUNDS)] = ()  # one for each round ended
    hints: Annotated[int, Meta(ge=0, le=HINTS)] = 0  # in this round
    has_flown: bool = False  # Any travel but on foot counts.

    @property
    def score(self) -> int:
        return sum(self.points)


class Hunt(Record, frozen=True, tag=30):
    """The whole hunt is sent after every change. Times are on the world's clock."""

    started_ms: Count  # This tells one hunt from the next.
    postcards: Postcards
    round: Round
    round_began_ms: Count
    round_ends_ms: Count
    hunters: Annotated[tuple[Hunter, ...], Meta(max_length=MOST_HUNTERS)]
    paused_ms: Count | None = None  # since when its only hunter has stopped its clock

    @property
    def is_on(self) -> bool:
        return self.round < ROUNDS and bool(self.hunters)

    def hunter(self, key: bytes) -> Hunter | None:
        return next((one for one in self.hunters if one.key == key), None)

    def is_seeking(self, hunter: Hunter) -> bool:
        return self.is_on and len(hunter.points) <= self.round

    @property
    def has_been_found(self) -> bool:
        return any(any(one.points[self.round :]) for one in self.hunters)

    def time_ms(self, clock_ms: int) -> int:
        """Return the world's clock, or where that stood when the hunt was paused."""
        return clock_ms if self.paused_ms is None else self.paused_ms

    def worth(self, hunter: Hunter, clock_ms: int) -> int:
        """Return the points that a find at this moment is worth."""
        spent_s = max(self.time_ms(clock_ms) - self.round_began_ms, 0) / 1000
        points = max(_FULL_POINTS - int(_POINTS_PER_S * spent_s), _SLOWEST_POINTS)
        points += FIRST_POINTS * (len(self.hunters) > 1 and not self.has_been_found)
        return (points - HINT_POINTS * hunter.hints) // (2 if hunter.has_flown else 1)
