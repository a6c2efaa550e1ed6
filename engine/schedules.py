"""A city's timetables, a square at a time. Planning is slow: keep it off the frame thread.

Trips never leave their square. So there are two grids of squares, half a square apart: the second
is planned round the first, and its trips cross the first's borders. People come last, in the
second grid. Nothing reads further than that, so every machine gets the same.
"""

from dataclasses import replace
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from engine.city import City
from engine.core.hashing import mix, mix_point, text_key
from engine.core.memo import Memo, Shared
from engine.core.plane import CM_PER_M
from engine.core.structs import Array, table, workspace
from engine.meshing.mesher import Purpose
from engine.meshing.styles import Detail
from engine.traffic.fleet import fleet_of
from engine.traffic.flow import Flow, hours_of
from engine.traffic.lanes import park_vehicles
from engine.traffic.network import MARGIN_M, Network, fixtures_of, network_of
from engine.traffic.pavements import Entrance, Sights, add_sights
from engine.traffic.people_trips import Walker, plan_people
from engine.traffic.reservations import PERSON_HALF_M, VEHICLE_HALF_M, Reservations, take_trips
from engine.traffic.signals import add_signals
from engine.traffic.timetable import SQUARE_CM, Draft, Timetable, finished
from engine.traffic.town_doors import add_town_doors, town_entrances
from engine.traffic.vehicle_trips import Planner, plan_vehicles
from engine.world.premises import Units, list_units
from engine.world.quarters import Quarter
from engine.world.region import Region
from engine.world.rules import Use

NOON = 12 * 60
_HALF = SQUARE_CM // 2
_FIRST_SHARE = 0.55  # of each street's quota
_DOOR_SPACING_CM = 6500  # finding a door runs its building's rules, so only some are used
_VEHICLES, _PEOPLE = text_key("vehicles"), text_key("people")


class _Planned(NamedTuple):
    timetable: Timetable
    arc_keys: NDArray[np.int64]  # of the arcs that it uses, sorted
    loads: NDArray[np.int64]


def _corners(region: Region, shift_cm: int) -> list[complex]:
    moved = Region(*(edge - shift_cm for edge in region))
    return [complex(i, j) * SQUARE_CM + shift_cm * (1 + 1j) for i, j in moved.cells(SQUARE_CM)]


def _square(corner: complex, margin_cm: int) -> Region:
    return Region.around(corner + _HALF * (1 + 1j), _HALF + margin_cm)


