"""Rivers and a real town in the skyline: their water and lawns, and the largest real buildings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from engine.core.plane import CM_PER_M
from engine.core.structs import Array, table
from engine.meshing.mesher import Dressing
from engine.meshing.scatter import CELLS_ALONG, Scatter
from engine.meshing.tiles import TileKey
from engine.world.covers import Cover, Ground, Shape, Shown
from engine.world.fixtures import Fixture
from engine.world.lots import Lot
from engine.world.quarters import Quarter
from engine.world.rules import Use
from engine.world.towns.volumes import drawn_parts

_MOST_BUILDINGS = 256  # in a tile that a town fills: as many as the generated city has samples
_SMALLEST_LAWN_CELLS, _SMALLEST_WATER_CELLS = 0.5, 0.2
_STREET_SHARE = 0.4


def distant_ground(quarter: Quarter, key: TileKey) -> Ground:
    """Return the water and the lawns that are large enough to see."""
    shapes = table(quarter.ground.shapes)
    spans = shapes["high"] - shapes["low"]
    cells = np.maximum(spans.real, spans.imag) * CELLS_ALONG / key.size_cm
    is_lawn = (shapes["cover"] == Cover.LAWN) & (cells > _SMALLEST_LAWN_CELLS)
    is_water = (shapes["cover"] == Cover.WATER) & (cells > _SMALLEST_WATER_CELLS)
    kept = shapes[(is_lawn | is_water) & (shapes["shown"] != Shown.NEAR)]
    return Ground(cast("Array[Shape]", kept), quarter.ground.corners)


def colour_ground(dressing: Dressing, district: int, scatter: Scatter) -> None:
    """Give the ground one colour all over. Generated quarters then colour their own nodes."""
    style, materials = dressing.styles.districts[district], dressing.palette.materials
    road, yard = (table(materials[one].colour) for one in (style.road, style.ground[Use.BUILDING]))
    table(scatter.colours).reshape(-1, 3)[:] = road * _STREET_SHARE + yard * (1.0 - _STREET_SHARE)


def _sizes(quarter: Quarter, key: TileKey) -> NDArray[Any]:
    """Return about how much of the view each building fills; 0 if another tile has it."""
    lots, points = table(quarter.lots), table(quarter.lot_corners)["point"]
    if not quarter.mapped or not len(lots):
        return np.zeros(0)
    offsets = points - np.repeat(lots["anchor"], lots["corner_count"])
    radii_cm = np.maximum.reduceat(abs(offsets.real) + abs(offsets.imag), lots["first_corner"])
    buildings = quarter.mapped.buildings
    heights_m = np.array([max(part.height_m for part in drawn_parts(one)) for one in buildings])
    within = lots["anchor"] + (quarter.origin - key.origin)
    nearest, furthest = np.minimum(within.real, within.imag), np.maximum(within.real, within.imag)
    sizes: NDArray[Any] = (radii_cm / CM_PER_M + heights_m) * heights_m
    return np.where((nearest >= 0) & (furthest < key.size_cm), sizes, 0.0)


def with_largest_buildings(quarters: Sequence[Quarter], key: TileKey) -> list[Quarter]:
    """Return a town's quarters with nothing in them but the buildings that a tile has room for."""
    sizes, kept = [_sizes(one, key) for one in quarters], []
    ranked = np.sort(np.concatenate([np.zeros(_MOST_BUILDINGS + 1), *sizes]))
    for quarter, own in zip(quarters, sizes, strict=True):
        if quarter.mapped and (
            chosen := (own > ranked[-_MOST_BUILDINGS - 1]).nonzero()[0].tolist()
        ):
            buildings = [quarter.mapped.buildings[one] for one in chosen]
            mapped = replace(
                quarter.mapped, buildings=buildings, places=(), fixtures=Fixture.rows(0)
            )
            lots = cast("Array[Lot]", table(quarter.lots)[chosen])
            kept.append(replace(quarter, lots=lots, mapped=mapped))
    return kept
