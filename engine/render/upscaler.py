"""Drawing the scene with fewer pixels than the window has, under a HUD that has them all."""

from panda3d.core import (
    Camera,
    CardMaker,
    DisplayRegion,
    FrameBufferProperties,
    GraphicsOutput,
    GraphicsPipe,
    NodePath,
    OrthographicLens,
    SamplerState,
    Texture,
    WindowProperties,
)

from engine.render.camera import RegionCamera
from engine.render.shader_programs import load_shader

_AFTER_THE_SHADOWS = -5


def _region_showing(output: GraphicsOutput, texture: Texture) -> DisplayRegion:
    card, root = CardMaker("scene"), NodePath("upscaler")
    card.set_frame_fullscreen_quad()
    root.attach_new_node(card.generate())
    root.set_shader(load_shader("upscale"))
    root.set_shader_input("scene", texture)
    root.set_depth_test(False)
    root.set_depth_write(False)
    lens, region = OrthographicLens(), output.make_display_region()
    lens.set_near_far(-1.0, 1.0)
    region.camera = root.attach_new_node(Camera("upscaler", lens))
    return region


class Upscaler:
    """At full size it does nothing, and the camera draws straight on its output."""

    def __init__(self, camera: RegionCamera) -> None:
        self._camera, self._output = camera, camera.region.window
        self._small: tuple[GraphicsOutput, DisplayRegion] | None = None
        self._size = (0, 0)

    def fit(self, scale: float) -> GraphicsOutput:
        """Return what the scene will be drawn on."""
        width, height = (max(round(side * scale), 1) for side in self._output.size)
        size = (width, height) if scale < 1.0 else (0, 0)
        if size != self._size:
            self.close()
            self._size, self._small = size, self._open(size) if scale < 1.0 else None
            self._camera.region.active = self._small is None
        return self._small[0] if self._small else self._output

    def close(self) -> None:
        if self._small:
            self._output.engine.remove_window(self._small[0])
            self._output.remove_display_region(self._small[1])

    def _open(self, size: tuple[int, int]) -> tuple[GraphicsOutput, DisplayRegion] | None:
        output, bits, texture = self._output, FrameBufferProperties(), Texture("scene")
        bits.set_rgba_bits(8, 8, 8, 8)
        bits.depth_bits, bits.multisamples = 24, output.get_fb_properties().multisamples
        buffer = output.engine.make_output(
            *(output.pipe, "scene", _AFTER_THE_SHADOWS, bits, WindowProperties.size(*size)),
            *(GraphicsPipe.BF_refuse_window, output.gsg, output),
        )
        if buffer is None:  # so it stays at full size
            return None
        texture.minfilter = texture.magfilter = SamplerState.FT_linear
        texture.wrap_u = texture.wrap_v = SamplerState.WM_clamp
        buffer.add_render_texture(texture, GraphicsOutput.RTM_bind_or_copy)
        buffer.make_display_region().camera = self._camera.path
        return buffer, _region_showing(output, texture)
