"""Text and panels over the picture, laid out alike at any size and shape of window."""

import functools
import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from panda3d.core import (
    ATS_none,
    BitMask32,
    Camera,
    CardMaker,
    ColorAttrib,
    DynamicTextFont,
    Filename,
    Geom,
    GeomNode,
    GeomTristrips,
    GeomVertexData,
    GeomVertexFormat,
    GeomVertexWriter,
    GraphicsOutput,
    NodePath,
    OrthographicLens,
    SamplerState,
    TextNode,
    Texture,
    TransparencyAttrib,
)
from PIL import Image

from engine.render.geoms import triangles, vertex_data
from engine.render.shading import load_shader
from game.errors import printable
from game.fonts import runs

# Layout is in units of a window this size; a window of another shape has more of them one way.
DESIGN_SIZE = (900.0, 720.0)
WHITE = (1.0, 1.0, 1.0, 1.0)
MUTED = (0.82, 0.86, 0.92, 1.0)
ACCENT = (1.0, 0.8, 0.36, 1.0)
PANEL = (0.05, 0.07, 0.11, 0.62)
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
OVER_PANELS = 1  # the priority of a shader that is to draw the panels under its node too
_CAMERA = BitMask32.bit(8)
_LARGE_FROM = 40.0  # a title, which the usual glyphs would blur

Colour = tuple[float, float, float, float]
Frame = tuple[float, float, float, float]  # left, right, bottom, top


@functools.cache
def _font(path: Path, *, is_large: bool = False) -> DynamicTextFont:
    font = DynamicTextFont(Filename.from_os_specific(str(path)))
    font.pixels_per_unit, font.texture_margin = 168 if is_large else 56, 4
    font.set_page_size(512, 512)
    font.minfilter = SamplerState.FT_linear_mipmap_linear
    font.space_advance = 0.24
    return font


@functools.lru_cache(maxsize=4096)
def letter_width(letter: str) -> float:
    """As a `Label` of size 1 draws it."""
    ((font, shown),) = runs(printable(letter).replace("\n", " "))
    node = TextNode("")
    node.font = _font(font)
    return float(node.calc_width(shown))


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
    texture.setup_2d_texture(*picture.size, Texture.T_unsigned_byte, Texture.F_rgb8)
    texture.set_ram_image(picture.tobytes("raw", "BGR", 0, -1))
    texture.auto_texture_scale = ATS_none
    texture.minfilter = SamplerState.FT_linear_mipmap_nearest
    texture.wrap_u = texture.wrap_v = SamplerState.WM_clamp
    return texture


def add_texture(parent: NodePath, frame: Frame, texture: Texture) -> None:
    _add_card(parent, frame).set_texture(texture)


def add_polygon(parent: NodePath, corners: Sequence[complex], colour: Colour) -> None:
    """Anticlockwise, and all in sight of its first corner."""
    points = np.array([(one.real, 0.0, one.imag) for one in corners], np.float32)
    fan = np.array([(0, k, k + 1) for k in range(1, len(corners) - 1)], np.uint32)
    node = GeomNode("polygon")
    node.add_geom(triangles(vertex_data(points, GeomVertexFormat.get_v3()), fan.ravel()))
    parent.attach_new_node(node).set_color(colour)


def add_fade(parent: NodePath, frame: Frame, colour: Colour) -> NodePath:
    """A panel that is clear by its right side."""
    corners = GeomVertexData("fade", GeomVertexFormat.get_v3c4(), Geom.UH_static)
    places, colours = GeomVertexWriter(corners, "vertex"), GeomVertexWriter(corners, "color")
    for x, alpha in ((frame[0], colour[3]), (frame[1], 0.0)):
        for z in (frame[3], frame[2]):
            places.add_data3(x, 0.0, z)
            colours.add_data4(*colour[:3], alpha)
    strip, geom, node = GeomTristrips(Geom.UH_static), Geom(corners), GeomNode("fade")
    strip.add_next_vertices(4)
    strip.close_primitive()
    geom.add_primitive(strip)
    node.add_geom(geom)
    node.set_attrib(ColorAttrib.make_vertex())
    return parent.attach_new_node(node)


