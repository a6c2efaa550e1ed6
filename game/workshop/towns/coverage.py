"""What part of the Earth an extract is of, and its middle, whatever strays or sticks out."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.core.errors import InputError
from game.workshop.maps.globe import Origin
from game.workshop.survey.readers.osm import NO_NODES
from game.workshop.towns.elements import Elements
from game.workshop.towns.limits import DEGREE_M, Box, east_degree_m, too_large

_STRAY_TIMES, _STRAY_M = 3.0, 1500.0  # beyond what three quarters of the ways are within
_MANY_WAYS, _MARGIN_M, _FEW_WAYS_MARGIN_M = 50, 150.0, 1500.0
_SAME_MIDDLE_M, _CELL_DEG = 100.0, 0.01

Boxes = NDArray[np.float64]  # a row like a `Box` for each way


class Coverage(NamedTuple):
    origin: Origin
    box: Box


def no_streets(elements: Elements) -> InputError:
    if not (crop := elements.crop):
        return elements.source.error("has no streets; footways and drives do not count")
    place = "latitude {:g}, longitude {:g}".format(*crop.around)
    middle = elements.bounds and elements.bounds.middle
    advice = "; its middle is {:.4f},{:.4f}".format(*middle) if middle else ""
    return elements.source.error(f"has no streets within {crop.radius_m:g} m of {place}{advice}")


def _way_boxes(elements: Elements) -> Boxes:
    """Return the boxes of the highways and buildings, all on one side of longitude 180."""
    ways = (
        one for one in elements.ways.values() if "highway" in one.tags or "building" in one.tags
    )
    known = [[elements.places[k] for k in one.nodes if k in elements.places] for one in ways]
    if not any(known):
        if known and not elements.crop:
            raise elements.source.error(NO_NODES)
        raise no_streets(elements)
    points = np.array([point for own in known for point in own])
    starts = np.cumsum([0, *(len(own) for own in known if own)])[:-1]
    usual = np.angle(np.exp(1j * np.radians(points.real)).mean(), deg=True)
    longitudes = points.real + 360.0 * np.round((usual - points.real) / 360.0)
    degrees = np.column_stack([longitudes, points.imag])
    return np.hstack([way.reduceat(degrees, starts) for way in (np.minimum, np.maximum)])


def _around(boxes: Boxes) -> Box:
    return Box(*boxes[:, :2].min(axis=0).tolist(), *boxes[:, 2:].max(axis=0).tolist())


def _touching(boxes: Boxes, box: Box) -> Boxes:
    return np.asarray(boxes[((boxes[:, :2] <= box[2:]) & (boxes[:, 2:] >= box[:2])).all(axis=1)])


def _without_strays(boxes: Boxes) -> Boxes:
    middle = np.median(boxes[:, :2] + boxes[:, 2:], axis=0) / 2
    gaps = np.maximum(np.maximum(boxes[:, :2] - middle, middle - boxes[:, 2:]), 0.0)
    gaps_m = np.hypot(*(gaps * (east_degree_m(middle[1]), DEGREE_M)).T)
    return np.asarray(boxes[gaps_m <= _STRAY_TIMES * np.percentile(gaps_m, 75) + _STRAY_M])


def _guessed(boxes: Boxes) -> Coverage:
    """An extract has the whole of each way that touches the box that was asked for.

    So that box is about the smallest one that touches them all.
    """
    corners = np.array([boxes[:, 2:].min(axis=0), boxes[:, :2].max(axis=0)])
    core = _around(np.hstack([corners, corners]))
    box = core.grown(_MARGIN_M if len(boxes) >= _MANY_WAYS else _FEW_WAYS_MARGIN_M)
    inside = boxes[((boxes[:, :2] >= box[:2]) & (boxes[:, 2:] <= box[2:])).all(axis=1)]
    town = _around(np.vstack([inside, core]))
    return Coverage(town.middle, box.within(town.grown(_MARGIN_M)))


def _stated(boxes: Boxes, box: Box) -> Coverage:
    """Where sea or fields fill one side of the box, the town's middle is not the box's."""
    own = _around(_touching(boxes, box)).within(box)
    is_same = Box.around(own.middle, _SAME_MIDDLE_M).holds(*box.middle[::-1])
    return Coverage(box.middle if is_same else own.middle, box)


def _busiest(boxes: Boxes) -> Origin:
    """The middle of a region may be a mountain, so the advice names where most is mapped."""
    _, cells, counts = np.unique(
        np.floor(boxes[:, :2] / _CELL_DEG), axis=0, return_inverse=True, return_counts=True
    )
    return Box(*np.median(boxes[cells.ravel() == counts.argmax()], axis=0).tolist()).middle


def coverage_of(elements: Elements) -> Coverage:
    """Raise `InputError` if there is nothing, or too much."""
    boxes = _way_boxes(elements)
    stated = elements.bounds and elements.bounds.near(boxes[0, 0])
    # Bounds that leave out most of a file are left over from before it was edited or merged.
    if stated and 2 * len(_touching(boxes, stated)) < len(boxes):
        stated = None
    if crop := elements.crop:
        box = Box.around(crop.around, crop.radius_m).near(boxes[0, 0])
        box = box.within(stated) if stated else box
        if box.west >= box.east or box.south >= box.north or not len(_touching(boxes, box)):
            raise no_streets(elements)
        is_in_town = _around(_touching(boxes, box)).within(box).holds(*crop.around[::-1])
        return Coverage(crop.around, box) if is_in_town else _stated(boxes, box)
    if stated and not stated.excess():
        return _stated(boxes, stated)
    coverage = _guessed(_without_strays(_touching(boxes, stated) if stated else boxes))
    if cause := coverage.box.excess():
        raise elements.source.error(too_large(cause, _busiest(boxes)))
    return coverage
