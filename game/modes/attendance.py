"""Telling a running match which of its players are there, and where."""

from collections.abc import Mapping

from game.modes.headers import ModeHeader
from game.modes.lobby import Lobby
from game.modes.run import Run
from netcode.host.directing import Sighting
from netcode.protocol.games import MOST_SEATS, Seat, Sit

GRACE_S = 15.0  # before a script hears that a lost player has left
Sightings = Mapping[bytes, Sighting]


class Attendance:
    def __init__(self) -> None:
        self._lost_s: dict[bytes, float] = {}

    def take(self, run: Run, lobby: Lobby, players: Sightings) -> None:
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


def seat_latecomer(run: Run, lobby: Lobby, header: ModeHeader, who: Sighting, wish: Sit) -> None:
    """Somebody who has played in this match may always come back. Others may have to watch."""
    teams, known = len(header.teams), run.state.with_key(who.key)
    team = wish.team if 0 < wish.team <= teams else lobby.smallest_team(teams)
    may_play = known or (header.is_joinable and len(run.state.players) < 2 * MOST_SEATS)
    is_watching = wish.is_watching or not may_play
    team = known.team if known else team
    lobby.seats[who.key] = Seat(who.key, who.name, team, is_watching=is_watching)
    if not wish.is_watching:
        lobby.spectators.discard(who.key)
    if not (is_watching or known):
        run.post("join", run.add(who.key, who.name, who.spot, team).ref)
