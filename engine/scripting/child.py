"""The process that runs scripts. Each has a Lua state of its own."""

import contextlib
import os
import pickle
import threading
import time
from pathlib import Path
from typing import Any

from lupa.lua54 import LuaError, LuaRuntime

from engine.core.children import pipe_to_parent, reserve_input
from engine.scripting.limits import LONGEST_CALL_S, MOST_MEMORY_BYTES, MOST_STEPS

_WATCH_S = 0.05
_PACKING, _SANDBOX = (
    Path(__file__).with_name(name).read_bytes() for name in ("packing.lua", "sandbox.lua")
)


def _no_attributes(*_: object) -> str:
    raise AttributeError("scripts have no access to Python")


class _Server:
    def __init__(self) -> None:
        self._answers, self._requests = pipe_to_parent(), reserve_input()
        self._scripts: dict[int, Any] = {}
        self._is_running, self._deadline_s, self._line = threading.Event(), 0.0, 0
        self._sending = threading.Lock()

    def serve(self) -> None:
        threading.Thread(target=self._watch, daemon=True).start()
        while True:
            number, library, entry, arguments, closed = self._receive()
            for one in closed:
                self._scripts.pop(one, None)
            self._deadline_s, self._line = time.process_time() + LONGEST_CALL_S, 0
            self._is_running.set()
            try:
                if library:
                    self._scripts[number] = self._open(library)
                result, detail, line = self._scripts[number](entry, arguments)
            except (LuaError, MemoryError):
                result, detail, line = None, b"not enough memory", self._line
            self._is_running.clear()
            self._send(("mistake", detail, line) if result is None else ("done", result, detail))

    def _open(self, library: bytes) -> Any:
        lua = LuaRuntime(
            encoding=None,
            register_eval=False,
            register_builtins=False,
            attribute_filter=_no_attributes,
            max_memory=MOST_MEMORY_BYTES,
        )
        return lua.execute(
            _SANDBOX, lua.execute(_PACKING), self._ask, self._note_line, library, MOST_STEPS
        )

    def _note_line(self, line: int) -> None:
        self._line = line

    def _ask(self, query: bytes) -> bytes:
        self._send(("query", query, None))
        return bytes(self._receive())

    def _receive(self) -> Any:
        try:
            return pickle.load(self._requests)
        except EOFError:
            os._exit(0)

    def _send(self, answer: object) -> None:
        with self._sending:
            pickle.dump(answer, self._answers)
            self._answers.flush()

    def _watch(self) -> None:
        """End a call that no hook interrupts. Processor time leaves a busy machine out of it."""
        while self._is_running.wait():
            time.sleep(_WATCH_S)
            if self._is_running.is_set() and time.process_time() > self._deadline_s:
                with contextlib.suppress(OSError):
                    self._send(("ended", b"it runs for too long in one call", self._line))
                os._exit(1)


if __name__ == "__main__":
    _Server().serve()
