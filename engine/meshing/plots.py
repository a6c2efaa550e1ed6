"""The initial shapes that rules run on: a quarter's lots, and spots along its pavements."""

from engine.core.hashing import chance
from engine.core.jit import helper, short_kernel
from engine.core.plane import CM_PER_M, dot, length, unit
from engine.core.slopes import height_at
from engine.core.space import store
from engine.core.structs import Array, Struct, array
from engine.grammar.program import Selector
from engine.grammar.state import Footing, Plot, PlotCorner
from engine.meshing.canvas import GroundCanvas
from engine.meshing.ground import block_touches
from engine.meshing.styles import Detail, Patch, Styles
from engine.meshing.terraces import highest_land_m
from engine.world.blocks import Block, Side
from engine.world.fixtures import (
    GARAGE_DEPTH_CM,
    GARAGE_WIDTH_CM,
    Fixture,
    FixtureKind,
    Fixtures,
    add_fixtures,
)
from engine.world.lots import MAX_LOT_CORNERS, MAX_LOTS, Lot, LotCorner
from engine.world.parcels import Boundary
from engine.world.premises import Units, add_units
from engine.world.rules import Use
from engine.world.terrain import KERB_HEIGHT_M

_BACK_COSINE = -0.7
_FAR_TREE_SHARE = 0.6
_BERTH_CM = 4000.0  # how far past its lot a pier or a bridge may build
_SPOT_M = 1.0  # the side of the square that street furniture starts from


class Plots(Struct):
    count: int
    items: Array[Plot] = array(MAX_LOTS)
    is_building: Array[bool] = array(MAX_LOTS)
    corner_count: int
    corners: Array[PlotCorner] = array(MAX_LOT_CORNERS)
    part_count: int  # which are in the machine
    # Working space.
    units: Units
    fixtures: Fixtures


@helper
def _owns(patch: Patch, anchor: complex) -> bool:
    within = anchor - patch.south_west
    return 0.0 <= within.real < patch.size_cm and 0.0 <= within.imag < patch.size_cm


@helper
def _add_plot(canvas: GroundCanvas, out: Plots, address: int, key: int, anchor: complex) -> Plot:
    patch, plot = canvas.patch, out.items[out.count]
    local = (anchor - patch.origin) * (1.0 / CM_PER_M)
    level = height_at(canvas.slopes, local) + KERB_HEIGHT_M
    store(plot.anchor, 0, (local.real, local.imag, level))
    plot.address, plot.stand_by_address, plot.key, plot.fault = address, -1, key, 0
    plot.first_corner, plot.corner_count = out.corner_count, 0
    plot.intensity, plot.on_main_street, out.is_building[out.count] = 0.0, False, False
    plot.footing, plot.kerb_m = Footing.DRAPED.value, KERB_HEIGHT_M
    plot.is_clipped = plot.on_canal = False
    plot.tenant_count, plot.part_count, plot.signboard_address = 0, 0, -1
    out.count += 1
    return plot


@helper
def _add_corner(out: Plots, plot: Plot, point: complex, role: int) -> None:
    corner = out.corners[out.corner_count]
    corner.point, corner.role = point, role
    out.corner_count += 1
    plot.corner_count += 1


@helper
def _has_room(out: Plots, corners: int) -> bool:
    return out.count < MAX_LOTS and out.corner_count + corners <= MAX_LOT_CORNERS


@helper
def _add_tenants(
    styles: Styles, district: int, lot: Lot, corners: Array[LotCorner], out: Plots
) -> None:
    plot, out.units.count = out.items[out.count - 1], 0
    add_units(styles.places, district, lot, corners, out.units)
    plot.tenant_count = out.units.count
    for number in range(out.units.count):
        tenant, premises = plot.tenants[number], out.units.items[number]
        tenant.trade, tenant.form = premises.kind, premises.form
        tenant.stem, tenant.second_stem = premises.stem, premises.second_stem


@helper
def _is_large(lot: Lot) -> bool:
    return lot.use == Use.LANDMARK or lot.use == Use.PIER or lot.use == Use.BRIDGE


