"""Places' icons on the overlay. All come from one texture, so that many are one mesh."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from panda3d.core import NodePath, Texture
from PIL import Image

from game.core.map_icons import GROUPS, draw_icon
from game.ui.shapes import add_quads, texture_of

_CELL, _COLUMNS = 64, 16  # in pixels; a row of icons lies under a row of dots
_ICON, _DOT = 56, 16  # as they are drawn in their cells; a dot from a large one would be square
_SQUARE = np.array([0, 1, 1 + 1j, 1j])


class Disc(NamedTuple):
    group: str
    at: complex
    radius: float
    is_dot: bool = False


@functools.cache
def _texture() -> Texture:
    picture = Image.new("RGBA", (_CELL * _COLUMNS, 2 * _CELL), (255, 255, 255, 0))
    for column, group in enumerate(GROUPS):
        for row, side in enumerate((_DOT, _ICON)):
            icon, margin = draw_icon(group, side, has_glyph=side == _ICON), (_CELL - side) // 2
            picture.paste(icon, (column * _CELL + margin, row * _CELL + margin))
    return texture_of(picture)


def add_icons(parent: NodePath, discs: Sequence[Disc]) -> None:
    if not discs:
        return
    columns = {group: column for column, group in enumerate(GROUPS)}
    cells = np.array([[complex(columns[one.group], one.is_dot)] for one in discs]) + _SQUARE
    widths = np.array([[2 * one.radius * _CELL / (_DOT if one.is_dot else _ICON)] for one in discs])
    corners = np.array([[one.at] for one in discs]) + widths * (_SQUARE - 0.5 - 0.5j)
    add_quads(parent, corners, cells.real / _COLUMNS + 0.5j * cells.imag).set_texture(_texture())
