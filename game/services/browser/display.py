"""A display whose every frame is handed on, at the size that the viewer asks for."""

import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from panda3d.core import GraphicsOutput, GraphicsPipe, Texture
from PIL import Image

from engine.render.display import Display, image_of
from game.services.browser.devices import BrowserDevices
from game.services.browser.messages import fitted

FRAME_S = 1 / 30
_SHORTEST_FRAME_S = 1 / 120


class StreamedDisplay(Display):
    _BUFFER_FLAGS = GraphicsPipe.BF_refuse_window | GraphicsPipe.BF_resizeable

    def __init__(
        self,
        devices: BrowserDevices,
        largest: tuple[int, int],
        show: Callable[[NDArray[np.uint8]], None],
        *,
        verbose: bool,
    ) -> None:
        """`show` gets rows from the top, of blue, green, red and perhaps alpha."""
        super().__init__(for_window=False, verbose=verbose)
        self._devices, self._largest, self._show = devices, largest, show
        self._texture, self._began_s = Texture(), 0.0

    def open_for_viewer(self, samples: int) -> None:
        self.open(fitted(self._devices.wanted_size, self._largest), samples)
        self.output.add_render_texture(self._texture, GraphicsOutput.RTM_copy_ram)
        self._devices.picture_size = self.size

    def draw(self) -> float:
        drawing_s, texture = super().draw(), self._texture
        if texture.has_ram_image():
            pixels = np.frombuffer(texture.get_ram_image(), np.uint8)
            self._show(pixels.reshape(texture.get_y_size(), texture.get_x_size(), -1)[::-1].copy())
        self._wait_for_next_frame()
        if (size := fitted(self._devices.wanted_size, self._largest)) != self.size:
            self.output.set_size(*size)
            self._devices.picture_size = size
        return drawing_s

    def picture(self) -> Image.Image:
        super().draw()
        return image_of(self._texture)

    def _wait_for_next_frame(self) -> None:
        time.sleep(max(self._began_s + _SHORTEST_FRAME_S - time.monotonic(), 0.0))
        self._devices.has_input.wait(max(self._began_s + FRAME_S - time.monotonic(), 0.0))
        self._devices.has_input.clear()
        self._began_s = time.monotonic()
