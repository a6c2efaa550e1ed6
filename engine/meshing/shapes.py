"""Ground that a quarter gives as shapes, and the markings of a real town's streets."""

from engine.core.jit import helper, kernel
from engine.core.mesh import MeshBuilder
from engine.core.plane import CM_PER_M, dot, length, unit
from engine.core.rings import append
from engine.core.space import store
from engine.core.structs import Array
from engine.meshing.canvas import (
    GroundCanvas,
    add_corner,
    paint,
    paint_panel,
    paint_ring,
    set_brush,
)
from engine.meshing.styles import Detail, Patch, Styles
from engine.world.blocks import Access, Block, Side
from engine.world.covers import Cover, Shape, ShapeCorner, Shown
from engine.world.rules import Use
from engine.world.terrain import KERB_HEIGHT_M

_UNDER_MARKINGS_M = -0.04  # enough for a depth buffer to tell the two apart from the air
_NO_MARKINGS_M, _NO_LINES_M = -1000.0, 50.0
_ONE_LANE_CM = 280.0  # half the width below which a street has no lines
_KERB_CM, _PARAPET_CM, _HEDGE_CM = 22.0, 30.0, 80.0
_DECK_M, _PARAPET_M, _HEDGE_M, _FOOT_M = 0.7, 1.05, 1.3, 0.3
_HALF_GAUGE_CM, _RAIL_CM, _PROUD_M = 62.0, 9.0, 0.012
# An arrow is a shaft and a head, from its tip.
_SHAFT = (-380.0 - 9.0j, -130.0 - 9.0j, -130.0 + 9.0j, -380.0 + 9.0j)
_HEAD = (-130.0 - 38.0j, 0j, -130.0 + 38.0j)
_ARROW_CM, _FROM_JUNCTION_CM, _ARROW_SHADE = 380.0, 750.0, 1.25

Ends = tuple[complex, complex]
Lifts = tuple[float, float]


@helper
def _touches(patch: Patch, low: complex, high: complex, margin_cm: float) -> bool:
    low, high = low - patch.south_west, high - patch.south_west
    is_past = max(low.real, low.imag) > patch.size_cm + margin_cm
    return not is_past and min(high.real, high.imag) >= -margin_cm


@helper
def _piece_touches(patch: Patch, a: complex, b: complex, margin_cm: float) -> bool:
    low = complex(min(a.real, b.real), min(a.imag, b.imag))
    return _touches(patch, low, a + b - low, margin_cm)


@helper
def _material(styles: Styles, district: int, cover: int) -> int:
    style = styles.districts[district]
    if cover == Cover.ASPHALT or cover == Cover.PARKING:
        return style.road
    if cover == Cover.PAVEMENT:
        return style.pavement
    if cover == Cover.YARD or cover == Cover.SQUARE:
        return style.ground[Use.SQUARE.value if cover == Cover.SQUARE else Use.BUILDING.value]
    return styles.covers[cover]


@helper
def _level_m(styles: Styles, cover: int, detail: int) -> float:
    if cover == Cover.WATER:
        return -styles.quay_m
    if cover == Cover.SOFFIT:
        return -_DECK_M
    if detail == Detail.FAR:
        return 0.0
    return _UNDER_MARKINGS_M if cover == Cover.ASPHALT else KERB_HEIGHT_M


@helper
def _paint_area(
    canvas: GroundCanvas,
    styles: Styles,
    shape: Shape,
    corners: Array[ShapeCorner],
    out: MeshBuilder,
) -> None:
    """An area with lifts must be convex."""
    first, count, cover = shape.first_corner, shape.corner_count, shape.cover
    material = _material(styles, canvas.patch.district, cover)
    is_road, start = cover == Cover.ASPHALT or cover == Cover.PARKING, -canvas.patch.quarter_origin
    # One origin for the whole town, so that patterns run on from shape to shape.
    is_far_out = length(start) > 1e7
    set_brush(canvas, material, 0j if is_far_out else start, 1 + 0j, (0.0, 0.0, 0.0))
    if is_road:
        set_brush(canvas, material, corners[first].point, 1 + 0j, (_NO_MARKINGS_M, 0.0, 0.0))
    level_m, is_plain = _level_m(styles, cover, canvas.patch.detail), cover != Cover.SOFFIT
    canvas.ring.count = 0
    for index in range(first, first + count):
        append(canvas.ring, corners[index].point, 0)
        is_plain &= corners[index].lift_m == 0.0
    if is_plain:
        paint_ring(canvas, level_m, out)
        return
    store(canvas.normal, 0, (0.0, 0.0, -1.0 if cover == Cover.SOFFIT else 1.0))
    for k in range(count):
        corner = corners[first + (count - 1 - k if cover == Cover.SOFFIT else k)]
        add_corner(canvas.polygon, corner.point, level_m + corner.lift_m)
    paint(canvas, out)


