"""A town's statues and fountains, where they have room."""

from collections.abc import Iterator
from typing import Literal

import engine.world.town_records as records
from game.workshop.towns.elements import Tags
from game.workshop.towns.extract import Extract
from game.workshop.towns.land import Land, Layer
from game.workshop.towns.shapes import points_of

_CLEAR_CM = 500.0
_FIGURES = ("statue", "sculpture", "bust")


def _kind(tags: Tags) -> Literal["statue", "fountain"] | None:
    if tags.get("amenity") == "fountain":
        return "fountain"
    is_figure = any(tags.get(key) in _FIGURES for key in ("memorial", "artwork_type"))
    is_plain = tags.get("historic") in ("monument", "memorial") and "memorial" not in tags
    return "statue" if is_figure or is_plain else None


def monuments_of(extract: Extract, land: Land) -> Iterator[records.Fixture]:
    """People keep to the pavements of streets, so none stands on one."""
    taken: list[complex] = []
    for one in (one for one in extract.points if _kind(one.tags)):
        (at,), kind = points_of(one.shape), _kind(one.tags) or "statue"
        is_crowded = land.layers[Layer.PAVEMENT].near(one.shape, _CLEAR_CM / 2)
        is_alone = all(abs(at - other) > 2 * _CLEAR_CM for other in taken)
        if land.is_free(at, _CLEAR_CM) and is_alone and not is_crowded:
            taken.append(at)
            yield records.Fixture(kind, (round(at.real), round(at.imag)))
