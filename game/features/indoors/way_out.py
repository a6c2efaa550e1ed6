"""Putting the player on the nearest pavement, so that nobody is ever stuck."""

from concurrent.futures import Future

from engine.sim.places import Stance, nearest_pavement
from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.pause import Pause
from game.ui.menu.pause import Extra
from netcode.protocol.messages import Placed
from netcode.protocol.poses import Pose


class WayOut(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._pause = context.get(Pause)
        self._pause.extras.append(self._rows)
        self._found: Future[Stance] | None = None

    def go(self) -> None:
        if self.context.refuses("travel"):
            return
        context, at_cm = self.context, self.context.player.state.position.world_cm
        self._found = self._found or context.worker.submit(nearest_pavement, context.city, at_cm)

    def advance(self, frame: Frame) -> None:
        if not (self._found and self._found.done()):
            return
        context, (feet, heading_deg), self._found = self.context, self._found.result(), None
        context.screen.panels.close(self._pause.menu)
        pose = Pose(feet.world_cm, feet.height_m, heading_deg)
        if context.client.status == "online":
            context.client.teleport(pose)
        else:  # the host takes a player's word for where they are, when they come back
            for feature in context.features:
                feature.receive(Placed(0, pose.quantised(), "teleport"))

    def _rows(self) -> list[Extra]:
        return [] if self.context.player.carried else [(_("Back to the street"), self.go)]
