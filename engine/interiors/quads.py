"""Building a mesh from quadrilaterals."""

from collections.abc import Sequence
from typing import cast

import numpy as np

from engine.core.materials import Colour
from engine.core.mesh import Part, Vertex
from engine.core.structs import Array, table
from engine.interiors.polygons import Polygon, edges

Paint = tuple[float, ...]  # red, green, blue and a material
_FAN = np.array([0, 1, 2, 0, 2, 3], np.uint32)
UNPAINTED: Paint = (1.0, 1.0, 1.0, 0)


def paint_of(colour: Colour, material: int = 0, shade: float = 1.0) -> Paint:
    return colour[0] * shade, colour[1] * shade, colour[2] * shade, material


class Quads:
    """A quad is seen from the side from which its corners run anticlockwise."""

    def __init__(self) -> None:
        self._points: list[complex] = []
        self._heights: list[float] = []
        self._paints: list[float] = []
        self._hinges: list[tuple[int, int, complex, float]] = []

    def __len__(self) -> int:
        return len(self._points) // 4

    def add(
        self, points: Sequence[complex], heights_m: Sequence[float], paint: Paint = UNPAINTED
    ) -> None:
        self._points += points
        self._heights += heights_m
        self._paints += paint

    def upright(
        self, start: complex, end: complex, low_m: float, high_m: float, paint: Paint = UNPAINTED
    ) -> None:
        """It faces the left of the way from `start` to `end`, as a room's wall does."""
        self._points += end, start, start, end
        self._heights += low_m, low_m, high_m, high_m
        self._paints += paint

    def level(self, polygon: Polygon, height_m: float, paint: Paint = UNPAINTED) -> None:
        """It faces up; or down, if the polygon is reversed."""
        for k in range(1, len(polygon) - 1, 2):
            last = polygon[min(k + 2, len(polygon) - 1)]
            self.add((polygon[0], polygon[k], polygon[k + 1], last), (height_m,) * 4, paint)

    def box(self, polygon: Polygon, low_m: float, high_m: float, paint: Paint = UNPAINTED) -> None:
        """It has no underside."""
        for start, end in edges(polygon):
            self.upright(end, start, low_m, high_m, paint)
        self.level(polygon, high_m, paint)

    def hinge(self, first: int, hinge: complex, code: float) -> None:
        """Make the quads from `first` on a door's leaf, which room.vert moves."""
        self._hinges.append((4 * first, len(self._points), hinge, code))

    def part(self, turn: complex = 1) -> Part:
        points, heights = np.array(self._points, complex), np.array(self._heights)
        rows, paints = (
            table(Vertex.rows(len(points))),
            np.reshape(self._paints, (-1, 4)).repeat(4, axis=0),
        )
        flat, up = points.reshape(-1, 4), heights.reshape(-1, 4)
        a, b, a_up, b_up = (
            flat[:, 2] - flat[:, 0],
            flat[:, 3] - flat[:, 1],
            up[:, 2] - up[:, 0],
            up[:, 3] - up[:, 1],
        )
        outwards, rise = (a * b_up - b * a_up) * -1j, (a.conj() * b).imag
        size = np.maximum(np.hypot(np.abs(outwards), rise), 1e-12)
        outwards, rise = (outwards / size).repeat(4), (rise / size).repeat(4)
        uv = np.where(np.abs(rise) > 0.5, points, (points * outwards.conj()).imag + 1j * heights)
        for first, end, hinge, code in self._hinges:
            uv[first:end], rows["w"][first:end] = points[first:end] - hinge, code
        rows["x"], rows["y"] = (
            points.real * turn.real - points.imag * turn.imag,
            points.real * turn.imag + points.imag * turn.real,
        )
        rows["z"], rows["u"], rows["v"], rows["rise"] = (
            heights,
            uv.real,
            uv.imag,
            np.maximum(heights, 2.0),
        )
        outwards *= turn
        rows["normal"] = np.column_stack([outwards.real, outwards.imag, rise]) * 127 + 128
        rows["material"], rows["colour"][:, 3] = paints[:, 3], 255
        rows["colour"][:, :3] = np.minimum(paints[:, :3], 1.0) * 255
        indices = (4 * np.arange(len(self), dtype=np.uint32)[:, None] + _FAN).ravel()
        return Part(cast("Array[Vertex]", rows), cast("Array[int]", indices))
