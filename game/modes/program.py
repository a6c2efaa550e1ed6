"""One script in the sandbox: loading it, and answering and carrying out its calls."""

import logging
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from content.mistakes import hint
from content.scripts import Source
from engine.scripting.sandbox import Call, Sandbox, Script, ScriptError
from game.modes.arguments import calls_of, converted, invoke
from game.modes.budgets import QueryBudget, Rations, without_superseded
from game.modes.city_calls import CityCalls
from game.modes.game_calls import GameCalls

LARGEST_STATE_BYTES = 256 << 10
# Each is a function that a script may put in `on`, with its arguments and when it is called.
EVENTS = {
    "start": (
        ("player", "giver"),
        "Once, before the countdown. Only a quest gets its player, and the place that gave it.",
    ),
    "tick": (("seconds",), "About ten times a second, with the time since the last."),
    "timer": (("name",), "A timer of `game.after` is due."),
    "timeout": ((), "The clock of `game.countdown` has run out."),
    "join": (("player",), "A player has joined late, or has come back."),
    "leave": (("player",), "A player has left. Their score is kept."),
    "enter": (("player", "name"), "A player has come within an entity's radius."),
    "exit": (("player", "name"), "A player has gone out of it again."),
    "touch": (("player", "other"), "Each tick, once for each pair within 2 m, but for walls."),
    "place": (("player", "place"), "A player has come to a place's door."),
    "building": (("player", "building"), "A player has gone into a building."),
    "paint": (("player", "building"), "A player paints one. Nothing changes but by the script."),
    "talk": (("player", "place"), "A player has begun to talk to a place's keeper."),
    "give": (("player", "place", "item"), "A player offers a keeper an item, and still has it."),
    "variable": (("player", "name"), "A dialogue has set one of `player.variables`."),
    "say": (("player", "words"), "A player has written in the chat."),
    "ask": (("player", "intent"), "A player has asked the guide for something, such as a hint."),
    "press": (("player", "name"), "A player has pressed a button of their card."),
    "travel": (("player",), "A player has jumped to a friend, a bookmark or a place code."),
    "bot": (("bot",), "Twice a second for each bot, and when it arrives: time to `game.aim` it."),
}
_COMMANDS, _QUERIES = list(calls_of(GameCalls)), list(calls_of(CityCalls))
Header = TypeVar("Header")
_log = logging.getLogger(__name__)


def new_sandbox() -> Sandbox:
    return Sandbox(Path(__file__).with_name("library.lua").read_text(encoding="utf-8"))


class Program:
    """Every method may raise `ScriptError`, after which it can only be closed."""

    def __init__(self, sandbox: Sandbox, source: Source, city: CityCalls | None = None) -> None:
        self.source, self._city, self._script = source, city, Script(sandbox, source.file)
        self.handlers: frozenset[str] = frozenset()
        self._header: Any = None
        self._budget, self._rations, self._is_loading = QueryBudget(), Rations(), False

    def load(
        self, chance: int = 0, options: Mapping[str, Any] | None = None, centre: Any = None
    ) -> None:
        """Run the file from top to bottom, which only defines things."""
        given = {"source": self.source.text, "commands": _COMMANDS, "queries": _QUERIES}
        self._is_loading = True
        result, commands = self.call(
            "load", given | {"chance": chance, "options": options or {}, "centre": centre}
        )
        self._is_loading = False
        for command in commands:
            if command.name != "log":
                raise self.error(
                    command.line, f"game.{command.name} is only for a function in `on`"
                )
        self._header, handlers = msgspec.msgpack.decode(result)
        for name, line in handlers:
            if name not in EVENTS:
                raise self.error(line, f"there is no event '{name}'{hint(name, EVENTS)}")
        self.handlers = frozenset(name for name, _ in handlers)

    def header(self, word: str, kind: type[Header]) -> Header:
        if not self._header or self._header[0] != word:
            raise self.error(1, f'it has to say what it is, with {word} {{ title = "…" }}')
        try:
            return converted(self._header[2], kind)
        except ValueError as error:
            raise self.error(self._header[1], f"in `{word}`: {error}") from None

    def call(self, entry: str, given: object) -> tuple[bytes, list[Call]]:
        self._budget = QueryBudget()
        return self._script.call(entry, given, self._answer)

    def carry_out(self, commands: Sequence[Call], game: GameCalls, time_s: float) -> None:
        for command in self._rations.within(without_superseded(commands), time_s):
            self._invoke(game, "game", command)

    def save(self) -> bytes:
        if len(saved := self.call("save", None)[0]) > LARGEST_STATE_BYTES:
            raise self.error(0, f"its `state` is over the limit of {LARGEST_STATE_BYTES >> 10} KiB")
        return saved

    def error(self, line: int, cause: str) -> ScriptError:
        return ScriptError(self.source.file, line, cause)

    def close(self) -> None:
        self._script.close()

    def _answer(self, query: Call) -> object:
        if query.name == "$unknown":
            library, name = map(str, (*query.arguments, None)[:2])
            known = _QUERIES if library == "city" else [*_COMMANDS, "players", "player", "options"]
            raise self.error(query.line, f"there is no {library}.{name}{hint(name, known)}")
        if self._is_loading:
            raise self.error(query.line, f"city.{query.name} is only for a function in `on`")
        if not self._budget.spend(query):
            raise self.error(
                query.line, "it asks the city too much at once; does a loop never end?"
            )
        return self._invoke(self._city, "city", query)

    def _invoke(self, library: object, name: str, call: Call) -> object:
        try:
            return invoke(library, call.name, call.arguments)
        except ValueError as error:
            raise self.error(call.line, f"{name}.{call.name}: {error}") from None
        except (ArithmeticError, LookupError, TypeError) as error:  # Only this script is to end.
            _log.debug("a script's call failed", exc_info=True)
            raise self.error(call.line, f"{name}.{call.name} failed: {error!r}") from None
