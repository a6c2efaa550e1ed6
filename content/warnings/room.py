"""Looking for a point nearby, in whole metres, at which a fixed street or landmark would fit."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from engine.core.plane import snap
from engine.core.structs import table
from engine.core.trig import direction
from engine.world.fixed_streets import FixedStreet, FixedStreets
from engine.world.landmarks import street_gap_cm
from engine.world.layout import Layout
from engine.world.polygons import holds
from engine.world.region import Region

FARTHEST_LANDMARK_CM = 100_000
_STREET_SHIFTS_M = (25, 50, 100, 150, 200, 250, 300, 400, 500, 700, 1000, 1500, 2000, 3000, 5000)
_LANDMARK_SEARCHES_CM = ((6000, 200), (30_000, 1000), (FARTHEST_LANDMARK_CM, 2500))  # reach, step
_SAMPLE_CM = 400.0  # between the points that stand for a street
_SPARE_CM = 50.0  # for what lies between those

Points = NDArray[np.complex128]


def _in_whole_metres(point: complex) -> complex:
    return snap(point / 100) * 100


def room_for_street(streets: FixedStreets, street: FixedStreet) -> complex | None:
    """Return a start from which it would keep clear of all the streets that do fit."""
    laid = [one for one, obstacle in streets.obstacles.items() if obstacle is None]
    for shift_m in _STREET_SHIFTS_M:
        for angle_deg in range(0, 360, 45):
            start = _in_whole_metres(street.start + direction(angle_deg) * shift_m * 100)
            moved = street._replace(start=start, end=start + street.end - street.start)
            if streets.obstacle_to(moved, laid) is None:
                return start
    return None


def _clear_of(
    ring: list[complex], centres: Points, axis: complex, half: complex, gap_cm: float
) -> Points:
    """Return the centres at which a rectangle keeps a gap from a ring."""
    for start, end in pairwise([*ring, ring[0]]):
        samples = np.linspace(start, end, int(abs(end - start) / _SAMPLE_CM) + 2)
        apart = (samples[None, :] - centres[:, None]) * axis.conjugate()
        across = np.maximum(np.abs(apart.real) - half.real, 0.0)
        back = np.maximum(np.abs(apart.imag) - half.imag, 0.0)
        centres = centres[(across * across + back * back).min(axis=1) > gap_cm * gap_cm]
    return centres


def _places_for(layout: Layout, index: int, reach_cm: int, step_cm: int) -> Iterator[complex]:
    rules = layout.rules
    kind, kinds = rules.landmarks[index], table(rules.landmarks)[: rules.landmark_count]
    # A quarter holds one landmark, and those with a heading come first.
    are_rivals = (kinds["axis"] != 0) if kind.axis else kinds["has_spot"]
    rivals = kinds["spot"][are_rivals & (np.arange(len(kinds)) != index)]
    spot, half = _in_whole_metres(complex(kind.spot)), complex(kind.width_cm, kind.depth_cm) / 2.0
    gap_cm = street_gap_cm(rules) + _SPARE_CM
    if not kind.axis:  # It may be turned any way.
        half, gap_cm = 0j, gap_cm + abs(half)
    steps = np.arange(-reach_cm, reach_cm + 1, step_cm)
    lattice = (spot + steps[:, None] + 1j * steps[None, :]).ravel()
    for outline in layout.outlines_in(Region.around(spot, reach_cm)):
        ring = table(outline.points)["point"].tolist()
        if outline.index >= 0 and not holds(ring, rivals).any():
            west, south, east, north = outline.bounds
            near = lattice[(west < lattice.real) & (lattice.real < east)]
            near = near[(south < near.imag) & (near.imag < north)]
            inside = near[holds(ring, near)]
            yield from _clear_of(ring, inside, complex(kind.axis) or 1, half, gap_cm).tolist()


def room_for_landmark(layout: Layout, index: int) -> complex | None:
    """Return a point at which it would stand exactly, and at its full size."""
    spot = complex(layout.rules.landmarks[index].spot)
    for reach_cm, step_cm in _LANDMARK_SEARCHES_CM:
        if places := [*_places_for(layout, index, reach_cm, step_cm)]:
            return min(places, key=lambda one: abs(one - spot))
    return None
