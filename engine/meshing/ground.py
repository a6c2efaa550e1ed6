"""The ground of a quarter: carriageways, kerbs, pavements and the inside of each block."""

import math

from engine.core.jit import helper, kernel
from engine.core.mesh import MeshBuilder
from engine.core.plane import CM_PER_M, cross, distance_to_segment, dot, length, unit
from engine.core.rings import append
from engine.core.structs import Array
from engine.meshing.canals import Quad, own_stretch, paint_crossings, paint_water
from engine.meshing.canvas import GroundCanvas, paint_quad, paint_ring, paint_wall, set_brush
from engine.meshing.shores import paint_lake
from engine.meshing.styles import Detail, Patch, Styles
from engine.world.blocks import Block, Side
from engine.world.graph import Junction
from engine.world.rules import Use
from engine.world.terrain import KERB_HEIGHT_M

_KERB_WIDTH_CM = 22.0
_TUCK_CM = 4.0
_SHARP_CORNER_COSINE = 0.9
_NO_MARKINGS_CM = -100_000.0
_CORNER_PIECES = (5, 2, 0)  # for each level of detail


@helper
def block_touches(patch: Patch, sides: Array[Side], block: Block) -> bool:
    west, east, south, north = math.inf, -math.inf, math.inf, -math.inf
    for index in range(block.first_side, block.first_side + block.side_count):
        point = sides[index].centre - patch.south_west
        west, east = min(west, point.real), max(east, point.real)
        south, north = min(south, point.imag), max(north, point.imag)
    return min(east, north) >= 0.0 and max(west, south) <= patch.size_cm


@helper
def side_of(sides: Array[Side], block: Block, k: int) -> Side:
    return sides[block.first_side + k % block.side_count]


@helper
def _side_touches(patch: Patch, sides: Array[Side], block: Block, k: int) -> bool:
    """The shore of a great lake has hundreds of sides, of which a patch sees a few."""
    side, middle = side_of(sides, block, k), patch.south_west + patch.size_cm * (0.5 + 0.5j)
    reach_cm = patch.size_cm + 3.0 * (side.half_width_cm + side.pavement_cm)
    return distance_to_segment(middle, side.centre, side_of(sides, block, k + 1).centre) < reach_cm


@helper
def _arm(sides: Array[Side], block: Block, k: int, step: int, is_front: bool) -> complex:
    """Return the vector from a corner of the kerb or the front to the next different one."""
    side = side_of(sides, block, k)
    for distance in range(1, block.side_count):
        other = side_of(sides, block, k + step * distance)
        arm = other.front - side.front if is_front else other.kerb - side.kerb
        if arm != 0j:
            return arm
    return 0j


@helper
def _pavement_end(sides: Array[Side], block: Block, k: int) -> complex:
    """Return a corner of the pavement's inner edge, which is tucked under the lots.

    Lots are straightened and rounded inwards, so the block's ground would show as a seam.
    """
    front = side_of(sides, block, k).front
    back, on = _arm(sides, block, k, -1, True), _arm(sides, block, k, 1, True)
    if not block.has_front or on == 0j:
        return front
    mitre = (unit(on) - unit(back)) * (1j / max(1.0 - dot(unit(on), unit(back)), 0.5))
    return front + mitre * min(_TUCK_CM, 0.2 * length(back), 0.2 * length(on))


@helper
def _has_water(side: Side) -> bool:
    return side.is_canal or side.behind != Junction.DRY or side.ahead != Junction.DRY


@helper
def _rounding(patch: Patch, sides: Array[Side], block: Block, k: int) -> tuple[complex, complex]:
    """Return where the curve round a corner of the kerb begins and ends."""
    side = side_of(sides, block, k)
    back, on = _arm(sides, block, k, -1, False), _arm(sides, block, k, 1, False)
    is_corner = cross(on, back) > 0.0 and -dot(unit(on), unit(back)) < _SHARP_CORNER_COSINE
    is_quay = False
    for other in range(block.side_count):  # collapsed sides share the corner, and must agree
        is_quay |= _has_water(side_of(sides, block, other))
    if patch.detail == Detail.FAR or is_quay or not is_corner:
        return side.kerb, side.kerb
    pavement_cm = side.pavement_cm
    for other in range(block.side_count):
        pavement_cm = min(pavement_cm, side_of(sides, block, other).pavement_cm)
    reach = min(1.2 * pavement_cm, 0.45 * length(back), 0.45 * length(on))
    return side.kerb + unit(back) * reach, side.kerb + unit(on) * reach


