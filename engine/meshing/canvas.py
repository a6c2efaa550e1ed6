"""Writing ground polygons into a mesh, clipped to a square and laid on the land."""

import math

from engine.core.jit import helper
from engine.core.mesh import MeshBuilder, Palette, add_vertex, start_polygon
from engine.core.plane import CM_PER_M, cross, dot, unit
from engine.core.rings import Ring, corner, remove
from engine.core.slopes import (
    Cells,
    Slopes,
    cells_under,
    facet_count,
    facet_side,
    height_at,
    normal_at,
)
from engine.core.space import Vec, load, scaled, store
from engine.core.structs import Array, Struct, array
from engine.meshing.styles import Patch

_MAX_CORNERS = 16
_FAR_CM = 1e7


class Polygon(Struct):
    count: int
    points: Array[complex] = array(_MAX_CORNERS)
    lifts: Array[float] = array(_MAX_CORNERS)  # metres above the carriageway


class GroundCanvas(Struct):
    palette: Palette
    patch: Patch
    slopes: Slopes
    # These are the brush. From `start`, u runs along `heading`, w back, and v to the left.
    material: int
    normal: Array[float] = array(3)
    start: complex
    heading: complex
    texture_start: Array[float] = array(3)
    shade: float
    from_cm: float  # it paints only this stretch along `heading`
    to_cm: float
    is_clipped: bool  # whether to clip to the patch
    follows_land: bool  # If not, lifts are from `floor_m`.
    floor_m: float
    # Working space.
    polygon: Polygon
    clipped: Polygon
    piece: Polygon
    ring: Ring
    halves: Array[Ring] = array(2)


@helper
def set_brush(
    canvas: GroundCanvas, material: int, start: complex, heading: complex, uvw: Vec
) -> None:
    canvas.material, canvas.start, canvas.heading = material, start, heading
    store(canvas.texture_start, 0, uvw)
    store(canvas.normal, 0, (0.0, 0.0, 1.0))
    canvas.shade, canvas.from_cm, canvas.to_cm = 1.0, -math.inf, math.inf
    canvas.is_clipped = canvas.follows_land = True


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
def _in_mesh(canvas: GroundCanvas, point: complex) -> complex:
    return (point - canvas.patch.origin) * (1.0 / CM_PER_M)


@helper
def _write(canvas: GroundCanvas, polygon: Polygon, out: MeshBuilder) -> None:
    """On an upright polygon, v runs up and u along it."""
    material = canvas.palette.materials[canvas.material]
    part, facing = out.parts[material.draw_pass], load(canvas.normal, 0)
    if polygon.count < 3 or not start_polygon(part, polygon.count):
        return
    u, v, w = load(canvas.texture_start, 0)
    heading = complex(-facing[1], facing[0]) if facing[2] == 0.0 else canvas.heading
    for k in range(polygon.count):
        point, lift, normal = polygon.points[k], polygon.lifts[k], facing
        local, level = _in_mesh(canvas, point), canvas.floor_m
        if canvas.follows_land:
            level = height_at(canvas.slopes, local)
            normal = normal_at(canvas.slopes, local) if facing[2] == 1.0 else facing
        along = dot(heading, point - canvas.start) / CM_PER_M
        across = lift if facing[2] == 0.0 else cross(heading, point - canvas.start) / CM_PER_M
        position = (local.real, local.imag, level + lift)
        texture = (u + along, v + across, w - along)
        colour = scaled(load(material.colour, 0), canvas.shade)
        add_vertex(part, position, texture, normal, colour, canvas.material)


@helper
def _cells_under(canvas: GroundCanvas) -> Cells:
    west, east, south, north = math.inf, -math.inf, math.inf, -math.inf
    for k in range(canvas.polygon.count):
        point = _in_mesh(canvas, canvas.polygon.points[k])
        west, east = min(west, point.real), max(east, point.real)
        south, north = min(south, point.imag), max(north, point.imag)
    return cells_under(canvas.slopes, complex(west, south), complex(east, north))


@helper
def _keep_between(canvas: GroundCanvas, axis: complex, low: float, high: float) -> None:
    _clip(canvas.polygon, canvas.clipped, axis, low)
    _clip(canvas.clipped, canvas.polygon, -axis, -high)


@helper
def paint(canvas: GroundCanvas, out: MeshBuilder) -> None:
    """Draw the convex `canvas.polygon`, and empty it."""
    patch, polygon = canvas.patch, canvas.polygon
    for k in range(2 if canvas.is_clipped else 0):
        axis = 1j if k else 1 + 0j
        low = dot(patch.south_west, axis)
        _keep_between(canvas, axis, low, low + patch.size_cm)
    if canvas.from_cm > -math.inf or canvas.to_cm < math.inf:
        start = dot(canvas.start, canvas.heading)
        low, high = max(canvas.from_cm, -_FAR_CM), min(canvas.to_cm, _FAR_CM)
        _keep_between(canvas, canvas.heading, start + low, start + high)
    cells = _cells_under(canvas) if polygon.count >= 3 and canvas.follows_land else (0, 0, 0, 0)
    if facet_count(cells) == 0:
        _write(canvas, polygon, out)
    for facet in range(facet_count(cells)):
        source = polygon
        for side in range(3):
            target = canvas.clipped if side == 1 else canvas.piece
            normal, level = facet_side(canvas.slopes, cells, facet, side)
            _clip(source, target, normal, level * CM_PER_M + dot(normal, patch.origin))
            source = target
        _write(canvas, canvas.piece, out)
    polygon.count = 0


@helper
def paint_wall(
    canvas: GroundCanvas, a: complex, b: complex, low: float, high: float, out: MeshBuilder
) -> None:
    """Paint a wall that is seen from the right of the way from `a` to `b`."""
    outwards = unit(b - a) * -1j
    store(canvas.normal, 0, (outwards.real, outwards.imag, 0.0))
    for step in range(4 if a != b else 0):
        add_corner(canvas.polygon, a if step == 0 or step == 3 else b, high if step // 2 else low)
    paint(canvas, out)


@helper
def paint_panel(
    canvas: GroundCanvas,
    ends: tuple[complex, complex],
    lows: tuple[float, float],
    highs: tuple[float, float],
    out: MeshBuilder,
) -> None:
    """Paint an upright panel that is seen from the right of the way from one end to the other."""
    outwards = unit(ends[1] - ends[0]) * -1j
    store(canvas.normal, 0, (outwards.real, outwards.imag, 0.0))
    add_corner(canvas.polygon, ends[0], lows[0])
    add_corner(canvas.polygon, ends[1], lows[1])
    add_corner(canvas.polygon, ends[1], highs[1])
    add_corner(canvas.polygon, ends[0], highs[0])
    paint(canvas, out)


@helper
def paint_triangle(
    canvas: GroundCanvas, a: complex, b: complex, c: complex, lift: float, out: MeshBuilder
) -> None:
    if cross(b - a, c - a) > 0.0:
        for point in (a, b, c):
            add_corner(canvas.polygon, point, lift)
        paint(canvas, out)


@helper
def paint_quad(
    canvas: GroundCanvas,
    corners: tuple[complex, complex, complex, complex],
    lift: float,
    out: MeshBuilder,
) -> None:
    """Paint any four corners: where a block's side has collapsed, they are not always convex."""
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
def paint_ring(canvas: GroundCanvas, lift: float, out: MeshBuilder) -> None:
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
