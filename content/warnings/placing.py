"""Fixed streets and landmarks that do not fit one seed's city, and what became of them."""

import logging
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from content.warnings.room import FARTHEST_LANDMARK_CM, room_for_landmark, room_for_street
from engine.city import City
from engine.core.hashing import text_key
from engine.core.structs import table
from engine.world.fixed_streets import APART_CM, FixedStreet, MainCanals
from engine.world.polygons import holds
from engine.world.quarters import Quarter
from engine.world.region import Region
from engine.world.rules import Use

_ROUNDING_CM = 10.0
_log = logging.getLogger(__name__)


def _written(point: complex) -> str:
    return f"[{round(point.real / 100)}, {round(point.imag / 100)}]"


def _street_misfit(city: City, name: str) -> str | None:
    streets = city.layout.fixed_streets
    street = next(one for one in streets.wanted if one.key == text_key(name))
    match obstacle := streets.obstacles[street]:
        case None:
            return None
        case MainCanals():
            return "the main streets are canals, which no road can join, so it is left out"
        case FixedStreet():
            other = next(one for _, one in city.design.fixed_in if text_key(one) == obstacle.key)
            what = f"the fixed street '{other}'"
        case _:
            what = "the town" if obstacle is city.design.town else "a river"
    cause = f"it comes within {APART_CM // 100} m of {what}, so it is left out"
    start = room_for_street(streets, street)
    return cause if start is None else f"{cause}; it would fit at {_written(start)}"


def _quarter_at(city: City, point: complex) -> Quarter | None:
    """Return None within a real town, whose outlines have no points."""
    for outline in city.layout.outlines_in(Region.around(point, 0)):
        ring = table(outline.points)["point"].tolist()
        if ring and holds(ring, np.array([point]))[0]:
            return city.layout.quarter(outline)
    return None


def _landmark_in(quarter: Quarter) -> tuple[int, NDArray[np.complex128]] | None:
    """Return its kind, and its corners from the front."""
    for lot in (quarter.lots[k] for k in (table(quarter.lots)["use"] == Use.LANDMARK).nonzero()[0]):
        corners = table(quarter.lot_corners)["point"][lot.first_corner :][: lot.corner_count]
        return int(lot.landmark), corners + quarter.origin
    return None


def _fate(city: City, index: int) -> str | None:
    kind = city.layout.rules.landmarks[index]
    spot = complex(kind.spot)
    quarter = _quarter_at(city, spot)
    if quarter is None and city.design.town:
        return "its point is in the town, so it is left out"
    if quarter and quarter.outline.index < 0:
        return "its point is on a river, so it is left out"
    found = quarter and _landmark_in(quarter)
    if found and found[0] != index:
        other = city.design.landmark_names[found[0]]
        if city.layout.rules.landmarks[found[0]].has_spot:
            return f"the landmark '{other}' is within the same main streets, so it is left out"
    if not found or found[0] != index:
        return "the main streets round its point leave no room, so it is left out"
    corners, done = found[1], []
    width_cm, depth_cm = abs(corners[1] - corners[0]), abs(corners[2] - corners[1])
    moved_cm = abs((corners - spot).mean())
    is_shrunk = width_cm < kind.width_cm - _ROUNDING_CM
    # With no heading, a point only says roughly where it is wanted.
    if moved_cm > _ROUNDING_CM and (kind.axis or is_shrunk):
        done.append(f"moved by {moved_cm / 100:.0f} m")
    if is_shrunk:
        done.append(f"shrunk to {width_cm / 100:.0f} x {depth_cm / 100:.0f} m")
    return f"a main street is in its way, so it is {' and '.join(done)}" if done else None


def _landmark_misfit(city: City, name: str) -> str | None:
    index = city.design.landmark_names.index(name)
    if (fate := _fate(city, index)) is None:
        return None
    if (point := room_for_landmark(city.layout, index)) is None:
        return f"{fate}; there is no room for it within {FARTHEST_LANDMARK_CM // 100} m"
    return f"{fate}; it would fit at {_written(point)}"


def misfits(city: City) -> Iterator[str]:
    """This lays out some quarters, so it needs the kernels, and is too slow for a frame."""
    for (collection, name), place in city.design.fixed_in.items():
        find = _landmark_misfit if collection == "landmarks" else _street_misfit
        if misfit := find(city, name):
            yield f"{place}: with the seed {city.seed!r}, {misfit}"


def log_misfits(city: City) -> None:
    for warning in misfits(city):
        _log.warning("%s", warning)
