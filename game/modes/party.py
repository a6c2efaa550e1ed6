"""A world's one match at a time: from the lobby by the countdown to the podium."""

import hashlib
import logging
from collections.abc import Mapping

import msgspec

from engine.core.translatable import message
from engine.scripting.sandbox import LostScriptError, Sandbox, ScriptError
from game.modes.catalogue import Catalogue, Mode
from game.modes.lobby import Lobby
from game.modes.run import Run
from game.modes.services import Services
from game.modes.state import RunState
from game.modes.views import scores_of
from netcode.host.directing import Heard, Sighting
from netcode.protocol import limits
from netcode.protocol.games import MOST_SEATS, Choose, Scores, Seat, Sit, Steer
from netcode.protocol.messages import Declined
from netcode.protocol.values import Spot, plain

COUNTDOWN_S = 5.0
GRACE_S = 15.0  # before a script hears that a lost player has left
Sightings = Mapping[bytes, Sighting]
_log = logging.getLogger(__name__)


class _Saved(msgspec.Struct):
    lobby: Lobby
    scores: Scores
    run: RunState | None


class PartyDirector:
    def __init__(
        self, catalogue: Catalogue, sandbox: Sandbox, services: Services, seed: str
    ) -> None:
        self.catalogue, self.lobby, self.scores = catalogue, Lobby(), Scores()
        self.run: Run | None = None
        self.is_paused = False
        self._sandbox, self._services, self._seed = sandbox, services, seed
        self._lost_s: dict[bytes, float] = {}

    @property
    def mode(self) -> Mode | None:
        return self.catalogue.modes.get(self.lobby.mode)

    @property
    def is_running(self) -> bool:
        """A match waits while nobody is there, as after the host has been started again."""
        is_attended = self.lobby.humans or self.lobby.leader is None
        return self.run is not None and bool(is_attended) and not self.is_paused

    def save(self) -> bytes:
        try:
            state = self.run.save() if self.run else None
        except (ScriptError, LostScriptError) as error:
            self._fail(error)
            state = None
        return msgspec.msgpack.encode(_Saved(self.lobby, self.scores, state))

    def restore(self, record: bytes) -> None:
        try:
            saved = msgspec.msgpack.decode(record, type=_Saved)
        except msgspec.DecodeError as error:
            _log.warning("the match that was on cannot be taken up again: %s", error)
            return
        self.lobby, self.scores = saved.lobby, saved.scores
        self._take_up(saved.run)

    def use(self, catalogue: Catalogue) -> None:
        """Follow edited packs. A match goes on with its new script and its old state."""
        record, self.catalogue = self.save(), catalogue
        self._close_run()
        self.restore(record)

    def hear(self, who: Sighting, heard: Heard, players: Sightings) -> None:
        lobby, objection = self.lobby, ""
        is_in_charge = who.key == lobby.leader or who.is_owner or not lobby.humans
        if isinstance(heard, Choose):
            objection = self._choose(who, heard, is_in_charge=is_in_charge)
        elif isinstance(heard, Sit):
            objection = self._sit(who, heard)
        elif isinstance(heard, Steer):
            self._steer(who, heard, players, is_in_charge=is_in_charge)
        elif self.run and lobby.phase == "playing":
            own = self.run.state.with_key(who.key)
            if own and not own.is_away:
                self.run.hear(own, heard)
        if objection:
            self._services.orders.notes.append((who.key, Declined(objection)))

    def open(self, name: str, choices: tuple[int, ...], bots: int) -> None:
        """Open a lobby. Whoever has a seat keeps it."""
        lobby, header = self.lobby, self.catalogue.modes[name].header
        self._close_run()
        if name != lobby.mode:
            for key in lobby.seats:
                lobby.change(key, is_ready=False)
        lobby.phase, lobby.mode, lobby.choices = "lobby", name, header.completed(choices)
        lobby.bots, lobby.left_s, lobby.mistake, self.scores = bots, None, "", Scores()
        lobby.seats = {key: one for key, one in lobby.seats.items() if not one.is_away}
        lobby.arrange(header)

    def begin(self, centre: Spot, players: Sightings) -> None:
        lobby, mode = self.lobby, self.mode
        assert mode
        lobby.arrange(mode.header)
        lobby.phase, lobby.left_s, lobby.round = "countdown", COUNTDOWN_S, lobby.round + 1
        digest = hashlib.sha256(f"{self._seed!a} {lobby.mode} {lobby.round}".encode()).digest()
        state = RunState(centre, int.from_bytes(digest[:7]), mode.header.values_of(lobby.choices))
        try:
            self.run = run = Run(self._sandbox, mode.source, state, self._services)
            for seat in (one for one in lobby.seats.values() if not one.is_watching):
                spot = centre if seat.is_bot else players[seat.key].spot
                run.add(seat.key, seat.name, spot, seat.team, is_bot=seat.is_bot)
            run.start()
        except (ScriptError, LostScriptError) as error:
            self._fail(error)

    def step(self, players: Sightings, elapsed_s: float) -> None:
        lobby = self.lobby
        self.is_paused &= len(lobby.humans) == 1
        playing = [one for one in lobby.humans if not one.is_watching]
        if lobby.phase in ("lobby", "podium") and not lobby.humans:
            self._end()
        elif lobby.phase in ("lobby", "podium") and playing and all(k.is_ready for k in playing):
            self._begin_at_the_leader(players)
        elif lobby.phase == "lobby" and (mode := self.mode):
            lobby.arrange(mode.header)
        elif self.run and self.is_running:
            try:
                self._play(self.run, players, elapsed_s)
            except (ScriptError, LostScriptError) as error:
                self._fail(error)

    def _play(self, run: Run, players: Sightings, elapsed_s: float) -> None:
        lobby = self.lobby
        for one in (one for one in run.state.players.values() if not one.is_bot):
            seat = lobby.seats.get(one.key)
            if seat is None or seat.is_watching:
                run.set_away(one, is_away=True)
            elif sighting := players.get(one.key):
                self._lost_s.pop(one.key, None)
                run.see(one, sighting)
                run.set_away(one, is_away=False)
            elif run.state.time_s - self._lost_s.setdefault(one.key, run.state.time_s) > GRACE_S:
                run.set_away(one, is_away=True)
        if lobby.phase == "countdown":
            lobby.left_s = (lobby.left_s or 0.0) - elapsed_s
            if lobby.left_s <= 0.0:
                lobby.phase, lobby.left_s = "playing", None
            return
        run.step(elapsed_s)
        if run.state.is_over:
            self.scores = scores_of(run.state)
            lobby.add_up(self.scores)
            lobby.phase = "podium"
            self._close_run()
            for key, seat in lobby.seats.items():
                lobby.change(key, is_ready=seat.is_bot, is_watching=False)

    def _choose(self, who: Sighting, wish: Choose, *, is_in_charge: bool) -> str:
        lobby = self.lobby
        if lobby.is_under_way and lobby.humans:
            return message("A game is on already.")
        if not is_in_charge:
            return message("Only the lobby's leader chooses the game.")
        if wish.mode not in self.catalogue.modes:
            return message("The host has no such game.")
        self.open(wish.mode, wish.choices, wish.bots)
        if who.key not in lobby.seats and lobby.has_room():
            lobby.seats[who.key], lobby.leader = Seat(who.key, who.name), who.key
        return ""

    def _sit(self, who: Sighting, wish: Sit) -> str:
        lobby, run, mode = self.lobby, self.run, self.mode
        seat = lobby.seats.get(who.key)
        if mode is None or lobby.phase == "idle" or (run and seat and not seat.is_watching):
            return ""
        if seat is None and not lobby.has_room():
            return message("The game is full: it takes {most}.", most=MOST_SEATS)
        teams, known = len(mode.header.teams), run and run.state.with_key(who.key)
        team = wish.team if 0 < wish.team <= teams else seat.team if seat else 0
        team = known.team if known else team or lobby.smallest_team(teams)
        has_room = run and len(run.state.players) < 2 * MOST_SEATS
        is_late = run is not None and not (known or (mode.header.is_joinable and has_room))
        is_watching = wish.is_watching or is_late
        lobby.seats[who.key] = Seat(who.key, who.name, team, False, wish.is_ready, is_watching)
        if run is None:
            lobby.arrange(mode.header)
        elif not (is_watching or known):
            run.post("join", run.add(who.key, who.name, who.spot, team).ref)
        return ""

    def _steer(self, who: Sighting, wish: Steer, players: Sightings, *, is_in_charge: bool) -> None:
        lobby = self.lobby
        if wish.move == "leave" and who.key in lobby.seats:
            del lobby.seats[who.key]
            if all(one.is_bot for one in lobby.seats.values()):
                self._end()
        elif wish.move == "end" and is_in_charge:
            self._end()
        elif wish.move == "clear" and is_in_charge:
            lobby.totals = {}
        elif wish.move == "begin" and is_in_charge and lobby.phase in ("lobby", "podium"):
            self._begin_at_the_leader(players)
        elif wish.move in ("pause", "resume") and [one.key for one in lobby.humans] == [who.key]:
            self.is_paused = wish.move == "pause" and self.run is not None

    def _begin_at_the_leader(self, players: Sightings) -> None:
        lobby = self.lobby
        lobby.follow(players)
        if self.mode and lobby.leader and lobby.leader in players:
            self.begin(players[lobby.leader].spot, players)

    def _take_up(self, state: RunState | None) -> None:
        if self.mode is None:
            mistake = next(iter(self.catalogue.mistakes_of(self.lobby.mode)), "")
            self._end(mistake if self.lobby.phase != "idle" else self.lobby.mistake)
        elif state:
            try:
                self.run = Run(self._sandbox, self.mode.source, state, self._services)
            except (ScriptError, LostScriptError) as error:
                self._fail(error)

    def _fail(self, error: Exception) -> None:
        _log.error("%s", plain(str(error), 2 * limits.LONGEST_LINE))
        self._end(str(error))

    def _end(self, mistake: str = "") -> None:
        self._close_run()
        mistake = plain(mistake, limits.LONGEST_LINE)
        self.lobby = Lobby(round=self.lobby.round, totals=self.lobby.totals, mistake=mistake)
        self.scores = Scores()

    def _close_run(self) -> None:
        if self.run:
            self.run.close()
        self.run, self.is_paused, self._lost_s = None, False, {}
