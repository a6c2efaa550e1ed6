"""Depth pictures of the city: two from the sun, near and far, and one from straight above."""

import math
from typing import NamedTuple

from panda3d.core import (
    BitMask32,
    Camera,
    CullFaceAttrib,
    FrameBufferProperties,
    GraphicsOutput,
    GraphicsPipe,
    LMatrix4f,
    LVector3f,
    NodePath,
    OrthographicLens,
    PTA_LMatrix4f,
    RenderState,
    SamplerState,
    ShaderAttrib,
    Texture,
    WindowProperties,
)

from engine.core.space import Vec
from engine.streaming.view import View

SHADOW_CAMERA = BitMask32.bit(2)
_DEPTH_M = 2000.0  # on either side of what is looked at
_AHEAD_SHARE = 0.7  # how far a picture's middle is ahead of the eye, in radii
_BEFORE_THE_WINDOW = -10
_ABOVE_ALL = 1000  # a priority
_NORTH, _UP = LVector3f(0, 1, 0), LVector3f(0, 0, 1)
# This maps a lens's cube, whose sides run from -1 to 1, to a texture's.
_HALVED = LMatrix4f.scale_mat(0.5) * LMatrix4f.translate_mat(0.5, 0.5, 0.5)


class ShadowDetail(NamedTuple):
    texels: int  # along a side of each picture
    near_m: float  # This and the next are the radii of the sun's two pictures.
    far_m: float


def _depth_texture(name: str) -> Texture:
    texture = Texture(name)
    texture.setup_2d_texture(1, 1, Texture.T_unsigned_int, Texture.F_depth_component24)
    texture.minfilter = texture.magfilter = SamplerState.FT_shadow
    texture.wrap_u = texture.wrap_v = SamplerState.WM_clamp
    return texture


class _Picture:
    def __init__(self, root: NodePath, radius_m: float, texels: int) -> None:
        self.radius_m, self._texel_m = radius_m, 2 * radius_m / texels
        lens = OrthographicLens()
        lens.set_film_size(2 * radius_m)
        lens.set_near_far(-_DEPTH_M, _DEPTH_M)
        self.camera = root.attach_new_node(Camera("shadow", lens))
        self.camera.node().camera_mask = SHADOW_CAMERA
        # A shader may not read the texture that it draws into.
        blind = ShaderAttrib.make().set_shader_input("depths", _depth_texture("none"), _ABOVE_ALL)
        both_sides = CullFaceAttrib.make(CullFaceAttrib.M_cull_none)
        self.camera.node().initial_state = RenderState.make(blind, both_sides)
        self._projection = lens.get_projection_mat() * _HALVED

    def aim(self, way: LVector3f, middle: LVector3f, eye: LVector3f) -> LMatrix4f:
        """Aim, and return the matrix from offsets from the eye to places in the picture."""
        camera = self.camera
        camera.set_pos(0, 0, 0)
        camera.look_at(way, _NORTH if abs(way.z) > 0.99 else _UP)
        turn = camera.get_quat()
        # It moves by whole texels, or the edges of shadows would crawl as the player walks.
        for axis in (turn.get_right(), turn.get_up()):
            middle = middle - axis * math.remainder(middle.dot(axis), self._texel_m)
        camera.set_pos(middle)
        to_camera = camera.get_transform().get_inverse().get_mat()
        return LMatrix4f.translate_mat(eye) * to_camera * self._projection


class Shadows:
    """What is shown to `SHADOW_CAMERA` under the root casts shadows, which shadows.glsl reads."""

    def __init__(self, output: GraphicsOutput, root: NodePath, detail: ShadowDetail) -> None:
        radii_m = detail.near_m, detail.far_m, detail.near_m
        self._pictures = [_Picture(root, radius_m, detail.texels) for radius_m in radii_m]
        bits, count = FrameBufferProperties(), len(radii_m)
        bits.depth_bits = 24
        size = WindowProperties.size(count * detail.texels, detail.texels)
        self._buffer = output.engine.make_output(
            *(output.pipe, "shadows", _BEFORE_THE_WINDOW, bits, size),
            *(GraphicsPipe.BF_refuse_window, output.gsg, output),
        )
        if self._buffer is None:
            raise RuntimeError("the driver cannot draw shadows; try --quality low")
        depths = _depth_texture("depths")
        self._buffer.add_render_texture(
            depths, GraphicsOutput.RTM_bind_or_copy, GraphicsOutput.RTP_depth
        )
        self._buffer.set_clear_depth_active(True)
        self._regions = [
            self._buffer.make_display_region(slot / count, (slot + 1) / count, 0, 1)
            for slot in range(count)
        ]
        for region, picture in zip(self._regions, self._pictures, strict=True):
            region.camera = picture.camera
        self._matrices = PTA_LMatrix4f.empty_array(count)
        texel_m = LVector3f(*radii_m) * (2 / detail.texels)
        root.set_shader_inputs(depths=depths, depth_views=self._matrices, texel_m=texel_m)

    def update(self, view: View, ground_m: float, to_sun: Vec) -> None:
        eye = LVector3f(view.eye.offset.real, view.eye.offset.imag, view.eye.height_m)
        forward, sunlight = LVector3f(*view.axes[1]), -LVector3f(*to_sun)
        for slot, way in enumerate((sunlight, sunlight, -_UP)):
            picture = self._pictures[slot]
            # From high up, nothing but air is near the eye.
            reach_m = picture.radius_m * _AHEAD_SHARE + max(eye.z - ground_m, 0.0) * (slot == 1)
            middle = eye + forward * reach_m
            middle.z = max(middle.z, ground_m)
            self._matrices[slot] = picture.aim(way, middle, eye)
            self._regions[slot].active = way.z < 0.0

    def close(self) -> None:
        self._buffer.engine.remove_window(self._buffer)
