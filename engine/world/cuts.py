"""Where a piece of a block is cut next, on its way to being lots."""

from engine.core.hashing import chance, spread
from engine.core.jit import helper
from engine.core.plane import dot, length, unit
from engine.core.rings import Ring, bulge, cast_ray, corner, edge, middle
from engine.core.trig import direction
from engine.world.parcels import Boundary, along_front, best_front, inward_at
from engine.world.rules import District, Rules

_JUST_INSIDE_CM = 0.001
_OVERSIZE = 1.45  # a plot this many times its share is cut again

Cut = tuple[complex, complex]  # a point inside the piece, and a heading; no heading, no cut


@helper
def _cut_at_corner(piece: Ring, index: int) -> Cut:
    inwards = inward_at(piece, index)
    return corner(piece, index) + inwards * _JUST_INSIDE_CM, inwards


@helper
def _cut_off_strip(district: District, piece: Ring, first: int, count: int, run_cm: float) -> Cut:
    """Cut parallel to the front, one plot deep, or halfway to a street that is not much further."""
    along = unit(corner(piece, first + count) - corner(piece, first))
    start = along_front(piece, first, run_cm / 2.0)[1] + along * 1j * _JUST_INSIDE_CM
    far_side, depth_cm = cast_ray(piece, start, along * 1j)
    if far_side < 0:
        return 0j, 0j
    wanted_cm = district.lot_depth_cm
    if piece.tags[far_side] != Boundary.NEIGHBOUR and wanted_cm * 1.2 < depth_cm < wanted_cm * 2.6:
        return start + along * 1j * (depth_cm / 2.0), along
    if depth_cm > wanted_cm * _OVERSIZE:
        return start + along * 1j * wanted_cm, along
    return 0j, 0j


@helper
def _cut_across_front(piece: Ring, first: int, count: int, at_cm: float, slack_cm: float) -> Cut:
    """Cut square to the front, at a corner if one is near, so that fronts stay straight."""
    index, point = along_front(piece, first, at_cm)
    if index > first and length(point - corner(piece, index)) < slack_cm:
        return _cut_at_corner(piece, index)
    if index + 1 < first + count and length(point - corner(piece, index + 1)) < slack_cm:
        return _cut_at_corner(piece, index + 1)
    inwards = unit(edge(piece, index)) * 1j
    return point + inwards * _JUST_INSIDE_CM, inwards


@helper
def cut_for_plots(district: District, piece: Ring, key: int) -> Cut:
    first, count, run_cm = best_front(piece)
    if run_cm < district.min_lot_cm:
        return 0j, 0j
    inside, heading = _cut_off_strip(district, piece, first, count, run_cm)
    if heading != 0j:
        return inside, heading
    width_cm = district.lot_width_cm
    if run_cm > width_cm * (_OVERSIZE + district.lot_variety * chance(key, 0)):
        plots = max(2, int(run_cm / width_cm + 0.5))
        share = (plots // 2 + spread(key, 1) * district.lot_variety / 2.0) / plots
        return _cut_across_front(piece, first, count, run_cm * share, width_cm / 2.0)
    # Where a short front has much land to one side, cut that off at the end of the front.
    along = unit(corner(piece, first + count) - corner(piece, first))
    for k in range(piece.count):
        before_cm = dot(corner(piece, first) - piece.points[k], along)
        after_cm = dot(piece.points[k] - corner(piece, first + count), along)
        if max(before_cm, after_cm) > width_cm:
            end = first if before_cm > after_cm else first + count
            return corner(piece, end) + inward_at(piece, end) * _JUST_INSIDE_CM, along * 1j
    # Cut off a tail that runs far back to one side of the front's middle.
    start = along_front(piece, first, run_cm / 2.0)[1]
    for k in range(piece.count):
        depth_cm = dot(piece.points[k] - start, along * 1j)
        if depth_cm > district.lot_depth_cm * _OVERSIZE:
            return start + (piece.points[k] - start) * (district.lot_depth_cm / depth_cm), along
    return 0j, 0j


@helper
def cut_for_shape(rules: Rules, piece: Ring, swing_deg: float, reflex_first: bool) -> Cut:
    """Cut until the piece is convex, and small enough not to reach far beyond its tile."""
    centre = middle(piece)
    deepest, furthest = 0, 0
    for k in range(piece.count):
        if bulge(piece, k) < bulge(piece, deepest):
            deepest = k
        if length(piece.points[k] - centre) > length(piece.points[furthest] - centre):
            furthest = k
    too_large = length(piece.points[furthest] - centre) > rules.land.lot_radius_cm
    if bulge(piece, deepest) < 0.0 and (reflex_first or not too_large):
        return _cut_at_corner(piece, deepest)
    if not too_large:
        return 0j, 0j
    longest = 0
    for k in range(piece.count):
        if length(edge(piece, k)) > length(edge(piece, longest)):
            longest = k
    across = unit(edge(piece, longest) if reflex_first else piece.points[furthest] - centre) * 1j
    return centre, across * direction(swing_deg)
