"""Dividing a storey into rooms: a corridor past the core, and the rest cut to size."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from engine.core.hashing import chance, mix
from engine.core.plane import clamp, dot
from engine.interiors import polygons
from engine.interiors.core import CORRIDOR_M, PARTITION_M, SHALLOWEST_ROOM_M, STAIRS_M, Core, usable
from engine.interiors.openings import Opening, Use
from engine.interiors.polygons import Polygon, halves
from engine.interiors.shell import Shell
from engine.interiors.storeys import Mass, Storey
from engine.world.room_kinds import COURT, RoomKind

MOST_ROOMS = 120  # on a storey; a larger one gets larger rooms
_NARROWEST_M, _LEAST_BREADTH_M = 1.75, 0.62
_DEEPEST_SHOP_M, _GARAGE_HEIGHT_M = 12.0, 4.2
_SHIFTS_M = [0.15 * k * sign for k in range(10) for sign in (1, -1)][1:]


class Role(Enum):
    ROOM = auto()
    FIRST = auto()  # of a unit: the one that it is entered by
    ENTRANCE = auto()
    CORRIDOR = auto()
    STAIRS = auto()
    LIFT = auto()


class Room(NamedTuple):
    kind: RoomKind
    role: Role
    polygon: Polygon  # its floor, within its walls
    ceiling_m: float
    mass: int
    unit: int = 0  # 0 for a room that is in none
    tenant: int = -1


class _Divider:
    def __init__(self, shell: Shell, storey: Storey, openings: Sequence[Opening]) -> None:
        self.rooms: list[Room] = []
        self.mass, self._storey, self._kind = 0, storey, shell.kind
        kind, is_only = shell.kind, len(shell.storeys) == 1
        self._garages = shell.garages if storey.floor_m < _GARAGE_HEIGHT_M else ()
        self._core = (
            [shell.core.corner + one for one in (0.5, shell.core.width_m - 0.5)]
            if shell.core
            else []
        )
        self._doors = [one.middle for one in openings if one.use == Use.DOOR]
        self._wanted = kind.rooms
        if storey.level == 0 and kind.ground_rooms:
            self._wanted = kind.ground_rooms + kind.rooms * is_only
        self._has_units = kind.has_units and self._wanted is kind.rooms
        self._turns: Iterator[RoomKind] = itertools.cycle(self._wanted)
        self._key, self._units = mix(shell.key, storey.level), itertools.count(1)
        area_m2 = sum(round(polygons.area(one.outline)) for one in storey.masses)
        mean_m2 = sum(round(one.area_m2) for one in self._wanted) / len(self._wanted)
        self._scale = max(1.0, area_m2 / (0.8 * MOST_ROOMS * mean_m2))
        self._openings = {
            axis: [
                (sorted((dot(one.start, axis), dot(one.end, axis))), one)
                for one in openings
                if abs(dot(one.outwards, axis)) < 0.7
            ]
            for axis in (1, 1j)
        }

    def add(
        self, cell: Polygon, kind: RoomKind, role: Role, unit: int = 0, tenant: int = -1
    ) -> None:
        kept = self._core if role == Role.CORRIDOR else self._doors
        polygon = polygons.inset(polygons.clear_of(cell, self._garages, kept), PARTITION_M / 2)
        if polygons.breadth(polygon) > _LEAST_BREADTH_M:
            ceiling_m = self._storey.masses[self.mass].ceiling_m
            self.rooms.append(Room(kind, role, polygon, ceiling_m, self.mass, unit, tenant))

    def cut(self, cell: Polygon, axis: complex, at_m: float) -> tuple[Polygon, Polygon]:
        """Cut near a place, but between the windows if that can be done, and never at a door."""
        low, high = (dot(one, axis) for one in polygons.bounds(cell))
        spans = [
            (start - 0.1, end + 0.1, 100 if one.use == Use.DOOR else 2)
            for (start, end), one in self._openings[axis]
            if start - 1.6 < at_m < end + 1.6 and polygons.contains(cell, one.middle, 0.6)
        ]
        least, most = low + _NARROWEST_M, high - _NARROWEST_M
        best = clamp(at_m, least, most) if least < most else (low + high) / 2
        places = [best + one for one in _SHIFTS_M if least <= best + one <= most] if spans else []

        def cost(place: float) -> float:
            return abs(place - best) + sum(one for start, end, one in spans if start < place < end)

        return halves(cell, axis, min(places, key=cost, default=best))

    def fill(self, zone: Polygon, way_in: complex) -> None:
        """`way_in` points from the zone towards the corridor."""
        if polygons.breadth(zone) <= _LEAST_BREADTH_M:
            return
        if not self._has_units:
            self._share(zone, self._enough(self._turns, zone), way_in, 0)
            return
        (low, high), area_m2 = polygons.bounds(zone), polygons.area(zone)
        size, unit_m2 = high - low, self._scale * sum(round(one.area_m2) for one in self._wanted)
        count = max(1, min(round(area_m2 / unit_m2), int(size.real / (0.45 * size.imag))))
        for left in range(count, 0, -1):
            start = polygons.bounds(zone)[0].real
            cell, zone = (
                self.cut(zone, 1, start + (high.real - start) / left) if left > 1 else (zone, ())
            )
            if cell:
                self._share(
                    cell,
                    self._enough(itertools.cycle(self._wanted), cell),
                    way_in,
                    next(self._units),
                )
            if not zone:
                break

    def _enough(self, kinds: Iterator[RoomKind], cell: Polygon) -> list[RoomKind]:
        chosen, left_m2 = [next(kinds)], polygons.area(cell) / self._scale
        while (left_m2 := left_m2 - chosen[-1].area_m2) > 0.3 * chosen[-1].area_m2:
            chosen.append(next(kinds))
        return chosen

    def _share(
        self,
        cell: Polygon,
        kinds: list[RoomKind],
        way_in: complex,
        unit: int,
        *,
        is_first: bool = True,
    ) -> None:
        if not cell:
            return
        low, high = polygons.bounds(cell)
        size = high - low
        if len(kinds) == 1 or max(size.real, size.imag) < 2 * _NARROWEST_M:
            self.add(cell, kinds[0], Role.FIRST if unit and is_first else Role.ROOM, unit)
            return
        sums = list(itertools.accumulate(one.area_m2 for one in kinds))
        count = min(range(1, len(kinds)), key=lambda k: abs(2 * sums[k - 1] - sums[-1]))
        axis, share = 1 if size.real > 0.9 * size.imag else 1j, sums[count - 1] / sums[-1]
        self._key = mix(self._key, count)
        is_turned = way_in.imag > 0 if axis == 1j else chance(self._key, 0) < 0.5
        at_m = dot(low + size * (1 - share if is_turned else share), axis)
        first, second = self.cut(cell, axis, at_m)[:: -1 if is_turned else 1]
        self._share(first, kinds[:count], way_in, unit, is_first=is_first)
        self._share(second, kinds[count:], way_in, unit, is_first=False)


def _fill_with_entrances(
    divider: _Divider,
    shell: Shell,
    zone: Polygon,
    way_in: complex,
    place_rooms: Mapping[str, RoomKind],
) -> None:
    """Give each place that has a door here the room behind it."""
    doors = [one for one in shell.doors if zone and polygons.contains(zone, one.middle, 0.6)]
    doors.sort(key=lambda one: one.middle.real)
    groups = [list(own) for _, own in itertools.groupby(doors, lambda one: one.tenant)]
    if not groups:
        divider.fill(zone, way_in)
    for own, following in itertools.zip_longest(groups, groups[1:]):
        cell, tenant = zone, shell.tenants[own[0].tenant] if own[0].tenant >= 0 else None
        left, right = own[0].middle.real, own[-1].middle.real
        if following and tenant and zone:
            border = (tenant.front + shell.tenants[following[0].tenant].front).real / 2
            cell, zone = divider.cut(
                zone, 1, clamp(border, right + 0.8, following[0].middle.real - 0.8)
            )
        if not cell:
            continue
        kind = place_rooms.get(tenant.kind if tenant else "", shell.kind.entrance)
        low, high = polygons.bounds(cell)
        if (
            (high - low).imag > _DEEPEST_SHOP_M + 3
            and kind.area_m2 < 0.7 * polygons.area(cell)
            and own[0].outwards.imag < -0.7
        ):
            cell, behind = divider.cut(cell, 1j, low.imag + _DEEPEST_SHOP_M - 3)
            divider.fill(behind, way_in)
        if cell and (not tenant or tenant.is_whole):
            half_m = max(kind.area_m2 / min((high - low).imag, _DEEPEST_SHOP_M), 2.2) / 2
            if left - half_m - low.real > SHALLOWEST_ROOM_M:
                before, cell = divider.cut(cell, 1, left - half_m)
                divider.fill(before, way_in)
            if cell and high.real - right - half_m > SHALLOWEST_ROOM_M:
                cell, after = divider.cut(cell, 1, right + half_m)
                divider.fill(after, way_in)
        divider.add(cell, kind, Role.ENTRANCE, tenant=own[0].tenant)


def _zones_round(
    divider: _Divider, shell: Shell, core: Core, whole: Polygon
) -> list[tuple[Polygon, complex]]:
    """Add the corridor, and return what is left, each with its way to the corridor."""
    x, y = core.corner.real, core.corner.imag
    rest, back = halves(whole, 1j, y)
    front, corridor = halves(rest, 1j, y - CORRIDOR_M)
    if not front or y - CORRIDOR_M - polygons.bounds(front)[0].imag < SHALLOWEST_ROOM_M:
        front, corridor = (), rest
    divider.add(corridor, shell.kind.corridor, Role.CORRIDOR)
    behind = Polygon()
    if polygons.bounds(back)[1].imag - y - STAIRS_M.imag > SHALLOWEST_ROOM_M:
        behind = halves(
            halves(halves(back, 1j, y + STAIRS_M.imag)[1], 1, x)[1], 1, x + core.width_m
        )[0]
    left, right = halves(back, 1, x)[0], halves(back, 1, x + core.width_m)[1]
    return [(front, 1j), (right, -1j), (left, -1j), (behind, -1j)]


def _weighted_area(mass: Mass) -> float:
    """Depth counts twice, so that a nave comes before a transept."""
    low, high = polygons.bounds(mass.outline)
    return round(polygons.area(mass.outline) * (high - low).imag)


def rooms_of(
    shell: Shell, storey: Storey, windows: Sequence[Opening], place_rooms: Mapping[str, RoomKind]
) -> list[Room]:
    kind, core, is_ground = shell.kind, shell.core, storey.level == 0
    divider = _Divider(shell, storey, [*windows, *shell.doors * is_ground])
    if core:
        divider.add(core.stairs, kind.stairs, Role.STAIRS)
        if kind.lift and core.has_lift:
            divider.add(core.lift, kind.lift, Role.LIFT)
    if shell.is_roof(storey.level):
        divider.add(storey.masses[0].outline, kind.corridor, Role.CORRIDOR)
        return divider.rooms
    for divider.mass, mass in enumerate(storey.masses):
        if storey.is_court:
            tenant = 0 if shell.tenants and not divider.mass else -1
            divider.add(mass.outline, COURT, Role.ENTRANCE, tenant=tenant)
            continue
        whole = usable(mass.outline)
        if kind.is_hall:
            is_main = mass is max(storey.masses, key=_weighted_area)
            own = kind.rooms[0 if is_main else min(1, len(kind.rooms) - 1)]
            divider.add(
                whole,
                own,
                Role.ENTRANCE if is_main else Role.ROOM,
                tenant=0 if is_main and shell.tenants else -1,
            )
            continue
        zones = (
            _zones_round(divider, shell, core, whole)
            if core and not divider.mass
            else [(whole, -1j)]
        )
        for zone, way_in in zones:
            if is_ground:
                _fill_with_entrances(divider, shell, zone, way_in, place_rooms)
            else:
                divider.fill(zone, way_in)
    return divider.rooms
