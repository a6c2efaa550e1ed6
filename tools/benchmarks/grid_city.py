"""The baseline of Danihelka's thesis: Greuter, Parker, Stewart and Leach's pseudo-infinite city.

Every lot is the same square of a grid and is seeded by a hash of its place. A building is built
from the roof down, each lower section adding one more random polygon to the floor plan.
"""

from engine.core.hashing import chance, mix, mix_cell, spread
from engine.core.jit import helper, kernel
from engine.core.mesh import (
    MeshBuilder,
    PartBuilder,
    add_vertex,
    clear_mesh,
    start_polygon,
    take_mesh,
)
from engine.core.plane import unit
from engine.core.space import UP
from engine.core.structs import workspace
from engine.core.trig import direction

_LOTS_A_SIDE = 10
_LOT_M = 25.6
_SECTIONS = 3
_GREY = (0.7, 0.7, 0.7)


@helper
def _add_section(part: PartBuilder, key: int, centre: complex, height_m: float) -> None:
    sides = 4 + 2 * int(2 * chance(key, 0))
    centre += complex(spread(key, 1), spread(key, 2)) * (0.12 * _LOT_M)
    spoke = direction(360.0 * chance(key, 3)) * (_LOT_M * (0.15 + 0.1 * chance(key, 4)))
    turn = direction(360.0 / sides)
    start_polygon(part, sides)
    for _ in range(sides):
        spoke *= turn
        add_vertex(part, ((centre + spoke).real, (centre + spoke).imag, height_m), UP, UP, _GREY, 0)
    for _ in range(sides):
        outwards = unit(spoke + spoke * turn)
        start_polygon(part, 4)
        for step in range(4):
            foot = centre + (spoke if step in (0, 3) else spoke * turn)
            level = height_m * (step // 2)
            normal = outwards.real, outwards.imag, 0.0
            add_vertex(
                part, (foot.real, foot.imag, level), (float(step), level, 0.0), normal, _GREY, 0
            )
        spoke *= turn


@kernel
def build_grid_tile(seed: int, column: int, row: int, out: MeshBuilder) -> None:
    for i in range(_LOTS_A_SIDE):
        for j in range(_LOTS_A_SIDE):
            key = mix_cell(seed, column * _LOTS_A_SIDE + i, row * _LOTS_A_SIDE + j)
            height_m = 20.0 + 100.0 * chance(key, 0)
            for section in range(_SECTIONS):
                centre = complex(i + 0.5, j + 0.5) * _LOT_M
                _add_section(out.parts[0], mix(key, section), centre, height_m / (1 + section))


def grid_tile_buildings(seed: int, column: int, row: int) -> int:
    """Mesh one tile into arrays like the game's, and count its buildings."""
    mesh = workspace(MeshBuilder)
    clear_mesh(mesh)
    build_grid_tile(seed, column, row, mesh)
    take_mesh(mesh)
    return _LOTS_A_SIDE * _LOTS_A_SIDE
