"""The shining shapes that games put in the city: gates, gems, beams and boundary walls."""

import functools
import math

import numpy as np
from numpy.typing import ArrayLike, NDArray
from panda3d.core import (
    BoundingSphere,
    GeomNode,
    GeomVertexFormat,
    NodePath,
    TransparencyAttrib,
)

from engine.render.geoms import triangles, vertex_data
from engine.render.shader_programs import load_shader

GATE_MIDDLE_M, GEM_MIDDLE_M = 1.2, 1.15  # above the feet of one who passes through
_BEAM_M = np.array([0.0, 1.5, 4.0, 10.0, 25.0, 60.0, 120.0, 200.0, 280.0])
_SWELLING_M = 12.0  # as much as the shader adds to a shape, far off
FENCE_FROM_M = 15.0  # a smaller zone is a place to go to, and not a fence
_UP = np.array([0.0, 0.0, 1.0])
_SOLID, _HALO = 1.0, 0.0
Floats = NDArray[np.float64]


def _add_mesh(parent: NodePath, rows: Floats, indices: ArrayLike, shader: str) -> NodePath:
    node, vertices = GeomNode(shader), rows.reshape(-1, 8).astype(np.float32)
    data = vertex_data(vertices, GeomVertexFormat.get_v3n3t2())
    node.add_geom(triangles(data, np.asarray(indices, np.uint32).ravel()))
    node.set_bounds(
        BoundingSphere((0, 0, 0), float(np.linalg.norm(rows[..., :3], axis=-1).max()) + _SWELLING_M)
    )
    node.set_final(True)
    path: NodePath = parent.attach_new_node(node)
    path.set_shader(load_shader(shader))
    path.set_transparency(TransparencyAttrib.M_alpha)
    return path


def _grid_indices(count: int, across: int) -> NDArray[np.int64]:
    corners = np.arange(count * across).reshape(count, across)[:-1, :-1].reshape(-1, 1)
    return np.asarray(corners + np.array([0, across, across + 1, 0, across + 1, 1]))


def _add_surface(
    parent: NodePath, spine: Floats, outwards: Floats, solidity: float, opacity: ArrayLike
) -> None:
    """`outwards` is a grid of offsets, and has a row for each point of the spine."""
    rows = np.zeros((*outwards.shape[:2], 8))
    rows[..., :3], rows[..., 3:6] = spine[:, None], outwards
    rows[..., 6], rows[..., 7] = solidity, np.reshape(opacity, (-1, 1))
    mesh = _add_mesh(parent, rows, _grid_indices(*rows.shape[:2]), "glow")
    mesh.set_depth_write(solidity == _SOLID)


def _circle(sides: int) -> Floats:
    """It lies flat, runs anticlockwise, and ends where it began."""
    angles = np.linspace(0.0, math.tau, sides + 1)
    return np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=1)


def _add_hoop(parent: NodePath, radius_m: float, thickness_m: float) -> NodePath:
    hoop: NodePath = parent.attach_new_node("hoop")
    round_, section = _circle(48), _circle(10)
    outwards = round_[:, None] * section[:, :1] + _UP * section[:, 1:2]
    _add_surface(hoop, round_ * radius_m, outwards * thickness_m, _SOLID, 1.0)
    _add_surface(hoop, round_ * radius_m, outwards * thickness_m * 3.2, _HALO, 0.5)
    return hoop


@functools.lru_cache(32)
def gate(radius_m: float) -> NodePath:
    """It stands across the y axis. On the ground, a large one is an arch."""
    root = NodePath("gate")
    hoop = _add_hoop(root, radius_m, min(0.07 + 0.028 * radius_m, 1.0))
    hoop.set_pos_hpr(0.0, 0.0, GATE_MIDDLE_M, 0.0, 90.0, 0.0)
    return root


@functools.lru_cache(32)
def floor_ring(radius_m: float) -> NodePath:
    root = NodePath("floor ring")
    _add_hoop(root, radius_m, 0.03).set_z(0.06)
    return root


def gem() -> NodePath:
    """It has flat facets round its own middle, in a halo."""
    root, girdle = NodePath("gem"), _circle(6) * 0.36 + 0.12 * _UP
    crown, top, tip = girdle * (0.55, 0.55, 0.0) + 0.34 * _UP, 0.34 * _UP, -0.46 * _UP
    facets = np.array(
        [
            facet
            for k in range(6)
            for facet in (
                (girdle[k], tip, girdle[k + 1]),
                (girdle[k], girdle[k + 1], crown[k + 1]),
                (girdle[k], crown[k + 1], crown[k]),
                (crown[k], crown[k + 1], top),
            )
        ]
    )
    normals = np.cross(facets[:, 1] - facets[:, 0], facets[:, 2] - facets[:, 0])
    rows = np.ones((*facets.shape[:2], 8))
    rows[..., :3], rows[..., 3:6] = facets, 0.001 * normals[:, None]  # so it does not swell
    _add_mesh(root, rows, np.arange(3 * len(facets)), "glow")
    round_, meridian = _circle(14), _circle(16)[:9]
    ball = round_[:, None] * meridian[:, 1:2] - _UP * meridian[:, :1]
    _add_surface(root, 0 * round_, 0.85 * ball, _HALO, 0.45)
    return root


@functools.cache
def beam() -> NodePath:
    root, spine = NodePath("beam"), _BEAM_M[:, None] * _UP
    outwards = np.broadcast_to(_circle(10)[::-1], (len(spine), 11, 3))
    strength = 1.0 - (_BEAM_M / _BEAM_M[-1]) ** 2
    _add_surface(root, spine, 0.16 * outwards, _SOLID, 0.9 * strength)
    _add_surface(root, spine, 0.6 * outwards, _HALO, 0.6 * strength)
    return root


def boundary_points(radius_m: float) -> NDArray[np.complex128]:
    """List the corners of a zone's wall, in metres from its middle."""
    sides = min(max(round(math.tau * radius_m / 4.0), 40), 720)
    return np.asarray(radius_m * np.exp(1j * np.linspace(0.0, math.tau, sides + 1)))


def boundary(points: NDArray[np.complex128], heights_m: Floats) -> NodePath:
    """Make a wall that stands at those heights."""
    radius_m, step_m = abs(points[0]), abs(points[1] - points[0])
    rows = np.zeros((len(points), 2, 8))
    rows[..., :3] = np.stack([points.real, points.imag, heights_m], axis=1)[:, None]
    rows[..., 3] = step_m * np.arange(len(points))[:, None]
    rows[..., 4], rows[..., 5] = min(2.0 + 0.12 * radius_m, 16.0), radius_m >= FENCE_FROM_M
    rows[:, 1, 6], rows[..., 7] = 1.0, 0.1 + 0.1 * step_m
    wall = _add_mesh(root := NodePath("boundary"), rows, _grid_indices(len(points), 2), "boundary")
    wall.set_two_sided(True)
    wall.set_depth_write(False)
    wall.node().clear_bounds()  # the shader raises it as high as the eye
    return root
