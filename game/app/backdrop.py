"""The city behind the main menu, which shows the packs that are being chosen."""

import gc
from concurrent.futures import Future, ThreadPoolExecutor

from content.design import load_design
from content.files import PackError
from engine.city import City
from engine.render import pictures
from engine.streaming.view import View
from game.scene.viewer import Viewer
from game.ui.menu.main import MainMenu


def _city_of(seed: str, packs: tuple[str, ...]) -> City:
    gc.collect()  # those that were shown before
    design = load_design(packs)
    pictures.prepare(design.surfaces)
    return City(seed, design)


class Backdrop:
    def __init__(self, viewer: Viewer, menu: MainMenu) -> None:
        self._viewer, self._menu, self._packs = viewer, menu, menu.backdrop
        self._worker = ThreadPoolExecutor(1, "backdrop")
        self._loading: Future[City] | None = None

    def advance(self, view: View) -> None:
        """Load the chosen packs, or say beside the menu why they cannot be loaded."""
        viewer, menu = self._viewer, self._menu
        if self._loading is None and menu.backdrop != self._packs:
            self._packs = menu.backdrop
            self._loading = self._worker.submit(_city_of, viewer.city.seed, self._packs)
            menu.tell("")
        try:
            if self._loading and self._loading.done():
                loaded, self._loading = self._loading, None
                viewer.begin_change(loaded.result())
            viewer.advance_change(view)
        except (PackError, RuntimeError, OSError) as error:
            menu.tell(str(error))

    def close(self) -> None:
        self._worker.shutdown()
