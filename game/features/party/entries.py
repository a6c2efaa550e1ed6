"""Seats, players and teams, worded as the rows of a table."""

from typing import NamedTuple

from game.core.language import _, number
from game.core.script_texts import written
from game.ui.menu import style
from game.ui.shapes import ACCENT, OPEN, WHITE, Colour
from game.ui.text import ink_of
from netcode.client.games import GameView
from netcode.protocol.games import Seat


class Entry(NamedTuple):
    key: bytes  # empty for a team
    name: str
    colour: Colour
    detail: str
    place: str = ""
    detail_colour: Colour = WHITE
    team_colour: Colour | None = None


def _score(score: float) -> str:
    return number(score, ",.0f" if float(score).is_integer() else ",.1f")


def _team_colour(games: GameView, team: int) -> Colour | None:
    if not (games.mode and 0 < team <= len(games.mode.teams)):
        return None
    red, green, blue = (part / 255 for part in games.mode.teams[team - 1].colour.to_bytes(3))
    return red, green, blue, 1.0


def _state_of(games: GameView, seat: Seat) -> tuple[str, Colour]:
    if seat.is_bot:
        return _("bot"), style.FAINT
    if seat.key == games.party.leader:
        return _("leader"), ACCENT
    if seat.is_watching:
        return _("watching"), style.FAINT
    return (_("ready"), OPEN) if seat.is_ready else (_("not ready"), style.WARNING)


def seated(games: GameView) -> list[Entry]:
    entries = []
    for seat in sorted(games.party.seats, key=lambda one: (one.is_watching, one.team, one.is_bot)):
        state, ink = _state_of(games, seat)
        team = None if seat.is_watching else _team_colour(games, seat.team)
        entries.append(Entry(seat.key, seat.name, ink_of(seat.key), state, "", ink, team))
    return entries


def standings(games: GameView) -> list[Entry]:
    return [
        Entry(
            one.key,
            one.name,
            ink_of(one.key),
            written(one.note) if one.note else _score(one.score),
            str(place) * (len(games.scores.teams) < 2),
            team_colour=_team_colour(games, one.team),
        )
        for place, one in enumerate(games.scores.players, start=1)
    ]


def team_scores(games: GameView) -> list[Entry]:
    names = [written(one.name) for one in games.mode.teams] if games.mode else []
    return [
        Entry(
            b"",
            names[team - 1] if 0 < team <= len(names) else _("Team {number}", number=team),
            WHITE,
            _score(score),
            team_colour=_team_colour(games, team),
        )
        for team, score in (games.scores.teams if len(games.scores.teams) > 1 else ())
    ]
