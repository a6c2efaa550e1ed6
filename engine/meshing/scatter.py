"""A sample of a distant city: one made-up lot in each cell of a grid, and the ground under them.

The district's own rules build on each lot, and the building is then widened to cover the share of
its cell that real ones would. So heights, colours and roofs are right on average, for any pack.
The idea is from "Stochastic Simplification of Aggregate Detail" (Cook, Halstead, Planck and Ryu).
"""

import math

from engine.core.hashing import chance, mix_point, spread
from engine.core.jit import helper, short_kernel
from engine.core.mesh import BUILDING_PASS_COUNT, MeshBuilder, Palette, Pass, add_vertex
from engine.core.plane import CM_PER_M
from engine.core.rings import contains
from engine.core.slopes import Slopes, height_at, normal_at
from engine.core.space import load, moved, scaled, store
from engine.core.structs import Array, Struct, array
from engine.grammar.program import Selector
from engine.grammar.state import Footing, Plot, PlotCorner
from engine.meshing.styles import Styles
from engine.world.landmarks import NO_LANDMARK
from engine.world.outlines import OutlinePoint
from engine.world.river_banks import inland_cm
from engine.world.rules import Rules, Use
from engine.world.site import Site, survey_site
from engine.world.zones import intensity_at

CELLS_ALONG = 16
_HALF, _NODES = CELLS_ALONG // 2, CELLS_ALONG + 1
QUADRANT_CELLS = _HALF * _HALF
_CELLS = CELLS_ALONG * CELLS_ALONG
_LOT_SHARE = 0.68  # of the ground; the rest is streets
_JITTER, _MAIN_STREET_SHARE = 0.22, 0.3
_PARK_LOT_M = 20.0  # too small for a clearing, whose ring of trees would be lost in the widening
_PARK_SHARE = 1.5  # lawns overlap, so that they join up
_FOOT_M, _LEVEL_NORMAL = 0.3, 250
# Under the real ground and its water, which are drawn too where the two overlap.
LAWN_M, _GROUND_M, _FOUNDATION_M = -1.5, -3.0, -6.0
_EMBANKMENT_M = 15.0
_ROLES = (
    Selector.STREET_FRONT.value,
    Selector.STREET_SIDE.value,
    Selector.STREET_BACK.value,
    Selector.STREET_SIDE.value,
)


class Scatter(Struct):
    origin: complex  # the tile's
    cell_m: float
    is_sparse: bool  # with a lot only in every other cell
    quay_m: float  # how far its ground is lowered, to stay under any river's or town's water
    colours: Array[float] = array(3 * _NODES * _NODES)  # of the ground
    # These have a row for each cell, quadrant by quadrant.
    plots: Array[Plot] = array(_CELLS)
    widenings: Array[float] = array(_CELLS)
    quarters: Array[int] = array(_CELLS)
    corners: Array[PlotCorner] = array(4 * _CELLS)


