"""Following a modder's edits in a running game."""

import logging
from collections.abc import Sequence

from engine.city import City
from engine.render import pictures
from engine.streaming.view import View
from game.core.errors import counted
from game.features.reloading.card import DiagnosticsCard
from game.features.reloading.city_switch import CitySwitch
from game.features.reloading.diagnostics import Diagnostic, diagnostics_of
from game.features.reloading.rebuild import PackEdit
from game.features.reloading.watcher import EditWatcher
from game.storage.worlds.request import Mods
from game.ui.hud import Hud
from game.ui.menu.style import WARNING

_log = logging.getLogger(__name__)


def _prepare(city: City) -> None:
    pictures.prepare(city.design.surfaces)


class Reloading:
    """It changes what is seen, and never the world's file."""

    def __init__(self, mods: Mods, city_switch: CitySwitch, hud: Hud) -> None:
        self.mistakes: Sequence[Diagnostic] = ()
        self._city_switch, self._viewer, self._hud = city_switch, city_switch.viewer, hud
        self._why_kept = mods.why_kept
        self._warnings: Sequence[Diagnostic] = ()
        self._known_faults = list[str](), list[Diagnostic]()
        self._card, self._edits = (
            DiagnosticsCard(hud.overlay),
            EditWatcher(mods, self._viewer.city.seed, _prepare),
        )

    def advance(self, view: View) -> None:
        """Each frame, before the viewer's update."""
        while not self._edits.ready.empty():
            self._take(self._edits.ready.get())
        try:
            if not self._why_kept and self._city_switch.advance(view):
                self._hud.tell("Reloaded")
                _log.info("reloaded")
        except RuntimeError as error:
            _log.warning("%s", error)
            self.mistakes = [Diagnostic(str(error))]
        if self.mistakes:
            title = f"{counted(self.mistakes, 'mistake')}, so the city stays as it was"
            self._card.show(title, self.mistakes, WARNING)
        else:
            warnings = [*self._warnings, *self._faults()]
            self._card.show(counted(warnings, "warning"), warnings)

    def close(self) -> None:
        self._edits.close()
        self._card.close()

    def _faults(self) -> Sequence[Diagnostic]:
        """Those that rules meet only on some lots."""
        if (faults := list(self._viewer.streamer.warnings)) != self._known_faults[0]:
            self._known_faults = faults, diagnostics_of(faults, self._edits.sources, quoted=0)
        said = {(one.place, one.cause) for one in self._warnings}
        return [one for one in self._known_faults[1] if (one.place, one.cause) not in said]

    def _take(self, edit: PackEdit) -> None:
        self.mistakes, self._warnings = edit.mistakes, edit.warnings
        if self._why_kept:
            self._hud.tell(f"The mod has changed, but {self._why_kept}")
        if edit.edition:
            self._hud.tell("The city changes once every player has your edit")
        self._city_switch.begin(edit)
