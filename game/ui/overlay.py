"""The layer over the picture, laid out alike at any size and shape of window."""

from enum import IntEnum

from panda3d.core import (
    BitMask32,
    Camera,
    GraphicsOutput,
    NodePath,
    OrthographicLens,
    TransparencyAttrib,
)

from game.ui.shapes import Frame

# Layout is in units of a window this size; a window of another shape has more of them one way.
DESIGN_SIZE = (900.0, 720.0)
_CAMERA = BitMask32.bit(8)


class Layer(IntEnum):
    """The drawing order, from the back. Within a layer, later anchors cover earlier ones."""

    BACKDROP = -2
    MINIMAP = -1
    HUD = 0
    CARDS = 1
    PANELS = 2  # and one more for each that is stacked on another
    MESSAGES = 100  # notices and chat
    CAMERA_SIGN = 200  # nothing covers it, and `show_only` leaves it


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
        """Return the window's present size; `size` is the one that the overlay was fitted to."""
        return max(self._region.pixel_size[0], 1), max(self._region.pixel_size[1], 1)

    def anchor(self, x: float, y: float, layer: int = Layer.HUD) -> NodePath:
        """Make a node that keeps to a place in the window; (-1, -1) is its bottom left corner."""
        self._anchors = [one for one in self._anchors if one[0].has_parent()]
        node = self._root.attach_new_node("anchor", layer)
        node.set_pos(x * self.width / 2, 0.0, y * self.height / 2)
        self._anchors.append((node, x, y))
        return node

    def set_layer(self, anchor: NodePath, layer: int) -> None:
        anchor.reparent_to(self._root, layer)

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
        """Hide every other anchor, or with None, undo that."""
        for node, _, _ in self._anchors:
            is_shown = anchor is None or node is anchor or node.get_sort() == Layer.CAMERA_SIGN
            node.show(_CAMERA) if is_shown else node.hide(_CAMERA)

    def shares(self, anchor: NodePath, frame: Frame) -> Frame:
        """Convert a frame round an anchor to shares of the window."""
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
        """Return where a pixel of the window is, relative to a node: right + i up."""
        (width, height), (x, _, y) = self._lens.get_film_size(), node.get_pos(self._root)
        across, up = pixel.real / self.size[0] - 0.5, 0.5 - pixel.imag / self.size[1]
        return complex(across * width - x, up * height - y)

    def close(self) -> None:
        self._region.window.remove_display_region(self._region)
