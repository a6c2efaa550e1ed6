"""The fastest honest baseline: as many plain boxes as the game has buildings in view."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from panda3d.core import GeomNode, GeomVertexFormat, NodePath, Shader

from engine.render.display import Display
from engine.render.geoms import triangles, vertex_data
from engine.render.scene import SceneCamera
from engine.sim.position import Position
from engine.streaming.view import View
from tools.benchmarks.view_counter import ViewCounter, in_frustum

BOX_TRIANGLES = 10
_BATCH_M = 128.0
_FITTING_ROUNDS = 6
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
    """A square grid with as many boxes in some views, on average, as the city has buildings."""

    def __init__(
        self, display: Display, views: Sequence[View], counter: ViewCounter, reach_m: float
    ) -> None:
        middle = views[len(views) // 2]
        self._display, self._middle, self._reach_m = display, middle.eye, reach_m
        self._cell, self._ground_m = middle.eye.cell, counter.ground_m(middle.eye.world_cm)
        heights_m = np.concatenate([counter.heights_in_view(view) for view in views])
        heights_m = np.random.default_rng(0).permutation(heights_m)
        # The frustum's area gives a first pitch, and counting corrects it.
        pitch_m = reach_m * math.sqrt(math.atan(middle.half_width) * len(views) / len(heights_m))
        shares = {}
        for _ in range(_FITTING_ROUNDS):
            self._lay_out(pitch_m, heights_m)
            shares[pitch_m] = sum(map(self.boxes_in_view, views)) / len(heights_m)
            pitch_m *= math.sqrt(shares[pitch_m])
        pitch_m = min(shares, key=lambda one: abs(shares[one] - 1))
        self._lay_out(pitch_m, heights_m)
        offsets = self._centres - middle.eye.offset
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
        seen = in_frustum(view, offsets, self._heights_m, self._ground_m)
        return int((seen & (abs(offsets) <= self._reach_m)).sum())

    def close(self) -> None:
        self._camera.close()
        for other in self._others:
            other.active = True

    def _lay_out(self, pitch_m: float, heights_m: NDArray[np.float64]) -> None:
        """Place the boxes nearest first, which is the order that they are drawn in."""
        half = int(self._reach_m / pitch_m) + 1
        line = (np.arange(-half, half) + 0.5) * pitch_m
        offsets = (line[:, None] + 1j * line).ravel()
        offsets = offsets[np.argsort(np.abs(offsets), kind="stable")]
        self._centres = offsets[np.abs(offsets) <= self._reach_m] + self._middle.offset
        self._heights_m = np.resize(heights_m, len(self._centres))
