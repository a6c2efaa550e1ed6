"""A server's modes in turn, with no leader: a timed lobby, the match, the podium, the next."""

from game.modes.attendance import Sightings
from game.modes.party import PartyDirector
from netcode.host.directing import Heard
from netcode.protocol.games import Sit, Steer

LOBBY_S, PODIUM_S = 30.0, 15.0
DESERTED_S = 60.0  # that others wait for a match whose players have all lost their connections
LONGEST_MATCH_S = 1800.0  # A mode with no time limit would wait for an idle player for ever.
_LEAST_WARNING_S = 10.0  # Somebody who arrives later than this is not seated unasked.


class Rotation:
    def __init__(self, party: PartyDirector) -> None:
        self._party, self._latest = party, ""
        self._opted_out: set[bytes] = set()
        self._deserted_s = 0.0

    def hear(self, key: bytes, heard: Heard) -> None:
        if isinstance(heard, Sit):
            self._opted_out.discard(key)
        elif isinstance(heard, Steer) and heard.move == "leave":
            self._opted_out.add(key)

    def step(self, wanted: tuple[str, ...], players: Sightings, elapsed_s: float) -> None:
        """With no modes wanted, players choose their own games."""
        party, lobby = self._party, self._party.lobby
        self._opted_out &= players.keys()
        names = [one for one in wanted if one in party.catalogue.modes]
        party.is_rotating = bool(names and players)
        self._latest = lobby.mode or self._latest
        if not party.is_rotating:
            lobby.left_s = lobby.left_s if lobby.is_under_way else None
            return
        if party.run:
            self._deserted_s = 0.0 if lobby.playing else self._deserted_s + elapsed_s
            if self._deserted_s > DESERTED_S or party.run.state.time_s > LONGEST_MATCH_S:
                self._open_next(names, players)
        elif lobby.phase == "podium":
            if self._is_due(PODIUM_S, elapsed_s):
                self._open_next(names, players)
        elif lobby.phase == "idle" or lobby.mode not in names:
            self._open_next(names, players)
        else:
            self._seat(players)
            if not lobby.playing:
                lobby.left_s = None
            elif self._is_due(LOBBY_S, elapsed_s):
                party.begin_at_the_leader(players)

    def _is_due(self, whole_s: float, elapsed_s: float) -> bool:
        lobby = self._party.lobby
        lobby.left_s = whole_s if lobby.left_s is None else max(lobby.left_s - elapsed_s, 0.0)
        return lobby.left_s == 0.0

    def _open_next(self, names: list[str], players: Sightings) -> None:
        index = names.index(self._latest) + 1 if self._latest in names else 0
        self._deserted_s = 0.0
        self._party.open(names[index % len(names)], (), 0)
        self._seat(players)

    def _seat(self, players: Sightings) -> None:
        lobby, mode = self._party.lobby, self._party.mode
        if mode is None or (lobby.left_s is not None and lobby.left_s < _LEAST_WARNING_S):
            return
        for key, who in players.items():
            if key not in lobby.seats and key not in self._opted_out:
                if not lobby.has_room():
                    break
                lobby.sit(key, who.name, Sit(), mode.header)
        lobby.follow(players)