class Schedules:
    """The second grid has a square centred on the origin, where most games begin."""

    def __init__(self, city: City, remembered: int = 12) -> None:
        self._city, self._rules = city, city.layout.rules
        self._fleet, self._styles = fleet_of(city.design.traffic), city.design.dressing.styles
        self._first = Memo(self._plan_first, 2 * remembered)
        self._second = Memo(self._plan_second, remembered)
        self._people = Memo(self._plan_people, max(remembered // 2, 4))

    @staticmethod
    def of(city: City) -> "Schedules":
        """Return those that a city's users share. They last while any user keeps them."""
        return _shared(city)

    def empty(self, first_minute: float = NOON) -> Flow:
        design = self._city.design
        return Flow(self._rules, hours_of(design.traffic, design.day, first_minute), 0j)

    def flow(
        self, origin: complex, vehicles_cm: int, people_cm: int, first_minute: float = NOON
    ) -> Flow:
        """Return the flow of all that can come within these distances of a place, east or north."""
        near = Region.around(origin, vehicles_cm)
        timetables = [
            *(self._first(corner).timetable for corner in _corners(near, 0)),
            *map(self._second, _corners(near, _HALF)),
            *map(self._people, _corners(Region.around(origin, people_cm), _HALF) * bool(people_cm)),
        ]
        return Flow(self._rules, self.empty(first_minute).hours, origin, timetables)

    def _survey(
        self, corner: complex, asker_half_m: float
    ) -> tuple[Network, list[tuple[Quarter, int]], Reservations, Draft]:
        """Return a square's streets, with the signals and parked vehicles that every plan has."""
        traffic, styles = self._city.design.traffic, self._styles
        quarters = self._city.layout.quarters_in(_square(corner, round(MARGIN_M * CM_PER_M)))
        network, added = network_of(styles.fixtures, styles.places, corner, quarters)
        grid, draft = Reservations.new(asker_half_m=asker_half_m), Draft.new()
        if traffic.has_signals and traffic.main_cars:
            add_signals(self._rules, network, draft)
        park_vehicles(self._rules, self._fleet, network, grid, draft)
        return network, added, grid, draft

    def _under(self, corner: complex) -> list[_Planned]:
        return [self._first(one) for one in _corners(_square(corner, -1), 0)]

    def _plan_vehicles(self, corner: complex, share: float, under: list[_Planned]) -> _Planned:
        network, _, grid, draft = self._survey(corner, VEHICLE_HALF_M)
        arcs = table(network.arcs)[: network.arc_count]
        for one in under:
            _reserve(grid, corner, one.timetable)
            _, here, there = np.intersect1d(arcs["key"], one.arc_keys, return_indices=True)
            arcs["load"][here] += one.loads[there]
        key, work = mix_point(mix(self._rules.seed, _VEHICLES), corner), workspace(Planner)
        plan_vehicles(self._rules, self._fleet, network, grid, key, share, work, draft)
        used = arcs["load"] > 0
        return _Planned(finished(draft, corner), arcs["key"][used], arcs["load"][used])

    def _plan_first(self, corner: complex) -> _Planned:
        planned = self._plan_vehicles(corner, _FIRST_SHARE, [])
        return planned._replace(timetable=_trips_only(planned.timetable))

    def _plan_second(self, corner: complex) -> Timetable:
        timetable = self._plan_vehicles(corner, 1.0, self._under(corner)).timetable
        at = timetable.signals["at"] * CM_PER_M
        is_own = (np.minimum(at.real, at.imag) >= 0) & (np.maximum(at.real, at.imag) < SQUARE_CM)
        return replace(timetable, signals=timetable.signals[is_own])

    def _plan_people(self, corner: complex) -> Timetable:
        vehicles = [*(one.timetable for one in self._under(corner)), self._second(corner)]
        network, quarters, grid, draft = self._survey(corner, PERSON_HALF_M)
        for timetable in vehicles:
            _reserve(grid, corner, timetable)
        sights = Sights.new()
        for one, first_arc in quarters:
            entrances = Entrance.rows(0) if one.mapped else self._entrances(one, _square(corner, 0))
            fixtures = fixtures_of(self._styles.fixtures, self._styles.places, one)
            arrays = one.blocks, one.sides, one.lots, one.lot_corners
            add_sights(network, one.origin, first_arc, *arrays, fixtures, entrances, sights)
            if one.mapped:
                doors = town_entrances(one.mapped, one.origin)
                add_town_doors(network, one.origin, first_arc, *arrays, doors, sights)
        key = mix_point(mix(self._rules.seed, _PEOPLE), corner)
        plan_people(self._fleet, network, sights, grid, key, workspace(Walker), draft)
        return _trips_only(finished(draft, corner))

    def _entrances(self, quarter: Quarter, square: Region) -> Array[Entrance]:
        """Pick some buildings, those with places first. Without a door, people use the middle."""
        lots, units = table(quarter.lots), workspace(Units)
        list_units(self._styles.places, quarter.district, quarter.lots, quarter.lot_corners, units)
        has_place = np.isin(np.arange(len(lots)), table(units.items)["lot"][: units.count])
        built = (lots["use"] == Use.BUILDING).nonzero()[0]
        corners, first = table(quarter.lot_corners)["point"], lots["first_corner"][built]
        fronts = corners[first + 1] - corners[first]
        # Not the diagonal, whose sum could differ in its last bit.
        frontage_cm = int(np.maximum(abs(fronts.real), abs(fronts.imag)).sum())
        order = np.lexsort((lots["key"][built], ~has_place[built]))
        chosen = built[order[: frontage_cm // _DOOR_SPACING_CM + 1]]
        at = lots["anchor"][chosen] + (quarter.origin - complex(square.west, square.south))
        is_inside = (np.minimum(at.real, at.imag) > 0) & (np.maximum(at.real, at.imag) < SQUARE_CM)
        chosen = np.sort(chosen[is_inside])
        entrances = table(Entrance.rows(len(chosen)))
        entrances["lot"], entrances["point"] = chosen, lots["anchor"][chosen]
        asked = has_place[chosen].nonzero()[0]
        if len(asked):
            plots = self._city.mesher.build_lots(quarter, chosen[asked], Detail.NEAR, Purpose.DOORS)
            picks = lots["key"][chosen[asked]] % np.maximum(plots["tenant_count"], 1)
            tenants: NDArray[Any] = plots["tenants"][np.arange(len(asked)), picks]
            is_marked = np.isfinite(tenants["door_gap_m"])
            entrances["point"][asked] += np.where(is_marked, tenants["door"] * CM_PER_M, 0)
        return cast("Array[Entrance]", entrances)


def _reserve(grid: Reservations, corner: complex, other: Timetable) -> None:
    shift = (other.corner - corner) / CM_PER_M
    take_trips(grid, other.trips, other.stations, other.progress, shift)


def _trips_only(timetable: Timetable) -> Timetable:
    """What stands still is listed once, by the second grid's vehicles."""
    parked = cast("Array[Any]", timetable.parked[:0].copy())
    return replace(timetable, parked=parked, signals=timetable.signals[:0].copy())


_shared = Shared(Schedules)
