"""Each building's outline and height, read off its far mesh, for maps."""

from engine.core.jit import helper, kernel
from engine.core.mesh import BUILDING_PASS_COUNT, MAX_VERTICES, MeshBuilder, Palette
from engine.core.plane import CM_PER_M, cross, dot, precedes, snap
from engine.core.rings import MAX_RING_POINTS, Ring, append, snapped_inwards, straighten
from engine.core.structs import Array, Struct, array
from engine.grammar.state import Plot
from engine.world.lots import MAX_LOT_CORNERS, MAX_LOTS

_ON_THE_GROUND_M = 0.01
_LEVEL_NORMAL = 250  # the stored normal of a face that looks straight up
_STRAIGHT_CM = 1.0
_STEPS_PER_CM = 16.0  # on a lattice, the hull's turns are exact


class Footprint(Struct):
    """A footprint is the convex hull of a building's walls where they meet the ground."""

    lot_key: int
    height_cm: int
    first_corner: int
    corner_count: int


class Footprints(Struct):
    count: int
    items: Array[Footprint] = array(MAX_LOTS)
    corner_count: int
    corners: Array[complex] = array(MAX_LOT_CORNERS)  # centimetres from the mesh's origin
    # Working space.
    foot_count: int
    feet: Array[complex] = array(BUILDING_PASS_COUNT * MAX_VERTICES)
    hull: Ring


@helper
def wrap_feet(out: Footprints) -> None:
    """Find the convex hull by gift wrapping, since a library's could differ between machines."""
    first = out.feet[0]
    for k in range(out.foot_count):
        if precedes(out.feet[k], first):
            first = out.feet[k]
    out.hull.count, here = 0, first
    for _ in range(MAX_RING_POINTS):
        append(out.hull, here, 0)
        best = 0j
        for k in range(out.foot_count):
            step = out.feet[k] - here
            turn = cross(best, step)
            if turn < 0.0 or (turn == 0.0 and dot(step, step) > dot(best, best)):
                best = step
        here += best
        if here == first:
            return


@helper
def _collect_feet(
    mesh: MeshBuilder, palette: Palette, plots: Array[Plot], index: int, out: Footprints
) -> None:
    plot = plots[index]
    out.foot_count = 0
    for part in range(BUILDING_PASS_COUNT):
        first = plots[index - 1].vertex_ends[part] if index > 0 else 0
        for k in range(first, plot.vertex_ends[part]):
            vertex = mesh.parts[part].vertices[k]
            if (
                vertex.rise < _ON_THE_GROUND_M
                and vertex.normal[2] < _LEVEL_NORMAL
                and palette.materials[vertex.material].is_solid
            ):
                scale = CM_PER_M * _STEPS_PER_CM
                steps = snap(complex(float(vertex.x) * scale, float(vertex.y) * scale))
                out.feet[out.foot_count] = steps * (1.0 / _STEPS_PER_CM)
                out.foot_count += 1


@helper
def _wrap_in_whole_centimetres(out: Footprints) -> None:
    """Corners give way inwards, so that houses that share a wall do not overlap."""
    wrap_feet(out)
    straighten(out.hull, _STRAIGHT_CM)
    out.foot_count = out.hull.count
    for k in range(out.hull.count):
        out.feet[k] = snapped_inwards(out.hull, k)
    wrap_feet(out)


@kernel
def trace_footprints(
    mesh: MeshBuilder, palette: Palette, plots: Array[Plot], out: Footprints
) -> None:
    out.count, out.corner_count = 0, 0
    for index in range(len(plots)):
        _collect_feet(mesh, palette, plots, index, out)
        if out.foot_count < 3:
            continue
        _wrap_in_whole_centimetres(out)
        if out.hull.count >= 3 and out.corner_count + out.hull.count <= MAX_LOT_CORNERS:
            footprint = out.items[out.count]
            footprint.lot_key = plots[index].key
            footprint.height_cm = int(plots[index].height * CM_PER_M + 0.5)
            footprint.first_corner, footprint.corner_count = out.corner_count, out.hull.count
            for k in range(out.hull.count):
                out.corners[out.corner_count + k] = out.hull.points[k]
            out.corner_count += out.hull.count
            out.count += 1
