"""The keys of the window itself: full screen, and screenshots."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future

from panda3d.core import NodePath
from PIL import Image

from engine.core.folders import screenshot_folder
from game.core.credit import credit_of, with_credit
from game.core.language import _
from game.core.output import dated_path, save_picture
from game.features.base import Context, Feature, Frame
from game.features.pause import Pause


def _save(picture: Image.Image, credit: str) -> str:
    try:
        screenshot_folder().mkdir(parents=True, exist_ok=True)
        path = dated_path(screenshot_folder(), ".png")
        save_picture(with_credit(picture, credit), path, credit)
    except OSError as error:
        return _("The screenshot was not saved: {error}", error=error)
    return _("Saved {path}", path=path)


class Screenshots(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        full_screen = context.devices.toggle_full_screen
        self.global_actions = {"screenshot": self.take, "full_screen": full_screen}
        # Other features write these: what is left out of the picture, and who is handed it.
        self.unseen: list[NodePath] = []
        self.watchers: list[Callable[[Image.Image], object]] = []
        self._saving: deque[Future[str]] = deque()
        self._pause = context.get(Pause)
        self._pause.extras.append(lambda: [(_("Take a screenshot"), self._take_without_menu)])

    def show(self, frame: Frame) -> None:
        if self._saving and self._saving[0].done():
            self.context.notices.tell(self._saving.popleft().result())

    def _take_without_menu(self) -> None:
        self._pause.menu.root.hide()
        self.take()
        self._pause.menu.root.show()

    def take(self) -> None:
        viewer = self.context.viewer
        for node in self.unseen:
            node.hide()
        scale = viewer.scene.resolution_scale
        viewer.scene.set_resolution(1.0)
        picture = viewer.display.picture()
        viewer.scene.set_resolution(scale)
        credit = credit_of(self.context.city.design)
        self._saving.append(self.context.worker.submit(_save, picture, credit))
        for node in self.unseen:
            node.show()
        for watcher in self.watchers:
            watcher(picture)
