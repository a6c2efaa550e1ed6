"""Rectangles of the world."""

from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from engine.core.plane import length

Cell = tuple[int, int]


class Region(NamedTuple):
    """A region is an upright rectangle, in whole centimetres."""

    west: int
    south: int
    east: int
    north: int

    @classmethod
    def around(cls, centre: complex, radius_cm: int) -> Self:
        x, y = int(centre.real), int(centre.imag)
        return cls(x - radius_cm, y - radius_cm, x + radius_cm, y + radius_cm)

    @classmethod
    def of_cell(cls, cell: Cell, size_cm: int) -> Self:
        i, j = cell
        return cls(i * size_cm, j * size_cm, (i + 1) * size_cm, (j + 1) * size_cm)

    @classmethod
    def bounding(cls, points: ArrayLike) -> Self:
        x, y = np.real(points), np.imag(points)
        return cls(int(x.min()), int(y.min()), int(x.max()), int(y.max()))

    def touches(self, other: "Region") -> bool:
        return (
            self.west <= other.east
            and other.west <= self.east
            and self.south <= other.north
            and other.south <= self.north
        )

    def widened(self, by_cm: int) -> "Region":
        return Region(self.west - by_cm, self.south - by_cm, self.east + by_cm, self.north + by_cm)

    def distance_to(self, point: complex) -> float:
        across = max(self.west - point.real, point.real - self.east, 0.0)
        up = max(self.south - point.imag, point.imag - self.north, 0.0)
        return length(complex(across, up))

    def cells(self, size_cm: int, margin: int = 0) -> Iterator[Cell]:
        """Yield the squares of a grid that the region touches, and `margin` more all round."""
        for i in range(self.west // size_cm - margin, self.east // size_cm + margin + 1):
            for j in range(self.south // size_cm - margin, self.north // size_cm + margin + 1):
                yield i, j
