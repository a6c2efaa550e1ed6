"""The album's small pictures: taking one, cutting one from a photo, and reading one."""

from pathlib import Path

from panda3d.core import GraphicsOutput, Texture
from PIL import Image, ImageOps

from engine.render.display import image_of
from game.scene.viewer import Viewer

SIZE = (480, 320)
_OVERSAMPLING = 1.5


def cut_to_size(picture: Image.Image) -> Image.Image:
    return ImageOps.fit(picture, SIZE, Image.Resampling.BILINEAR)


def read_picture(path: Path) -> Image.Image | None:
    try:
        with Image.open(path, formats=["JPEG"]) as picture:
            return picture.convert("RGB") if picture.size == SIZE else None
    except (OSError, Image.DecompressionBombError):
        return None


class Exposure:
    """It draws the next frame's city a second time, so the HUD need not blink out for it."""

    def __init__(self, viewer: Viewer) -> None:
        width, height = viewer.display.size
        scale = min(_OVERSAMPLING * max(SIZE[0] / width, SIZE[1] / height), 1.0)
        self._texture = Texture("album")
        self._buffer: GraphicsOutput | None = viewer.display.output.make_texture_buffer(
            "album", round(width * scale), round(height * scale), self._texture, True
        )
        if self._buffer:
            self._buffer.set_clear_color((*viewer.scene.lighting.horizon, 1.0))
            self._buffer.sort = viewer.display.output.sort - 1  # after the shadows
            self._buffer.make_display_region().camera = viewer.scene.camera.path

    def finish(self) -> Image.Image | None:
        """Return the picture, if the driver has drawn it by now."""
        picture = image_of(self._texture) if self._texture.has_ram_image() else None
        if self._buffer:
            self._buffer.engine.remove_window(self._buffer)
        return cut_to_size(picture) if picture else None
