"""The sound of the city round the player."""

from engine.render import ambience
from game.core.interval import Interval
from game.features.base import Context, Feature, Frame

_EVERY_S = 0.4


class CitySound(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._loops, self._interval = ambience.Ambience(context.worker), Interval(_EVERY_S)

    def show(self, frame: Frame) -> None:
        if self._interval.tick(frame.elapsed_s):
            viewer, eye = self.context.viewer, frame.view.eye
            altitude_m = eye.height_m - self.context.player.surroundings.ground_m(eye)
            cars, night = viewer.street_life.cars_in_earshot(), viewer.scene.lighting.night
            self._loops.set(ambience.levels_at(altitude_m, cars, viewer.trees.count, night))

    def close(self) -> None:
        self._loops.close()
