"""Arrows at a map's edge, which point to friends who are beyond it."""

from collections.abc import Iterable

from panda3d.core import NodePath

from game.ui.shapes import Colour, Frame, add_polygon

_INSET, _RIM = 9.0, (0.2, 0.19, 0.17, 1.0)
_HEAD = (6 + 0j, -4 + 5.5j, -4 - 5.5j)


class EdgeArrows:
    def __init__(self, parent: NodePath, frame: Frame) -> None:
        left, right, bottom, top = frame
        self._root = parent.attach_new_node("edge arrows")
        self._centre = complex(left + right, bottom + top) / 2
        self._half = complex(right - left, top - bottom) / 2
        self.shown: list[tuple[complex, Colour]] = []  # from the middle

    def show(self, people: Iterable[tuple[complex, Colour]]) -> None:
        """Their spots are under the parent node. Those inside the frame get no arrow."""
        arrows, half = [], self._half
        for spot, colour in people:
            way = spot - self._centre
            if abs(way.real) > half.real or abs(way.imag) > half.imag:
                way /= max(
                    abs(way.real) / (half.real - _INSET), abs(way.imag) / (half.imag - _INSET)
                )
                arrows.append((complex(round(way.real), round(way.imag)), colour))
        if arrows != self.shown:
            self.shown = arrows
            self._root.node().remove_all_children()
            for way, colour in arrows:
                for scale, ink in ((1.4, _RIM), (1.0, colour)):
                    turn = scale * way / abs(way)
                    add_polygon(self._root, [self._centre + way + turn * k for k in _HEAD], ink)
