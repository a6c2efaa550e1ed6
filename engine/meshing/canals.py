"""Water where a carriageway would be, with its quays and bridges.

Each block draws its own half, from the centre line to its kerb. Places along a side are measured
from the junctions' mouths, which both halves know alike.
"""

import math

from engine.core.jit import helper
from engine.core.mesh import MeshBuilder
from engine.core.plane import CM_PER_M, length
from engine.core.space import Vec, store, unit3
from engine.meshing.canvas import (
    GroundCanvas,
    add_corner,
    paint,
    paint_panel,
    paint_quad,
    paint_wall,
    set_brush,
)
from engine.meshing.styles import Detail, Styles
from engine.world.blocks import Side
from engine.world.canals import BRIDGE_STEPS, BRIDGE_WIDTH_CM, bridge_rise_m
from engine.world.graph import CROSSING_CM, Junction
from engine.world.terrain import KERB_HEIGHT_M, WATER_DEPTH_M

Quad = tuple[complex, complex, complex, complex]  # two points of the centre line, two of the kerb
Stretch = tuple[float, float]  # centimetres along a side

_DECK_CM = 560.0  # how far a road's bridge reaches past the mouth of its junction
_TUNNEL_CM = 400.0  # how far the water goes on under a road's bridge
_QUAY_CM = 80.0  # where a road stops short of a junction of canals
_PARAPET_M, _PARAPET_CM, _KEYSTONE_M = 0.9, 26.0, 0.3
_ARCH_SHARE = 0.9
_GLOOM = 0.16
_FOOT_M = -WATER_DEPTH_M - 0.1


@helper
def _change_cm(side: Side, junction: int) -> float:
    """Return how far past a junction's mouth its land or water gives way to the street's."""
    if side.is_canal == (junction != Junction.DRY):
        return -math.inf
    return _DECK_CM if side.is_canal else _QUAY_CM


@helper
def own_stretch(side: Side) -> Stretch:
    """Return the stretch where a side is land or water as its street is, and not the opposite."""
    start = (
        _change_cm(side, side.behind) - side.since_cm if side.since_cm > -math.inf else -math.inf
    )
    end = side.until_cm - _change_cm(side, side.ahead) if side.until_cm > -math.inf else math.inf
    return (start, end) if start <= end else ((start + end) / 2.0, (start + end) / 2.0)


@helper
def paint_water(
    canvas: GroundCanvas,
    styles: Styles,
    side: Side,
    strip: Quad,
    stretch: Stretch,
    out: MeshBuilder,
) -> None:
    reach_cm = _TUNNEL_CM if side.is_canal else 0.0
    set_brush(canvas, styles.water, side.centre, side.heading, (0.0, 0.0, 0.0))
    canvas.from_cm, canvas.to_cm = stretch[0] - reach_cm, stretch[1] + reach_cm
    paint_quad(canvas, strip, -WATER_DEPTH_M, out)
    canvas.material = styles.quay
    paint_wall(canvas, strip[3], strip[2], _FOOT_M, 0.0, out)


@helper
def _at(side: Side, along_cm: float, share: float) -> complex:
    return side.centre + side.heading * complex(along_cm, share * side.half_width_cm)


