"""A piece of the land's surface: heights on a square grid, each square cut into two flat facets.

Whatever is cut along the facets lies on the land exactly. So tiles meet without cracks, whatever
their levels of detail.
"""

import math

from engine.core.jit import helper
from engine.core.plane import clamp
from engine.core.space import Vec, unit3
from engine.core.structs import Array, Struct, array

FACET_M = 128.0
MAX_NODES = 48  # along a side
_SHADING = 2.5  # gentle hills are lit as if steeper, or they would not show

Cells = tuple[int, int, int, int]  # west and south, and one past east and north


class Slopes(Struct):
    """The heights of the land under a mesh, in that mesh's metres."""

    corner: complex
    across: int  # cells
    up: int
    heights: Array[float] = array(MAX_NODES * MAX_NODES)


@helper
def _node(slopes: Slopes, i: int, j: int) -> float:
    return slopes.heights[i * MAX_NODES + j]


@helper
def between_nodes(within: complex, corners: tuple[float, float, float, float]) -> float:
    """The height in a cell whose corners are south-west, south-east, north-west and north-east."""
    x, y = within.real, within.imag
    if x + y <= 1.0:
        return corners[0] + (corners[1] - corners[0]) * x + (corners[2] - corners[0]) * y
    return (
        corners[3] + (corners[2] - corners[3]) * (1.0 - x) + (corners[1] - corners[3]) * (1.0 - y)
    )


@helper
def in_cells(slopes: Slopes, point: complex) -> complex:
    at = (point - slopes.corner) * (1.0 / FACET_M)
    return complex(clamp(at.real, 0.0, float(slopes.across)), clamp(at.imag, 0.0, float(slopes.up)))


@helper
def height_at(slopes: Slopes, point: complex) -> float:
    at = in_cells(slopes, point)
    i, j = max(min(int(at.real), slopes.across - 1), 0), max(min(int(at.imag), slopes.up - 1), 0)
    south = _node(slopes, i, j), _node(slopes, i + 1, j)
    north = _node(slopes, i, j + 1), _node(slopes, i + 1, j + 1)
    return between_nodes(at - complex(i, j), (south[0], south[1], north[0], north[1]))


@helper
def normal_at(slopes: Slopes, point: complex) -> Vec:
    """Return the land's normal for shading, which turns smoothly from facet to facet."""
    step = FACET_M / 2.0
    east = height_at(slopes, point - step) - height_at(slopes, point + step)
    north = height_at(slopes, point - step * 1j) - height_at(slopes, point + step * 1j)
    return unit3((east, north, FACET_M / _SHADING))


@helper
def cells_under(slopes: Slopes, low: complex, high: complex) -> Cells:
    """Return the cells that a box has to be cut by: none, if the land there is level."""
    start, end = in_cells(slopes, low), in_cells(slopes, high)
    west, south = int(start.real), int(start.imag)
    east = min(max(math.ceil(end.real), west + 1), slopes.across)
    north = min(max(math.ceil(end.imag), south + 1), slopes.up)
    for i in range(west, east + 1):
        for j in range(south, north + 1):
            if _node(slopes, i, j) != _node(slopes, west, south):
                return west, south, east, north
    return 0, 0, 0, 0


@helper
def facet_count(cells: Cells) -> int:
    return 2 * (cells[2] - cells[0]) * (cells[3] - cells[1])


@helper
def facet_side(slopes: Slopes, cells: Cells, facet: int, side: int) -> tuple[complex, float]:
    """A normal and a level: the facet is where a point's part along it is at least that."""
    columns, is_upper = cells[2] - cells[0], facet % 2
    cell = complex(cells[0] + facet // 2 % columns, cells[1] + facet // 2 // columns)
    corner = slopes.corner + (cell + is_upper * (1 + 1j)) * FACET_M
    sign = -1.0 if is_upper else 1.0
    if side == 0:
        return complex(sign, 0.0), sign * corner.real
    if side == 1:
        return complex(0.0, sign), sign * corner.imag
    return complex(-sign, -sign), -sign * (corner.real + corner.imag) - FACET_M
