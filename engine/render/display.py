"""Getting something to draw on: a window or an offscreen buffer, with OpenGL 3.3 core."""

import contextlib
import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from panda3d.core import (
    ClockObject,
    Filename,
    FrameBufferProperties,
    GraphicsEngine,
    GraphicsOutput,
    GraphicsPipe,
    GraphicsPipeSelection,
    RenderState,
    Texture,
    TransformState,
    WindowProperties,
    load_prc_file_data,
    unload_prc_file,
)
from PIL import Image

from engine.core.ascii_paths import ascii_paths
from engine.render.shader_programs import compile_basic_shaders

_SETTINGS = """
gl-version 3 3
textures-power-2 none
print-pipe-types false
paste-emit-keystrokes false
"""
_NOISY = ("display", "x11display", "egldisplay", "glxdisplay", "device", "text", "pnmtext")
_QUIET = "".join(f"notify-level-{category} fatal\n" for category in _NOISY)
_TIDY_EVERY = 5
_SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "swiftshader", "software", "basic render")
OPENGL_ADVICE = (
    "Update the graphics driver. "
    "On Debian or Ubuntu: sudo apt install libgl1 libegl1 libgl1-mesa-dri"
)


class DisplayError(RuntimeError):
    """There is nothing to draw with."""


class NoScreenError(DisplayError):
    """There is no screen for a window; drawing offscreen may still work."""


@dataclass(frozen=True)
class Driver:
    renderer: str
    version: str

    @property
    def is_software(self) -> bool:
        return any(name in self.renderer.lower() for name in _SOFTWARE_RENDERERS)


def _pipes(*, for_window: bool) -> Iterator[GraphicsPipe]:
    uses_x = sys.platform not in ("win32", "darwin")
    modules = ["p3headlessgl"] if uses_x and not for_window else []
    if not uses_x or os.environ.get("DISPLAY"):
        modules.append("pandagl")
    for module in modules:
        pipe = GraphicsPipeSelection.get_global_ptr().make_module_pipe(module)
        if pipe is not None and pipe.is_valid():
            yield pipe


def image_of(texture: Texture) -> Image.Image:
    pixels = bytes(memoryview(texture.get_ram_image_as("RGB")))
    image = Image.frombytes("RGB", (texture.get_x_size(), texture.get_y_size()), pixels)
    return image.transpose(Image.Transpose.FLIP_TOP_BOTTOM)


class Display:
    """A display finds a driver first, so that the quality can be picked before anything opens."""

    def __init__(
        self, *, for_window: bool, vsync: bool = True, is_timed: bool = False, verbose: bool = False
    ) -> None:
        """If it `is_timed`, each frame is finished before the next, with no wait for the screen."""
        pacing = f"sync-video {int(vsync and not is_timed)}\ngl-finish {int(is_timed)}\n"
        load_prc_file_data("", _SETTINGS + pacing + ("" if verbose else _QUIET))
        self._engine = GraphicsEngine.get_global_ptr()
        self.is_window, self._untidy_frames = for_window, 0
        has_screen = False
        for pipe in _pipes(for_window=for_window):
            has_screen, self._pipe = True, pipe
            self._probe = self._make(WindowProperties.size(16, 16), GraphicsPipe.BF_refuse_window)
            if self._probe is not None and self._is_capable(self._probe):
                gsg = self._probe.gsg
                self.driver = Driver(gsg.driver_renderer, gsg.driver_version)
                self._probe.active = False
                self.output: GraphicsOutput = self._probe
                return
            self.close()
        if for_window and not has_screen:
            raise NoScreenError("there is no display to open a window on")
        raise DisplayError(f"OpenGL 3.3 is not available. {OPENGL_ADVICE}")

    def open(
        self, size: tuple[int, int], samples: int, title: str = "", icon: Path | None = None
    ) -> None:
        properties = WindowProperties.size(*size)
        if self.is_window:
            properties.title = title
            with ascii_paths(*filter(None, [icon])) as names:
                for name in names:
                    properties.icon_filename = Filename.from_os_specific(name)
                output = self._make(properties, GraphicsPipe.BF_require_window, samples)
                self._engine.open_windows()
        else:
            output = self._make(properties, GraphicsPipe.BF_refuse_window, samples, self._probe)
        if output is None:
            raise DisplayError(f"the driver cannot draw a picture of {size[0]}x{size[1]}")
        output.set_clear_color((0.3, 0.3, 0.31, 1.0))
        output.set_clear_color_active(True)
        output.set_clear_depth_active(True)
        self.output = output
        compile_basic_shaders(output)

    @property
    def size(self) -> tuple[int, int]:
        return max(self.output.get_x_size(), 1), max(self.output.get_y_size(), 1)

    def draw(self) -> float:
        """Draw, and return the seconds that Panda3D took, without the wait to get the GIL back."""
        clock = ClockObject.get_global_clock()
        start_s = clock.real_time
        self._engine.render_frame()  # This ticks the clock as it finishes.
        return float(clock.frame_time - start_s)

    @contextlib.contextmanager
    def hidden_buffer(self, samples: int) -> Iterator[GraphicsOutput]:
        size = WindowProperties.size(*self.size)
        buffer = self._make(size, GraphicsPipe.BF_refuse_window, samples, self.output)
        if buffer is None:
            raise DisplayError("the driver cannot draw a second picture")
        try:
            yield buffer
        finally:
            self._engine.remove_window(buffer)

    @contextlib.contextmanager
    def timing(self) -> Iterator[None]:
        """Leave the screen alone, and finish each frame of other buffers before the next."""
        page, self.output.active = load_prc_file_data("", "gl-finish 1"), False
        try:
            yield
        finally:
            unload_prc_file(page)
            self.output.active = True

    def tidy(self) -> None:
        """Free unused transforms and states; otherwise Panda3D keeps one for every camera move."""
        self._untidy_frames += 1
        if self._untidy_frames >= _TIDY_EVERY:  # each time costs the same, however little it frees
            self._untidy_frames = 0
            TransformState.garbage_collect()
            RenderState.garbage_collect()

    def picture(self) -> Image.Image:
        """Draw a frame and read it back."""
        texture = Texture()
        self.output.add_render_texture(texture, GraphicsOutput.RTM_copy_ram)
        self.draw()
        self.output.clear_render_textures()
        return image_of(texture)

    def close(self) -> None:
        self._engine.remove_all_windows()

    @staticmethod
    def _is_capable(output: GraphicsOutput) -> bool:
        gsg = output.gsg
        return bool((gsg.driver_version_major, gsg.driver_version_minor) >= (3, 3))

    def _make(
        self, window: WindowProperties, flags: int, samples: int = 0, host: GraphicsOutput = None
    ) -> GraphicsOutput:
        """Step down to less anti-aliasing, or none, if the driver has not so much."""
        buffer = FrameBufferProperties()
        buffer.set_rgba_bits(8, 8, 8, 0)
        buffer.rgb_color, buffer.depth_bits, buffer.multisamples = True, 24, samples
        buffer.back_buffers = int(flags == GraphicsPipe.BF_require_window)
        shared = (host.gsg, host) if host else ()
        made = self._engine.make_output(self._pipe, "everstreet", 0, buffer, window, flags, *shared)
        if made is None and samples:
            return self._make(window, flags, samples // 2 if samples > 2 else 0, host)
        return made
