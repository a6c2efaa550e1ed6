"""Depth pictures of the city: two from the sun, near and far, and one from straight above.

Each is kept for as long as nothing in it can be seen to move, unless the place or the sun has.
"""

import logging
import math
import time
from typing import NamedTuple

from panda3d.core import (
    BitMask32,
    Camera,
    ClockObject,
    CullFaceAttrib,
    DisplayRegion,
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
from engine.render.shader_programs import can_draw
from engine.render.shader_sources import SHADOW_VARIANTS
from engine.streaming.view import View

NEAR_SHADOW_CAMERA, FAR_SHADOW_CAMERA = BitMask32.bit(2), BitMask32.bit(3)
SHADOW_CAMERA = NEAR_SHADOW_CAMERA | FAR_SHADOW_CAMERA
_KEPT_S = (1 / 90, 1 / 12, 1 / 30)  # in each, a car moves by about a texel or a blur
_DRIFT_SHARE, _LEAST_COSINE = 0.08, 0.99999  # of a radius; of the angle that the sun has turned by
_MOST_WAITS = 1  # frames
_FEWEST_TEXELS = 256
_DEPTH_M = 2000.0  # on either side of what is looked at
_AHEAD_SHARE = 0.7  # how far a picture's middle is ahead of the eye, in radii
_BEFORE_THE_WINDOW = -10
_ABOVE_ALL = 1000  # a priority
_NORTH, _UP = LVector3f(0, 1, 0), LVector3f(0, 0, 1)
# This maps a lens's cube, whose sides run from -1 to 1, to a texture's.
_HALVED = LMatrix4f.scale_mat(0.5) * LMatrix4f.translate_mat(0.5, 0.5, 0.5)
_log = logging.getLogger(__name__)


class ShadowDetail(NamedTuple):
    texels: int  # along a side of each picture
    near_m: float  # This and the next are the radii of the sun's two pictures.
    far_m: float


def picture_reach_m(radius_m: float) -> float:
    """Return how far over the ground a picture reaches from the eye, along either axis."""
    return radius_m * (_AHEAD_SHARE + _DRIFT_SHARE + math.sqrt(2))


def _depth_texture(name: str) -> Texture:
    texture = Texture(name)
    texture.setup_2d_texture(1, 1, Texture.T_unsigned_int, Texture.F_depth_component24)
    texture.minfilter = texture.magfilter = SamplerState.FT_shadow
    texture.wrap_u = texture.wrap_v = SamplerState.WM_clamp
    return texture


class _Picture:
    def __init__(
        self, root: NodePath, region: DisplayRegion, radius_m: float, texels: int, kept_s: float
    ) -> None:
        self.radius_m, self._texel_m, self._kept_s = radius_m, 2 * radius_m / texels, kept_s
        self.to_texture = LMatrix4f()  # from the scene
        self._region, self._due_s, self._aimed_in, self._waited = region, 0.0, -1, 0
        self._way = self._middle = LVector3f()
        lens = OrthographicLens()
        lens.set_film_size(2 * radius_m)
        lens.set_near_far(-_DEPTH_M, _DEPTH_M)
        self.camera = root.attach_new_node(Camera("shadow", lens))
        region.camera = self.camera
        region.set_clear_depth_active(True)
        # A shader may not read the texture that it draws into.
        blind = ShaderAttrib.make().set_shader_input("depths", _depth_texture("none"), _ABOVE_ALL)
        both_sides = CullFaceAttrib.make(CullFaceAttrib.M_cull_none)
        self.camera.node().initial_state = RenderState.make(blind, both_sides)
        self._projection = lens.get_projection_mat() * _HALVED

    def follow(self, way: LVector3f, middle: LVector3f, *, may_renew: bool) -> bool:
        """Have the picture drawn in the next frame if it must be, or is old and `may_renew`."""
        frame, now_s = ClockObject.get_global_clock().frame_count, time.perf_counter()
        is_drawn = way.z < 0.0 and (
            frame == self._aimed_in  # and so not drawn yet
            or way.dot(self._way) < _LEAST_COSINE
            or (middle - self._middle).length() > _DRIFT_SHARE * self.radius_m
            or (now_s > self._due_s and (may_renew or self._waited >= _MOST_WAITS))
        )
        if is_drawn:
            self._way, self._middle = way, middle
            self._due_s, self._aimed_in = now_s + self._kept_s, frame
            self._aim(way, middle)
        self._waited = 0 if is_drawn else self._waited + 1
        self._region.active = is_drawn
        return is_drawn

    def _aim(self, way: LVector3f, middle: LVector3f) -> None:
        camera = self.camera
        camera.set_pos(0, 0, 0)
        camera.look_at(way, _NORTH if abs(way.z) > 0.99 else _UP)
        turn = camera.get_quat()
        # It moves by whole texels, or the edges of shadows would crawl as the player walks.
        for axis in (turn.get_right(), turn.get_up()):
            middle = middle - axis * math.remainder(middle.dot(axis), self._texel_m)
        camera.set_pos(middle)
        self.to_texture = camera.get_transform().get_inverse().get_mat() * self._projection


class Shadows:
    """What is shown to `SHADOW_CAMERA` under the root casts shadows, which shadows.glsl reads."""

    def __init__(self, buffer: GraphicsOutput, root: NodePath, detail: ShadowDetail) -> None:
        radii_m = detail.near_m, detail.far_m, detail.near_m
        self._buffer, count = buffer, len(radii_m)
        depths = _depth_texture("depths")
        self._buffer.add_render_texture(
            depths, GraphicsOutput.RTM_bind_or_copy, GraphicsOutput.RTP_depth
        )
        self._buffer.disable_clears()  # each picture clears its own part
        self._pictures = []
        for slot, kept_s in enumerate(_KEPT_S):
            region = self._buffer.make_display_region(slot / count, (slot + 1) / count, 0, 1)
            self._pictures.append(_Picture(root, region, radii_m[slot], detail.texels, kept_s))
            mask = FAR_SHADOW_CAMERA if slot == 1 else NEAR_SHADOW_CAMERA
            self._pictures[slot].camera.node().camera_mask = mask
        self._matrices = PTA_LMatrix4f.empty_array(count)
        texel_m = LVector3f(*radii_m) * (2 / detail.texels)
        root.set_shader_inputs(depths=depths, depth_views=self._matrices, texel_m=texel_m)

    def update(self, view: View, ground_m: float, to_sun: Vec) -> None:
        eye = LVector3f(view.eye.offset.real, view.eye.offset.imag, view.eye.height_m)
        forward, sunlight = LVector3f(*view.axes[1]), -LVector3f(*to_sun)
        from_eye, drawn = LMatrix4f.translate_mat(eye), 0
        for slot, way in enumerate((sunlight, sunlight, -_UP)):
            picture = self._pictures[slot]
            # From high up, nothing but air is near the eye.
            reach_m = picture.radius_m * _AHEAD_SHARE + max(eye.z - ground_m, 0.0) * (slot == 1)
            middle = eye + forward * reach_m
            middle.z = max(middle.z, ground_m)
            drawn += picture.follow(way, middle, may_renew=drawn < 2)  # to spread the work
            self._matrices[slot] = from_eye * picture.to_texture

    def close(self) -> None:
        self._buffer.engine.remove_window(self._buffer)


def _depth_buffer(output: GraphicsOutput, texels: int) -> GraphicsOutput | None:
    bits, size = FrameBufferProperties(), WindowProperties.size(len(_KEPT_S) * texels, texels)
    bits.depth_bits = 24
    if size.get_x_size() > output.gsg.max_texture_dimension:
        return None
    return output.engine.make_output(
        *(output.pipe, "shadows", _BEFORE_THE_WINDOW, bits, size),
        *(GraphicsPipe.BF_refuse_window, output.gsg, output),
    )


def open_shadows(output: GraphicsOutput, root: NodePath, detail: ShadowDetail) -> Shadows | None:
    """Step down to smaller pictures if the driver refuses these, and at last to none."""
    if not can_draw(output, "shadows", SHADOW_VARIANTS):
        return None
    while (buffer := _depth_buffer(output, detail.texels)) is None:
        detail = detail._replace(texels=detail.texels // 2)
        if detail.texels < _FEWEST_TEXELS:
            _log.warning("drawing without shadows, since the graphics driver has no depth buffers")
            return None
    return Shadows(buffer, root, detail)
