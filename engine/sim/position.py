"""A place anywhere in the world, as precise far out as at the origin."""

from dataclasses import dataclass
from typing import Self

from engine.core.plane import CM_PER_M, snap

CELL_CM = 51_200


@dataclass(frozen=True, slots=True)
class Position:
    cell: complex  # world centimetres, a multiple of CELL_CM
    offset: complex  # metres from there
    height_m: float

    @classmethod
    def at(cls, world_cm: complex, height_m: float = 0.0) -> Self:
        cell = snap(world_cm * (1.0 / CELL_CM)) * CELL_CM
        return cls(cell, (world_cm - cell) * (1.0 / CM_PER_M), height_m)

    @property
    def world_cm(self) -> complex:
        return self.cell + snap(self.offset * CM_PER_M)

    def metres_from(self, world_cm: complex) -> complex:
        return (self.cell - world_cm) * (1.0 / CM_PER_M) + self.offset

    def moved(self, by_m: complex, up_m: float = 0.0) -> "Position":
        """The cell changes only a whole cell out, so pacing along a border does not flip it."""
        cell, offset = self.cell, self.offset + by_m
        if max(abs(offset.real), abs(offset.imag)) * CM_PER_M > CELL_CM:
            shift = snap(offset * (CM_PER_M / CELL_CM)) * CELL_CM
            cell, offset = cell + shift, offset - shift * (1.0 / CM_PER_M)
        return Position(cell, offset, self.height_m + up_m)

    def towards(self, other: "Position", share: float) -> "Position":
        between = other.metres_from(self.cell) - self.offset
        return self.moved(between * share, (other.height_m - self.height_m) * share)
