"""The corners of the HUD, which change a few times a second: the address and the frame rate."""

from concurrent.futures import Executor

from engine.sim.places import address_of
from game.scene.local_player import LocalPlayer
from game.scene.viewer import Viewer
from game.ui.hud import Hud

_EVERY_S = 0.4


class Readout:
    def __init__(self, hud: Hud, viewer: Viewer, pilot: LocalPlayer, worker: Executor) -> None:
        self._hud, self._viewer, self._pilot, self._worker = hud, viewer, pilot, worker
        self._address = address_of(viewer.city, pilot.eye.world_cm)
        self._next_address = worker.submit(lambda: self._address)
        self._frames, self._since_s = 0, 0.0
        self._show_place()

    def advance(self, elapsed_s: float) -> bool:
        """Says whether it was time to change them."""
        self._frames += 1
        self._since_s += elapsed_s
        if self._since_s < _EVERY_S:
            return False
        position = self._pilot.player.position
        if self._next_address.done():
            self._address = self._next_address.result()
            self._next_address = self._worker.submit(
                address_of, self._viewer.city, position.world_cm
            )
        self._show_place()
        self._hud.frame_rate.set(f"{self._frames / self._since_s:.0f} FPS")
        self._frames, self._since_s = 0, 0.0
        return True

    def _show_place(self) -> None:
        pilot, feet = self._pilot, self._pilot.player.position
        ground_m = pilot.surroundings.ground_m(feet)
        self._hud.show_place(self._address, feet, pilot.heading_deg, ground_m)
