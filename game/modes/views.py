"""What a running script shows to each player."""

from collections import defaultdict
from collections.abc import Iterator
from typing import get_args

from msgspec.structs import replace

from game.modes.lobby import Lobby
from game.modes.run import Run
from game.modes.state import Player, RunState
from netcode.protocol.games import Ability, Card, Entity, Rules, Scores, Standing, Text, Timer

_ABILITIES: tuple[Ability, ...] = get_args(Ability)
_TIMER_DRIFT_MS = 300


def scores_of(state: RunState) -> Scores:
    """With teams, the players of the leading team come first."""
    totals: defaultdict[int, float] = defaultdict(float)
    changed_s: dict[int, float] = {}
    for one in (one for one in state.players.values() if one.team):
        totals[one.team] += one.score
        changed_s[one.team] = max(changed_s.get(one.team, 0.0), one.scored_s)
    teams = sorted(totals, key=lambda team: (-totals[team], changed_s[team], team))
    order = [*teams, 0]
    players = sorted(
        state.players.values(), key=lambda one: (order.index(one.team), -one.score, one.scored_s)
    )
    return Scores(
        tuple(
            Standing(one.key, one.name, one.team, one.score, one.note, one.colour, one.is_hidden)
            for one in players
        ),
        tuple((team, totals[team]) for team in teams),
    )


def timer_of(state: RunState, before: Timer | None, clock_ms: int, *, is_running: bool) -> Timer:
    """Keep the timer that players have, unless it has drifted."""
    is_up = state.deadline_s is None
    shown_s = state.time_s if state.deadline_s is None else state.deadline_s - state.time_s
    timer = Timer(
        max(round(1000 * shown_s), 0), clock_ms, (1 if is_up else -1) if is_running else 0
    )
    is_close = before and abs(before.reading_ms(clock_ms) - timer.shown_ms) < _TIMER_DRIFT_MS
    return before if before and is_close and before.rate == timer.rate else timer


def card_of(run: Run, player: Player | None, title: Text, timer: Timer | None) -> Card:
    """`player` is None for somebody who only watches."""
    shown = (player and player.shown) or run.state.shown
    buttons = shown.buttons if player else ()
    path = run.program.source.path
    return Card(path, shown.title or title, shown.lines, timer, shown.picture, buttons, shown.map)


def entities_of(run: Run, player: Player | None) -> Iterator[Entity]:
    for one in run.state.entities.values():
        if one.is_for(player) if player else (one.player, one.team) == (None, 0):
            yield one.entity


def rules_of(run: Run, player: Player) -> Rules:
    forbidden = tuple(one for one in _ABILITIES if not run.may(player, one))
    return Rules(forbidden, "paint" in run.program.handlers)


def flyers_of(state: RunState, lobby: Lobby) -> frozenset[bytes]:
    """List those whom the script has expressly let fly, whatever the host says of guests."""
    keys = {one.key for one in lobby.playing}
    return frozenset(
        one.key
        for one in state.players.values()
        if one.key in keys and one.allowed.get("fly", state.allowed.get("fly"))
    )


def joined(one: Rules, other: Rules) -> Rules:
    forbidden = tuple(dict.fromkeys((*one.forbidden, *other.forbidden)))
    return replace(one, forbidden=forbidden, takes_paint=one.takes_paint or other.takes_paint)
