"""The sky: a ball round the eye, drawn last, behind everything."""

from collections.abc import Sequence

import numpy as np
from panda3d.core import (
    ColorBlendAttrib,
    DepthTestAttrib,
    GeomNode,
    GeomVertexFormat,
    NodePath,
    PTA_float,
    SamplerState,
    Texture,
)

from engine.render.geoms import triangles, vertex_data
from engine.render.shader_programs import load_shader
from engine.streaming.occlusion import Horizon, lowest_slopes

_MERIDIANS = 64  # sky.vert has one more, since the last repeats the first
_CHORD_SHARE = 0.98  # a straight edge between two meridians bows upwards
# The belts are closest near the horizon, where the colour changes fastest.
_HAZE_DEG = (-89.9, -45, -20, -8, 0, 2.5, 5)  # The haze has no clouds.
_DOME_DEG = (_HAZE_DEG[-1], 8, 12, 15, 19, 24, 30, 40, 52, 68, 90)
_SUN_DEG = (74, 90)  # a cap, which its shader turns to the sun
_STARS_FROM = 0.75  # how far into the night stars appear, as in sky.frag
_CLEAR_SHARE, _VALLEY_M = 0.85, 30.0  # Ground this low is surely drawn to this share of the reach.
_CLOUD_TEXELS = 256
_AFTER_THE_CITY = 1  # so that only the pixels that are left get shaded


def _belt(latitudes_deg: Sequence[float]) -> GeomNode:
    # The steps are even round a diamond, as the horizon's bearings are.
    steps, diamond = np.linspace(0, 4, _MERIDIANS + 1), (1, 1j, -1, -1j, 1)
    longitudes = np.angle(np.interp(steps, range(5), diamond))
    latitude, longitude = np.meshgrid(np.radians(latitudes_deg), longitudes, indexing="ij")
    flat = np.cos(latitude)
    points = np.stack([flat * np.cos(longitude), flat * np.sin(longitude), np.sin(latitude)], -1)
    above = _MERIDIANS + 1
    corners = np.arange(latitude.size).reshape(latitude.shape)[:-1, :-1].reshape(-1, 1)
    indices = corners + np.array([0, above, 1, 1, above, above + 1])
    data = vertex_data(points.reshape(-1, 3).astype(np.float32), GeomVertexFormat.get_v3())
    node = GeomNode("sky")
    node.add_geom(triangles(data, indices.astype(np.uint32).ravel()))
    return node


def _clouds() -> Texture:
    """Make tiling clouds from low-passed white noise. They are no part of the city."""
    white = np.random.default_rng(4).random((_CLOUD_TEXELS, _CLOUD_TEXELS))
    waves = np.fft.fftfreq(_CLOUD_TEXELS, 1 / _CLOUD_TEXELS)
    field = np.fft.ifft2(
        np.fft.fft2(white) / (np.hypot(*np.meshgrid(waves, waves)) ** 2 + 30) ** 0.95
    ).real
    density = 0.5 + 0.13 * (field - field.mean()) / field.std() - 0.04
    texture = Texture("clouds")
    texture.setup_2d_texture(_CLOUD_TEXELS, _CLOUD_TEXELS, Texture.T_unsigned_byte, Texture.F_red)
    texture.set_ram_image((density.clip(0, 1) * 255).astype(np.uint8).tobytes())
    texture.set_minfilter(SamplerState.FT_linear)
    return texture


class Sky:
    """The sky is drawn in belts, since every pixel pays for all that its shader can draw."""

    def __init__(self, root: NodePath, reach_m: float) -> None:
        sky = root.attach_new_node("sky", _AFTER_THE_CITY)
        sky.set_shader_input("clouds", _clouds())
        self._skyline = PTA_float([-1e9] * (_MERIDIANS + 1))
        sky.set_shader_input("skyline", self._skyline)
        sky.set_attrib(DepthTestAttrib.make(DepthTestAttrib.M_less_equal))
        sky.set_depth_write(False)
        sky.attach_new_node(_belt(_HAZE_DEG)).set_shader(load_shader("sky"))
        self._dome = sky.attach_new_node(_belt(_DOME_DEG))
        sun, both = sky.attach_new_node(_belt(_SUN_DEG)), ColorBlendAttrib.O_one
        sun.set_shader(load_shader("sun"))
        sun.set_attrib(ColorBlendAttrib.make(ColorBlendAttrib.M_add, both, both))
        self._clear_m = _CLEAR_SHARE * reach_m
        self._has_stars: bool | None = None
        self.set_night(0.0)

    def set_night(self, night: float) -> None:
        if (has_stars := night > _STARS_FROM) != self._has_stars:
            self._has_stars = has_stars
            self._dome.set_shader(load_shader("sky", clouds=True, stars=has_stars))

    def fold_behind(self, horizon: Horizon, altitude_m: float) -> None:
        """Leave out what walls and the ground hide: even hidden pixels take time."""
        ground = -(max(altitude_m, 0.0) + _VALLEY_M) / self._clear_m
        slopes = np.maximum(lowest_slopes(horizon, _MERIDIANS) * _CHORD_SHARE, ground)
        meridians = np.asarray(memoryview(self._skyline))
        meridians[1:-1] = np.minimum(slopes[:-1], slopes[1:])
        meridians[0] = meridians[-1] = min(slopes[0], slopes[-1])
