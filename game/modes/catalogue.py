"""The modes and quests that a world's packs offer."""

import contextlib
from typing import NamedTuple

import msgspec

from content.mistakes import Mistakes
from content.packs import PackStack
from content.scripts import MODES, QUESTS, SUFFIX, Source, scripts_of
from engine.scripting.sandbox import Sandbox, ScriptError
from game.modes.headers import ModeHeader
from game.modes.program import Program
from game.modes.quest_header import QuestHeader
from game.modes.state import Progress
from netcode.protocol import games, limits
from netcode.protocol.quests import MOST_QUESTS
from netcode.protocol.values import plain

# These make all modes fit in one message, and all quests.
_LARGEST_INFO_BYTES, _LARGEST_ERRAND_BYTES = 12 << 10, 4 << 10


class Mode(NamedTuple):
    source: Source
    header: ModeHeader


def read_mode(sandbox: Sandbox, source: Source) -> Mode:
    """Raises `ScriptError`."""
    with contextlib.closing(Program(sandbox, source)) as program:
        if source.name != plain(source.name, limits.LONGEST_NOTE) or not source.name:
            raise program.error(0, "give it a short, plain name")
        program.load()
        header = program.header("mode", ModeHeader)
        if len(msgspec.msgpack.encode(header.info(source.name))) > _LARGEST_INFO_BYTES:
            raise program.error(0, "the texts in `mode` are too long in all")
        return Mode(source, header)


class Quest(NamedTuple):
    source: Source
    header: QuestHeader
    has_bot: bool


def read_quest(sandbox: Sandbox, source: Source) -> Quest:
    """Raises `ScriptError`."""
    with contextlib.closing(Program(sandbox, source)) as program:
        if source.name != plain(source.name, limits.LONGEST_NOTE) or not source.name:
            raise program.error(0, "give it a short, plain name")
        program.load()
        header = program.header("quest", QuestHeader)
        errand = header.errand(source.name, Progress(), 0)
        if len(msgspec.msgpack.encode(errand)) > _LARGEST_ERRAND_BYTES:
            raise program.error(0, "the texts in `quest` are too long in all")
        return Quest(source, header, "bot" in program.handlers)


class Catalogue:
    """A script with a mistake is left out."""

    def __init__(self, stack: PackStack, sandbox: Sandbox) -> None:
        self.modes: dict[str, Mode] = {}
        self.mistakes = Mistakes()
        for name, source in scripts_of(stack, MODES, self.mistakes).items():
            if len(self.modes) == games.MOST_MODES:
                self.mistakes.add(f"{source.file}: is past the limit of {games.MOST_MODES} modes")
                break
            try:
                self.modes[name] = read_mode(sandbox, source)
            except ScriptError as error:
                self.mistakes.add(error)
        self.quests: dict[str, Quest] = {}
        for name, source in scripts_of(stack, QUESTS, self.mistakes).items():
            if len(self.quests) == MOST_QUESTS:
                self.mistakes.add(f"{source.file}: is past the limit of {MOST_QUESTS} quests")
                break
            try:
                self.quests[name] = read_quest(sandbox, source)
            except ScriptError as error:
                self.mistakes.add(error)
        lines = [plain(one, limits.LONGEST_LINE) for one in self.mistakes][: games.MOST_MODES]
        infos = tuple(mode.header.info(name) for name, mode in self.modes.items())
        self.message = games.Modes(infos, tuple(lines))

    def mistakes_of(self, name: str) -> list[str]:
        ends = tuple(f"{separator}{name}{SUFFIX}:" for separator in "/\\")
        return [one for one in self.mistakes if any(end in one.lower() for end in ends)]
