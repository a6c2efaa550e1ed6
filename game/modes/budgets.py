"""How much a script may ask of the city and tell its players. It is counted, and never timed."""

import logging
from collections.abc import Iterator, Sequence

from engine.scripting.sandbox import Call
from game.modes.city_calls import BUDGET, COSTS, USUAL_COST

# A question costs more in a part of the city that has yet to be laid out. These are milliseconds.
FAR_BUDGET, _AREA_COST, _ROUTE_COST_PER_KM2 = 900.0, 15.0, 60.0
_AREA_M = 500.0
SAYINGS_PER_S, MOST_SAID_AT_ONCE = 12, 120
_NOTICES = ("tell", "banner", "guide_says", "guide_event", "keeper_says", "note_find", "note_score")
_log = logging.getLogger(__name__)


def _points_in(call: Call) -> Iterator[complex]:
    for one in call.arguments:
        x, y = (one.get("x"), one.get("y")) if isinstance(one, dict) else (None, None)
        if isinstance(x, int | float) and isinstance(y, int | float):
            yield complex(x, y)


def _player_of(call: Call) -> str:
    first = call.arguments[0] if call.arguments else None
    return str(first.get("$player")) if isinstance(first, dict) else ""


class QueryBudget:
    """It is for one call into a script."""

    def __init__(self) -> None:
        self._left, self._far_left = BUDGET, FAR_BUDGET
        self._areas: set[tuple[float, float]] = set()

    def spend(self, query: Call) -> bool:
        """Return whether the script can afford it."""
        points = list(_points_in(query))
        new = {(one.real // _AREA_M, one.imag // _AREA_M) for one in points} - self._areas
        self._areas |= new
        self._left -= COSTS.get(query.name, USUAL_COST)
        self._far_left -= _AREA_COST * len(new)
        if query.name == "route" and (km := abs(sum(points[:1]) - sum(points[1:2])) / 1000) <= 3:
            self._far_left -= _ROUTE_COST_PER_KM2 * km * km
        return min(self._left, self._far_left) >= 0


def without_superseded(commands: Sequence[Call]) -> list[Call]:
    """Only a bot's last aim matters, and each would have a route planned."""
    last = {_player_of(one): one for one in commands if one.name == "aim"}
    return [one for one in commands if one.name != "aim" or last[_player_of(one)] is one]


class Rations:
    """Each player's notices, and the log's lines, are dropped beyond a steady rate and a burst."""

    def __init__(self) -> None:
        self._spent: dict[str, tuple[float, float]] = {}  # how much of the burst, and as of when
        self._has_warned = False

    def within(self, commands: Sequence[Call], time_s: float) -> Iterator[Call]:
        for command in commands:
            is_log = command.name == "log"
            if is_log or command.name in _NOTICES:
                spent, since_s = self._spent.get(
                    key := "log" if is_log else _player_of(command), (0, 0)
                )
                spent = max(spent - SAYINGS_PER_S * (time_s - since_s), 0) + 1
                if spent > MOST_SAID_AT_ONCE:
                    self._warn(command)
                    continue
                self._spent[key] = spent, time_s
            yield command

    def _warn(self, command: Call) -> None:
        if not self._has_warned:
            _log.warning("script: line %d says too much at once, so some is dropped", command.line)
        self._has_warned = True
