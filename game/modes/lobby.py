"""Who has a seat, in which team, and the evening's running score. It runs no script."""

from collections.abc import Collection

from msgspec import Struct
from msgspec.structs import replace

from game.modes.bots import BOT_NAMES, bot_key
from game.modes.headers import ModeHeader
from netcode.protocol.games import MOST_SEATS, Party, Phase, Scores, Seat, Sit, Total

_POINTS = (5, 3, 2)  # for the first places; every other player gets 1
EVENING_GAP_S = 6 * 3600.0  # with no match, after which the totals start afresh
LEADERS_SILENCE_S = 90.0  # that somebody who is ready waits, before the lead passes to them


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
    spectators: set[bytes] = set()  # who chose to watch; a latecomer only waits for the next round
    played_at_s: float = 0.0  # in Unix time
    waited_s: float = 0.0  # for the leader

    @property
    def humans(self) -> list[Seat]:
        """List those who are here."""
        return [one for one in self.seats.values() if not (one.is_bot or one.is_away)]

    @property
    def playing(self) -> list[Seat]:
        return [one for one in self.humans if not one.is_watching]

    @property
    def kept_waiting(self) -> list[Seat]:
        """List those who are ready, while the leader has yet to begin."""
        humans = () if self.is_under_way else self.humans
        return [one for one in humans if one.is_ready and one.key != self.leader]

    @property
    def is_under_way(self) -> bool:
        return self.phase in ("countdown", "playing")

    def message(self, due_ms: int | None, *, is_rotating: bool) -> Party:
        totals = sorted(self.totals.values(), key=lambda one: (-one.points, -one.wins))
        head = self.phase, self.mode, self.choices, self.bots, None if is_rotating else self.leader
        tail = self.round, due_ms, tuple(totals[: 2 * MOST_SEATS]), self.mistake
        return Party(*head, tuple(self.seats.values()), *tail, is_rotating)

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
        self.spectators &= self.seats.keys()
        humans = self.humans
        if humans and all(one.key != self.leader for one in humans):
            self.leader, self.waited_s = (self.playing or humans)[0].key, 0.0

    def wait_for_the_leader(self, elapsed_s: float) -> None:
        """A leader who has walked away from their keyboard holds nobody up for long."""
        waiting = self.kept_waiting
        self.waited_s = self.waited_s + elapsed_s if waiting else 0.0
        if self.waited_s > LEADERS_SILENCE_S:
            self.leader, self.waited_s = waiting[0].key, 0.0

    def note_time(self, unix_s: float) -> None:
        if unix_s - self.played_at_s > EVENING_GAP_S:
            self.totals = {}
        if self.is_under_way:
            self.played_at_s = unix_s

    def sit(self, key: bytes, name: str, wish: Sit, header: ModeHeader) -> None:
        """Seat somebody between matches. People are shared out evenly, and the bots after them."""
        seat, teams = self.seats.get(key), len(header.teams)
        team = wish.team if 0 < wish.team <= teams else seat.team if seat else 0
        self.seats[key] = Seat(key, name, team, False, wish.is_ready, wish.is_watching)
        (self.spectators.add if wish.is_watching else self.spectators.discard)(key)
        self.arrange(header)

    def unready(self) -> None:
        """Latecomers get their turn, and everybody has to say anew that they are ready."""
        for key, seat in self.seats.items():
            self.change(key, is_ready=seat.is_bot, is_watching=key in self.spectators)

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
