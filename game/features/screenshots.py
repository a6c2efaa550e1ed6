"""Screenshots, which are written off the frame thread."""

from collections import deque
from concurrent.futures import Executor, Future

from PIL import Image

from engine.core.folders import screenshot_folder
from game.core.output import dated_path, save_picture


def _save(picture: Image.Image) -> str:
    try:
        screenshot_folder().mkdir(parents=True, exist_ok=True)
        path = dated_path(screenshot_folder(), ".png")
        save_picture(picture, path)
    except OSError as error:
        return f"The screenshot was not saved: {error}"
    return f"Saved {path}"


class Screenshots:
    def __init__(self, worker: Executor) -> None:
        self._worker = worker
        self._saving: deque[Future[str]] = deque()

    def save(self, picture: Image.Image) -> None:
        self._saving.append(self._worker.submit(_save, picture))

    def outcome(self) -> str:
        """What to tell the player, once for each."""
        return self._saving.popleft().result() if self._saving and self._saving[0].done() else ""
