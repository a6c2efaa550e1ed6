"""The sound of the city round the player."""

from engine.interiors.doorways import OUTSIDE
from engine.render import ambience
from game.core.interval import Interval
from game.features.base import Context, Feature, Frame
from game.features.indoors.feature import Indoors

_EVERY_S = 0.4
_WITH_A_DOOR_OPEN = 0.55  # of the shelter that a shut room gives


class CitySound(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._loops, self._interval = ambience.Ambience(context.worker), Interval(_EVERY_S)
        self._indoors = context.get(Indoors)
        self.levels = ambience.Levels(0.0, 0.0, 0.0)  # which the loops ease towards

    def show(self, frame: Frame) -> None:
        if self._interval.tick(frame.elapsed_s):
            viewer, eye = self.context.viewer, frame.view.eye
            altitude_m = eye.height_m - self.context.player.surroundings.ground_m(eye)
            cars, night = viewer.street_life.cars_in_earshot(), viewer.scene.lighting.night
            outside = ambience.levels_at(altitude_m, cars, viewer.trees.count, night)
            self.levels = ambience.muffled(outside, self._shelter())
            self._loops.set(self.levels)

    def close(self) -> None:
        self._loops.close()

    def _shelter(self) -> float:
        if (here := self._indoors.whereabouts) is None:
            return 0.0
        plan, open_share = here.floor.plan, self.context.viewer.rooms.open_share
        outer = (one for one in plan.doors_of[here.number] if OUTSIDE in plan.doors[one].rooms)
        return _WITH_A_DOOR_OPEN if any(open_share(here.floor, one) for one in outer) else 1.0