@helper
def _place_lot(
    rules: Rules, styles: Styles, slopes: Slopes, site: Site, use: int, cell: complex, out: Scatter
) -> int:
    i, j = int(cell.real), int(cell.imag)
    row = (i // _HALF + 2 * (j // _HALF)) * QUADRANT_CELLS + i % _HALF + j % _HALF * _HALF
    point, plot = out.origin + cell * (out.cell_m * CM_PER_M), out.plots[row]
    district, style = rules.districts[site.district], styles.districts[site.district]
    plot.key = key = mix_point(site.key, point)
    at = (cell + (0.5 + 0.5j) + complex(spread(key, 4), spread(key, 5)) * _JITTER) * out.cell_m
    store(plot.anchor, 0, (at.real, at.imag, height_at(slopes, at)))
    plot.address, plot.stand_by_address = style.lot_rule[use], -1
    width_m = depth_m = _PARK_LOT_M
    if use == Use.BUILDING:
        plot.stand_by_address = style.stand_by_rule
        width_m, depth_m = district.lot_width_cm / CM_PER_M, district.lot_depth_cm / CM_PER_M
    plot.intensity, plot.block_random = intensity_at(rules, point), chance(key, 6)
    plot.on_main_street, plot.footing = chance(key, 7) < _MAIN_STREET_SHARE, Footing.TERRACE.value
    plot.first_corner, plot.corner_count = 4 * row, 4
    # Its long side is cut short, or widening would make it overlap its neighbours.
    depth_m = min(depth_m, 1.5 * width_m)
    turn = site.template.zone.axis * (1.0 if chance(key, 8) < 0.5 else 1j)
    for k in range(4):
        corner = complex(width_m if 0 < k < 3 else -width_m, depth_m if k > 1 else -depth_m) * 0.5
        out.corners[4 * row + k].point, out.corners[4 * row + k].role = corner * turn, _ROLES[k]
    share = (_LOT_SHARE if use == Use.BUILDING else _PARK_SHARE) * (1 + out.is_sparse)
    out.widenings[row] = out.cell_m * math.sqrt(share / (width_m * depth_m))
    if rules.water.river_spacing_cm > 0.0:
        room_m = inland_cm(rules, out.origin + at * CM_PER_M) / CM_PER_M - _EMBANKMENT_M
        out.widenings[row] = min(out.widenings[row], 2.0 * room_m / max(width_m, depth_m))
        if out.widenings[row] < 1.0:
            plot.address = plot.stand_by_address = -1
    return row


@short_kernel
def scatter_lots(
    rules: Rules,
    styles: Styles,
    palette: Palette,
    slopes: Slopes,
    outline: Array[OutlinePoint],
    number: int,
    site: Site,
    out: Scatter,
) -> bool:
    """Fill in the nodes that lie in a quarter. Return whether it has a landmark."""
    survey_site(rules, outline, site)
    district, style = rules.districts[site.district], styles.districts[site.district]
    street = palette.materials[styles.water if rules.main.canals else style.road]
    for node in range(_NODES * _NODES):
        cell = complex(node % _NODES, node // _NODES)
        point = out.origin + cell * (out.cell_m * CM_PER_M)
        if contains(site.outline, point - site.origin):
            is_park = site.is_park or chance(mix_point(site.key, point), 9) < district.park_share
            use, share = (Use.PARK.value, 1.0) if is_park else (Use.BUILDING.value, _LOT_SHARE)
            ground = scaled(load(palette.materials[style.ground[use]].colour, 0), share)
            store(out.colours, node, moved(ground, load(street.colour, 0), 1.0 - share))
            if max(cell.real, cell.imag) < CELLS_ALONG and not (out.is_sparse and node % 2):
                out.quarters[_place_lot(rules, styles, slopes, site, use, cell, out)] = number
    return bool(site.precinct.landmark != NO_LANDMARK)


@helper
def _widen(
    plot: Plot,
    first: int,
    draw_pass: int,
    scale: complex,
    foot_m: float,
    slopes: Slopes,
    out: MeshBuilder,
) -> None:
    """`scale` is how much wider + i how much taller."""
    anchor = complex(plot.anchor[0], plot.anchor[1])
    for index in range(first, plot.vertex_ends[draw_pass]):
        vertex = out.parts[draw_pass].vertices[index]
        at = anchor + (complex(float(vertex.x), float(vertex.y)) - anchor) * scale.real
        vertex.x, vertex.y, vertex.rise = at.real, at.imag, vertex.rise * scale.imag
        vertex.z = plot.anchor[2] + vertex.rise
        if vertex.rise < _FOOT_M:
            is_level = vertex.normal[2] > _LEVEL_NORMAL
            vertex.z = height_at(slopes, at) + (LAWN_M if is_level else foot_m)


@helper
def _add_ground(scatter: Scatter, quadrant: int, slopes: Slopes, out: MeshBuilder) -> None:
    part = out.parts[Pass.PLAIN.value]
    for node in range((_HALF + 1) * (_HALF + 1)):
        across, up, here = node % (_HALF + 1), node // (_HALF + 1), part.vertex_count
        i, j = across + quadrant % 2 * _HALF, up + quadrant // 2 * _HALF
        at, colour = complex(i, j) * scatter.cell_m, load(scatter.colours, i + j * _NODES)
        position = at.real, at.imag, height_at(slopes, at) + _GROUND_M - scatter.quay_m
        add_vertex(part, position, (0.0, 0.0, 0.0), normal_at(slopes, at), colour, 0)
        if max(across, up) < _HALF:
            for step in (0, 1, _HALF + 1, 1, _HALF + 2, _HALF + 1):  # as the land's facets are cut
                part.indices[part.index_count] = here + step
                part.index_count += 1


@short_kernel
def finish_quadrant(
    scatter: Scatter,
    quadrant: int,
    built: Array[Plot],
    firsts: Array[int],
    tallest_m: float,
    slopes: Slopes,
    out: MeshBuilder,
) -> None:
    """Widen a quadrant's buildings, whose vertices begin at `firsts`, and add its ground."""
    for index in range(len(built)):
        plot = built[index]
        lowering = min(tallest_m * (0.5 + 0.5 * chance(plot.key, 10)) / max(plot.height, 1.0), 1.0)
        widening = scatter.widenings[quadrant * QUADRANT_CELLS + index]
        scale = complex(widening, lowering if plot.height > tallest_m else 1.0)
        for draw_pass in range(BUILDING_PASS_COUNT):
            first = built[index - 1].vertex_ends[draw_pass] if index else firsts[draw_pass]
            _widen(plot, first, draw_pass, scale, _FOUNDATION_M - scatter.quay_m, slopes, out)
    _add_ground(scatter, quadrant, slopes, out)
