"""Lots and blocks, as rings of world points."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.city import City
from engine.core.plane import snap
from engine.core.structs import table
from engine.navigation import geometry
from engine.navigation.geometry import Points
from engine.places.listing import Place
from engine.world.quarters import Outline, Quarter
from engine.world.region import Region
from engine.world.rules import Use
from engine.world.town_records import Building, points_in

_SAME_ANCHOR_CM, _ROUND_A_POINT_CM = 2.0, 500.0


def ring_of(quarter: Quarter, block: int) -> Points:
    first, count = quarter.blocks[block].first_side, quarter.blocks[block].side_count
    ring: Points = quarter.sides[first : first + count]["front"] + quarter.origin
    return ring


def land_of(quarter: Quarter, place: Place) -> Points:
    """Return the outline of a place in the open. A real monument has only the ground round it."""
    if place.mapped is None:
        return ring_of(quarter, place.block)
    if place.mapped.land:
        return np.array(points_in(place.mapped.land))
    return np.array([place.front + _ROUND_A_POINT_CM * way for way in (1, 1j, -1, -1j)])


def open_blocks(quarter: Quarter, use: Use) -> list[int]:
    blocks = table(quarter.blocks)
    has_lots = np.isin(blocks["key"], table(quarter.lots)["block_key"])
    return [int(index) for index in (has_lots & (blocks["use"] == use)).nonzero()[0]]


def lot_distances_cm(quarter: Quarter, at: complex) -> NDArray[np.float64]:
    return geometry.sizes(table(quarter.lots)["anchor"] + (quarter.origin - at))


def lot_ring(quarter: Quarter, lot: int) -> Points:
    first, count = quarter.lots[lot].first_corner, quarter.lots[lot].corner_count
    ring: Points = quarter.lot_corners[first : first + count]["point"] + quarter.origin
    return ring


class Site(NamedTuple):
    """A site is a lot, given by its number in its quarter."""

    quarter: Quarter
    lot: int

    @property
    def block(self) -> int:
        block_key = self.quarter.lots[self.lot].block_key
        return int(np.argmax(table(self.quarter.blocks)["key"] == block_key))

    @property
    def mapped(self) -> Building | None:
        return self.quarter.mapped.buildings[self.lot] if self.quarter.mapped else None

    @property
    def door(self) -> complex:
        corners = lot_ring(self.quarter, self.lot)
        return snap(complex(corners[0] + (corners[1] - corners[0]) * 0.5))


def site_of(city: City, anchor: complex) -> Site | None:
    for quarter in city.layout.quarters_in(Region.around(anchor, 0)):
        for lot in (lot_distances_cm(quarter, anchor) < _SAME_ANCHOR_CM).nonzero()[0].tolist():
            return Site(quarter, lot)
    return None


def outlines_near(city: City, at: complex, radius_cm: float) -> list[Outline]:
    """Return the outlines of the quarters that come within a radius, nearest first."""
    outlines = city.layout.outlines_in(Region.around(at, int(radius_cm)))
    near = (one for one in outlines if one.bounds.distance_to(at) <= radius_cm)
    return sorted(near, key=lambda outline: outline.bounds.distance_to(at))
