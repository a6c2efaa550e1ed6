"""Calling into scripts. One thread at a time uses a sandbox and its scripts."""

import itertools
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import msgspec

from engine.core.children import Child
from engine.scripting.limits import MOST_COMMANDS, MOST_SENT_BYTES
from engine.scripting.wording import in_plain_words

_PATIENCE_S = 60.0  # for a starved machine; the child ends a long call by itself
_MOST_ARGUMENTS = 16
_PLACE = re.compile(r"\A(?:script:(\d{1,9})|library:\d+|\[string .*?\]:\d+): ")
_LONGEST_CAUSE = 300
_TOO_MUCH = f"it gives the game more than {MOST_SENT_BYTES >> 20} MB at once"


class ScriptError(Exception):
    """The message has the script's file, the line if it is known, and the cause."""

    def __init__(self, file: str, line: int, cause: str) -> None:
        cause = "".join(one if one.isprintable() else " " for one in cause[:_LONGEST_CAUSE])
        super().__init__(f"{file}:{line}: {cause}" if line > 0 else f"{file}: {cause}")


class LostScriptError(Exception):
    """Another script has ended the process that this one was in."""


class Call(NamedTuple):
    """A script calls the game. An empty table arrives as an empty list."""

    name: str
    line: int
    arguments: Sequence[Any]


def _call_of(name: str, line: int, numbered: dict[int, Any]) -> Call:
    count = min(max(numbered), _MOST_ARGUMENTS)
    return Call(name, line, [numbered.get(number) for number in range(1, count + 1)])


class Sandbox:
    """Its process starts when it is first needed, and again after a script has ended it."""

    def __init__(self, library: str) -> None:
        """`library` is trusted Lua. It is given sandbox.lua's `host`, and returns the entries."""
        self.library, self.numbers = library.encode(), itertools.count()
        self.closed: list[int] = []  # scripts that the process still has to drop
        self._child: Child | None = None

    def process(self) -> Child:
        if self._child is None or not self._child.is_alive:
            self.close()
            self._child = Child("-m", "engine.scripting.child")
        return self._child

    def close(self) -> None:
        if self._child:
            self._child.close()
        self._child = None


class Script:
    def __init__(self, sandbox: Sandbox, file: str) -> None:
        self.file, self._sandbox, self._number = file, sandbox, next(sandbox.numbers)
        self._child: Child | None = None

    def call(
        self, entry: str, given: object, answer: Callable[[Call], object]
    ) -> tuple[bytes, list[Call]]:
        """Return an entry's result and the script's commands. `answer` answers its queries."""
        sandbox = self._sandbox
        if self._child and not self._child.is_alive:
            raise LostScriptError(self.file)
        library = b"" if self._child else sandbox.library
        self._child, closed, sandbox.closed = self._child or sandbox.process(), sandbox.closed, []
        request = self._number, library, entry.encode(), msgspec.msgpack.encode(given), closed
        kind, result, detail = self._ask(request)
        refusal = None
        while kind == "query":
            try:
                found = b"" if refusal else self._answer(result, answer)
            except ScriptError as error:
                refusal, found = error, b""  # which ends the call, and spares the other scripts
            except BaseException:
                sandbox.close()  # It is in mid-call, and has to be started afresh.
                raise
            kind, result, detail = self._ask(found)
        if kind == "ended":
            sandbox.close()
        if refusal or kind != "done":
            raise refusal or self._mistake(result.decode(errors="replace"), detail)
        commands = msgspec.msgpack.decode(detail)
        if len(commands) > MOST_COMMANDS:
            cause = f"it makes more than {MOST_COMMANDS} calls at once"
            raise ScriptError(self.file, commands[MOST_COMMANDS][1], cause)
        if len(detail) > MOST_SENT_BYTES:
            raise ScriptError(self.file, commands[-1][1], _TOO_MUCH)
        return result, [_call_of(*one) for one in commands]

    def close(self) -> None:
        self._sandbox.closed.append(self._number)

    def _answer(self, query: bytes, answer: Callable[[Call], object]) -> bytes:
        call = _call_of(*msgspec.msgpack.decode(query))
        if len(query) > MOST_SENT_BYTES:
            raise ScriptError(self.file, call.line, _TOO_MUCH)
        return msgspec.msgpack.encode(answer(call))

    def _ask(self, request: object) -> Any:
        assert self._child
        try:
            return self._child.ask(request, _PATIENCE_S)
        except (ChildProcessError, TimeoutError):
            raise ScriptError(self.file, 0, "the process that ran it has ended") from None

    def _mistake(self, message: str, line: int) -> ScriptError:
        if place := _PLACE.match(message):
            message, line = message[place.end() :], int(place[1] or line)
        return ScriptError(self.file, line, in_plain_words(message))
