"""Drawing a menu anew every frame, while Panda3D is told only of what has changed."""

from typing import NamedTuple

from panda3d.core import NodePath, Texture

from game.ui.labels import LEFT, Label
from game.ui.overlay import DESIGN_SIZE, Layer, Overlay
from game.ui.shapes import Colour, add_fade, add_panel, add_texture

_RIM = 2.0
_HALF_CAPITAL = 0.3  # of a text's size: from the middle of a line to its foot


class Box(NamedTuple):
    """A rectangle in the overlay's units, from the window's left edge and its middle 720's top."""

    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def middle(self) -> complex:
        return complex(self.left + self.width / 2, self.top + self.height / 2)

    def holds(self, point: complex | None) -> bool:
        return (
            point is not None
            and self.left <= point.real <= self.right
            and self.top <= point.imag <= self.bottom
        )


class Patch(NamedTuple):
    box: Box
    colour: Colour
    fades: bool

    def make(self, parent: NodePath) -> NodePath:
        frame = self.box.left, self.box.right, -self.box.bottom, -self.box.top
        return (add_fade if self.fades else add_panel)(parent, frame, self.colour)


class Writing(NamedTuple):
    text: str
    at: complex
    size: float
    colour: Colour
    align: float

    def make(self, parent: NodePath) -> NodePath:
        foot = self.at.real, -self.at.imag - _HALF_CAPITAL * self.size
        return Label(parent, foot, self.size, self.colour, self.align, self.text).path


class Picture(NamedTuple):
    box: Box
    texture: Texture

    def make(self, parent: NodePath) -> NodePath:
        root: NodePath = parent.attach_new_node("picture")
        box = self.box
        add_texture(root, (box.left, box.right, -box.bottom, -box.top), self.texture)
        return root


class Canvas:
    def __init__(self, overlay: Overlay) -> None:
        self._overlay, self.anchor = overlay, overlay.anchor(-1, 0, Layer.CARDS)
        self._root = self.anchor.attach_new_node("menu")
        self._root.set_z(DESIGN_SIZE[1] / 2)
        self._next: list[Patch | Writing | Picture] = []
        self._nodes: dict[Patch | Writing | Picture, NodePath] = {}

    def point(self, pixel: complex | None) -> complex | None:
        if pixel is None:
            return None
        self._overlay.fit(self._overlay.window_size)
        return self._overlay.point(self._root, pixel).conjugate()

    def fill(self, box: Box, colour: Colour, *, fades: bool = False) -> None:
        """Fill a box. One that `fades` is clear by its right side."""
        self._next.append(Patch(box, colour, fades))

    def paste(self, box: Box, texture: Texture) -> None:
        self._next.append(Picture(box, texture))

    def outline(self, box: Box, colour: Colour) -> None:
        for top in (box.top, box.bottom - _RIM):
            self.fill(box._replace(top=top, height=_RIM), colour)
        for left in (box.left, box.right - _RIM):
            self.fill(Box(left, box.top + _RIM, _RIM, box.height - 2 * _RIM), colour)

    def write(
        self, text: str, at: complex, size: float, colour: Colour, align: float = LEFT
    ) -> None:
        """Write a line of text whose middle is level with `at`."""
        if text:
            self._next.append(Writing(text, at, size, colour, align))

    def finish(self) -> None:
        """Show what has been drawn since the last call, and nothing else."""
        shapes, self._next = list(dict.fromkeys(self._next)), []
        if shapes == list(self._nodes):
            return
        old, self._nodes = self._nodes, {}
        self._root.node().remove_all_children()
        for shape in shapes:
            self._nodes[shape] = old[shape] if shape in old else shape.make(self._root)
            self._nodes[shape].reparent_to(self._root, len(self._nodes))

    def close(self) -> None:
        self.anchor.detach_node()
