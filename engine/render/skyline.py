"""The city beyond the tiles' reach. It rises out of the ground where they sink into it."""

import functools
from dataclasses import replace

from panda3d.core import NodePath

from engine.core.plane import CM_PER_M
from engine.core.threads import SPARE_CORES, Priority
from engine.meshing.mesher import Mesher
from engine.meshing.skyline import LEVELS, SkylineMesher
from engine.meshing.tiles import Tile, TileKey
from engine.render.tile_nodes import TileNodes
from engine.streaming.occlusion import Horizon
from engine.streaming.selection import gap_to_square
from engine.streaming.streamer import Masks, Streamer
from engine.streaming.view import View

_RISES_FROM = 0.72  # of the tiles' reach, as in surface.glsl
_FINER_SHARE = 1.8  # the reach of its finer level, in the same unit
_BUDGET_BYTES = 64 << 20
# Its tiles are large and far away, so they are chosen seldom, for a wider view than the eye's.
_STEP_M, _TURN_DEG, _WIDENING = 100.0, 10.0, 1.5
_CLEARING_M_S = 3000.0


def _unhurried_tile(mesher: SkylineMesher, key: TileKey) -> Tile:
    with SPARE_CORES.hold(Priority.UNHURRIED):
        return mesher.tile(key)


class Skyline:
    def __init__(
        self, root: NodePath, mesher: Mesher, inner_m: float, reach_m: float, *, for_card: bool
    ) -> None:
        self.tiles = TileNodes(root, for_card=for_card, skyline=True)
        reaches_m = (0.0,) * LEVELS[0] + (min(_FINER_SHARE * inner_m, reach_m), reach_m)
        make = functools.partial(_unhurried_tile, SkylineMesher(mesher))
        self.streamer = Streamer(mesher, self.tiles, reaches_m, _BUDGET_BYTES, 1, make)
        self.clear_m = inner_m  # how far the fog has drawn back, which is as far as all is loaded
        self._inner_m, self._reach_m = inner_m, reach_m
        self._chosen_for: View | None = None
        self._cover: Masks = {}
        self._cell = 0j

    def load(self, view: View) -> None:
        self._chosen_for = self._widened(view)
        self.streamer.update(self._chosen_for)
        while self.streamer.missing:
            self.streamer.update(self._chosen_for, wait_s=1.0)

    def show(self, view: View, horizon: Horizon, elapsed_s: float) -> None:
        streamer, eye = self.streamer, view.eye
        if self._chosen_for is None or not self._holds(self._chosen_for, view):
            self._chosen_for = self._widened(view)
        streamer.follow(self._chosen_for)
        if streamer.cover is not self._cover or eye.cell != self._cell:
            self._cover, self._cell = streamer.cover, eye.cell
            self.tiles.set_cover(streamer.pieces(), eye.cell)
        self.clear_m = min(self.clear_m + _CLEARING_M_S * elapsed_s, self._loaded_m(view))
        usual_m = horizon.reach_m
        horizon.inner_m, horizon.reach_m = _RISES_FROM * self._inner_m, self.clear_m
        self.tiles.show(eye, horizon, elapsed_s)
        horizon.inner_m, horizon.reach_m = 0.0, usual_m

    def close(self, *, waits: bool = True) -> None:
        self.streamer.close(waits=waits)
        self.tiles.close()

    def _loaded_m(self, view: View) -> float:
        gaps_m = [self._reach_m]
        for key in self.streamer.missing:
            if key.level == self.streamer.top_level:
                half_m = key.size_cm / CM_PER_M / 2
                gaps_m.append(
                    gap_to_square(view.eye.metres_from(key.origin) - half_m * (1 + 1j), half_m)
                )
        return max(min(gaps_m), self._inner_m)

    @staticmethod
    def _widened(view: View) -> View:
        wider = view.half_width * _WIDENING, view.half_height * _WIDENING
        return replace(view, half_width=wider[0], half_height=wider[1])

    @staticmethod
    def _holds(chosen_for: View, view: View) -> bool:
        moved_m, turned_deg = view.change_from(chosen_for)
        return moved_m < _STEP_M and turned_deg < _TURN_DEG
