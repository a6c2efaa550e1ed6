"""Following a modder's edits in a running game."""

import logging
from collections.abc import Sequence

from engine.city import City
from engine.render import pictures
from engine.streaming.view import View
from game.hud import Hud
from game.menu.style import WARNING
from game.modding.card import Card
from game.modding.changeover import Changeover
from game.modding.check import counted
from game.modding.edits import Edits
from game.modding.remaking import Edit
from game.modding.remarks import Remark, remarks_of
from game.worlds.request import Mods

_log = logging.getLogger(__name__)


def _prepare(city: City) -> None:
    pictures.prepare(city.design.surfaces)


class Reloading:
    """It changes what is seen, and never the world's file."""

    def __init__(self, mods: Mods, changeover: Changeover, hud: Hud) -> None:
        self.mistakes: Sequence[Remark] = ()
        self._changeover, self._viewer, self._hud = changeover, changeover.viewer, hud
        self._why_kept = mods.why_kept
        self._warnings: Sequence[Remark] = ()
        self._known_faults = list[str](), list[Remark]()
        self._card, self._edits = Card(hud.overlay), Edits(mods, self._viewer.city.seed, _prepare)

    def advance(self, view: View) -> None:
        """Each frame, before the viewer's update."""
        while not self._edits.ready.empty():
            self._take(self._edits.ready.get())
        try:
            if not self._why_kept and self._changeover.advance(view):
                self._hud.tell("Reloaded")
                _log.info("reloaded")
        except RuntimeError as error:
            _log.warning("%s", error)
            self.mistakes = [Remark(str(error))]
        if self.mistakes:
            title = f"{counted(self.mistakes, 'mistake')}, so the city stays as it was"
            self._card.show(title, self.mistakes, WARNING)
        else:
            warnings = [*self._warnings, *self._faults()]
            self._card.show(counted(warnings, "warning"), warnings)

    def close(self) -> None:
        self._edits.close()
        self._card.close()

    def _faults(self) -> Sequence[Remark]:
        """Those that rules meet only on some lots."""
        if (faults := list(self._viewer.streamer.warnings)) != self._known_faults[0]:
            self._known_faults = faults, remarks_of(faults, self._edits.sources, quoted=0)
        said = {(one.place, one.cause) for one in self._warnings}
        return [one for one in self._known_faults[1] if (one.place, one.cause) not in said]

    def _take(self, edit: Edit) -> None:
        self.mistakes, self._warnings = edit.mistakes, edit.warnings
        if self._why_kept:
            self._hud.tell(f"The mod has changed, but {self._why_kept}")
        if edit.edition:
            self._hud.tell("The city changes once every player has your edit")
        self._changeover.begin(edit)
