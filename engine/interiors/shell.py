"""All that a building's outside says about its inside. This runs its rules."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.city import City
from engine.core.hashing import mix, text_key
from engine.core.mesh import MeshBuilder
from engine.core.plane import CM_PER_M, length, offset_from_segment, unit
from engine.core.structs import table, workspace
from engine.interiors import polygons
from engine.interiors.core import Core, place_core, roof_storey
from engine.interiors.faces import Faces, WallCut
from engine.interiors.openings import Facade, Opening, Use
from engine.interiors.polygons import Polygon
from engine.interiors.storeys import Storey, court_of, gateway_of, storeys_of
from engine.interiors.wings import storeys_in_wings
from engine.meshing.plots import Plots
from engine.meshing.styles import Detail
from engine.places.doors import footprints_of
from engine.traffic.network import fixtures_of
from engine.world.fixtures import GARAGE_DEPTH_CM, GARAGE_WIDTH_CM, FixtureKind
from engine.world.kinds import name_from
from engine.world.parcels import Boundary
from engine.world.quarters import Quarter
from engine.world.room_kinds import InteriorKind
from engine.world.rules import Use as LandUse

DOOR_M, DOOR_HEIGHT_M = 1.0, 2.1
_INSIDE = text_key("inside")
_ASIDE_M = 15.0
_KNEE_M, _ROUND_GARAGE_CM = 0.6, 25.0
_MARKED_M = 1.5  # a door this near a place's mark is that place's


class Tenant(NamedTuple):
    kind: str
    name: str
    is_whole: bool
    front: complex  # the middle of its share of the lot's front
    door: complex | None = None  # where rules marked it
    words: tuple[int, ...] = ()  # as rules know it; a landmark has none


@dataclass(frozen=True, eq=False)
class Shell:
    """Points are in metres in the building's frame, and heights are from its ground floor."""

    lot_key: int
    key: int
    anchor_cm: complex  # the frame's origin, in the world
    base_m: float
    axis: complex  # its x, in the world
    lot: Polygon
    is_on_street: Sequence[bool]  # each edge of the lot
    kind: InteriorKind
    tenants: tuple[Tenant, ...]
    storeys: tuple[Storey, ...]
    core: Core | None
    roof_exit: complex  # the way out of the last storey; or 0 if that is not the roof
    facade: Facade
    doors: tuple[Opening, ...]
    garages: Sequence[Polygon]  # the street's, which stand in the lowest storeys
    obstacles: Sequence[WallCut]  # on the lot, at the height of a knee

    def is_roof(self, level: int) -> bool:
        return bool(self.roof_exit) and level == len(self.storeys) - 1

    def to_world_cm(self, point: complex) -> complex:
        offset = point * self.axis * CM_PER_M
        return self.anchor_cm + complex(round(offset.real), round(offset.imag))


def _tenants(city: City, lot: Any, plot: Any, front: Polygon, axis: complex) -> tuple[Tenant, ...]:
    places, count, (start, end) = city.design.places, int(plot["tenant_count"]), front
    if lot.use == LandUse.LANDMARK:
        kind, name = city.design.landmark_names[lot.landmark], city.names.of_landmark(lot)
        return (Tenant(kind, name, True, (start + end) * 0.5),)
    fronts = [start + (end - start) * ((number + 0.5) / count) for number in range(count)]
    if plot["part_count"]:  # a real town's are where its map has them
        fronts = [one * axis.conjugate() for one in plot["doorways"]["point"].tolist()]
    return tuple(
        Tenant(
            places.in_buildings[trade].name,
            name_from(*(places.words[one] for one in words)),
            bool(places.rules.kinds[trade].is_whole),
            fronts[number],
            door * axis.conjugate() if gap_m < math.inf else None,
            (trade, *words),
        )
        for number, (trade, *words, door, gap_m) in enumerate(plot["tenants"][:count].tolist())
    )


def _kind(city: City, district: int, tenants: Sequence[Tenant], key: int) -> InteriorKind:
    design = city.design.interiors
    claims: Sequence[InteriorKind] | None
    claims = design.by_place.get(tenants[0].kind) if tenants and tenants[0].is_whole else None
    local = design.by_district.get(city.design.district_names[district], ())
    # Of those that claim its place, any that also claim its district come first.
    claims = [one for one in claims or () if one in local] or claims or local
    return claims[mix(key, 0) % len(claims)] if claims else design.usual


def door_near(
    outlines: Sequence[Polygon], point: complex, width_m: float = DOOR_M, aside_m: float = _ASIDE_M
) -> Opening | None:
    """Make a door where the rules have drawn none, in the wall nearest a point.

    A wall that does not face the front counts as `aside_m` further.
    """
    best, least_m = None, math.inf
    for start, end in (edge for outline in outlines for edge in polygons.edges(outline)):
        along, margin_m = unit(end - start), width_m / 2 + 0.45
        if length(end - start) > 2 * margin_m:
            gap = offset_from_segment(point, start + along * margin_m, end - along * margin_m)
            beyond = point - gap - along * 0.7j
            cost_m = length(gap) + aside_m * (1 - along.real)
            if cost_m < least_m and not any(polygons.contains(one, beyond) for one in outlines):
                ends = point - gap - along * (width_m / 2), point - gap + along * (width_m / 2)
                height_m = min(DOOR_HEIGHT_M * width_m, 4.5)
                best = Opening(
                    Use.DOOR, *ends, 0.0, height_m, along * -1j, (0.3, 0.2, 0.14), (0, 0), False
                )
                least_m = cost_m
    return best


