"""Loading packs' scripts, for their mistakes alone."""

import contextlib
from collections.abc import Iterable

from content.finding import Pack
from content.mistakes import Mistakes
from content.scripts import MODES, QUESTS, scripts_in


def check_scripts(packs: Iterable[Pack], mistakes: Mistakes) -> None:
    """A mistake within a function of `on` shows only when that runs, as in `everstreet match`."""
    found = (scripts_in(pack, folder, mistakes) for pack in packs for folder in (MODES, QUESTS))
    if not (sources := [one for scripts in found for one in scripts.values()]):
        return
    from engine.scripting.sandbox import ScriptError  # Most mods need none of these.
    from game.modes.catalogue import read_mode, read_quest
    from game.modes.program import new_sandbox

    with contextlib.closing(new_sandbox()) as sandbox:
        for source in sources:
            try:
                (read_mode if source.folder == MODES else read_quest)(sandbox, source)
            except ScriptError as error:
                mistakes.add(error)
