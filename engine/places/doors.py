"""Where the rules really put places' doors. This runs them, so keep it off the frame thread."""

import math
from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np

from engine.city import City
from engine.core.mesh import MeshBuilder
from engine.core.plane import CM_PER_M, length, offset_from_segment, snap
from engine.core.structs import Array, table, workspace
from engine.grammar.state import Plot
from engine.meshing.footprints import Footprints, trace_footprints
from engine.meshing.mesher import Mesher, Purpose
from engine.meshing.styles import Detail
from engine.places.listing import NO_LOT, Place
from engine.world.lots import MAX_LOT_CORNERS, MAX_LOTS
from engine.world.quarters import Mapped, Quarter
from engine.world.rules import Use
from engine.world.towns.volumes import height_of


class Door(NamedTuple):
    point: complex  # in world centimetres
    building: int | None  # its lot's key; none for an open place


def footprints_of(
    mesher: Mesher, quarter: Quarter, lots: Sequence[int] | None = None
) -> Footprints:
    """Trace the buildings of some lots, or of all. The result is valid until the next call."""
    records, styles, out = table(quarter.lots), mesher.dressing.styles, workspace(Footprints)
    is_draped = table(styles.landmark_is_draped)[records["landmark"]] != 0
    is_built = (records["use"] == Use.BUILDING) | ((records["use"] == Use.LANDMARK) & ~is_draped)
    chosen = (
        is_built.nonzero()[0]
        if lots is None
        else np.array([k for k in lots if is_built[k]], np.intp)
    )
    built = cast("Array[Plot]", mesher.build_lots(quarter, chosen, Detail.FAR, Purpose.PLAN))
    if quarter.mapped:
        _copy_footprints(quarter, quarter.mapped, chosen.tolist(), out)
    else:
        trace_footprints(workspace(MeshBuilder), mesher.dressing.palette, built, out)
    return out


def _copy_footprints(quarter: Quarter, mapped: Mapped, lots: list[int], out: Footprints) -> None:
    """In a real town a lot is its building's footprint, whatever the rules make of it."""
    out.count = out.corner_count = 0
    for number in lots[:MAX_LOTS]:
        lot, first = quarter.lots[number], out.corner_count
        ring = quarter.lot_corners[lot.first_corner :][: lot.corner_count]["point"]
        if first + len(ring) <= MAX_LOT_CORNERS:
            height_cm = round(height_of(mapped.buildings[number]) * CM_PER_M)
            out.items[out.count] = lot.key, height_cm, first, len(ring)
            out.corners[first : first + len(ring)] = ring
            out.count, out.corner_count = out.count + 1, first + len(ring)


def _nearest_on(ring: list[complex], point: complex) -> complex:
    offsets = (
        offset_from_segment(point, a, b) for a, b in zip(ring, [*ring[1:], ring[0]], strict=True)
    )
    return point - min(offsets, key=length)


def doors_of(
    city: City, quarter: Quarter, places: Sequence[Place], traced: Footprints | None = None
) -> list[Door | None]:
    """Return None for a place on whose lot the rules build nothing.

    Where they mark no entrance, the door is the building's nearest point to the place's front.
    A real place always has one.
    """
    lots = sorted({one.lot for one in places if one.lot != NO_LOT})
    traced = footprints_of(city.mesher, quarter, lots) if traced is None else traced
    spans = {
        key: (first, first + count)
        for key, _, first, count in traced.items[: traced.count].tolist()
    }
    lots = [lot for lot in lots if quarter.lots[lot].use == Use.BUILDING]
    plots = city.mesher.build_lots(quarter, np.array(lots, np.intp), Detail.NEAR, Purpose.DOORS)
    tenants = dict(zip(lots, plots["tenants"][["door", "door_gap_m"]].tolist(), strict=True))
    counts = dict(zip(lots, plots["tenant_count"].tolist(), strict=True))
    doors: list[Door | None] = []
    for place in places:
        key = None if place.lot == NO_LOT else int(quarter.lots[place.lot].key)
        if place.mapped and (key not in spans or place.number >= counts.get(place.lot, 0)):
            doors.append(Door(place.front, key if key in spans else None))
            continue
        if key is None or key not in spans:
            doors.append(None if place.lot in tenants else Door(place.front, None))
            continue
        door, gap_m = tenants[place.lot][place.number] if place.lot in tenants else (0j, math.inf)
        point = place.anchor + door * CM_PER_M
        if gap_m == math.inf:
            ring = (traced.corners[slice(*spans[key])] + quarter.origin).tolist()
            point = _nearest_on(ring, place.front)
        doors.append(Door(snap(point), key))
    return doors
