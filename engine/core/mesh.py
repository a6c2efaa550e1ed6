"""Triangle meshes, in the layout that the graphics card takes."""

from enum import IntEnum
from typing import NamedTuple

from engine.core.jit import helper
from engine.core.plane import clamp
from engine.core.space import Vec
from engine.core.structs import Array, Float32, Struct, UInt8, UInt32, array, table, used

MAX_VERTICES = 1 << 19
MAX_MATERIALS = 128  # that have names
MAX_PICTURES = 128  # each image that rules use is a material too
PALETTE_SIZE = MAX_MATERIALS + MAX_PICTURES  # as many as a vertex's byte can tell apart


class Pass(IntEnum):
    """Surfaces are sorted by shader, since a software renderer pays for every unused branch."""

    FACADE = 0
    PLAIN = 1
    PICTURE = 2
    WATER = 3
    GLASS = 4  # whatever can be seen through
    ROAD = 5


BUILDING_PASS_COUNT = int(Pass.ROAD)  # rules draw in every pass before it


class Material(Struct):
    """What mesh building needs to know of a material; the shaders know the rest."""

    draw_pass: int
    is_solid: bool
    has_holes: bool
    colour: Array[float] = array(3)
    darkening: Array[float] = array(3)  # 1 - the mean colour of its image
    glazing: float  # the share of it that is windows, if it is a wall of ordinary storeys


class Palette(Struct):
    """The materials of a city, of which number 0 is plain white."""

    materials: Array[Material] = array(PALETTE_SIZE)


class Vertex(Struct):
    x: Float32
    y: Float32
    z: Float32
    u: Float32
    v: Float32
    w: Float32  # on a road, a third coordinate; on a building, a number that is its own
    rise: Float32  # above the ground or the terrace that it stands on
    normal: Array[UInt8] = array(3)
    material: UInt8
    colour: Array[UInt8] = array(4)


class PartBuilder(Struct):
    vertex_count: int
    index_count: int
    vertices: Array[Vertex] = array(MAX_VERTICES)
    indices: Array[UInt32] = array(3 * MAX_VERTICES)


class MeshBuilder(Struct):
    parts: Array[PartBuilder] = array(len(Pass))


class Part(NamedTuple):
    vertices: Array[Vertex]
    indices: Array[UInt32]


Mesh = tuple[Part, ...]  # one part for each pass


def take_mesh(builder: MeshBuilder) -> Mesh:
    """Copy out what has been built."""
    parts = (builder.parts[index] for index in Pass)
    return tuple(
        Part(used(part.vertices, part.vertex_count), used(part.indices, part.index_count))
        for part in parts
    )


def clear_mesh(builder: MeshBuilder) -> None:
    parts = table(builder.parts)
    parts["vertex_count"] = parts["index_count"] = 0


@helper
def start_polygon(part: PartBuilder, corners: int) -> bool:
    """Index a convex polygon whose vertices are about to be added, if there is room for it."""
    first = part.vertex_count
    if first + corners > MAX_VERTICES:
        return False
    for k in range(1, corners - 1):
        part.indices[part.index_count] = first
        part.indices[part.index_count + 1] = first + k
        part.indices[part.index_count + 2] = first + k + 1
        part.index_count += 3
    return True


@helper
def add_vertex(
    part: PartBuilder, position: Vec, texture: Vec, normal: Vec, colour: Vec, material: int
) -> Vertex:
    vertex = part.vertices[part.vertex_count]
    part.vertex_count += 1
    vertex.x, vertex.y, vertex.z = position
    vertex.u, vertex.v, vertex.w = texture
    vertex.rise = 0.0
    for k in range(3):
        vertex.normal[k] = int(normal[k] * 127.0 + 128.0)
        vertex.colour[k] = int(clamp(colour[k], 0.0, 1.0) * 255.0 + 0.5)
    vertex.material, vertex.colour[3] = material, 255
    return vertex
