"""One player's quests that are under way: running, saving and ending them."""

import contextlib
import logging
from collections.abc import Iterator, Mapping

import msgspec

from content.script_texts import BROKEN, DONE, FAILED
from engine.scripting.sandbox import LostScriptError, Sandbox, ScriptError
from game.modes.catalogue import Quest
from game.modes.geography import Record
from game.modes.run import Run
from game.modes.services import Services
from game.modes.state import NOT_RUNNING, QuestRecord, RunState
from game.modes.values import text_of
from netcode.host.directing import Heard, Sighting
from netcode.protocol import limits
from netcode.protocol.games import Field, Notice, Text
from netcode.protocol.quests import MOST_KEPT
from netcode.protocol.values import plain

PLAYER = 1  # the id of a quest's one player
_SAVE_EVERY_S = 5.0
_log = logging.getLogger(__name__)


class QuestRuns:
    """A run is saved in the same record as the items that it gave, so the two always agree."""

    def __init__(
        self, key: bytes, quests: Mapping[str, Quest], sandbox: Sandbox, services: Services
    ) -> None:
        self.runs: dict[str, Run] = {}
        self.mistakes: list[str] = []
        self._key, self._quests, self._sandbox, self._services = key, quests, sandbox, services
        self._unsaved: set[str] = set()
        self._saved_s: dict[str, float] = {}

    def begin(self, name: str, state: RunState, giver: Record | None) -> None:
        progress = self._services.progress.change(self._key)
        progress.quests.setdefault(name, QuestRecord())
        progress.followed = name
        with self._guarded(name):
            self.runs[name] = run = self._run(name, state)
            run.start(state.players[PLAYER].ref, giver)
        self._unsaved.add(name)
        self._settle()

    def take_up(self) -> None:
        """One whose script is missing or has a mistake stays saved, until that is mended."""
        for name, record in self._services.progress.of(self._key).quests.items():
            if record.is_under_way and name not in self.runs and name in self._quests:
                with self._guarded(name):
                    self.runs[name] = self._run(name, self._state_of(name, record))

    def hear(self, heard: Heard) -> None:
        for run in self.runs.values():
            run.hear(run.state.players[PLAYER], heard)

    def step(self, sighting: Sighting | None, elapsed_s: float) -> None:
        """A bot has no sighting."""
        for name, run in list(self.runs.items()):
            state = run.state
            if sighting:
                run.see(state.players[PLAYER], sighting)
            with self._guarded(name):
                has_run, ticks = run.step(elapsed_s), "tick" in run.program.handlers
                has_clock = ticks or state.timers or state.deadline_s is not None
                is_due = has_clock and state.time_s - self._saved_s.get(name, 0.0) > _SAVE_EVERY_S
                if is_due or (has_run and not ticks):
                    self._unsaved.add(name)
        self._settle()

    def end(self, name: str) -> None:
        if run := self.runs.pop(name, None):
            run.close()
        progress = self._services.progress.change(self._key)
        progress.quests[name].run = NOT_RUNNING
        for item in self._quests[name].header.carries:
            progress.items.pop(item, None)
        if progress.followed == name:
            progress.followed = next(reversed(self.runs), "")

    def close(self) -> None:
        self._unsaved.update(self.runs)
        self._settle()
        for run in self.runs.values():
            run.close()
        self.runs = {}

    def _run(self, name: str, state: RunState) -> Run:
        return Run(self._sandbox, self._quests[name].source, state, self._services)

    def _state_of(self, name: str, record: QuestRecord) -> RunState:
        try:
            return msgspec.json.decode(record.run, type=RunState)
        except msgspec.DecodeError as error:
            file = self._quests[name].source.file
            raise ScriptError(file, 0, f"what was saved of it cannot be read: {error}") from None

    def _settle(self) -> None:
        progresses = self._services.progress
        for name, run in list(self.runs.items()):
            if run.state.is_over:
                self._finish(name, run.state)
        if self._unsaved or progresses.is_changed(self._key):
            for name, run in list(self.runs.items()):
                with self._guarded(name):
                    saved = msgspec.Raw(msgspec.json.encode(run.save()))
                    progresses.change(self._key).quests[name].run = saved
                    self._saved_s[name] = run.state.time_s
        self._unsaved.clear()

    def _finish(self, name: str, state: RunState) -> None:
        header, progress = self._quests[name].header, self._services.progress.change(self._key)
        self.end(name)
        title = (Field("title", text_of(header.title).wording, is_wording=True),)
        if state.has_failed:
            self._tell(Notice("notice", Text(FAILED, title), None, "bad"))
            return
        record = progress.quests[name]
        record.times_done, record.day = record.times_done + 1, self._services.today()
        for item, count in header.reward.items():
            if item in progress.items or len(progress.items) < 2 * MOST_KEPT:  # what a `Bag` holds
                progress.items[item] = progress.items.get(item, 0) + count
        self._tell(Notice("banner", Text(DONE, title), None, "good"))

    def _tell(self, notice: Notice) -> None:
        self._services.orders.notes.append((self._key, notice))

    @contextlib.contextmanager
    def _guarded(self, name: str) -> Iterator[None]:
        try:
            yield
        except LostScriptError:  # It is not at fault, and `take_up` goes on from its last save.
            self.runs.pop(name, None)
        except ScriptError as error:
            _log.error("%s", plain(str(error), 2 * limits.LONGEST_LINE))
            self.mistakes = [*self.mistakes[-7:], str(error)]
            self.end(name)
            cause = (Field("mistake", plain(str(error), limits.LONGEST_LINE)),)
            self._tell(Notice("notice", Text(BROKEN, cause), None, "bad"))
