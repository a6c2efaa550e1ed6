"""The thread that makes a new city of each saved edit, or finds why it cannot."""

import contextlib
import gc
import logging
import queue
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from content.bundles import Bundle
from content.depends import packs_in_order
from content.design import draft_design
from content.dialogue import FOLDER, load_dialogue
from content.files import PackError
from content.heads.in_packs import heads_of
from content.intents import load_phrasebook
from content.mistakes import Mistakes
from content.packs import PackStack
from content.trial import try_rules
from content.watching import Stamps, stamps_of, wait_for_save
from engine.city import City
from engine.render import pictures
from game.errors import InputError
from game.guide.talk import Words
from game.modding.remarks import Remark, remarks_of
from game.worlds.packs import read_over_default
from game.worlds.request import Mods

_SAMPLE_LOTS = 1  # enough to find a rule that never ends, which would take seconds for each tile
_log = logging.getLogger(__name__)


class Edit(NamedTuple):
    """With no city, the one that is shown stays."""

    city: City | None = None
    words: Words | None = None  # if the guide's files have changed
    mistakes: Sequence[Remark] = ()
    warnings: Sequence[Remark] = ()


def _guide_files(bundles: Sequence[Bundle]) -> list[tuple[str, bytes]]:
    files = (item for bundle in bundles for item in sorted(bundle.files.items()))
    return [(path, data) for path, data in files if path.startswith(f"{FOLDER}/")]


class Edits:
    def __init__(self, mods: Mods, seed: str) -> None:
        self.ready: queue.SimpleQueue[Edit] = queue.SimpleQueue()
        self._mods, self._seed = mods, seed
        self._good, self._warnings = mods.bundles, list[Remark]()
        self.sources = [Path(one.source) for one in mods.bundles[1:]]
        self._stop = threading.Event()
        self._thread = threading.Thread(
            target=self._run, args=[self._look()], name="edits", daemon=True
        )
        self._thread.start()

    def close(self) -> None:
        self._stop.set()
        self._thread.join()

    def _run(self, stamps: Stamps) -> None:
        if not self._mods.why_kept:
            self.ready.put(self._read())  # for what was saved while the game was loading
        while wait_for_save(stamps, self._stop):
            stamps = self._look()  # before reading, so that no save is missed
            self.ready.put(Edit() if self._mods.why_kept else self._read())

    def _look(self) -> Stamps:
        """An edit may have added a pack to depend on."""
        with contextlib.suppress(PackError, OSError, RuntimeError):
            packs = packs_in_order(self._mods.packs, Mistakes())[1:]
            self.sources = list(dict.fromkeys(self.sources + [one.source for one in packs]))
        return stamps_of(self.sources)

    def _read(self) -> Edit:
        mistakes = Mistakes()
        try:
            if edit := self._make(mistakes):
                return edit
        except (PackError, OSError) as error:
            mistakes.add(error)
        except Exception as error:  # noqa: BLE001 - no edit may end the watching
            _log.debug("reloading failed", exc_info=True)
            mistakes.add(f"the packs cannot be loaded: {error!r}")
        for mistake in mistakes:
            _log.warning("%s", mistake)
        return Edit(mistakes=remarks_of(mistakes, self.sources))

    def _make(self, mistakes: Mistakes) -> Edit | None:
        bundles = self._good
        try:
            bundles = read_over_default(self._mods.packs)
        except InputError as error:
            mistakes.add(error)
        if not mistakes and [one.digest for one in bundles] == [one.digest for one in self._good]:
            return Edit(warnings=self._warnings)
        gc.collect()  # earlier cities: too few objects to be collected soon, but tens of megabytes
        stack, words = PackStack(self._mods.packs, mistakes), None
        design = draft_design(stack, mistakes)
        if _guide_files(bundles) != _guide_files(self._good):
            with mistakes.noting():
                dialogue = load_dialogue(stack, is_strict=True)
                words = Words(dialogue, load_phrasebook(stack), heads_of(stack, dialogue))
        warnings = [] if mistakes else try_rules(design, stack.settings, mistakes, _SAMPLE_LOTS)
        if mistakes:
            return None
        for warning in warnings:
            _log.warning("%s", warning)
        pictures.prepare(design.surfaces)
        self._good, self._warnings = bundles, remarks_of(warnings, self.sources)
        return Edit(City(self._seed, design), words, warnings=self._warnings)
