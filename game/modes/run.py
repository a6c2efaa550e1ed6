"""A running script, with its players: a match, or one player's quest."""

from collections.abc import Iterable, Iterator
from typing import Any

from content.scripts import Source
from engine.scripting.sandbox import Sandbox
from game.modes.bots import Bots
from game.modes.city_calls import CityCalls
from game.modes.game_calls import GameCalls
from game.modes.program import Program
from game.modes.sensing import Event, Senses
from game.modes.services import Services
from game.modes.state import Player, RunState
from game.modes.values import point_at
from netcode.host.directing import Heard, Sighting
from netcode.protocol import limits
from netcode.protocol.commands import Say
from netcode.protocol.games import Ability, Act
from netcode.protocol.messages import Teleport, Visit
from netcode.protocol.poses import Pose
from netcode.protocol.quests import Meet, Premises, Remember
from netcode.protocol.values import Spot

_BOT_THINKS_S = 0.5


class Run:
    """Making one, and each method that runs the script, may raise `ScriptError`."""

    def __init__(
        self, sandbox: Sandbox, source: Source, state: RunState, services: Services
    ) -> None:
        """A state that has been saved goes on from there, even with an edited script."""
        self.state, self.bots, self._services = state, Bots(services, state), services
        self.program = Program(sandbox, source, CityCalls(services.geography, self._known_places))
        self._calls, self._senses = GameCalls(state, services, self.bots), Senses(state, services)
        self._events: list[Event] = []
        self.program.load(state.chance, state.options, point_at(state.centre))
        if state.script:
            self.program.call("restore", state.script)

    def start(self, *arguments: object) -> None:
        self._call([("start", *arguments)])

    def add(
        self, key: bytes, name: str, spot: Spot, team: int = 0, *, is_bot: bool = False
    ) -> Player:
        player = Player(len(self.state.players) + 1, key, name, spot, is_bot, team)
        self.state.players[player.id] = player
        return player

    def post(self, *event: object) -> None:
        """Give the script an event with its next step."""
        self._events.append(event)

    def see(self, player: Player, sighting: Sighting) -> None:
        player.spot, player.name, player.is_riding = (
            sighting.spot,
            sighting.name,
            sighting.is_riding,
        )

    def set_away(self, player: Player, *, is_away: bool) -> None:
        if is_away != player.is_away:
            player.is_away = is_away
            self.post("leave" if is_away else "join", player.ref)

    def hear(self, player: Player, heard: Heard) -> None:
        match heard:
            case Say(text):
                self.post("say", player.ref, text)
            case Meet(keeper, item):
                self._meet(player, keeper, item)
            case Remember(name):
                self.post("variable", player.ref, name)
            case Teleport() | Visit():
                self.post("travel", player.ref)
            case Act("ask", intent):
                self.post("ask", player.ref, intent)
            case Act("press", name, script) if script == self.program.source.path:
                if any(one.name == name for one in (player.shown or self.state.shown).buttons):
                    self.post("press", player.ref, name)
            case Act("paint", at=at) if at and "paint" in self.program.handlers:
                is_near = player.spot.metres_to(at.x_cm, at.y_cm) <= limits.REACH_M
                if is_near and (site := self._services.geography.building_at(Pose.of(at).at_cm)):
                    self.post("paint", player.ref, site)

    def may(self, player: Player, ability: Ability) -> bool:
        return player.allowed.get(ability, self.state.allowed.get(ability, True))

    def step(self, elapsed_s: float) -> bool:
        """Return whether the script has run."""
        self.state.time_s += elapsed_s
        while self._calls.meetings:
            self._meet(*self._calls.meetings.pop(0))
        handlers, posted, self._events = self.program.handlers, self._events, []
        thinking = list(self._move_bots(elapsed_s))
        events = [*posted, *self._senses.events(handlers), *self._timers(), *thinking]
        events = [one for one in (*events, ("tick", elapsed_s)) if one[0] in handlers]
        if events:
            self._call(events)
        else:
            self._senses.note_places()
        return bool(events)

    def save(self) -> RunState:
        self.state.script = self.program.save()
        return self.state

    def close(self) -> None:
        self.program.close()

    def _known_places(self) -> Iterator[complex]:
        for player in self.state.present:
            yield from self._services.known_places.get(player.key, ())

    def _meet(self, player: Player, keeper: Premises, item: str | None) -> None:
        services = self._services
        if item and item not in services.progress.of(player.key).items:
            return
        is_handled = ("give" if item else "talk") in self.program.handlers
        if is_handled and (place := services.geography.premises(player.spot, keeper)):
            self.post(*(("give", player.ref, place, item) if item else ("talk", player.ref, place)))

    def _move_bots(self, elapsed_s: float) -> Iterator[Event]:
        for bot in (one for one in self.state.present if one.is_bot):
            has_arrived = self.may(bot, "move") and self.bots.move(bot, elapsed_s)
            # They take turns, so that their routes are not all planned in one step.
            is_due = (self.state.time_s + 0.1 * bot.id + 0.05) % _BOT_THINKS_S < elapsed_s
            if has_arrived or is_due:
                yield "bot", bot.ref

    def _timers(self) -> Iterator[Event]:
        state = self.state
        for name, due_s in sorted(state.timers.items(), key=lambda timer: timer[1]):
            if due_s <= state.time_s:
                del state.timers[name]
                yield "timer", name
        if state.deadline_s is not None and state.deadline_s <= state.time_s:
            state.deadline_s = None
            state.is_over |= "timeout" not in self.program.handlers
            state.has_failed |= "timeout" not in self.program.handlers
            yield ("timeout",)

    def _facts(self, player: Player) -> dict[str, Any]:
        progress = self._services.progress.of(player.key)
        return point_at(player.spot) | {
            "id": player.id,
            "name": player.name,
            "team": player.team,
            "score": int(player.score) if player.score % 1 == 0 else player.score,
            "is_bot": player.is_bot,
            "is_away": player.is_away,
            "is_flying": player.spot.is_flying,
            "is_riding": player.is_riding,
            "is_under_way": self.bots.is_moving(player),
            "items": progress.items,
            "variables": progress.variables,
        }

    def _call(self, events: Iterable[Event]) -> None:
        state = self.state
        given = {
            "time": state.time_s,
            "time_left": state.deadline_s and max(state.deadline_s - state.time_s, 0.0),
            "players": [self._facts(one) for one in state.players.values()],
            "events": list(events),
        }
        self.program.carry_out(self.program.call("step", given)[1], self._calls, state.time_s)
        self._senses.note_places()
