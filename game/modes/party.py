"""A world's one match at a time: from the lobby by the countdown to the podium."""

import hashlib
import logging

import msgspec

from engine.core.translatable import message
from engine.scripting.sandbox import LostScriptError, Sandbox, ScriptError
from game.modes.attendance import Attendance, Sightings, seat_latecomer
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
        self.is_paused = self.is_rotating = False
        self._sandbox, self._services, self._seed = sandbox, services, seed
        self._attendance = Attendance()

    @property
    def mode(self) -> Mode | None:
        return self.catalogue.modes.get(self.lobby.mode)

    @property
    def is_running(self) -> bool:
        """A match waits while nobody is there, as after the host has been started again."""
        is_attended = self.lobby.humans or self.lobby.leader is None
        return self.run is not None and bool(is_attended) and not self.is_paused

    @property
    def needs_time(self) -> bool:
        """Say whether something may happen although nobody does anything."""
        lobby = self.lobby
        is_timed = self.is_rotating and (lobby.playing or lobby.phase != "lobby")
        return self.is_running or bool(is_timed or lobby.kept_waiting)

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
        is_in_charge &= not self.is_rotating
        if who.key == lobby.leader:
            lobby.waited_s = 0.0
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
        if (lobby.phase, lobby.mode) != ("lobby", name):
            lobby.unready()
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
        self.is_paused &= len(lobby.humans) == 1 and not self.is_rotating
        lobby.wait_for_the_leader(elapsed_s)
        is_open = lobby.phase == "lobby" or (lobby.phase == "podium" and not self.is_rotating)
        if is_open and not (lobby.humans or self.is_rotating):
            self._end()
        elif is_open and lobby.playing and all(one.is_ready for one in lobby.playing):
            self.begin_at_the_leader(players)
        elif lobby.phase == "lobby" and (mode := self.mode):
            lobby.arrange(mode.header)
        elif self.run and self.is_running:
            try:
                self._play(self.run, players, elapsed_s)
            except (ScriptError, LostScriptError) as error:
                self._fail(error)

    def _play(self, run: Run, players: Sightings, elapsed_s: float) -> None:
        lobby = self.lobby
        self._attendance.take(run, lobby, players)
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
            lobby.unready()

    def _choose(self, who: Sighting, wish: Choose, *, is_in_charge: bool) -> str:
        lobby = self.lobby
        if self.is_rotating:
            return message("This server chooses the games.")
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
        if run:
            seat_latecomer(run, lobby, mode.header, who, wish)
        else:
            lobby.sit(who.key, who.name, wish, mode.header)
        return ""

    def _steer(self, who: Sighting, wish: Steer, players: Sightings, *, is_in_charge: bool) -> None:
        lobby = self.lobby
        if wish.move == "leave" and who.key in lobby.seats:
            self._leave(who.key)
        elif wish.move == "end" and is_in_charge:
            self._end()
        elif wish.move == "clear" and is_in_charge:
            lobby.totals = {}
        elif wish.move == "begin" and is_in_charge and lobby.phase in ("lobby", "podium"):
            # A seat in a lobby was taken on purpose, but one on the podium is only left over.
            for one in lobby.playing if lobby.phase == "podium" else ():
                lobby.change(one.key, is_watching=not (one.is_ready or one.key == who.key))
            self.begin_at_the_leader(players)
        elif wish.move in ("pause", "resume") and [one.key for one in lobby.humans] == [who.key]:
            self.is_paused = wish.move == "pause" and self.run is not None

    def _leave(self, key: bytes) -> None:
        lobby = self.lobby
        seat, people = lobby.seats.pop(key), [k for k in lobby.seats.values() if not k.is_bot]
        was_last = self.run and not seat.is_watching and all(one.is_watching for one in people)
        if was_last and people and not self.is_rotating:  # who were waiting for the next round
            self.open(lobby.mode, lobby.choices, lobby.bots)
        elif was_last or not (people or (self.is_rotating and not self.run)):
            self._end()

    def begin_at_the_leader(self, players: Sightings) -> None:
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
        old = self.lobby
        self.lobby = Lobby(
            round=old.round, totals=old.totals, played_at_s=old.played_at_s, mistake=mistake
        )
        self.scores = Scores()

    def _close_run(self) -> None:
        if self.run:
            self.run.close()
        self.run, self.is_paused, self._attendance = None, False, Attendance()
