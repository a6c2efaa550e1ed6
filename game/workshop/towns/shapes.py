"""Between Shapely's geometries and lists of complex points."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely

Shape = Any  # a Shapely geometry, in centimetres


def pairs(points: Sequence[complex]) -> Any:
    return np.array(points, complex).view(float).reshape(-1, 2)


def line(points: Sequence[complex]) -> Shape:
    return shapely.LineString(pairs(points))


def dot_at(point: complex) -> Shape:
    return shapely.Point(point.real, point.imag)


def points_of(shape: Shape) -> list[complex]:
    return [*np.ascontiguousarray(shapely.get_coordinates(shape)).view(complex).ravel().tolist()]


def whole(point: complex) -> complex:
    return complex(round(point.real), round(point.imag))


def _parts(shape: Shape, kind: str) -> list[Shape]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [one for one in parts if one.geom_type == kind and not one.is_empty]


def polygons_in(shape: Shape) -> list[Shape]:
    return _parts(shape, "Polygon")


def lines_in(shape: Shape) -> list[Shape]:
    return _parts(shape, "LineString")


def area_of(shape: Shape) -> Shape:
    """Mend a shape, and drop any points and lines in it."""
    return shapely.MultiPolygon(polygons_in(shapely.make_valid(shape)))


def nearest_on(shape: Shape, point: complex) -> complex:
    return points_of(shapely.shortest_line(shape, dot_at(point)))[0]


class Index:
    def __init__(self, shapes: Iterable[Shape]) -> None:
        self.shapes = list(shapes)
        self.tree = shapely.STRtree(self.shapes)

    def meeting(self, shape: Shape) -> list[int]:
        return sorted(self.tree.query(shape, "intersects").tolist())

    def near(self, shape: Shape, reach_cm: float) -> list[int]:
        return sorted(self.tree.query(shape, "dwithin", reach_cm).tolist())

    def nearest(self, shape: Shape) -> int | None:
        found = self.tree.query_nearest(shape)
        return int(found.min()) if len(found) else None

    def gap_cm(self, shape: Shape) -> float:
        nearest = self.nearest(shape)
        return np.inf if nearest is None else float(shape.distance(self.shapes[nearest]))
