"""Meshes on show by themselves, in the game's light, from a camera that frames them."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from panda3d.core import GeomNode, GraphicsOutput, NodePath

from engine.core.materials import Surface
from engine.core.mesh import Mesh
from engine.core.mesh_measures import points_of
from engine.core.structs import table
from engine.render.camera import WORLD_CAMERA, RegionCamera
from engine.render.geoms import city_format, triangles, vertex_data
from engine.render.scene import Lighting
from engine.render.shading import pass_states, set_surfaces
from engine.render.sky import Sky

_HALF_HEIGHT = math.tan(math.radians(14.0))  # at one metre in front of the eye
_FILLED_SHARE = 0.92
_FOG_DISTANCES = 12.0  # the fog's reach, in distances from the eye to the far side

Points = NDArray[np.float64]


def _axes(heading_deg: float, pitch_deg: float) -> Points:
    heading, pitch = math.radians(heading_deg), math.radians(pitch_deg)
    right = np.array([math.cos(heading), -math.sin(heading), 0.0])
    forward = np.array([-right[1] * math.cos(pitch), right[0] * math.cos(pitch), math.sin(pitch)])
    return np.array([right, forward, np.cross(right, forward)])


def _nearest_eye(points: Points, half_width: float) -> Points:
    """Return the nearest eye that sees all the points, in the camera's axes."""
    eye, depths = np.zeros(3), []
    for axis, half in ((0, half_width * _FILLED_SHARE), (2, _HALF_HEIGHT * _FILLED_SHARE)):
        high = (points[:, axis] - half * points[:, 1]).max()
        low = (points[:, axis] + half * points[:, 1]).min()
        eye[axis] = (high + low) / 2
        depths.append((low - high) / (2 * half))
    eye[1] = min(depths)
    return eye


class Exhibit(RegionCamera):
    def __init__(self, output: GraphicsOutput, hours: float) -> None:
        self._root = NodePath("exhibit")
        self._root.set_bin("unsorted", 0)
        self._lighting = Lighting(self._root, hours)
        Sky(self._root, reach_m=1.0)
        super().__init__(output, self._root, WORLD_CAMERA)
        self._half_width = _HALF_HEIGHT * output.get_x_size() / output.get_y_size()
        self._points: list[Points] = []

    def add(self, mesh: Mesh, surfaces: Sequence[Surface]) -> None:
        node = GeomNode("mesh")
        for part, state in zip(mesh, pass_states(near=True), strict=True):
            if len(part.indices):
                data = vertex_data(table(part.vertices), city_format())
                node.add_geom(triangles(data, table(part.indices)), state)
                self._points.append(points_of(part))
        set_surfaces(self._root.attach_new_node(node), surfaces)

    def look(self, heading_deg: float, pitch_deg: float) -> None:
        """Look from as near as shows all that has been added."""
        axes = _axes(heading_deg, pitch_deg)
        points = np.concatenate(self._points) @ axes.T
        eye = _nearest_eye(points, self._half_width)
        depths_m = points[:, 1] - eye[1]
        x, y, z = eye @ axes
        self.path.set_pos_hpr(x, y, z, -heading_deg, pitch_deg, 0.0)
        self.set_extent(self._half_width, _HALF_HEIGHT)
        self.lens.set_near_far(0.5 * depths_m.min(), 2.0 * depths_m.max())
        self._lighting.set_eye((x, y, z), _FOG_DISTANCES * depths_m.max())
