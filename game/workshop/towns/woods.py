"""Trees that a map implies and does not list: in woods and parks, and along the ring road."""

import math
from collections.abc import Iterator

import numpy as np
import shapely

import engine.world.town_records as records
from engine.core.hashing import mix_cell, noise, spread
from game.workshop.towns.extract import Extract
from game.workshop.towns.land import Land, Layer, uses_of
from game.workshop.towns.shapes import Index, Shape, dot_at, points_of

_SHARES = {"forest": 1.0, "wood": 1.0, "orchard": 0.9, "park": 0.42, "cemetery": 0.42}
_SPACING_CM, _MOST_TREES, _JITTER, _GROVE_CM = 1400.0, 40_000, 0.4, 5000.0
_FROM_MAPPED_CM, _FROM_PAVING_CM, _FROM_WALL_CM = 2500.0, 120.0, 400.0
_INSIDE_RING_CM, _RING_SPACING_CM = 1300.0, 1800.0
_PAVED = Layer.WALK, Layer.PAVEMENT, Layer.SQUARE, Layer.PARKING, Layer.BALLAST, Layer.SAND


def _scattered(shape: Shape, share: float, spacing_cm: float) -> Iterator[complex]:
    """All areas use one grid, so two that overlap plant the same trees."""
    west, south, east, north = (math.floor(one / spacing_cm) for one in shape.bounds)
    columns, rows = (one.ravel() for one in np.mgrid[west : east + 1, south : north + 1])
    is_inside = shapely.contains_xy(shape, columns * spacing_cm, rows * spacing_cm)
    for i, j in zip(columns[is_inside].tolist(), rows[is_inside].tolist(), strict=True):
        key = mix_cell(0, i, j)
        at = complex(i + _JITTER * spread(key, 0), j + _JITTER * spread(key, 1)) * spacing_cm
        if noise(1, at / _GROVE_CM) < share:
            yield at


def implied_trees(extract: Extract, land: Land) -> Iterator[records.Fixture]:
    """Where mappers have placed trees one by one, none is added."""
    woods = [
        (area.shape.intersection(land.town), share)
        for area in extract.areas
        if (share := max(_SHARES.get(use or "", 0.0) for use in uses_of(area.tags)))
        and area.shape.intersects(land.town)
    ]
    wooded_cm2 = sum(shape.area * share for shape, share in woods)
    spacing_cm = max(_SPACING_CM, math.sqrt(wooded_cm2 / _MOST_TREES))
    points = [at for shape, share in woods for at in _scattered(shape, share, spacing_cm)]
    verge = land.town.buffer(-_INSIDE_RING_CM).boundary
    points += points_of(verge.interpolate(np.arange(0.0, verge.length, _RING_SPACING_CM)))
    mapped = Index(one.shape for one in extract.points if one.tags.get("natural") == "tree")
    for at in dict.fromkeys(points):
        point = dot_at(at)
        is_paved = any(land.layers[one].near(point, _FROM_PAVING_CM) for one in _PAVED)
        if land.is_free(at, _FROM_WALL_CM) and not (
            is_paved or mapped.near(point, _FROM_MAPPED_CM)
        ):
            yield records.Fixture("tree", (round(at.real), round(at.imag)))
