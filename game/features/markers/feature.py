"""Putting markers in the city, and taking them away."""

from engine.sim.indoors import room_round
from game.core.language import N_, _
from game.features.base import Context, Feature, Frame
from game.features.markers.display import Markers
from netcode.client.replica import Replica
from netcode.protocol.commands import Mark, Unmark
from netcode.protocol.limits import AIMING_REACH_M, LONGEST_NOTE

_CLEAR_OF_A_WALL_M = 0.35
_CLEAR_M, _DOWN = 0.05, (0.0, 0.0, -1.0)
_THROUGH_M = 1.5  # a pin this far behind what is looked at is still in view, on it
_HINT = N_("A note for the marker, then Enter  ·  Esc for no marker")


class Marking(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions, self.markers = {"mark": self._mark}, Markers(context.viewer.scene.root)
        self._world: Replica | None = None
        self._turn = 0

    def show(self, frame: Frame) -> None:
        if (world := self.context.client.world) is not self._world:
            self._world = world
            self.markers.set(world.things)
        self.markers.show(frame.view.eye)
        viewer, eye = self.context.viewer, frame.view.eye
        if read := [one for one in self.markers.shown.values() if one.note]:
            self._turn = (self._turn + 1) % len(read)  # one ray a frame
            marker = read[self._turn]
            marker.hide_note(is_hidden=viewer.is_walled_off(eye, marker.head))

    def _mark(self) -> None:
        """Take away the marker that is looked at, or else ask for the note of a new one."""
        context, viewer, view = self.context, self.context.viewer, self.context.view()
        hit, way = viewer.looked_at(view, AIMING_REACH_M), view.axes[1]
        reach_m = hit.distance_m + _THROUGH_M if hit else AIMING_REACH_M
        marker, floors = self.markers.looked_at(view.eye, way, reach_m), viewer.interiors.floors
        if marker and not viewer.room_picker.is_walled_off(floors, view.eye, marker.head):
            context.send(Unmark(marker.mark.x_cm, marker.mark.y_cm))
        elif hit is None:
            context.notices.tell(
                _("To put a marker, look at something within {distance:.0f} m", distance=reach_m)
            )
        else:
            foot = hit.position.moved(-complex(way[0], way[1]) * _CLEAR_OF_A_WALL_M)
            if room_round(floors, foot):  # a pin up a wall would go through the ceiling
                below = viewer.pick(foot.moved(0j, -way[2] * _CLEAR_M), _DOWN, AIMING_REACH_M)
                foot = below.position if below else foot
            place = int(foot.world_cm.real), int(foot.world_cm.imag), round(foot.height_m * 100)
            context.screen.ask(
                _(_HINT), LONGEST_NOTE, lambda note: context.send(Mark(*place, note))
            )
