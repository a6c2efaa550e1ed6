"""The map's scale, the key to its icons, and its credit."""

from panda3d.core import NodePath

from game.core.language import _
from game.core.map_icons import GROUPS
from game.features.map.chart import INK
from game.ui.buttons import HOVERED
from game.ui.icons import Disc, add_icons
from game.ui.labels import RIGHT, Label
from game.ui.shapes import WHITE, Frame, add_panel, contains

_WIDTH, _ROW, _SCALE_HEIGHT, _BAR = 124.0, 20.0, 40.0, 100.0


def add_credit(parent: NodePath, corner: complex, credit: str, widest: float) -> Label:
    """`corner` is its bottom right one."""
    backing = add_panel(parent, (-1, 0, 0, 20), (*WHITE[:3], 0.8))
    label = Label(parent, (corner.real - 6, corner.imag + 6), 13, INK, RIGHT)
    label.set(credit, widest)
    backing.set_pos_hpr_scale((corner.real, 0, corner.imag), (0, 0, 0), (label.width + 12, 1, 1))
    return label


class Legend:
    def __init__(self, parent: NodePath, corner: complex, groups: set[str]) -> None:
        """`corner` is its bottom left one."""
        left, bottom, right = corner.real, corner.imag, corner.real + _WIDTH
        listed = [group for group in reversed(GROUPS) if group in groups]
        levels = [bottom + _SCALE_HEIGHT + _ROW * row for row in range(len(listed) + 1)]
        self.frame = left, right, bottom, levels[-1] + 6
        add_panel(parent, self.frame, WHITE)
        add_panel(parent, (left + 12, left + 12 + _BAR, bottom + 9, bottom + 13), INK)
        self._scale = Label(parent, (left + 12, bottom + 19), 14, INK)
        self._highlight = add_panel(parent, (left, right, 0, _ROW), HOVERED)
        self._rows: dict[str, Frame] = {}
        discs = []
        for group, level in zip(listed, levels, strict=False):
            caption = _(GROUPS[group].label)
            self._rows[caption] = left, right, level, level + _ROW
            Label(parent, (left + 32, level + 5.5), 13.5, INK).set(caption, widest=_WIDTH - 38)
            discs.append(Disc(group, complex(left + 18, level + _ROW / 2), 9.5))
        add_icons(parent, discs)

    def show(self, cm_per_unit: float, pointer: complex | None) -> str | None:
        """Return the caption that the pointer is on."""
        self._scale.set(_("{distance:.0f} m", distance=cm_per_unit * _BAR / 100))
        self._highlight.hide()
        for caption, frame in self._rows.items():
            if contains(frame, pointer):
                self._highlight.set_z(frame[2])
                self._highlight.show()
                return caption
        return None
