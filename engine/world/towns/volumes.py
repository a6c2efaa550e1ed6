"""Which volumes of a town's building are drawn, and how high it is."""

from collections.abc import Iterable
from typing import get_args

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

import engine.world.town_records as records
from engine.world.polygons import holds

_SAMPLES = 24  # along each side of a footprint's box
_LEAST_COVER, _LEAST_LOAD = 0.85, 0.15  # shares of a footprint
_HEADROOM_M = 2.5
_CANOPIES = ("roof", "carport")


def _covered(part: records.Part, points: NDArray[np.complex128]) -> NDArray[np.bool_]:
    held = [holds(records.points_in(one), points) for one in part.rings]
    return np.asarray(np.logical_xor.reduce(held))


def _supported(parts: list[records.Part], covers: NDArray[np.bool_]) -> list[records.Part]:
    """Close the gaps between parts that stand on each other.

    One that guessed heights leave floating is brought down. One that bears others is flat.
    """
    bases_m, heights_m = np.array([(one.base_m, one.height_m) for one in parts]).T
    fitted = []
    for part, own in zip(parts, covers, strict=True):
        base_m, is_above = part.base_m, (bases_m > part.base_m) & (heights_m > part.height_m)
        if part.base_m > 0 and own.any():
            is_under = covers[:, own] & (bases_m < part.base_m)[:, None]
            tops_m = np.sort((is_under * heights_m[:, None]).max(axis=0))
            base_m = min(float(tops_m[len(tops_m) // 2]) or base_m, base_m)
        is_laden = covers[is_above][:, own].any(axis=0).sum() > _LEAST_LOAD * own.sum()
        is_flat = part.is_surely_flat or bool(is_laden)
        fitted.append(replace(part, base_m=base_m, is_surely_flat=is_flat))
    return fitted


def drawn_parts(building: records.Building) -> list[records.Part]:
    """Mappers often give parts only for what stands out, such as a tower or the upper storeys."""
    whole, parts = building.whole, building.parts
    if not parts:
        return [whole]
    ring, shares = whole.rings[0], (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    xs, ys = (min(one) + (max(one) - min(one)) * shares for one in (ring[::2], ring[1::2]))
    points = (xs[:, None] + 1j * ys[None, :]).ravel()
    covers = np.array([_covered(one, points) for one in (whole, *parts)])
    is_low = np.array([one.base_m < whole.base_m + _HEADROOM_M for one in parts])
    if (covers[1:][is_low].any(axis=0) & covers[0]).sum() >= _LEAST_COVER * covers[0].sum():
        return _supported(parts, covers[1:])
    return _supported([whole, *parts], covers)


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
