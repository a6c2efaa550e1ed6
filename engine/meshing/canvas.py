"""Writing ground polygons into a mesh, clipped to a square."""

from engine.core.jit import helper
from engine.core.mesh import MeshBuilder, Palette, add_vertex, start_polygon
from engine.core.plane import CM_PER_M, cross, dot
from engine.core.rings import Ring, corner, remove
from engine.core.space import Vec, load, store
from engine.core.structs import Array, Struct, array
from engine.meshing.styles import Patch
from engine.world.rules import Rules
from engine.world.terrain import ground_height_m

_MAX_CORNERS = 16


class Polygon(Struct):
    count: int
    points: Array[complex] = array(_MAX_CORNERS)
    lifts: Array[float] = array(_MAX_CORNERS)  # metres above the carriageway


class Canvas(Struct):
    rules: Rules
    palette: Palette
    patch: Patch
    # The brush. u and w run along `heading` from `start`, w backwards; v runs to its left.
    material: int
    normal: Array[float] = array(3)
    start: complex
    heading: complex
    texture_start: Array[float] = array(3)
    # Working space.
    polygon: Polygon
    clipped: Polygon
    ring: Ring


@helper
def set_brush(canvas: Canvas, material: int, start: complex, heading: complex, uvw: Vec) -> None:
    canvas.material, canvas.start, canvas.heading = material, start, heading
    store(canvas.texture_start, 0, uvw)
    store(canvas.normal, 0, (0.0, 0.0, 1.0))


@helper
def add_corner(polygon: Polygon, point: complex, lift: float) -> None:
    if polygon.count < _MAX_CORNERS:
        polygon.points[polygon.count], polygon.lifts[polygon.count] = point, lift
        polygon.count += 1


@helper
def _clip(source: Polygon, target: Polygon, normal: complex, level: float) -> None:
    target.count = 0
    for k in range(source.count):
        after = (k + 1) % source.count
        height = dot(source.points[k], normal) - level
        next_height = dot(source.points[after], normal) - level
        if height >= 0.0:
            add_corner(target, source.points[k], source.lifts[k])
        if height * next_height < 0.0:
            share = height / (height - next_height)
            point = source.points[k] + (source.points[after] - source.points[k]) * share
            add_corner(
                target, point, source.lifts[k] + (source.lifts[after] - source.lifts[k]) * share
            )


@helper
def paint(canvas: Canvas, out: MeshBuilder) -> None:
    """Draw the convex `canvas.polygon`, and empty it."""
    patch, polygon = canvas.patch, canvas.polygon
    for axis in (1 + 0j, 1j):
        low = dot(patch.south_west, axis)
        _clip(polygon, canvas.clipped, axis, low)
        _clip(canvas.clipped, polygon, -axis, -low - patch.size_cm)
    material = canvas.palette.materials[canvas.material]
    part = out.parts[material.draw_pass]
    if polygon.count >= 3 and start_polygon(part, polygon.count):
        u, v, w = load(canvas.texture_start, 0)
        for k in range(polygon.count):
            point = polygon.points[k]
            level = ground_height_m(canvas.rules, patch.quarter_origin + point) + polygon.lifts[k]
            local = (point - patch.origin) * (1.0 / CM_PER_M)
            along = dot(canvas.heading, point - canvas.start) / CM_PER_M
            across = cross(canvas.heading, point - canvas.start) / CM_PER_M
            position, texture = (local.real, local.imag, level), (u + along, v + across, w - along)
            normal, colour = load(canvas.normal, 0), load(material.colour, 0)
            add_vertex(part, position, texture, normal, colour, canvas.material)
    polygon.count = 0


@helper
def paint_triangle(
    canvas: Canvas, a: complex, b: complex, c: complex, lift: float, out: MeshBuilder
) -> None:
    if cross(b - a, c - a) > 0.0:
        for point in (a, b, c):
            add_corner(canvas.polygon, point, lift)
        paint(canvas, out)


@helper
def paint_quad(
    canvas: Canvas,
    corners: tuple[complex, complex, complex, complex],
    lift: float,
    out: MeshBuilder,
) -> None:
    """Any four corners: where a block's side has collapsed, they are not always convex."""
    a, b, c, d = corners
    by_ac = min(cross(b - a, c - a), cross(c - a, d - a))
    by_bd = min(cross(c - b, d - b), cross(d - b, a - b))
    if min(by_ac, by_bd) > 0.0:
        for point in corners:
            add_corner(canvas.polygon, point, lift)
        paint(canvas, out)
        return
    if by_bd > by_ac:
        a, b, c, d = b, c, d, a
    paint_triangle(canvas, a, b, c, lift, out)
    paint_triangle(canvas, a, c, d, lift, out)


@helper
def paint_ring(canvas: Canvas, lift: float, out: MeshBuilder) -> None:
    """Draw the simple polygon `canvas.ring`, by cutting off its ears."""
    ring = canvas.ring
    tip, misses = 0, 0
    while ring.count >= 3 and misses <= ring.count:
        tip = (tip + 1) % ring.count
        a, b, c = corner(ring, tip - 1), ring.points[tip], corner(ring, tip + 1)
        is_ear = cross(b - a, c - b) > 0.0
        for k in range(ring.count if is_ear else 0):
            point = ring.points[k]
            inside = min(cross(b - a, point - a), cross(c - b, point - b), cross(a - c, point - c))
            if inside >= 0.0 and point != a and point != b and point != c:
                is_ear = False
        misses = 0 if is_ear else misses + 1
        if is_ear:
            paint_triangle(canvas, a, b, c, lift, out)
            remove(ring, tip)
