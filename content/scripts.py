"""Finding a stack's Lua scripts: modes/NAME.lua and quests/NAME.lua."""

from typing import NamedTuple

from content.files import folded_name, is_file_within
from content.finding import Pack
from content.mistakes import Mistakes
from content.packs import PackStack

MODES, QUESTS, SUFFIX = "modes", "quests", ".lua"


class Source(NamedTuple):
    folder: str  # `MODES` or `QUESTS`
    name: str
    file: str  # for messages
    text: str

    @property
    def path(self) -> str:
        return f"{self.folder}/{self.name}"


def scripts_in(pack: Pack, folder: str, mistakes: Mistakes) -> dict[str, Source]:
    found = {}
    for own in sorted(pack.folder.iterdir()):
        for path in (
            sorted(own.iterdir()) if folded_name(own.name) == folder and own.is_dir() else ()
        ):
            name = folded_name(path.name)
            if name.endswith(SUFFIX) and name[0] != "." and is_file_within(path, pack.folder):
                name = name.removesuffix(SUFFIX)
                with mistakes.noting():
                    found[name] = Source(folder, name, str(pack.shown(path)), pack.text(path))
    return found


def scripts_of(stack: PackStack, folder: str, mistakes: Mistakes) -> dict[str, Source]:
    """A later pack's script replaces one of its name. An older world gets this release's too."""
    found: dict[str, Source] = {}
    for pack in filter(None, (stack.lookup.spare, *stack.packs)):
        found |= scripts_in(pack, folder, mistakes)
    return dict(sorted(found.items()))
