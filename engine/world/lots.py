"""Lots: a block cut again and again until each piece is a convex plot on a street.

The first cuts peel a strip off each street front; the next divide strips into plots. What has no
front is a yard. Every cut is a chord, so the lots never overlap.
"""

from engine.core.hashing import chance, mix, spread
from engine.core.jit import helper, kernel
from engine.core.plane import cross, length, snap, unit
from engine.core.rings import (
    Ring,
    append,
    area,
    bulge,
    cast_ray,
    contains,
    copy_ring,
    corner,
    edge,
    middle,
    remove,
    snapped_inwards,
    straighten,
)
from engine.core.structs import Array, Struct, array
from engine.world.blocks import Block, Blocks
from engine.world.cuts import cut_for_plots, cut_for_shape
from engine.world.lakes import cut_round_lake
from engine.world.landmarks import NO_LANDMARK, Precinct, precinct_corner
from engine.world.parcels import Boundary, best_front, cut, thickness
from engine.world.rules import District, Rules, Use
from engine.world.site import Site
from engine.world.zones import intensity_at

MAX_LOTS = 16384
MAX_LOT_CORNERS = 131072
_MAX_PENDING = 64
_MAX_CUTS = 8192
_STRAIGHT_CM = 2.0
_SHORTEST_WALL_CM = 120.0
_PARK_PATH_SWING_DEG = 25.0
_SHORE_PATH_CM = 250.0
_SQUARE_MARGIN_CM, _SQUARE_SHARE = 1500.0, 0.2


class LotCorner(Struct):
    point: complex
    boundary: int  # the `Boundary` of the edge that leaves it


class Lot(Struct):
    """A lot is a convex plot whose first edge is its front."""

    key: int
    use: int
    anchor: complex  # decides which tile it belongs to
    first_corner: int
    corner_count: int
    intensity: float
    block_key: int
    landmark: int  # its kind, or NO_LANDMARK


class Lots(Struct):
    count: int
    items: Array[Lot] = array(MAX_LOTS)
    corner_count: int
    corners: Array[LotCorner] = array(MAX_LOT_CORNERS)
    # Working space.
    piece: Ring
    use: int  # the use of the piece
    pending_count: int
    pending: Array[Ring] = array(_MAX_PENDING)


@helper
def _try_cut(out: Lots, inside: complex, heading: complex) -> bool:
    if heading == 0j or out.pending_count + 2 >= _MAX_PENDING:
        return False
    left, right = out.pending[out.pending_count], out.pending[out.pending_count + 1]
    if not cut(out.piece, inside, heading, left, right):
        return False
    # Otherwise the point was not inside, or the cut would only shave the piece and never end.
    if min(area(left), area(right)) < 100.0:
        return False
    out.pending_count += 2
    return True


@helper
def _divide(rules: Rules, district: District, out: Lots, key: int) -> bool:
    for attempt in range(3):
        is_built = out.use == Use.BUILDING
        if attempt == 0 and is_built:
            inside, heading = cut_for_plots(district, out.piece, key)
        else:
            swing_deg = 0.0 if is_built else _PARK_PATH_SWING_DEG * spread(key, 2)
            inside, heading = cut_for_shape(rules, out.piece, swing_deg, attempt == 1)
        if _try_cut(out, inside, heading):
            return True
    return False


@helper
def _drop_short_edges(piece: Ring) -> None:
    """Walls and roofs go wrong on a stub of an edge. The end that costs less land gives way."""
    for k in range(piece.count - 1, -1, -1):
        if piece.count > 3 and length(edge(piece, k)) < _SHORTEST_WALL_CM:
            stub = edge(piece, k)
            if cross(edge(piece, k - 1), stub) < cross(stub, edge(piece, k + 1)):
                remove(piece, k % piece.count)
            else:
                piece.tags[k] = piece.tags[(k + 1) % piece.count]
                remove(piece, (k + 1) % piece.count)


@helper
def _round_to_centimetres(piece: Ring, rounded: Ring) -> bool:
    """Neighbours keep the corners they share on the street; other corners give way inwards."""
    rounded.count = 0
    for k in range(piece.count):
        on_street = piece.tags[k] + piece.tags[(k - 1) % piece.count] != Boundary.NEIGHBOUR
        point = snap(piece.points[k]) if on_street else snapped_inwards(piece, k)
        append(rounded, point, piece.tags[k])
    straighten(rounded, _STRAIGHT_CM / 2.0)
    for k in range(rounded.count):  # noqa: SIM110 - Numba has no generators
        if bulge(rounded, k) <= 0.0:
            return False
    return True


@helper
def _choose_use(district: District, use: int, plot: Ring, key: int) -> int:
    if use != Use.BUILDING:
        return use
    if min(best_front(plot)[2], thickness(plot)) < district.min_lot_cm:
        return Use.YARD.value
    return Use.PARKING.value if chance(key, 3) < district.parking_share else Use.BUILDING.value


