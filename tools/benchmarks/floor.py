"""The fastest honest baseline: as many plain boxes as the game has buildings in view."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from panda3d.core import GeomNode, GeomVertexFormat, NodePath, Shader

from engine.render.display import Display
from engine.render.geoms import triangles, vertex_data
from engine.render.scene import SceneCamera
from engine.sim.position import Position
from engine.streaming.view import View
from tools.benchmarks.view_counter import in_frustum

BOX_TRIANGLES = 10
_BATCH_M = 128.0
_BOX_SHARE = 0.6  # of the grid's pitch: the buildings of the default city cover about as much
_CORNERS = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j] * 2) / 2
_SIDES = [[k, (k + 1) % 4, (k + 1) % 4 + 4, k, (k + 1) % 4 + 4, k + 4] for k in range(4)]
_INDICES = np.array([*_SIDES, [4, 5, 6, 4, 6, 7]]).ravel()
_VERTEX = """#version 330 core
uniform mat4 p3d_ModelViewProjectionMatrix;
in vec4 p3d_Vertex;
void main() { gl_Position = p3d_ModelViewProjectionMatrix * p3d_Vertex; }"""
_FRAGMENT = """#version 330 core
out vec4 pixel;
void main() { pixel = vec4(0.7, 0.7, 0.7, 1.0); }"""


def _batch(
    centres: NDArray[np.complex128], heights_m: NDArray[np.float64], width_m: float
) -> GeomNode:
    ground = centres[:, None] + _CORNERS * width_m
    up = heights_m[:, None] * np.repeat([0.0, 1.0], 4)
    vertices = np.stack([ground.real, ground.imag, up], -1).reshape(-1, 3).astype(np.float32)
    indices = (8 * np.arange(len(centres))[:, None] + _INDICES).astype(np.uint32).ravel()
    geom = triangles(vertex_data(vertices, GeomVertexFormat.get_v3()), indices)
    geom.clear_bounds()  # so that Panda3D leaves out the batches that are not in view
    node = GeomNode("boxes")
    node.add_geom(geom)
    return node


class Floor:
    """A square grid round a view, as dense as the city is in that view, nearest batch first."""

    def __init__(
        self,
        display: Display,
        view: View,
        heights_m: NDArray[np.float64],
        ground_m: float,
        reach_m: float,
    ) -> None:
        self._display, self._cell, self._ground_m = display, view.eye.cell, ground_m
        pitch_m = reach_m * math.sqrt(math.atan(view.half_width) / len(heights_m))
        line = (np.arange(-int(reach_m / pitch_m) - 1, int(reach_m / pitch_m) + 1) + 0.5) * pitch_m
        offsets = (line[:, None] + 1j * line).ravel()
        offsets = offsets[np.argsort(np.abs(offsets), kind="stable")]
        offsets = offsets[np.abs(offsets) <= reach_m]
        self._centres = offsets + view.eye.offset
        self._heights_m = np.resize(np.random.default_rng(0).permutation(heights_m), len(offsets))
        root = NodePath("floor")
        root.set_shader(Shader.make(Shader.SL_GLSL, _VERTEX, _FRAGMENT))
        root.set_bin("unsorted", 0)
        batches = np.floor(offsets.real / _BATCH_M) + 1j * np.floor(offsets.imag / _BATCH_M)
        for batch in dict.fromkeys(batches.tolist()):
            chosen = batches == batch
            root.attach_new_node(
                _batch(self._centres[chosen], self._heights_m[chosen], pitch_m * _BOX_SHARE)
            )
        self._camera = SceneCamera(display.output, root, reach_m)
        regions = [
            one for one in display.output.active_display_regions if one != self._camera.region
        ]
        outputs = display.output.engine.windows  # the shadows' among them
        self._others = regions + [one for one in outputs if one.active and one != display.output]
        for other in self._others:
            other.active = False

    def draw(self, view: View) -> float:
        eye = Position(
            self._cell, view.eye.metres_from(self._cell), view.eye.height_m - self._ground_m
        )
        self._camera.look(replace(view, eye=eye), 0.0)
        self._display.tidy()
        return self._display.draw()

    def boxes_in_view(self, view: View) -> int:
        offsets = self._centres - view.eye.metres_from(self._cell)
        return int(in_frustum(view, offsets, self._heights_m, self._ground_m).sum())

    def close(self) -> None:
        self._display.output.remove_display_region(self._camera.region)
        for other in self._others:
            other.active = True
