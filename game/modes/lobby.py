"""Who has a seat, in which team, and the evening's running score. It runs no script."""

from collections.abc import Collection

from msgspec import Struct
from msgspec.structs import replace

from game.modes.bots import BOT_NAMES, bot_key
from game.modes.headers import ModeHeader
from netcode.protocol.games import MOST_SEATS, Party, Phase, Scores, Seat, Total

_POINTS = (5, 3, 2)  # for the first places; every other player gets 1


class Lobby(Struct):
    phase: Phase = "idle"
    mode: str = ""
    choices: tuple[int, ...] = ()
    bots: int = 0
    leader: bytes | None = None
    seats: dict[bytes, Seat] = {}
    round: int = 0
    left_s: float | None = None  # of this phase
    totals: dict[bytes, Total] = {}
    mistake: str = ""

    @property
    def humans(self) -> list[Seat]:
        """List those who are here."""
        return [one for one in self.seats.values() if not (one.is_bot or one.is_away)]

    @property
    def is_under_way(self) -> bool:
        return self.phase in ("countdown", "playing")

    def message(self, due_ms: int | None) -> Party:
        totals = sorted(self.totals.values(), key=lambda one: (-one.points, -one.wins))
        head = self.phase, self.mode, self.choices, self.bots, self.leader
        tail = self.round, due_ms, tuple(totals[: 2 * MOST_SEATS]), self.mistake
        return Party(*head, tuple(self.seats.values()), *tail)

    def change(self, key: bytes, **changes: object) -> None:
        self.seats[key] = replace(self.seats[key], **changes)

    def has_room(self) -> bool:
        """Before a match, bots give way to people."""
        return sum(self.is_under_way or not one.is_bot for one in self.seats.values()) < MOST_SEATS

    def follow(self, present: Collection[bytes]) -> None:
        """A seat is kept for somebody who has gone only while its match lasts."""
        for key, seat in list(self.seats.items()):
            is_away = not (seat.is_bot or key in present)
            if is_away and (seat.is_watching or not self.is_under_way):
                del self.seats[key]
            elif is_away != seat.is_away:
                self.change(key, is_away=is_away)
        keys = [one.key for one in self.humans]
        if keys and self.leader not in keys:
            self.leader = keys[0]

    def smallest_team(self, count: int) -> int:
        sizes = [one.team for one in self.seats.values() if not one.is_watching]
        return min(range(1, count + 1), key=sizes.count, default=0)

    def arrange(self, header: ModeHeader) -> None:
        """Give everybody a team, and seat as many bots as are wanted or needed."""
        self.seats = {key: one for key, one in self.seats.items() if not one.is_bot}
        teams = len(header.teams)
        for key, seat in self.seats.items():
            if not (0 < seat.team <= teams or seat.team == teams):
                self.change(key, team=0)
                self.change(key, team=self.smallest_team(teams))
        playing = sum(not one.is_watching for one in self.seats.values())
        count = min(max(self.bots, header.least_players - playing), MOST_SEATS - len(self.seats))
        for name in BOT_NAMES[:count]:
            key, team = bot_key(name), self.smallest_team(teams)
            self.seats[key] = Seat(key, name, team, is_bot=True, is_ready=True)

    def add_up(self, scores: Scores) -> None:
        """Players of one team share its place. Playing alone counts for nothing."""
        teams = [team for team, _ in scores.teams]
        for rank, one in enumerate(scores.players if len(scores.players) > 1 else ()):
            place = teams.index(one.team) if one.team and len(teams) > 1 else rank
            before = self.totals.get(one.key, Total(one.key, one.name, 0, 0))
            points = before.points + (*_POINTS, 1)[min(place, len(_POINTS))]
            self.totals[one.key] = Total(one.key, one.name, points, before.wins + (place == 0))