@helper
def _add_lot(rules: Rules, site: Site, block: Block, out: Lots, key: int) -> None:
    plot = out.pending[_MAX_PENDING - 1]
    if out.count == MAX_LOTS or out.corner_count + out.piece.count > MAX_LOT_CORNERS:
        return
    if out.use == Use.BUILDING:
        _drop_short_edges(out.piece)
    if not _round_to_centimetres(out.piece, plot):
        return
    first, count, _ = best_front(plot)
    front = first
    for k in range(first, first + (count or plot.count)):
        if length(edge(plot, k)) > length(edge(plot, front)):
            front = k
    _store(rules, site, block, out, key, front)


@helper
def _store(rules: Rules, site: Site, block: Block, out: Lots, key: int, front: int) -> Lot:
    lot, plot = out.items[out.count], out.pending[_MAX_PENDING - 1]
    lot.landmark = NO_LANDMARK
    lot.key, lot.block_key, lot.anchor = key, block.key, snap(middle(plot))
    lot.use = _choose_use(rules.districts[site.district], out.use, plot, key)
    lot.intensity = intensity_at(rules, site.origin + lot.anchor)
    lot.first_corner, lot.corner_count = out.corner_count, plot.count
    for k in range(plot.count):
        added = out.corners[out.corner_count + k]
        added.point, added.boundary = corner(plot, front + k), plot.tags[(front + k) % plot.count]
    out.corner_count += plot.count
    out.count += 1
    return lot


@helper
def _set_square_apart(precinct: Precinct, out: Lots) -> int:
    """Cut off the land beside and behind a landmark's square, for buildings that face it.

    The square, which is open to the street in front, is left last. Return its place.
    """
    margin_cm = _SQUARE_MARGIN_CM + _SQUARE_SHARE * min(precinct.half.real, precinct.half.imag)
    for k in (1, 3, 2):
        start = precinct_corner(precinct, k, margin_cm)
        end = precinct_corner(precinct, k + 1, margin_cm)
        inside, last = (start + end) * 0.5, out.pending_count - 1
        copy_ring(out.pending[last], out.piece)
        side, clear_cm = cast_ray(out.piece, precinct.centre, unit(inside - precinct.centre))
        if side >= 0 and clear_cm > length(inside - precinct.centre) + _SQUARE_MARGIN_CM:
            out.pending_count = last
            if _try_cut(out, inside, unit(start - end)):
                beyond = out.pending[last]
                beyond.tags[beyond.count - 1] = Boundary.MINOR_STREET.value
            else:
                copy_ring(out.piece, out.pending[last])
                out.pending_count = last + 1
    return out.pending_count - 1


@helper
def _set_landmark_apart(rules: Rules, site: Site, block: Block, out: Lots) -> None:
    """Cut along a landmark's four sides, and leave the rest of the block pending."""
    precinct, plot = site.precinct, out.pending[_MAX_PENDING - 1]
    plot.count = 0
    for k in range(4):
        start, end = precinct_corner(precinct, k, 0.0), precinct_corner(precinct, k + 1, 0.0)
        append(plot, start, Boundary.MAIN_STREET.value if k == 0 else Boundary.NEIGHBOUR.value)
        out.pending_count -= 1
        copy_ring(out.pending[out.pending_count], out.piece)
        if not _try_cut(out, (start + end) * 0.5, unit(start - end)):
            return
    out.pending_count -= 1
    has_room = out.count < MAX_LOTS and out.corner_count + 4 <= MAX_LOT_CORNERS
    if has_room and contains(out.pending[out.pending_count], precinct.centre):
        lot = _store(rules, site, block, out, mix(block.key, -1), 0)
        lot.use, lot.landmark = Use.LANDMARK.value, precinct.landmark


@helper
def _start_block(blocks: Blocks, block: Block, out: Lots) -> None:
    land = out.pending[0]
    land.count, out.pending_count = 0, 1
    for k in range(block.side_count):
        side = blocks.sides[block.first_side + k]
        if side.front != blocks.sides[block.first_side + (k + 1) % block.side_count].front:
            street = Boundary.MAIN_STREET.value if side.is_main else Boundary.MINOR_STREET.value
            append(land, side.front, street)


@kernel
def divide_blocks(rules: Rules, site: Site, blocks: Blocks, out: Lots) -> None:
    district = rules.districts[site.district]
    out.count, out.corner_count = 0, 0
    for index in range(blocks.count):
        block = blocks.items[index]
        if not block.has_front or block.use == Use.WATER:
            continue
        _start_block(blocks, block, out)
        first_of_square = _MAX_PENDING
        if block.has_landmark:
            first_of_square = _set_square_apart(site.precinct, out)
            _set_landmark_apart(rules, site, block, out)
        elif block.lake.is_there:
            copy_ring(out.pending[0], out.piece)
            north, south = out.pending[0], out.pending[1]
            is_cut = cut_round_lake(out.piece, block.lake, _SHORE_PATH_CM, north, south)
            out.pending_count = 2 if is_cut else 0
        for step in range(_MAX_CUTS):
            if out.pending_count == 0:
                break
            out.pending_count -= 1
            if out.pending_count < first_of_square:
                first_of_square = _MAX_PENDING
            out.use = block.use if first_of_square == _MAX_PENDING else Use.SQUARE.value
            copy_ring(out.pending[out.pending_count], out.piece)
            straighten(out.piece, _STRAIGHT_CM)
            key = mix(block.key, step)
            if not _divide(rules, district, out, key):
                _add_lot(rules, site, block, out, key)
