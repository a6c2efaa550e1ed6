"""Following a modder's edits in a running game."""

import logging
from collections.abc import Sequence

from content.interiors import LEFT_OUT
from content.scripts import SUFFIX
from engine.render import pictures
from game.core.language import _, from_english, ngettext
from game.features.base import Context, Feature, Frame
from game.features.reloading.card import DiagnosticsCard
from game.features.reloading.city_switch import CitySwitch
from game.features.reloading.diagnostics import Diagnostic, diagnostics_of
from game.features.reloading.rebuild import PackEdit
from game.features.reloading.watcher import EditWatcher
from game.storage.worlds.request import Mods
from game.ui.menu.style import WARNING

_log = logging.getLogger(__name__)


class OwnEdits(Feature):
    """An edit changes what is seen, and never the world's file."""

    def __init__(self, context: Context, mods: Mods) -> None:
        super().__init__(context)
        self.mistakes: Sequence[Diagnostic] = ()
        self._city_switch, self._tell = CitySwitch(context), context.notices.tell
        self._mods, self._why_kept = mods, mods.why_kept
        self._warnings: Sequence[Diagnostic] = ()
        self._known_faults = list[str](), list[Diagnostic]()
        self._card = DiagnosticsCard(context.screen.overlay)
        self._edits = EditWatcher(mods, context.city.seed, pictures.prepare)

    def advance(self, frame: Frame) -> None:
        if (mods := self.context.game.mods) and mods is not self._mods:
            # The world has been opened to the LAN. A new watcher publishes the edits so far.
            self.context.worker.submit(self._edits.close)
            self._mods, self._why_kept = mods, mods.why_kept
            self._edits = EditWatcher(mods, self.context.city.seed, pictures.prepare)
        while not self._edits.ready.empty():
            self._take(self._edits.ready.get())
        try:
            if not self._why_kept and self._city_switch.advance(frame.view):
                self._tell(_("Reloaded"))
                _log.info("reloaded")
        except RuntimeError as error:
            _log.warning("%s", error)
            self.mistakes = [Diagnostic(str(error))]
        if self.mistakes:
            title = ngettext(
                "{count} mistake, so the city stays as it was",
                "{count} mistakes, so the city stays as it was",
                len(self.mistakes),
            )
            if all(f"{SUFFIX}:" in f"{one.place}{one.cause}".lower() for one in self.mistakes):
                title = ngettext(
                    "{count} mistake, so the scripts stay as they were",
                    "{count} mistakes, so the scripts stay as they were",
                    len(self.mistakes),
                )
            self._card.show(title, self.mistakes, WARNING)
        else:
            warnings = [*self._warnings, *self._faults()]
            self._card.show(
                ngettext("{count} warning", "{count} warnings", len(warnings)), warnings
            )

    def close(self) -> None:
        self._edits.close()
        self._card.close()

    def _faults(self) -> Sequence[Diagnostic]:
        """List the faults that rules have met on some lots only."""
        viewer = self.context.viewer
        of_furniture = (f"{one} {LEFT_OUT}" for one in viewer.interiors.warnings)
        if (faults := [*viewer.streamer.warnings, *of_furniture]) != self._known_faults[0]:
            self._known_faults = faults, diagnostics_of(faults, self._edits.sources, quoted=0)
        said = {(one.place, one.cause) for one in self._warnings}
        return [one for one in self._known_faults[1] if (one.place, one.cause) not in said]

    def _take(self, edit: PackEdit) -> None:
        self.mistakes, self._warnings = edit.mistakes, edit.warnings
        if self._why_kept:
            self._tell(_("The mod has changed, but {reason}", reason=from_english(self._why_kept)))
        if edit.has_new_scripts:
            self._tell(_("Reloaded"))
            _log.info("reloaded")
        if edit.edition:
            self._tell(_("The city changes once every player has your edit"))
        self._city_switch.begin(edit)
