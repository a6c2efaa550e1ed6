"""What a quest says of itself, in its `quest { … }`, and whom it is on offer to."""

from typing import Annotated, Literal

from msgspec import Meta, field

from engine.dialogue.variables import are_met
from game.modes.state import Progress, QuestRecord, Variable
from game.modes.values import Name, Settings, Words, text_of
from netcode.protocol import limits
from netcode.protocol.quests import GUIDE, MOST_LISTED, Errand, Status

Name64 = Annotated[str, Meta(pattern=r"\A[\w.: -]{1,64}\Z")]  # of a quest or a kind of place
Names = Annotated[list[Name64], Meta(max_length=MOST_LISTED)]
Counts = Annotated[
    dict[Name, Annotated[int, Meta(ge=1, le=1_000_000)]], Meta(max_length=MOST_LISTED)
]


class Needs(Settings):
    """It is on offer after these `quests`, to a player with these `items` and `variables`.

    The city has to have each of the kinds or groups in `places`.
    """

    quests: Names = []
    items: Counts = {}
    variables: dict[Name, Variable] = {}
    places: Names = []

    def are_met(self, progress: Progress) -> bool:
        done = {name for name, one in progress.quests.items() if one.times_done}
        return (
            done.issuperset(name.lower() for name in self.quests)
            and all(progress.items.get(name, 0) >= count for name, count in self.items.items())
            and are_met(self.variables, progress.variables)
        )


class QuestHeader(Settings):
    """The `giver` says the `offer`. It is "guide", or the keepers of kinds and groups of place.

    The `reward` is given at `game.finish`. What it `carries` can be handed to keepers, and is
    taken back at its end. The guide offers one that `is_first` to a new player, unasked.
    """

    title: Words
    offer: Words = ""
    giver: Name64 | Annotated[list[Name64], Meta(min_length=1, max_length=MOST_LISTED)] = GUIDE
    needs: Needs = field(default_factory=Needs)
    repeats: Literal["never", "daily", "always"] = "never"
    reward: Counts = {}
    carries: Annotated[list[Name], Meta(max_length=MOST_LISTED)] = []
    is_first: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.offer, str) and len(self.offer) > limits.LONGEST_LINE:
            raise ValueError(f"its offer is longer than {limits.LONGEST_LINE} characters")

    @property
    def givers(self) -> tuple[str, ...]:
        return (self.giver,) if isinstance(self.giver, str) else tuple(self.giver)

    def status(self, name: str, progress: Progress, today: int) -> Status:
        record = progress.quests.get(name, QuestRecord())
        is_again = self.repeats == "always" or (self.repeats == "daily" and record.day != today)
        if record.is_under_way:
            return "under_way"
        if record.times_done and not is_again:
            return "done"
        return "on_offer" if self.needs.are_met(progress) else "locked"

    def errand(self, name: str, progress: Progress, today: int) -> Errand:
        return Errand(
            name,
            text_of(self.title),
            text_of(self.offer or self.title),
            self.status(name, progress, today),
            self.givers,
            tuple(self.needs.places),
            tuple(self.carries),
            tuple(sorted(self.reward.items())),
            self.repeats,
            progress.quests.get(name, QuestRecord()).times_done,
            self.is_first,
        )
