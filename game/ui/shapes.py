"""Flat shapes and pictures for the overlay and for signs, and their usual colours."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from panda3d.core import (
    ATS_none,
    CardMaker,
    ColorAttrib,
    GeomNode,
    GeomVertexFormat,
    NodePath,
    SamplerState,
    Texture,
)
from PIL import Image, ImageColor

from engine.render.geoms import triangles, vertex_data
from engine.render.shader_programs import load_shader

WHITE = (1.0, 1.0, 1.0, 1.0)
MUTED = (0.82, 0.86, 0.92, 1.0)
ACCENT = (1.0, 0.8, 0.36, 1.0)
PANEL = (0.05, 0.07, 0.11, 0.62)
BACKING = (*PANEL[:3], 0.93)
SOLID, FAINT = (*PANEL[:3], 1.0), (*MUTED[:3], 0.65)
OPEN, CLOSED = (0.5, 0.88, 0.55, 1.0), (1.0, 0.56, 0.5, 1.0)
OVER_PANELS = 1  # the priority of a shader that is to draw the panels under its node too

Colour = tuple[float, float, float, float]
Frame = tuple[float, float, float, float]  # left, right, bottom, top


def contains(frame: Frame, point: complex | None) -> bool:
    left, right, bottom, top = frame
    return point is not None and left <= point.real <= right and bottom <= point.imag <= top


def colour_from(code: str) -> Colour:
    red, green, blue = (part / 255 for part in ImageColor.getrgb(code)[:3])
    return red, green, blue, 1.0


def _add_card(parent: NodePath, frame: Frame) -> NodePath:
    maker = CardMaker("panel")
    maker.set_frame(*frame)
    return parent.attach_new_node(maker.generate())


def add_panel(parent: NodePath, frame: Frame, colour: Colour) -> NodePath:
    panel = _add_card(parent, frame)
    panel.set_color(colour)
    panel.set_shader(load_shader("panel"))
    return panel


def texture_of(picture: Image.Image) -> Texture:
    texture = Texture("picture")
    layout, order = (Texture.F_rgba8, "BGRA") if picture.mode == "RGBA" else (Texture.F_rgb8, "BGR")
    texture.setup_2d_texture(*picture.size, Texture.T_unsigned_byte, layout)
    texture.set_ram_image(picture.tobytes("raw", order, 0, -1))
    texture.auto_texture_scale = ATS_none
    texture.minfilter = SamplerState.FT_linear_mipmap_nearest
    texture.wrap_u = texture.wrap_v = SamplerState.WM_clamp
    return texture


def add_texture(parent: NodePath, frame: Frame, texture: Texture) -> None:
    _add_card(parent, frame).set_texture(texture)


def add_polygon(parent: NodePath, corners: Sequence[complex], colour: Colour) -> None:
    """Add an anticlockwise polygon, all of which is in sight of its first corner."""
    points = np.array([(one.real, 0.0, one.imag) for one in corners], np.float32)
    fan = np.array([(0, k, k + 1) for k in range(1, len(corners) - 1)], np.uint32)
    node = GeomNode("polygon")
    node.add_geom(triangles(vertex_data(points, GeomVertexFormat.get_v3()), fan.ravel()))
    parent.attach_new_node(node).set_color(colour)


def add_quads(
    parent: NodePath, corners: NDArray[np.complex128], uvs: NDArray[np.complex128] | complex = 0j
) -> NodePath:
    """Add many quadrilaterals as one mesh. Each row has four corners, anticlockwise."""
    rows = np.zeros((*corners.shape, 5), np.float32)
    rows[..., 0], rows[..., 2] = corners.real, corners.imag
    rows[..., 3], rows[..., 4] = uvs.real, uvs.imag
    indices = np.arange(0, corners.size, 4)[:, None] + np.array([0, 1, 2, 0, 2, 3])
    data, node = vertex_data(rows.reshape(-1, 5), GeomVertexFormat.get_v3t2()), GeomNode("quads")
    node.add_geom(triangles(data, indices.astype(np.uint32).ravel()))
    return parent.attach_new_node(node)


def add_fade(parent: NodePath, frame: Frame, colour: Colour) -> NodePath:
    """Add a panel that fades to clear at its right side."""
    corners = np.zeros(4, [("place", np.float32, 3), ("colour", np.uint8, 4)])
    corners["place"] = [(x, 0.0, z) for x in frame[:2] for z in frame[2:]]
    corners["colour"] = np.multiply(colour, 255)
    corners["colour"][2:, 3] = 0
    data, node = vertex_data(corners, GeomVertexFormat.get_v3c4()), GeomNode("fade")
    node.add_geom(triangles(data, np.array([0, 2, 1, 1, 2, 3], np.uint32)))
    node.set_attrib(ColorAttrib.make_vertex())
    return parent.attach_new_node(node)