@helper
def _paint_sheet(
    canvas: GroundCanvas, corners: Quad, lifts: Vec, facing: Vec, out: MeshBuilder
) -> None:
    """Paint from an edge at the first lift to one at the second, facing down if the third is 1."""
    store(canvas.normal, 0, unit3(facing))
    for step in range(4):
        k = 3 - step if lifts[2] else step
        add_corner(canvas.polygon, corners[k], lifts[k // 2])
    paint(canvas, out)


@helper
def _profile(side: Side, step: int, is_humped: bool) -> Vec:
    """Return a share of the way from the middle to the kerb, and the deck's and arch's heights."""
    share = step / BRIDGE_STEPS
    deck_m = KERB_HEIGHT_M + bridge_rise_m(side.half_width_cm, share) if is_humped else 0.0
    crown_m = (KERB_HEIGHT_M + bridge_rise_m(side.half_width_cm, 0.0)) * is_humped - _KEYSTONE_M
    fullness = math.sqrt(max(1.0 - (share / _ARCH_SHARE) * (share / _ARCH_SHARE), 0.0))
    return share, deck_m, _FOOT_M + (crown_m - _FOOT_M) * fullness


@helper
def _paint_face(
    canvas: GroundCanvas, side: Side, span: Stretch, near: Vec, far: Vec, out: MeshBuilder
) -> None:
    """Paint one step of a bridge's side and parapet, at the first end of `span`, facing away."""
    is_ahead = span[0] > span[1]
    inner_cm = span[0] + (-_PARAPET_CM if is_ahead else _PARAPET_CM)
    first, second = (near, far) if is_ahead else (far, near)
    outer = _at(side, span[0], first[0]), _at(side, span[0], second[0])
    inner = _at(side, inner_cm, second[0]), _at(side, inner_cm, first[0])
    tops = first[1] + _PARAPET_M, second[1] + _PARAPET_M
    paint_panel(canvas, outer, (first[2], second[2]), tops, out)
    if canvas.patch.detail == Detail.FAR:
        return
    paint_panel(canvas, inner, (second[1], first[1]), (tops[1], tops[0]), out)
    corners = inner[1], outer[0], outer[1], inner[0]
    _paint_sheet(canvas, corners, (tops[0], tops[1], 0.0), (0.0, 0.0, 1.0), out)
    if far[0] == 1.0:
        ends = _at(side, max(span[0], inner_cm), 1.0), _at(side, min(span[0], inner_cm), 1.0)
        paint_wall(canvas, ends[0], ends[1], 0.0, far[1] + _PARAPET_M, out)


@helper
def _paint_bridge(
    canvas: GroundCanvas,
    styles: Styles,
    side: Side,
    span: Stretch,
    is_humped: bool,
    out: MeshBuilder,
) -> None:
    """Paint a footbridge over `span`, or the face of a road's bridge at its first end."""
    low_cm, high_cm = min(span[0], span[1]), max(span[0], span[1])
    is_distant = canvas.patch.detail == Detail.FAR
    stride = BRIDGE_STEPS if is_distant else 1
    for step in range(0, BRIDGE_STEPS, stride):
        near, far = _profile(side, step, is_humped), _profile(side, step + stride, is_humped)
        set_brush(canvas, styles.bridge, side.centre, side.heading, (0.0, 0.0, 0.0))
        _paint_face(canvas, side, span, near, far, out)
        inner = _at(side, low_cm, near[0]), _at(side, high_cm, near[0])
        corners = inner[0], inner[1], _at(side, high_cm, far[0]), _at(side, low_cm, far[0])
        if not is_distant:
            _paint_sheet(canvas, corners, (near[2], far[2], 1.0), (0.0, 0.0, -1.0), out)
        if is_humped:
            _paint_face(canvas, side, (span[1], span[0]), near, far, out)
            tilt = side.heading * 1j * (near[1] - far[1]) * CM_PER_M * (BRIDGE_STEPS // stride)
            canvas.material = styles.districts[canvas.patch.district].pavement
            facing = tilt.real, tilt.imag, side.half_width_cm
            _paint_sheet(canvas, corners, (near[1], far[1], 0.0), facing, out)


@helper
def _paint_end(
    canvas: GroundCanvas, styles: Styles, side: Side, at_cm: float, into: float, out: MeshBuilder
) -> None:
    """Paint where land and water meet across a street. `into` is 1 or -1, towards the junction."""
    wall_cm = at_cm + into * _TUNNEL_CM * side.is_canal
    if side.is_canal:
        _paint_bridge(canvas, styles, side, (at_cm, wall_cm), False, out)
    set_brush(canvas, styles.quay, side.centre, side.heading, (0.0, 0.0, 0.0))
    canvas.shade = _GLOOM if side.is_canal else 1.0
    faces_ahead = (into < 0.0) == side.is_canal
    start = 0.0 if faces_ahead else 1.0
    paint_wall(
        canvas, _at(side, wall_cm, start), _at(side, wall_cm, 1.0 - start), _FOOT_M, 0.0, out
    )


@helper
def paint_crossings(
    canvas: GroundCanvas, styles: Styles, side: Side, end: Side, out: MeshBuilder
) -> None:
    length_cm, stretch = length(end.centre - side.centre), own_stretch(side)
    for k in range(2 if length_cm > 0.0 else 0):
        if 0.0 <= stretch[k] < length_cm:
            _paint_end(canvas, styles, side, stretch[k], 2.0 * k - 1.0, out)
        at_cm = side.until_cm - CROSSING_CM if k else CROSSING_CM - side.since_cm
        if (side.ahead if k else side.behind) == Junction.BRIDGED and 0.0 <= at_cm <= length_cm:
            span = at_cm - BRIDGE_WIDTH_CM / 2.0, at_cm + BRIDGE_WIDTH_CM / 2.0
            _paint_bridge(canvas, styles, side, span, True, out)
