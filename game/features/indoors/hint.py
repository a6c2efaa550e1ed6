"""Telling a player, once ever, that buildings can be entered."""

from engine.sim.indoors import in_frame
from game.core.interval import Interval
from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.indoors.feature import Indoors

_EVERY_S, _NEAR_M, _LEVEL_M = 0.5, 6.0, 2.5


class DoorHint(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._indoors, self._interval = context.get(Indoors), Interval(_EVERY_S)
        self._is_known = context.player_file.remembered.knows_of_doors

    def advance(self, frame: Frame) -> None:
        if self._is_known or not self._interval.tick(frame.elapsed_s):
            return
        context = self.context
        is_busy = context.notices.is_showing or context.screen.panels.top or context.player.carried
        if not self._indoors.whereabouts:
            if is_busy or not self._is_near_a_door():
                return
            context.notices.tell(_("Doors open as you come. Walk in and look round."))
        self._is_known = True
        change = context.player_file.change
        context.worker.submit(change, lambda one: setattr(one, "knows_of_doors", True))

    def _is_near_a_door(self) -> bool:
        for floor in self.context.viewer.interiors.floors:
            at, height_m = in_frame(floor.shell, self.context.player.state.position)
            is_level = abs(height_m - floor.plan.storey.floor_m) < _LEVEL_M
            if is_level and any(abs(one.at - at) < _NEAR_M for one in floor.plan.outer_doors):
                return True
        return False
