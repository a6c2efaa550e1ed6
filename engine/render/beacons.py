"""A marker in the scene graph: a pin, under a beam that shows over the roofs."""

import functools

import numpy as np
from panda3d.core import (
    BoundingBox,
    BoundingSphere,
    GeomNode,
    GeomVertexFormat,
    LVecBase3f,
    NodePath,
    TransparencyAttrib,
)

from engine.core.materials import Colour
from engine.face.head import M_PER_CM, Model
from engine.face.pieces import ball, joined, paint, tube
from engine.render.geoms import triangles, vertex_data
from engine.render.heads import model_node
from engine.render.shader_programs import load_shader

PIN_HEAD_M, PIN_RADIUS_M = 1.15, 0.24
_BEAM_M = (0.0, 2.0, 5.0, 12.0, 30.0, 70.0, 140.0, 220.0)  # above the pin
_WIDEST_BEAM_M = 15.0


@functools.lru_cache(maxsize=64)
def _pin(colour: Colour) -> NodePath:
    head_cm, radius_cm = PIN_HEAD_M / M_PER_CM, PIN_RADIUS_M / M_PER_CM
    spine = np.array([(0, 0, 0, 0.4, 0.4), (0, 0, 25, 2.0, 2.0), (0, 0, head_cm, 2.4, 2.4)])
    needle = tube(spine, (0, 1, 0), paint("#d5d8dc", 0.6), 6)
    head = ball((0, 0, head_cm), [radius_cm] * 3, np.array([*colour, 0.8]), 14)
    pin = model_node(NodePath("pin"), Model.of(joined(needle, head)))
    pin.node().set_bounds(BoundingSphere((0.0, 0.0, 0.0), PIN_HEAD_M + PIN_RADIUS_M))
    pin.set_shader(load_shader("figure"))
    return pin


@functools.cache
def _beam() -> NodePath:
    foot_m = PIN_HEAD_M + PIN_RADIUS_M
    points = [(x, 1.0 - (z / _BEAM_M[-1]) ** 2, foot_m + z) for z in _BEAM_M for x in (-1.0, 1.0)]
    indices = np.arange(0, len(points) - 2, 2)[:, None] + np.array([0, 1, 3, 0, 3, 2])
    data = vertex_data(np.array(points, np.float32), GeomVertexFormat.get_v3())
    beam = NodePath(GeomNode("beam"))
    beam.node().add_geom(triangles(data, indices.astype(np.uint32).ravel()))
    side = _WIDEST_BEAM_M
    beam.node().set_bounds(BoundingBox((-side, -side, 0.0), (side, side, foot_m + _BEAM_M[-1])))
    beam.set_shader(load_shader("beacon"))
    beam.set_transparency(TransparencyAttrib.M_alpha)
    beam.set_depth_write(False)
    return beam


def add_beacon(parent: NodePath, colour: Colour) -> NodePath:
    """The beam is translucent, so `parent` must be drawn after the sky."""
    beacon: NodePath = parent.attach_new_node("beacon")
    beacon.set_shader_input("hue", LVecBase3f(*colour))
    _pin(colour).instance_to(beacon)
    _beam().instance_to(beacon)
    return beacon