@helper
def _paint_carriageway(
    canvas: GroundCanvas, styles: Styles, side: Side, strip: Quad, out: MeshBuilder
) -> None:
    """Paint three stretches, since a canal may pass under the roads at its ends, or a road stop."""
    since = max(side.since_cm, _NO_MARKINGS_CM) / CM_PER_M
    until = max(side.until_cm, _NO_MARKINGS_CM) / CM_PER_M
    road = styles.main_road if side.is_main else styles.districts[canvas.patch.district].road
    start_cm, end_cm = own_stretch(side)
    bounds = -math.inf, start_cm, end_cm, math.inf
    for k in range(3):
        if bounds[k] < bounds[k + 1] and side.is_canal == (k == 1):
            paint_water(canvas, styles, side, strip, (bounds[k], bounds[k + 1]), out)
        elif bounds[k] < bounds[k + 1]:
            set_brush(canvas, road, side.centre, side.heading, (since, 0.0, until))
            canvas.from_cm, canvas.to_cm = bounds[k], bounds[k + 1]
            paint_quad(canvas, strip, 0.0, out)


@helper
def _paint_strip(
    canvas: GroundCanvas,
    styles: Styles,
    side: Side,
    end: Side,
    pavement: Quad,
    out: MeshBuilder,
) -> None:
    a, b, end_front, front = pavement
    style = styles.districts[canvas.patch.district]
    since = max(side.since_cm, _NO_MARKINGS_CM) / CM_PER_M
    _paint_carriageway(canvas, styles, side, (side.centre, end.centre, b, a), out)
    lift = 0.0 if canvas.patch.detail == Detail.FAR else KERB_HEIGHT_M
    if lift > 0.0:
        set_brush(canvas, styles.kerb, a, unit(b - a), (0.0, 0.1, 0.0))
        paint_wall(canvas, a, b, 0.0, lift, out)
    if canvas.patch.detail == Detail.NEAR:
        inner_a = a + unit(side.front - a) * _KERB_WIDTH_CM
        inner_b = b + unit(end.front - b) * _KERB_WIDTH_CM
        set_brush(canvas, styles.kerb, a, side.heading, (0.0, 0.5, 0.0))
        paint_quad(canvas, (a, b, inner_b, inner_a), lift, out)
        a, b = inner_a, inner_b
    kerb_m = (side.half_width_cm + _KERB_WIDTH_CM) / CM_PER_M
    set_brush(canvas, style.pavement, side.centre, side.heading, (since, -kerb_m, 0.0))
    paint_quad(canvas, (a, b, end_front, front), lift, out)


@helper
def _paint_side(
    canvas: GroundCanvas, styles: Styles, sides: Array[Side], block: Block, k: int, out: MeshBuilder
) -> None:
    side, following = side_of(sides, block, k), side_of(sides, block, k + 1)
    start, curve_end = _rounding(canvas.patch, sides, block, k)
    reached, front = start, _pavement_end(sides, block, k)
    if side.kerb != following.kerb and start != curve_end:
        pieces = _CORNER_PIECES[canvas.patch.detail]
        for piece in range(1, pieces + 1):
            share = piece / pieces
            point = side.kerb + (start - side.kerb) * ((1.0 - share) * (1.0 - share))
            point += (curve_end - side.kerb) * (share * share)
            _paint_strip(canvas, styles, side, side, (reached, point, front, front), out)
            reached = point
    end = _rounding(canvas.patch, sides, block, k + 1)[0]
    pavement = reached, end, _pavement_end(sides, block, k + 1), front
    _paint_strip(canvas, styles, side, following, pavement, out)
    if _has_water(side):
        paint_crossings(canvas, styles, side, following, out)


@helper
def _paint_inside(
    canvas: GroundCanvas, styles: Styles, sides: Array[Side], block: Block, out: MeshBuilder
) -> None:
    style, first = styles.districts[canvas.patch.district], side_of(sides, block, 0)
    canvas.ring.count = 0
    for k in range(block.side_count):
        side, following = side_of(sides, block, k), side_of(sides, block, k + 1)
        point = side.front if block.has_kerb else side.centre
        if point != (following.front if block.has_kerb else following.centre):
            append(canvas.ring, _pavement_end(sides, block, k) if block.has_kerb else point, 0)
    material, lift = style.road, 0.0
    if block.has_kerb:
        use = Use.SQUARE.value if block.has_landmark else block.use
        material = style.ground[use] if block.has_front else style.pavement
        lift = 0.0 if canvas.patch.detail == Detail.FAR else KERB_HEIGHT_M
    uvw = (0.0 if block.has_kerb else _NO_MARKINGS_CM, 0.0, 0.0)
    set_brush(canvas, material, first.centre, first.heading, uvw)
    if block.lake.is_there:
        paint_lake(canvas, styles, block.lake, lift, out)
    else:
        paint_ring(canvas, lift, out)


@kernel
def mesh_ground(
    canvas: GroundCanvas, styles: Styles, blocks: Array[Block], sides: Array[Side], out: MeshBuilder
) -> None:
    """Add what a quarter has of the ground in `canvas.patch`."""
    for index in range(len(blocks)):
        block = blocks[index]
        if block_touches(canvas.patch, sides, block):
            for k in range(block.side_count if block.has_kerb else 0):
                if block.use != Use.WATER or _side_touches(canvas.patch, sides, block, k):
                    _paint_side(canvas, styles, sides, block, k, out)
            if block.use != Use.WATER:
                _paint_inside(canvas, styles, sides, block, out)
