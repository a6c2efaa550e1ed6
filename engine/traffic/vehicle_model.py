"""One kind of vehicle's meshes, and where people sit in it."""

from dataclasses import dataclass

from engine.core.space import Vec
from engine.traffic.pieces import Piece


@dataclass(frozen=True, eq=False)
class VehicleModel:
    size_m: Vec  # its length, width and height
    fine: Piece
    middling: Piece
    coarse: Piece
    seats: tuple[Vec, ...]  # where hips rest, the driver's first; for keeping right
