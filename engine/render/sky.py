"""The sky: a ball round the eye, drawn last, behind everything."""

import math
from collections.abc import Sequence

import numpy as np
from panda3d.core import (
    DepthTestAttrib,
    GeomNode,
    GeomVertexFormat,
    NodePath,
    PTA_float,
    SamplerState,
    Texture,
)

from engine.render.geoms import triangles, vertex_data
from engine.render.shading import load_shader
from engine.streaming.occlusion import Horizon, skyline

_MERIDIANS = 64  # sky.vert has one more, since the last repeats the first
_CHORD_SHARE = 0.98  # a straight edge between two meridians bows upwards
# Closest near the horizon, where the colour changes fastest.
_DOME_DEG = (-2, 0, 2.5, 5, 8, 12, 17, 23, 30, 40, 52, 68, 90)
_BOWL_DEG = (-90, -45, -20, -8, _DOME_DEG[0])
_CLOUD_TEXELS = 256
_AFTER_THE_CITY = 1  # so that only the pixels that are left get shaded


def _belt(latitudes_deg: Sequence[float]) -> GeomNode:
    # Even steps round a diamond, as the horizon's bearings are.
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
    """White noise with its short waves damped, which tiles. Clouds are no part of the city."""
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
    def __init__(self, root: NodePath, reach_m: float) -> None:
        sky = root.attach_new_node(_belt(_DOME_DEG), _AFTER_THE_CITY)
        sky.set_shader(load_shader("sky"))
        sky.set_shader_input("clouds", _clouds())
        self._skyline = PTA_float([-1e9] * (_MERIDIANS + 1))
        sky.set_shader_input("skyline", self._skyline)
        sky.set_attrib(DepthTestAttrib.make(DepthTestAttrib.M_less_equal))
        sky.set_depth_write(False)
        self._bowl = sky.attach_new_node(_belt(_BOWL_DEG))
        self._bowl_from_m = 0.9 * reach_m * math.tan(math.radians(-_DOME_DEG[0]))

    def fold_behind(self, horizon: Horizon) -> None:
        """Leave out what walls hide, which from a street is most of it."""
        slopes = skyline(horizon, _MERIDIANS) * _CHORD_SHARE
        meridians = np.asarray(memoryview(self._skyline))
        meridians[1:-1] = np.minimum(slopes[:-1], slopes[1:])
        meridians[0] = meridians[-1] = min(slopes[0], slopes[-1])

    def set_altitude(self, altitude_m: float) -> None:
        """From low down the ground hides the bowl, and even hidden pixels take time."""
        if self._bowl.is_hidden() == (altitude_m > self._bowl_from_m):
            self._bowl.show() if self._bowl.is_hidden() else self._bowl.hide()
