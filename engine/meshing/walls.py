"""The walls in a finished mesh that are sure to hide what is behind them."""

from engine.core.jit import helper, short_kernel
from engine.core.mesh import MeshBuilder, Palette, PartBuilder, Pass
from engine.core.plane import length
from engine.core.structs import Array, Struct, array

MAX_WALLS = 16384
_LOWEST_WALL_M = 2.5
_ON_THE_GROUND_M = 0.16


class Wall(Struct):
    """A wall is a rectangle on the ground, with its outside to the right of start -> end."""

    start: complex
    end: complex
    top: float


class Walls(Struct):
    count: int
    items: Array[Wall] = array(MAX_WALLS)


@helper
def _foot(part: PartBuilder, index: int) -> complex:
    return complex(float(part.vertices[index].x), float(part.vertices[index].y))


@helper
def _is_wall(part: PartBuilder, first: int) -> bool:
    """Return whether four vertices are a side of an extrusion: along the ground, up, and back."""
    vertices = part.vertices
    return (
        max(vertices[first].rise, vertices[first + 1].rise) < _ON_THE_GROUND_M
        and min(vertices[first + 2].rise, vertices[first + 3].rise) > _LOWEST_WALL_M
        and length(_foot(part, first) - _foot(part, first + 3)) < 0.01
        and length(_foot(part, first + 1) - _foot(part, first + 2)) < 0.01
    )


@short_kernel
def find_walls(mesh: MeshBuilder, palette: Palette, out: Walls) -> None:
    out.count = 0
    for index in range(Pass.GLASS.value):  # which is the last that rules draw in, and hides nothing
        part = mesh.parts[index]
        for k in range(0, part.index_count - 3, 3):
            first = int(part.indices[k])
            is_quad = part.indices[k + 1] == first + 1 and part.indices[k + 3] == first
            material = palette.materials[part.vertices[first].material]
            hides = material.is_solid and not material.has_holes
            if is_quad and hides and out.count < MAX_WALLS and _is_wall(part, first):
                wall = out.items[out.count]
                wall.start, wall.end = _foot(part, first), _foot(part, first + 1)
                wall.top = min(part.vertices[first + 2].z, part.vertices[first + 3].z)
                out.count += 1