def _street_doors(
    drawn: Sequence[Opening],
    tenants: Sequence[Tenant],
    ground: Storey,
    front: complex,
    width_m: float,
) -> tuple[Opening, ...]:
    outlines = [one.outline for one in ground.masses]
    doors = [
        one for one in drawn if any(polygons.contains(own, one.middle, 0.4) for own in outlines)
    ]
    marked = [one.door for one in tenants if one.door is not None]
    unmarked = [one.front for one in tenants if one.door is None and not (one.is_whole and doors)]
    for point in [*marked, *unmarked] or [front] * (not doors):
        door = door_near(outlines, point, width_m, _ASIDE_M * (point not in marked))
        if door and all(length(one.middle - door.middle) > _MARKED_M for one in doors):
            doors.append(door)

    def tenant_at(point: complex) -> int:
        gaps_m = [length((one.front if one.door is None else one.door) - point) for one in tenants]
        return gaps_m.index(min(gaps_m)) if gaps_m else -1

    return tuple(one._replace(tenant=tenant_at(one.middle)) for one in doors)


def _garages(city: City, quarter: Quarter, lot: int) -> list[NDArray[Any]]:
    styles = city.design.dressing.styles
    found = fixtures_of(styles.fixtures, styles.places, quarter)
    rows = table(found.items)[: found.count]
    rows = rows[(rows["kind"] == FixtureKind.GARAGE) & (rows["lot"] == lot)]
    half = complex(GARAGE_DEPTH_CM + _ROUND_GARAGE_CM, GARAGE_WIDTH_CM / 2 + _ROUND_GARAGE_CM)
    corners = polygons.rectangle(complex(-500, -half.imag), half)
    return [
        np.array([at + way * one for one in corners])
        for at, way in rows[["point", "inwards"]].tolist()
    ]


def shell_of(city: City, quarter: Quarter, number: int) -> Shell | None:
    """Return None for a lot with nothing on it that could be entered."""
    lot, palette, mesh = quarter.lots[number], city.design.dressing.palette, workspace(MeshBuilder)
    rows = quarter.lot_corners[lot.first_corner : lot.first_corner + lot.corner_count]
    ring, is_on_street = rows["point"], (rows["boundary"] != Boundary.NEIGHBOUR).tolist()
    anchor, key = complex(lot.anchor), mix(int(lot.key), _INSIDE)
    axis = unit(complex(ring[1] - ring[0]))

    def local(points: Any) -> Polygon:
        return tuple((one - anchor) * axis.conjugate() * (1 / CM_PER_M) for one in points.tolist())

    traced = footprints_of(city.mesher, quarter, [number])
    if not traced.count:
        return None
    footprint, corners = local(traced.corners[: traced.corner_count]), local(ring)
    origin = np.array(workspace(Plots).items[0].anchor)
    far = Faces(mesh, palette, origin, axis)
    (plot,) = city.mesher.build_lots(quarter, np.array([number]), Detail.NEAR)
    near, tenants = Faces(mesh, palette, origin, axis), _tenants(city, lot, plot, corners[:2], axis)
    kind = _kind(city, quarter.district, tenants, key)
    if quarter.mapped:
        storeys = storeys_in_wings(far, footprint, is_hall=kind.is_hall)
    else:
        tries = (storeys_of(one, far, footprint, is_hall=kind.is_hall) for one in (near, far))
        storeys = next((one for one in tries if one), []) or court_of(near, footprint)
    if not storeys:
        return None
    garages = [local(one) for one in _garages(city, quarter, number)]
    core, count = place_core(
        storeys, garages, has_lift=kind.lift is not None, is_left=mix(key, 1) % 2 == 0
    )
    roof = roof_storey(near, core, storeys[-1]) if core and count == len(storeys) else None
    facade, width_m = Facade(near, city.design.surfaces), DOOR_M * (2 if kind.is_hall else 1.1)
    front = (corners[0] + corners[1]) * 0.5
    doors = _street_doors(facade.doors, tenants, storeys[0], front, width_m)
    if storeys[0].is_court:  # only a real gap leads into one
        if (gateway := gateway_of(near, storeys[0].masses[0].outline)) is None:
            return None
        doors, garages = _street_doors((), (), storeys[0], gateway, DOOR_M), []
    return Shell(
        int(lot.key),
        key,
        quarter.origin + anchor,
        float(origin[2]),
        axis,
        corners,
        is_on_street,
        kind,
        tenants,
        storeys=(*storeys[:count], *(roof[:1] if roof else ())),
        core=core,
        roof_exit=roof[1] if roof else 0j,
        facade=facade,
        garages=garages,
        obstacles=near.cut(_KNEE_M),
        doors=doors,
    )
