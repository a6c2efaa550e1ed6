"""What a script says of itself, in its `mode { … }`."""

from typing import Annotated

from msgspec import Meta

from game.modes.state import Variable
from game.modes.values import Colour, Lines, Name, Settings, Words, rgb_of, text_of
from netcode.protocol import games
from netcode.protocol.games import ModeInfo, Option, TeamInfo
from netcode.protocol.limits import AIMING_REACH_M


class OptionHeader(Settings):
    """A choice is a number or a text. `labels` word them; `default` is the first if left out."""

    name: Name
    label: Words
    choices: Annotated[list[int | str], Meta(min_length=1, max_length=games.MOST_CHOICES)]
    labels: list[Words] = []
    default: int | str | None = None

    def __post_init__(self) -> None:
        if self.labels and len(self.labels) != len(self.choices):
            raise ValueError("it needs as many labels as choices")
        if self.default is not None and self.default not in self.choices:
            raise ValueError(f"its default, {self.default!r}, is not among its choices")

    @property
    def usual(self) -> int:
        return 0 if self.default is None else self.choices.index(self.default)

    @property
    def info(self) -> Option:
        labels = self.labels or [str(one) for one in self.choices]
        return Option(text_of(self.label), tuple(map(text_of, labels)), self.usual)


class TeamHeader(Settings):
    name: Words
    colour: Colour


class ModeHeader(Settings):
    """Bots make up `least_players`. Nobody joins a match that is on, unless it `is_joinable`.

    The crosshair closes on a building within `paint_reach`; `on.paint` still has the last word.
    """

    title: Words
    summary: Words = ""
    rules: Lines = []
    options: Annotated[list[OptionHeader], Meta(max_length=games.MOST_OPTIONS)] = []
    teams: Annotated[list[TeamHeader], Meta(max_length=games.MOST_TEAMS)] = []
    least_players: Annotated[int, Meta(ge=1, le=games.MOST_SEATS)] = 1
    is_joinable: bool = False
    paint_reach: Annotated[float, Meta(ge=1, le=AIMING_REACH_M)] = AIMING_REACH_M

    def info(self, name: str) -> ModeInfo:
        return ModeInfo(
            name,
            text_of(self.title),
            text_of(self.summary),
            tuple(map(text_of, self.rules)),
            tuple(one.info for one in self.options),
            tuple(TeamInfo(text_of(one.name), rgb_of(one.colour)) for one in self.teams),
            self.least_players,
            self.is_joinable,
            self.paint_reach,
        )

    def completed(self, choices: tuple[int, ...]) -> tuple[int, ...]:
        """Give the usual choice for each that is left out or out of range."""
        given = dict(enumerate(choices))
        return tuple(
            given[k] if given.get(k, games.MOST_CHOICES) < len(one.choices) else one.usual
            for k, one in enumerate(self.options)
        )

    def values_of(self, choices: tuple[int, ...]) -> dict[str, Variable]:
        pairs = zip(self.options, self.completed(choices), strict=True)
        return {option.name: option.choices[choice] for option, choice in pairs}