@helper
def _paint_band(
    canvas: GroundCanvas, ends: Ends, from_cm: float, to_cm: float, lifts: Lifts, out: MeshBuilder
) -> None:
    """Paint the ground between two distances to the left of a line."""
    left = unit(ends[1] - ends[0]) * 1j
    store(canvas.normal, 0, (0.0, 0.0, 1.0))
    add_corner(canvas.polygon, ends[0] + left * from_cm, lifts[0])
    add_corner(canvas.polygon, ends[1] + left * from_cm, lifts[1])
    add_corner(canvas.polygon, ends[1] + left * to_cm, lifts[1])
    add_corner(canvas.polygon, ends[0] + left * to_cm, lifts[0])
    paint(canvas, out)


@helper
def _raised(lifts: Lifts, by_m: float) -> Lifts:
    return lifts[0] + by_m, lifts[1] + by_m


@helper
def _paint_edge(
    canvas: GroundCanvas, styles: Styles, cover: int, ends: Ends, lifts: Lifts, out: MeshBuilder
) -> None:
    heading, detail = unit(ends[1] - ends[0]), canvas.patch.detail
    set_brush(canvas, styles.covers[cover], ends[0], heading, (0.0, 0.1, 0.0))
    tops = _raised(lifts, _level_m(styles, Cover.PAVEMENT.value, detail))
    if cover == Cover.RAILS:
        for middle_cm in (-_HALF_GAUGE_CM, _HALF_GAUGE_CM):
            levels = _raised(lifts, _PROUD_M)
            _paint_band(
                canvas, ends, middle_cm - _RAIL_CM / 2, middle_cm + _RAIL_CM / 2, levels, out
            )
    elif cover == Cover.PARAPET or cover == Cover.HEDGE:
        is_hedge = cover == Cover.HEDGE
        thick_cm = _HEDGE_CM if is_hedge else _PARAPET_CM
        tops, inside = _raised(tops, _HEDGE_M if is_hedge else _PARAPET_M), heading * 1j * thick_cm
        paint_panel(canvas, ends, _raised(lifts, 0.0 if is_hedge else -_DECK_M), tops, out)
        _paint_band(canvas, ends, 0.0, thick_cm, tops, out)
        back = ends[1] + inside, ends[0] + inside
        paint_panel(canvas, back, (lifts[1], lifts[0]), (tops[1], tops[0]), out)
    else:
        foot_m = _UNDER_MARKINGS_M if cover == Cover.KERB else -styles.quay_m - _FOOT_M
        feet = _raised(lifts, foot_m) if cover == Cover.KERB else (foot_m, foot_m)
        paint_panel(canvas, ends, feet, tops, out)
        if cover == Cover.KERB and detail == Detail.NEAR:
            _paint_band(canvas, ends, 0.0, _KERB_CM, _raised(tops, _PROUD_M), out)


@kernel
def mesh_shapes(
    canvas: GroundCanvas,
    styles: Styles,
    shapes: Array[Shape],
    corners: Array[ShapeCorner],
    out: MeshBuilder,
) -> None:
    hidden = Shown.NEAR.value if canvas.patch.detail == Detail.FAR else Shown.FAR.value
    for index in range(len(shapes)):
        shape = shapes[index]
        if shape.shown == hidden or not _touches(canvas.patch, shape.low, shape.high, _HEDGE_CM):
            continue
        if shape.cover < Cover.KERB:
            _paint_area(canvas, styles, shape, corners, out)
            continue
        for k in range(shape.first_corner, shape.first_corner + shape.corner_count - 1):
            a, b = corners[k], corners[k + 1]
            if a.point != b.point and _piece_touches(canvas.patch, a.point, b.point, _HEDGE_CM):
                ends, lifts = (a.point, b.point), (a.lift_m, b.lift_m)
                _paint_edge(canvas, styles, shape.cover, ends, lifts, out)


