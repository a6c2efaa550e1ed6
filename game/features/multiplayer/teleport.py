"""Being put somewhere by the host. The player waits there until there is ground to stand on."""

from engine.navigation.geometry import heading_of
from engine.sim.position import Position
from game.scene.local_player import LocalPlayer
from game.scene.viewer import Viewer
from game.ui.overlay import Overlay
from game.ui.shapes import PANEL, add_panel
from netcode.protocol.messages import Placed
from netcode.protocol.poses import Pose

_FADE_S = 0.4


class Teleporting:
    def __init__(self, viewer: Viewer, pilot: LocalPlayer, overlay: Overlay) -> None:
        self._viewer, self._pilot = viewer, pilot
        self._is_on_a_friend = False
        self._curtain = add_panel(overlay.anchor(0, 0), (-1e4, 1e4, -1e4, 1e4), (*PANEL[:3], 1.0))
        self._curtain.hide()
        self._darkness = 0.0

    def begin(self, placed: Placed) -> None:
        pilot, pose = self._pilot, Pose.of(placed.spot)
        pilot.place(Position.at(pose.at_cm, pose.height_m))
        pilot.is_held, self._is_on_a_friend = True, placed.cause == "visit"
        if placed.cause != "too fast":
            pilot.heading_deg, pilot.pitch_deg = pose.heading_deg, pose.pitch_deg
            pilot.is_flying, self._darkness = pose.is_flying, 1.0

    def advance(self, elapsed_s: float) -> None:
        """Once the viewer has been shown where the player is."""
        pilot = self._pilot
        if pilot.is_held and self._viewer.streamer.has_all_round(pilot.player.position):
            pilot.is_held = False
            if self._is_on_a_friend:
                self._step_aside()
        if self._darkness:
            self._darkness = 1.0 if pilot.is_held else max(self._darkness - elapsed_s / _FADE_S, 0)
            self._curtain.set_alpha_scale(self._darkness)
            self._curtain.show() if self._darkness else self._curtain.hide()

    def _step_aside(self) -> None:
        pilot = self._pilot
        friend = pilot.player.position
        if beside := pilot.room_beside():
            pilot.place(beside)
            pilot.heading_deg = heading_of(friend.metres_from(beside.cell) - beside.offset)
