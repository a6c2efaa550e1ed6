"""Following a modder's edits in a running game."""

import logging
from collections.abc import Sequence

from engine.city import City
from engine.sim.places import nearest_pavement
from engine.sim.surroundings import Surroundings
from engine.streaming.selection import TALLEST_M
from engine.streaming.view import View
from game.guide.talk import Talk, Words
from game.hud import Hud
from game.menu.style import WARNING
from game.modding.card import Card
from game.modding.check import counted
from game.modding.edits import Edit, Edits
from game.modding.remarks import Remark, remarks_of
from game.pilot import Pilot
from game.viewer import Viewer
from game.worlds.request import Mods

_DOWN = (0.0, 0.0, -1.0)
_log = logging.getLogger(__name__)


def _same_streets(one: City, other: City) -> bool:
    return bool(one.layout.rules == other.layout.rules)


class Reloading:
    """It changes what is seen, and never the world's file."""

    def __init__(self, mods: Mods, viewer: Viewer, pilot: Pilot, talk: Talk, hud: Hud) -> None:
        self.mistakes: Sequence[Remark] = ()
        self._viewer, self._pilot, self._talk, self._hud = viewer, pilot, talk, hud
        self._why_kept = mods.why_kept
        self._warnings: Sequence[Remark] = ()
        self._words: Words | None = None  # that go with the city that is loading
        self._known_faults = list[str](), list[Remark]()
        self._card, self._edits = Card(hud.overlay), Edits(mods, viewer.city.seed)

    def advance(self, view: View) -> None:
        """Each frame, before the viewer's update."""
        viewer, before = self._viewer, self._viewer.city
        while not self._edits.ready.empty():
            self._take(self._edits.ready.get())
        try:
            viewer.advance_change(view)
        except RuntimeError as error:
            _log.warning("%s", error)
            self.mistakes = [Remark(str(error))]
        if viewer.city is not before:
            self._settle_in(has_new_streets=not _same_streets(before, viewer.city))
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
        if edit.city:
            self._words = edit.words or self._words
            self._viewer.begin_change(edit.city)

    def _settle_in(self, *, has_new_streets: bool) -> None:
        viewer, pilot, city = self._viewer, self._pilot, self._viewer.city
        pilot.surroundings = Surroundings(city.mesher, lambda _: viewer.streamer.pieces())
        roof = viewer.pick(pilot.eye.moved(0j, TALLEST_M), _DOWN, TALLEST_M)
        if roof and roof.building is not None:  # the player would be walled in
            if pilot.is_flying:
                pilot.place(roof.position.moved(0j, 1.0))
            else:
                pilot.place(nearest_pavement(city, pilot.eye.world_cm).position)
        self._talk.follow_city(self._words, has_new_streets=has_new_streets)
        self._words = None
        self._hud.tell("Reloaded")
        _log.info("reloaded")
