"""Where a host's director runs: on a thread of the game, or in a process beside a server.

The first report starts it. Importing this loads neither Lua nor Numba.
"""

import functools
import logging
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from engine.core.children import Child, serve_parent
from netcode.host.directing import Orders, Report

if TYPE_CHECKING:
    from engine.city import City
    from game.modes.director import Director

_PATIENCE_S = 1800.0  # a first launch compiles the city's kernels
_log = logging.getLogger(__name__)


class Setup(NamedTuple):
    seed: str
    folders: Sequence[Path]  # of the world's packs
    sources: Sequence[Path] = ()  # one for each, to name in messages
    city: "City | None" = None  # if this process has made it already
    edition: int = 0  # It counts the edits that have changed the city.


class _InProcess:
    def __init__(self) -> None:
        self._director: Director | None = None
        self._edition = 0

    def step(self, setup: Setup | None, report: Report) -> Orders:
        """`setup` is given at first, and again after the packs have been edited."""
        if setup:
            self._use(setup)
        if self._director is None:
            raise RuntimeError("the packs could not be read")
        return self._director.step(report)

    def _use(self, setup: Setup) -> None:
        from content.finding import Pack
        from content.packs import PackStack
        from game.modes.director import Director
        from game.storage.worlds.making import city_of

        sources = setup.sources or setup.folders
        stack = PackStack.of([Pack(*one) for one in zip(setup.folders, sources, strict=True)])

        def make_city() -> "City":
            return setup.city or city_of(setup.seed, setup.folders)

        if self._director:
            self._director.use_packs(stack, make_city if setup.edition != self._edition else None)
        else:
            self._director = Director(setup.seed, stack, make_city)
        self._edition = setup.edition

    def close(self) -> None:
        if self._director:
            self._director.close()


class _Recorder(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.INFO)
        self.lines: list[tuple[int, str]] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.lines.append((record.levelno, record.getMessage()))


class _InChild:
    def __init__(self) -> None:
        self._child: Child | None = None

    def step(self, setup: Setup | None, report: Report) -> Orders:
        self._child = self._child or Child("-m", __name__)
        answer, lines = self._child.ask((setup, report), _PATIENCE_S)
        for level, line in lines:
            _log.log(level, "%s", line)
        if isinstance(answer, str):
            raise RuntimeError(answer)
        return answer  # type: ignore[no-any-return]

    def close(self) -> None:
        if self._child:
            self._child.close()


class Directing:
    """Give `direct` to a `Hosting`, and close this after that."""

    def __init__(self, setup: Setup) -> None:
        """With no city in the setup, the director gets a process, and makes its own there."""
        self._runner = _InProcess() if setup.city else _InChild()
        self._has_city, self._latest, self._setups = setup.city is not None, setup, [setup]
        self._thread = ThreadPoolExecutor(1, "director")

    def direct(self, report: Report) -> Future[Orders]:
        report.unix_s = time.time()
        return self._thread.submit(self._step, report)

    def use(self, folders: Sequence[Path], sources: Sequence[Path], city: "City | None") -> None:
        """Follow edited packs from the next report on, with their city if that has changed."""
        seed, _, _, before, edition = self._latest
        own = (city or before) if self._has_city else None
        self._latest = Setup(seed, folders, sources, own, edition + (city is not None))
        self._setups.append(self._latest)

    def close(self) -> None:
        if not self._has_city:
            self._runner.close()  # which ends a long step
        self._thread.shutdown()
        self._runner.close()

    def _step(self, report: Report) -> Orders:
        setup = None
        while self._setups:
            setup = self._setups.pop(0)
        return self._runner.step(setup, report)


def _answer(
    step: Callable[..., Orders], recorder: _Recorder, request: tuple[Setup | None, Report]
) -> tuple[Orders | str, list[tuple[int, str]]]:
    recorder.lines = []
    try:
        return step(*request), recorder.lines
    except Exception as error:  # noqa: BLE001 - the parent raises it
        return f"{type(error).__name__}: {error}", recorder.lines


if __name__ == "__main__":
    logging.basicConfig(level=logging.INFO, handlers=[_recorder := _Recorder()])
    serve_parent(functools.partial(_answer, _InProcess().step, _recorder))
