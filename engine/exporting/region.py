"""A square of the city as meshes, in metres from its middle."""

import itertools
from collections.abc import Callable, Iterator
from typing import NamedTuple

from engine.core.mesh import Mesh
from engine.meshing.mesher import Mesher
from engine.meshing.styles import Detail
from engine.meshing.tiles import TileKey
from engine.world.region import Region

CELLS_ACROSS_A_SECTOR = 4


class Sector(NamedTuple):
    """What becomes one object. Its cells are no larger than tiles, so they fit in a mesh."""

    name: str
    cells: list[Region]


def sectors_of(centre_cm: complex, radius_cm: int, detail: Detail) -> list[Sector]:
    """Divide a region. Cells are whole centimetres wide, so together they may overshoot it."""
    count = -(-2 * radius_cm // TileKey(detail, 0, 0).size_cm)
    half_cm = -(-radius_cm // count)
    corner = centre_cm - (count - 1) * half_cm * (1 + 1j)
    runs = [
        range(count)[k : k + CELLS_ACROSS_A_SECTOR] for k in range(0, count, CELLS_ACROSS_A_SECTOR)
    ]
    sectors = []
    for (east, columns), (north, rows) in itertools.product(enumerate(runs), repeat=2):
        middles = (corner + 2 * half_cm * complex(i, j) for i in columns for j in rows)
        cells = [Region.around(middle, half_cm) for middle in middles]
        sectors.append(Sector(f"city_{east}_{north}", cells))
    return sectors


def meshes_of(
    mesher: Mesher, sector: Sector, centre_cm: complex, detail: Detail, warn: Callable[[str], None]
) -> Iterator[Mesh]:
    for cell in sector.cells:
        mesh, warnings = mesher.square(cell, centre_cm, detail)
        for warning in warnings:
            warn(warning)
        yield mesh