@helper
def _paint_markings(
    canvas: GroundCanvas, styles: Styles, side: Side, end: Side, out: MeshBuilder
) -> None:
    length_cm = dot(end.centre - side.centre, side.heading)
    from_cm, to_cm = max(-side.since_cm, 0.0), min(side.until_cm, length_cm)
    if from_cm < to_cm:
        is_avenue = side.is_main and side.access == Access.BOTH_WAYS
        is_avenue &= side.half_width_cm >= 2.0 * _ONE_LANE_CM
        road = styles.main_road if is_avenue else styles.districts[canvas.patch.district].road
        aside_m = _NO_LINES_M if side.half_width_cm < _ONE_LANE_CM else 0.0
        marks = side.since_cm / CM_PER_M, aside_m, side.until_cm / CM_PER_M
        set_brush(canvas, road, side.centre, side.heading, marks)
        canvas.from_cm, canvas.to_cm = from_cm, to_cm
        if side.access == Access.ONE_WAY:  # its stop line is at its end, beside the other half's
            marks = marks[2] - length_cm / CM_PER_M, aside_m, marks[0] + length_cm / CM_PER_M
            set_brush(canvas, road, end.centre, -side.heading, marks)
            canvas.from_cm, canvas.to_cm = length_cm - to_cm, length_cm - from_cm
        ends, lifts = (side.centre, end.centre), (side.lift_m, end.lift_m)
        _paint_band(canvas, ends, 0.0, side.half_width_cm, lifts, out)


@helper
def _paint_arrow(
    canvas: GroundCanvas, side: Side, end: Side, tip: complex, out: MeshBuilder
) -> None:
    slope = (end.lift_m - side.lift_m) / length(end.centre - side.centre)
    for k in range(len(_SHAFT) + len(_HEAD)):
        own = _SHAFT[k] if k < len(_SHAFT) else _HEAD[k - len(_SHAFT)]
        point = tip + side.heading * own
        lift_m = side.lift_m + slope * dot(point - side.centre, side.heading)
        add_corner(canvas.polygon, point, lift_m + 2.0 * _PROUD_M)
        if k == len(_SHAFT) - 1:
            paint(canvas, out)
    paint(canvas, out)


@helper
def _paint_arrows(
    canvas: GroundCanvas, styles: Styles, side: Side, end: Side, out: MeshBuilder
) -> None:
    """Paint a one-way street's direction near each junction, on both sides of its line."""
    set_brush(canvas, styles.covers[Cover.KERB.value], side.centre, side.heading, (0.0, 0.1, 0.0))
    canvas.shade = _ARROW_SHADE
    first_cm = _FROM_JUNCTION_CM + _ARROW_CM - side.since_cm
    last_cm, length_cm = side.until_cm - _FROM_JUNCTION_CM, length(end.centre - side.centre)
    aside_cm = 0.0 if side.half_width_cm < _ONE_LANE_CM else _ONE_LANE_CM / 2.0
    for tip_cm in (first_cm if last_cm - first_cm > 4.0 * _ARROW_CM else -1.0, last_cm):
        if 0.0 < tip_cm <= length_cm and first_cm <= tip_cm <= last_cm:
            for lane in range(2 if aside_cm else 1):
                own = complex(max(tip_cm, min(_ARROW_CM, length_cm)), aside_cm * (1 - 2 * lane))
                _paint_arrow(canvas, side, end, side.centre + side.heading * own, out)


@kernel
def mesh_markings(
    canvas: GroundCanvas, styles: Styles, blocks: Array[Block], sides: Array[Side], out: MeshBuilder
) -> None:
    """Paint each side's half of its street, between the junctions. It lies over the asphalt."""
    for index in range(len(blocks) if canvas.patch.detail != Detail.FAR else 0):
        first, count = blocks[index].first_side, blocks[index].side_count
        for k in range(count):
            side, end = sides[first + k], sides[first + (k + 1) % count]
            is_near = _piece_touches(canvas.patch, side.centre, end.centre, side.half_width_cm)
            if is_near and side.access != Access.ON_FOOT:
                _paint_markings(canvas, styles, side, end, out)
            if is_near and side.access == Access.ONE_WAY and canvas.patch.detail == Detail.NEAR:
                _paint_arrows(canvas, styles, side, end, out)
