"""The scene: a camera, the sky and the tiles, under one light."""

import math
from collections.abc import Sequence

from panda3d.core import AntialiasAttrib, GraphicsOutput, LVecBase4f, NodePath, PTA_LVecBase4f

from engine.core.materials import Surface
from engine.core.plane import clamp
from engine.core.space import Vec
from engine.render.camera import WORLD_CAMERA, RegionCamera
from engine.render.casters import Casters
from engine.render.daylight import daylight_at
from engine.render.shader_programs import can_draw
from engine.render.shader_sources import SKYLINE_VARIANTS
from engine.render.shading import set_surfaces
from engine.render.shadows import (
    SHADOW_CAMERA,
    ShadowDetail,
    open_shadows,
)
from engine.render.sky import Sky
from engine.render.tile_nodes import TileNodes
from engine.render.upscaler import Upscaler
from engine.streaming.occlusion import Horizon
from engine.streaming.selection import TALLEST_M
from engine.streaming.view import View

_FRAME_ROWS = 10
_NEAREST_M = 0.2
_CLOCK_PERIOD_S = 3600.0


class SceneCamera(RegionCamera):
    """The camera looks through a `View` from the cell of its eye, which is the moving origin."""

    def __init__(self, output: GraphicsOutput, root: NodePath, reach_m: float) -> None:
        super().__init__(output, root, WORLD_CAMERA)
        self._reach_m = reach_m

    def look(self, view: View, ground_m: float) -> None:
        eye = view.eye
        self.path.set_pos_hpr(
            eye.offset.real, eye.offset.imag, eye.height_m, -view.heading_deg, view.pitch_deg, 0.0
        )
        self.set_extent(view.half_width, view.half_height)
        # Players are drawn even before the near plane: see `kept_in_front` in common.glsl.
        self.lens.near = _NEAREST_M
        self.path.node().set_cull_bounds(self.lens.make_bounds())
        # Above the roofs nothing is close, and a farther near plane keeps lawns off their paths.
        altitude_m = eye.height_m - ground_m
        near_m = clamp((altitude_m - TALLEST_M) / 10.0, _NEAREST_M + altitude_m / 1000.0, 50.0)
        self.lens.set_near_far(near_m, math.hypot(self._reach_m, max(altitude_m, TALLEST_M)))


class Lighting:
    """This is the table of light that every shader under a node reads; see common.glsl."""

    def __init__(self, root: NodePath, hours: float) -> None:
        # This is written in place, since setting an input anew would rebuild every render state.
        self._frame = PTA_LVecBase4f.empty_array(_FRAME_ROWS)
        root.set_shader_input("frame", self._frame)
        root.set_antialias(AntialiasAttrib.M_multisample)
        self.clock_s = 0.0  # for what moves by itself
        self.keeps_left = False  # for the roads' stop lines
        self.indoors = 0.0  # up to 1, with the eye in a room, whose lamps light faces
        self.set_time(hours)

    def set_time(self, hours: float) -> None:
        self.hours, light = hours, daylight_at(hours)
        self.to_sun, self.night, self._sunlight = light.to_sun, light.night, light.sunlight
        self.horizon = light.horizon
        self._frame[1] = LVecBase4f(*light.to_sun, light.night)
        for row, colour in enumerate(light[2:], start=2):
            self._frame[row] = LVecBase4f(*colour, 0.0)

    def set_eye(self, eye: Vec, reach_m: float, skyline_m: float = 0.0) -> None:
        self._frame[0] = LVecBase4f(*eye, reach_m)
        distance = skyline_m or reach_m, skyline_m > 0.0
        self._frame[9] = LVecBase4f(*distance, self.keeps_left, self.indoors)
        self._frame[2] = LVecBase4f(*self._sunlight, self.clock_s % _CLOCK_PERIOD_S)


class Scene:
    def __init__(
        self,
        output: GraphicsOutput,
        surfaces: Sequence[Surface],
        reach_m: float,
        hours: float,
        shadows: ShadowDetail | None = None,
        skyline_m: float = 0.0,
    ) -> None:
        self.root = NodePath("scene")
        self.root.set_bin("unsorted", 0)  # drawn in the order of the graph
        self.set_surfaces(surfaces)
        self.has_skyline = bool(skyline_m) and can_draw(output, "a skyline", SKYLINE_VARIANTS)
        self._shadows = shadows and open_shadows(output, self.root, shadows)
        self.camera = SceneCamera(output, self.root, skyline_m if self.has_skyline else reach_m)
        self.resolution_scale, self._upscaler = 1.0, Upscaler(self.camera)
        self.lighting = Lighting(self.root, hours)
        self.root.hide(SHADOW_CAMERA)  # what casts shadows shows through
        self.has_shadows = self._shadows is not None
        self.tiles = self.new_tiles()
        self.casters = Casters(self.root, shadows) if shadows and self._shadows else None
        self._reach_m = reach_m
        self._sky = Sky(self.root, reach_m)

    def new_tiles(self) -> TileNodes:
        """Only the qualities that are meant for a graphics card have shadows."""
        return TileNodes(self.root, for_card=self.has_shadows, shadows=self.has_shadows)

    def set_surfaces(self, surfaces: Sequence[Surface]) -> None:
        """Replace every material and image. See `pictures.prepare` for doing the work earlier."""
        set_surfaces(self.root, surfaces)

    def update(self, view: View, horizon: Horizon, ground_m: float, skyline_m: float) -> None:
        eye = view.eye
        self.camera.look(view, ground_m)
        self.lighting.set_eye(
            (eye.offset.real, eye.offset.imag, eye.height_m), self._reach_m, skyline_m
        )
        self._sky.set_night(self.lighting.night)
        self._sky.fold_behind(horizon, eye.height_m - ground_m)
        self.set_resolution(self.resolution_scale)
        if self._shadows:
            self._shadows.update(view, ground_m, self.lighting.to_sun)

    def set_resolution(self, scale: float) -> None:
        self.resolution_scale = scale
        # This shows through a chink in a wall that was taken to hide the sky.
        self._upscaler.fit(scale).set_clear_color((*self.lighting.horizon, 1.0))

    def replace_tiles(self, tiles: TileNodes, surfaces: Sequence[Surface]) -> None:
        tiles.colours = self.tiles.colours
        self.tiles.close()
        self.tiles = tiles
        self.set_surfaces(surfaces)

    def close(self) -> None:
        if self._shadows:
            self._shadows.close()
        self._upscaler.close()
        self.camera.close()
