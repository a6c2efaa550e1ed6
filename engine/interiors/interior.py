"""The insides of a city's buildings. All of it is slow: keep it off the frame thread."""

import dataclasses
from collections.abc import Iterator

import numpy as np

from engine.city import City
from engine.core.plane import CM_PER_M
from engine.core.structs import table
from engine.interiors import polygons
from engine.interiors.floors import Floor, make_floor
from engine.interiors.plans import FloorPlan, plan_floor
from engine.interiors.rooms import Role
from engine.interiors.shell import Shell, shell_of
from engine.world.quarters import Quarter
from engine.world.region import Region
from engine.world.rules import Use


class Interior:
    """It keeps the plan of its ground floor, and makes any other when asked."""

    def __init__(self, city: City, shell: Shell) -> None:
        self.city, self.shell = city, shell
        self._ground = plan_floor(shell, 0, city.design.interiors.place_rooms)
        if shell.core and self._ground.room_with(Role.STAIRS) is None:
            self.shell = dataclasses.replace(
                shell, storeys=shell.storeys[:1], core=None, roof_exit=0j
            )
            self._ground = plan_floor(self.shell, 0, city.design.interiors.place_rooms)

    def plan(self, level: int) -> FloorPlan:
        return plan_floor(self.shell, level, {}) if level else self._ground

    def floor(self, level: int) -> Floor:
        return make_floor(self.city, self.shell, self.plan(level))


def interior_of(city: City, quarter: Quarter, lot: int) -> Interior | None:
    """Return None for a lot with nothing on it that could be entered."""
    shell = shell_of(city, quarter, lot)
    interior = shell and Interior(city, shell)
    return interior if interior and interior.plan(0).rooms else None


def built_lots(quarter: Quarter) -> list[int]:
    uses = table(quarter.lots)["use"]
    return [*map(int, ((uses == Use.BUILDING) | (uses == Use.LANDMARK)).nonzero()[0])]


def lots_near(city: City, at_cm: complex, reach_m: float) -> list[tuple[Quarter, int]]:
    """List the lots that may have buildings and come within a distance, nearest first."""

    def found(quarter: Quarter) -> Iterator[tuple[float, Quarter, int]]:
        lots, corners = (
            table(quarter.lots),
            table(quarter.lot_corners)["point"] + (quarter.origin - at_cm),
        )
        if not len(lots):
            return
        sides = (np.column_stack([corners.real, corners.imag]) / CM_PER_M, lots["first_corner"])
        is_near = (
            np.maximum(np.minimum.reduceat(*sides), -np.maximum.reduceat(*sides)).max(axis=1)
            < reach_m
        )
        for lot in (
            (is_near & np.isin(lots["use"], (Use.BUILDING, Use.LANDMARK))).nonzero()[0].tolist()
        ):
            first, count = lots[["first_corner", "corner_count"]][lot].tolist()
            gap_m = polygons.distance(
                tuple((corners[first : first + count] / CM_PER_M).tolist()), 0j
            )
            if gap_m < reach_m:
                yield gap_m, quarter, lot

    quarters = city.layout.quarters_in(Region.around(at_cm, round(reach_m * CM_PER_M)))
    return [
        one[1:]
        for one in sorted((one for own in quarters for one in found(own)), key=lambda one: one[0])
    ]
