"""What players leave in the city, markers and paint: showing it, and adding to it."""

from collections.abc import Callable, Mapping

from panda3d.core import NodePath

from engine.streaming.view import View
from game.features.markers.display import Markers
from game.features.paint.picker import PaintPicker
from game.scene.viewer import Viewer
from game.ui.hud import Hud
from game.ui.panels import Panel
from game.ui.prompt import TextPrompt
from netcode.protocol import limits
from netcode.protocol.commands import Anchor, Command, Event, Mark, Paint, Unmark

# The host measures to a building's anchor, which is in its middle.
REACH_M = 0.75 * limits.REACH_M
_CLEAR_OF_A_WALL_M = 0.35
_THROUGH_M = 1.5  # a pin this far behind what is looked at is still in view, on it


class Things:
    def __init__(self, viewer: Viewer, hud: Hud, do: Callable[[Command], None]) -> None:
        self.markers = Markers(viewer.scene.root)
        self._viewer, self._hud, self._do = viewer, hud, do
        self._things: Mapping[Anchor, Event] = {}
        self._colours: dict[complex, int] = {}
        self._trial: dict[complex, int | None] = {}  # while the palette is open

    def set(self, things: Mapping[Anchor, Event]) -> None:
        if things == self._things:
            return
        self._things = things
        self.markers.set(things)
        colours = {
            complex(command.x_cm, command.y_cm): command.colour
            for event in things.values()
            if isinstance(command := event.command, Paint) and command.colour is not None
        }
        if colours != self._colours:
            self._colours = colours
            self._show_paint(self._trial)

    def mark(self, view: View, corner: NodePath) -> Panel | None:
        """Take away the marker that is looked at, or else ask for the note of a new one."""
        hit, way = self._viewer.looked_at(view, REACH_M), view.axes[1]
        reach_m = hit.distance_m + _THROUGH_M if hit else REACH_M
        if marker := self.markers.looked_at(view.eye, way, reach_m):
            self._do(Unmark(marker.mark.x_cm, marker.mark.y_cm))
            return None
        if hit is None:
            self._hud.tell(f"To put a marker, look at something within {REACH_M:.0f} m")
            return None
        foot = hit.position.moved(-complex(way[0], way[1]) * _CLEAR_OF_A_WALL_M)
        place = int(foot.world_cm.real), int(foot.world_cm.imag), round(foot.height_m * 100)
        prompt = "A note for the marker, then Enter  ·  Esc for no marker"
        return TextPrompt(
            corner, prompt, limits.LONGEST_NOTE, lambda note: self._do(Mark(*place, note))
        )

    def paint(self, view: View) -> Panel | None:
        hit = self._viewer.looked_at(view, REACH_M)
        if hit is None or (anchor := hit.building) is None:
            self._hud.tell(f"To paint a building, look at one within {REACH_M:.0f} m")
            return None
        return PaintPicker(
            self._hud.overlay,
            preview=lambda colour: self._show_paint({anchor: colour}),
            accept=lambda colour: self._do(Paint(int(anchor.real), int(anchor.imag), colour)),
            finish=lambda: self._show_paint({}),
        )

    def _show_paint(self, trial: dict[complex, int | None]) -> None:
        self._trial, colours = trial, {**self._colours, **trial}
        self._viewer.scene.tiles.colours = {
            anchor: colour for anchor, colour in colours.items() if colour is not None
        }