class Label:
    """One line of text. Whatever it is given stays text."""

    def __init__(
        self,
        parent: NodePath,
        at: tuple[float, float],
        size: float,
        colour: Colour = WHITE,
        align: float = LEFT,
        text: str = "",
    ) -> None:
        self.path = parent.attach_new_node("label")
        self.path.set_pos(at[0], 0.0, at[1])
        self.path.set_scale(size)
        self.text, self.width = "", 0.0
        self._size, self._colour, self._align = size, colour, align
        self.set(text)

    def set(self, text: str, widest: float = math.inf) -> None:
        """A text that would be too wide is made smaller."""
        if text == self.text:
            return
        self.text, reached = text, 0.0
        self.path.node().remove_all_children()
        line = self.path.attach_new_node("line")
        for font, stretch in runs(printable(text).replace("\n", " ")):
            node = TextNode("")
            node.font, node.text_color = (
                _font(font, is_large=self._size >= _LARGE_FROM),
                self._colour,
            )
            node.set_wtext(stretch)
            line.attach_new_node(node.generate()).set_x(reached)
            reached += node.calc_width(stretch)
            for page in node.font.pages:  # in a core profile, Panda3D's clear border is opaque
                page.wrap_u = page.wrap_v = SamplerState.WM_clamp
        line.set_x(-reached * self._align)
        self.width = min(reached * self._size, widest)
        self.path.set_scale(self.width / reached if reached else self._size)


class Overlay:
    def __init__(self, output: GraphicsOutput) -> None:
        self._root = NodePath("overlay")
        self._root.set_depth_test(False)
        self._root.set_depth_write(False)
        self._root.set_bin("unsorted", 0)
        self._root.set_transparency(TransparencyAttrib.M_alpha)
        self._lens = OrthographicLens()
        self._lens.set_near_far(-1.0, 1.0)
        self.output = output
        self._region = output.make_display_region()
        self._region.sort = 10
        self._region.camera = self._root.attach_new_node(Camera("overlay", self._lens))
        self._region.camera.node().camera_mask = _CAMERA
        self._anchors: list[tuple[NodePath, float, float]] = []
        self.size = (0, 0)
        self.width, self.height = DESIGN_SIZE  # in its own units

    @property
    def window_size(self) -> tuple[int, int]:
        """As it is now; `size` is what the overlay was last fitted to."""
        return max(self._region.pixel_size[0], 1), max(self._region.pixel_size[1], 1)

    def anchor(self, x: float, y: float, *, is_behind: bool = False) -> NodePath:
        """A node that keeps to a place in the window; (-1, -1) is its bottom left corner."""
        self._anchors.append((self._root.attach_new_node("anchor", -is_behind), x, y))
        self.size = (0, 0)
        return self._anchors[-1][0]

    def remove(self, anchor: NodePath) -> None:
        self._anchors = [one for one in self._anchors if one[0] is not anchor]
        anchor.detach_node()

    def fit(self, size: tuple[int, int]) -> None:
        if size == self.size:
            return
        self.size = size
        pixels_per_unit = min(size[0] / DESIGN_SIZE[0], size[1] / DESIGN_SIZE[1])
        width, height = size[0] / pixels_per_unit, size[1] / pixels_per_unit
        self._lens.set_film_size(width, height)
        self.width, self.height = width, height
        for node, x, y in self._anchors:
            node.set_pos(x * width / 2, 0.0, y * height / 2)

    def show_only(self, anchor: NodePath | None) -> None:
        """With none, all are back as their owners have them."""
        for node, _, _ in self._anchors:
            node.show(_CAMERA) if anchor is None or node is anchor else node.hide(_CAMERA)

    def shares(self, anchor: NodePath, frame: Frame) -> Frame:
        """A frame round an anchor, as shares of the window."""
        (width, height), (x, _, y) = self._lens.get_film_size(), anchor.get_pos(self._root)
        left, right = ((x + side) / width + 0.5 for side in frame[:2])
        bottom, top = ((y + side) / height + 0.5 for side in frame[2:])
        return left, right, bottom, top

    def holds(self, anchor: NodePath, frame: Frame, pixel: complex | None) -> bool:
        if pixel is None:
            return False
        left, right, bottom, top = self.shares(anchor, frame)
        across, up = pixel.real / self.size[0], 1.0 - pixel.imag / self.size[1]
        return left <= across <= right and bottom <= up <= top

    def point(self, node: NodePath, pixel: complex) -> complex:
        """Where a pixel of the window is, from a node: right + i up."""
        (width, height), (x, _, y) = self._lens.get_film_size(), node.get_pos(self._root)
        across, up = pixel.real / self.size[0] - 0.5, 0.5 - pixel.imag / self.size[1]
        return complex(across * width - x, up * height - y)

    def close(self) -> None:
        self._region.window.remove_display_region(self._region)
