"""The time of day: moving the sun by the world's clock, and skipping an hour."""

from engine.core.day import MINUTES, clock_face
from game.features.base import Context, Feature, Frame
from netcode.protocol.commands import SetTime

_SUN_STEP_MINUTES = 0.1


def minute_now(context: Context, first_minute: int) -> float:
    return context.city.design.day.minute(first_minute, context.viewer.clock_s)


class Daytime(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"later": self._skip_an_hour}

    def advance(self, frame: Frame) -> None:
        lighting = self.context.viewer.scene.lighting
        minute = minute_now(self.context, self.context.client.world.minute)
        self.context.viewer.street_life.set_first_minute(self.context.client.world.minute)
        if abs(minute - 60 * lighting.hours) >= _SUN_STEP_MINUTES:
            lighting.set_time(minute / 60)

    def _skip_an_hour(self) -> None:
        if self.context.refuses("time"):
            return
        first_minute = (self.context.client.world.minute + 60) % MINUTES
        self.context.notices.tell(clock_face(minute_now(self.context, first_minute)))
        self.context.send(SetTime(first_minute))
