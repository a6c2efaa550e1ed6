"""The thread that makes a new city of each saved edit, or finds why it cannot."""

import contextlib
import logging
import queue
import threading
from collections.abc import Callable, Sequence
from pathlib import Path

from content.bundles import Bundle
from content.depends import packs_in_order
from content.files import PackError
from content.mistakes import Mistakes
from content.packs import PackStack
from content.scripts import SUFFIX
from content.watching import Stamps, stamps_of, wait_for_save
from engine.core.materials import Surface
from game.core.errors import InputError
from game.features.reloading.diagnostics import Diagnostic, diagnostics_of
from game.features.reloading.rebuild import PackEdit, guide_files, rebuild
from game.modes.checking import check_scripts
from game.storage.worlds.packs import read_over_default
from game.storage.worlds.request import Mods
from netcode.protocol.editions import edition_of

_log = logging.getLogger(__name__)


def _but_for_scripts(bundles: Sequence[Bundle]) -> list[dict[str, bytes]]:
    files = (one.files.items() for one in bundles)
    return [{path: data for path, data in own if not path.endswith(SUFFIX)} for own in files]


class EditWatcher:
    def __init__(self, mods: Mods, seed: str, prepare: Callable[[Sequence[Surface]], None]) -> None:
        """Start watching. `prepare` does the slow part of showing a city, on the same thread."""
        self.ready: queue.SimpleQueue[PackEdit] = queue.SimpleQueue()
        self._mods, self._seed, self._prepare = mods, seed, prepare
        self._good, self._warnings = mods.bundles, list[Diagnostic]()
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
            self.ready.put(PackEdit() if self._mods.why_kept else self._read())

    def _look(self) -> Stamps:
        """Stamp the files to watch, with those of any pack that an edit has added."""
        with contextlib.suppress(PackError, OSError, RuntimeError):
            packs = packs_in_order(self._mods.packs, Mistakes())[1:]
            self.sources = list(dict.fromkeys(self.sources + [one.source for one in packs]))
        return stamps_of(self.sources)

    def _read(self) -> PackEdit:
        mistakes = Mistakes()
        try:
            if edit := self._make(mistakes):
                return edit
        except (PackError, InputError, OSError) as error:
            mistakes.add(error)
        except Exception as error:  # noqa: BLE001 - no edit may end the watching
            _log.debug("reloading failed", exc_info=True)
            mistakes.add(f"the packs cannot be loaded: {error!r}")
        for mistake in mistakes:
            _log.warning("%s", mistake)
        return PackEdit(mistakes=diagnostics_of(mistakes, self.sources))

    def _make(self, mistakes: Mistakes) -> PackEdit | None:
        bundles = self._good
        try:
            bundles = read_over_default(self._mods.packs)
        except InputError as error:
            mistakes.add(error)
        is_same_city = not mistakes and _but_for_scripts(bundles) == _but_for_scripts(self._good)
        packs = packs_in_order(self._mods.packs, Mistakes())
        check_scripts((one for one in packs if not one.is_shipped), mistakes)
        if is_same_city:
            return None if mistakes else self._take_scripts(bundles)
        stack = PackStack(self._mods.packs, mistakes)
        has_new_words = guide_files(bundles) != guide_files(self._good)
        edit = rebuild(stack, self._seed, mistakes, self.sources, has_new_words=has_new_words)
        if edit is None:
            return None
        if publish := self._mods.publish:
            edit = edit._replace(city=publish(bundles), edition=edition_of(bundles))
        assert edit.city
        self._prepare(edit.city.design.surfaces)
        if direct := self._mods.direct:
            direct(bundles, edit.city)
        self._good, self._warnings = bundles, list(edit.warnings)
        return edit

    def _take_scripts(self, bundles: Sequence[Bundle]) -> PackEdit:
        """Only the host runs scripts, so the other players need nothing."""
        is_new = [one.digest for one in bundles] != [one.digest for one in self._good]
        if is_new and (direct := self._mods.direct):
            direct(bundles, None)
        self._good = bundles
        return PackEdit(warnings=self._warnings, has_new_scripts=is_new)