@helper
def _add_lot(
    canvas: GroundCanvas, styles: Styles, lot: Lot, corners: Array[LotCorner], out: Plots
) -> None:
    style = styles.districts[canvas.patch.district]
    plot = _add_plot(canvas, out, style.lot_rule[lot.use], lot.key, lot.anchor)
    plot.intensity, plot.block_random = lot.intensity, chance(lot.block_key, 1)
    if lot.use == Use.BUILDING:
        plot.stand_by_address, out.is_building[out.count - 1] = style.stand_by_rule, True
    if canvas.patch.detail != Detail.FAR:  # so that places change no footprint and no height
        _add_tenants(styles, canvas.patch.district, lot, corners, out)
        plot.signboard_address = style.signboard_rule if canvas.patch.detail == Detail.NEAR else -1
    first = lot.first_corner
    front = unit(corners[first + 1].point - corners[first].point)
    for k in range(lot.corner_count):
        corner, following = corners[first + k], corners[first + (k + 1) % lot.corner_count]
        role = Selector.STREET_FRONT.value
        if corner.boundary == Boundary.NEIGHBOUR:
            is_back = dot(unit(following.point - corner.point), front) < _BACK_COSINE
            role = Selector.STREET_BACK.value if is_back else Selector.STREET_SIDE.value
        plot.on_main_street |= corner.boundary == Boundary.MAIN_STREET
        _add_corner(out, plot, (corner.point - lot.anchor) * (1.0 / CM_PER_M), role)
    is_level = lot.use == Use.BUILDING
    plot.is_clipped = _is_large(lot)
    if lot.use > Use.WATER:
        plot.kerb_m = -styles.quay_m
    if lot.use == Use.LANDMARK:
        plot.address = styles.landmark_rules[lot.landmark]
        is_level = out.is_building[out.count - 1] = not styles.landmark_is_draped[lot.landmark]
    if is_level:  # from far away, a terrace is not worth its triangles
        has_terrace = canvas.patch.detail != Detail.FAR or plot.is_clipped
        plot.footing = Footing.TERRACE.value if has_terrace else Footing.STILTS.value
        plot.anchor[2] = highest_land_m(canvas.slopes, plot, out.corners) + KERB_HEIGHT_M


@helper
def _is_in(patch: Patch, lot: Lot, corners: Array[LotCorner]) -> bool:
    """A large lot is in every square that it may reach, and each draws its own piece."""
    if not _is_large(lot):
        return _owns(patch, lot.anchor)
    apart = lot.anchor - patch.south_west - patch.size_cm * (0.5 + 0.5j)
    radius_cm = length(corners[lot.first_corner].point - lot.anchor)
    if lot.use != Use.LANDMARK:
        radius_cm += _BERTH_CM
    return max(abs(apart.real), abs(apart.imag)) < patch.size_cm / 2.0 + radius_cm


@helper
def _add_fixture(canvas: GroundCanvas, styles: Styles, fixture: Fixture, out: Plots) -> Plot:
    """Its front edge faces the road; or in a park, the bench's back."""
    style, half = styles.districts[canvas.patch.district], complex(_SPOT_M, _SPOT_M) * 0.5
    address = style.bench_rule if fixture.kind == FixtureKind.BENCH else style.furniture_rule
    if fixture.kind >= FixtureKind.TREE:
        address = style.mapped_rules[fixture.kind - FixtureKind.TREE.value]
    middle, along = 0j, fixture.inwards * -1j
    if fixture.kind == FixtureKind.GARAGE:
        address, half = style.garage_rule, complex(GARAGE_WIDTH_CM, GARAGE_DEPTH_CM) / 200.0
        middle = fixture.inwards * half.imag
    plot = _add_plot(canvas, out, address, fixture.key, fixture.point)
    for corner in (-half, half.conjugate(), half, -half.conjugate()):
        _add_corner(out, plot, middle + along * corner, Selector.ALL.value)
    return plot


@short_kernel
def collect_plots(
    canvas: GroundCanvas,
    styles: Styles,
    lots: Array[Lot],
    corners: Array[LotCorner],
    blocks: Array[Block],
    sides: Array[Side],
    out: Plots,
) -> None:
    """Add the plots of a quarter whose anchors lie in `canvas.patch`."""
    for index in range(len(lots)):
        lot = lots[index]
        if _is_in(canvas.patch, lot, corners) and _has_room(out, lot.corner_count):
            _add_lot(canvas, styles, lot, corners, out)
    for index in range(len(blocks) if canvas.patch.detail != Detail.FAR else 0):
        block = blocks[index]
        if block.has_front and block_touches(canvas.patch, sides, block):
            district, found = canvas.patch.district, out.fixtures
            found.count = 0
            add_fixtures(
                styles.fixtures, styles.places, district, lots, corners, sides, block, found
            )
            for number in range(found.count):
                fixture = found.items[number]
                if _owns(canvas.patch, fixture.point) and _has_room(out, 4):
                    plot = _add_fixture(canvas, styles, fixture, out)
                    plot.block_random = chance(block.key, 1)
                    if fixture.side >= 0:
                        side = sides[fixture.side]
                        plot.on_main_street, plot.on_canal = side.is_main, side.is_canal


@short_kernel
def collect_fixtures(
    canvas: GroundCanvas, styles: Styles, fixtures: Array[Fixture], sides: Array[Side], out: Plots
) -> None:
    """Add a real town's fixtures. From far away there are only some of its trees."""
    for index in range(len(fixtures)):
        fixture = fixtures[index]
        is_tree = fixture.kind == FixtureKind.TREE and chance(fixture.key, -1) < _FAR_TREE_SHARE
        is_seen = is_tree or canvas.patch.detail != Detail.FAR
        if is_seen and _owns(canvas.patch, fixture.point) and _has_room(out, 4):
            plot = _add_fixture(canvas, styles, fixture, out)
            plot.block_random = 0.5
            plot.on_main_street = fixture.side >= 0 and sides[fixture.side].is_main
