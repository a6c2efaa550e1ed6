"""The city behind the main menu, which slowly turns, and shows the packs that are being chosen."""

import gc
from concurrent.futures import Future, ThreadPoolExecutor

from content.design import load_design
from content.files import PackError
from engine.city import City
from engine.render import pictures
from engine.sim.position import Position
from engine.streaming.view import View
from engine.world.terrain import ground_height_m
from game.app.entering import Frontend
from game.core.kernels import COMPILING, BackgroundLoad
from game.scene.viewer import Viewer
from game.ui.labels import RIGHT, Label
from game.ui.menu.main import MainMenu
from game.ui.overlay import Layer, Overlay
from game.ui.shapes import MUTED, add_panel

_AT_CM, _HEIGHT_M = -25_000 - 100_000j, 210.0  # with the towers round the origin ahead
_FIRST_HEADING_DEG, _PITCH_DEG, _HOURS = 5.0, -14.0, 17.0
_TURN_DEG_S, _LONGEST_STEP_S = 1.2, 0.25
_COVER, _UNCOVERING_S = (0.13, 0.17, 0.23, 1.0), 0.6


def _city_of(seed: str, packs: tuple[str, ...]) -> City:
    gc.collect()  # those that were shown before
    design = load_design(packs)
    pictures.prepare(design.surfaces)
    return City(seed, design)


class Backdrop:
    """The menu waits for nothing: until there is a whole city to show, it has a plain cover."""

    def __init__(
        self,
        frontend: Frontend,
        overlay: Overlay,
        menu: MainMenu,
        kernels: BackgroundLoad,
        seed: str,
    ) -> None:
        self.viewer: Viewer | None = None
        self._frontend, self._menu, self._kernels, self._seed = frontend, menu, kernels, seed
        self._worker = ThreadPoolExecutor(1, "backdrop")
        self._loading: Future[City] | None = None
        self._packs: tuple[str, ...] | None = None
        self._heading_deg, self._opacity = _FIRST_HEADING_DEG, 1.0
        self._cover = overlay.anchor(1, -1, Layer.BACKDROP)
        add_panel(self._cover, (-1e4, 0, 0, 1e4), _COVER)
        self._progress = Label(self._cover, (-24, 24), 16, MUTED, RIGHT)

    @property
    def is_covered(self) -> bool:
        return self._opacity > 0.0

    def advance(self, elapsed_s: float) -> None:
        elapsed_s, kernels = min(elapsed_s, _LONGEST_STEP_S), self._kernels
        is_compiling = kernels.share is not None and not kernels.is_done
        self._progress.set(f"{COMPILING}: {kernels.share:.0%}" if is_compiling else "")
        try:
            if kernels.is_done:
                self._follow_menu()
            if self.viewer:
                self._show(self.viewer, elapsed_s)
        except (PackError, RuntimeError, OSError) as error:
            self._menu.tell(str(error))

    def close(self) -> None:
        self._worker.shutdown()
        if self.viewer:
            self.viewer.close()

    def _follow_menu(self) -> None:
        """Load the chosen packs. The default city comes first, since it cannot be at fault."""
        packs = self._menu.backdrop if self.viewer else ()
        if self._loading is None and packs != self._packs:
            if self.viewer:
                self._menu.tell("")
            self._packs, self._loading = packs, self._worker.submit(_city_of, self._seed, packs)
        if self._loading and self._loading.done():
            loaded, self._loading = self._loading, None
            if self.viewer:
                self.viewer.begin_change(loaded.result())
                if loaded.result().design.town:  # which is ahead only at first
                    self._heading_deg = _FIRST_HEADING_DEG
            else:
                self.viewer = self._frontend.viewer_of(loaded.result(), _HOURS)

    def _show(self, viewer: Viewer, elapsed_s: float) -> None:
        is_ready = self._opacity < 1.0
        self._heading_deg += _TURN_DEG_S * elapsed_s * is_ready
        if not is_ready:  # so that no time goes on drawing what is covered
            viewer.streamer.update(self._view(viewer))
            if viewer.streamer.missing:
                return
        viewer.advance_change(self._view(viewer))
        viewer.update(self._view(viewer), elapsed_s)
        if self.is_covered:
            self._opacity -= elapsed_s / _UNCOVERING_S
            self._cover.set_alpha_scale(self._opacity) if self.is_covered else self._cover.hide()

    def _view(self, viewer: Viewer) -> View:
        eye = Position.at(_AT_CM, ground_height_m(viewer.city.layout.rules, _AT_CM) + _HEIGHT_M)
        return viewer.view(eye, self._heading_deg % 360.0, _PITCH_DEG)
