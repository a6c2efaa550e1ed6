"""Which volumes of a town's building are drawn, and how high it is."""

from collections.abc import Iterable
from typing import get_args

import numpy as np
from numpy.typing import NDArray

import engine.world.town_records as records
from engine.world.polygons import holds

_SAMPLES = 16  # along each side of a footprint's box
_LEAST_COVER = 0.85
_HEADROOM_M = 2.5
_CANOPIES = ("roof", "carport")


def _covered(part: records.Part, points: NDArray[np.complex128]) -> NDArray[np.bool_]:
    held = [holds(records.points_in(one), points) for one in part.rings]
    return np.asarray(np.logical_xor.reduce(held))


def drawn_parts(building: records.Building) -> list[records.Part]:
    """Mappers often give parts only for what stands out, such as a tower."""
    if not building.parts:
        return [building.whole]
    ring, shares = building.whole.rings[0], (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    xs, ys = (min(one) + (max(one) - min(one)) * shares for one in (ring[::2], ring[1::2]))
    points = (xs[:, None] + 1j * ys[None, :]).ravel()
    points = points[_covered(building.whole, points)]
    is_covered = np.logical_or.reduce([_covered(one, points) for one in building.parts])
    is_enough = is_covered.sum() >= _LEAST_COVER * len(points)
    return building.parts if is_enough else [building.whole, *building.parts]


def looks_of(building: records.Building, part: records.Part) -> tuple[str, str, str]:
    """Return the colours of a part's walls and roof, and its material; or else the building's."""
    whole = building.whole
    colours = part.colour or whole.colour, part.roof_colour or whole.roof_colour
    return *colours, part.material or whole.material


def words_of(buildings: Iterable[records.Building]) -> set[str]:
    """Return all the texts that rules may be told of some buildings."""
    return set(get_args(records.Roof)) | {
        text
        for one in buildings
        for part in (one.whole, *one.parts)
        for text in (one.kind, *looks_of(one, part))
    }


def height_of(building: records.Building) -> float:
    return max(one.height_m for one in drawn_parts(building))


def is_overhead(building: records.Building) -> bool:
    """Return whether people walk under it."""
    lowest_m = min(one.base_m for one in (building.whole, *building.parts))
    return building.kind in _CANOPIES or lowest_m >= _HEADROOM_M
