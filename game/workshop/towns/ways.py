"""Which ways are streets and which are paths, and what their tags say about them."""

from typing import NamedTuple

import engine.world.town_records as records
from game.workshop.survey.readers.common import STREET_KINDS
from game.workshop.towns import tags as read
from game.workshop.towns.elements import Tags
from game.workshop.towns.extract import Line

_MAIN_KINDS = ("motorway", "trunk", "primary", "secondary")
_PATH_WIDTHS_M = {
    **dict.fromkeys(("footway", "cycleway", "steps", "bridleway"), 2.4),
    **dict.fromkeys(("path", "trail"), 1.6),
    **dict.fromkeys(("service", "track"), 3.4),
}
_ON_FOOT, _LANE_M, _SPARE_M = "pedestrian", 3.1, 1.0
_PARKED_KINDS, _PARKING_M = ("residential", "unclassified", "tertiary"), 1.4


class Way(NamedTuple):
    """What the pieces of a street share."""

    id: str
    kind: str
    name: str
    width_cm: int
    traffic: records.Traffic
    is_bridge: bool = False
    layer: int = 0

    @property
    def is_main(self) -> bool:
        return self.kind in _MAIN_KINDS


def kind_of(tags: Tags) -> str:
    return read.word(tags.get("highway"))


def is_street(tags: Tags) -> bool:
    """A service road with a name is an address, and one without is a drive."""
    kind = kind_of(tags)
    return kind in (*STREET_KINDS, _ON_FOOT, "busway") or (kind == "service" and "name" in tags)


def is_path(tags: Tags) -> bool:
    return (
        kind_of(tags) in _PATH_WIDTHS_M and not is_street(tags) and not read.is_set(tags, "indoor")
    )


def is_reversed(tags: Tags) -> bool:
    return tags.get("oneway", "").strip().lower() in ("-1", "reverse")


def _traffic(tags: Tags) -> records.Traffic:
    if kind_of(tags) == _ON_FOOT or not is_street(tags):
        return "none"
    is_implied = kind_of(tags) == "motorway" or tags.get("junction") in ("roundabout", "circular")
    is_one_way = read.is_set(tags, "oneway") if "oneway" in tags else is_implied
    return "one_way" if is_one_way and tags.get("oneway") != "alternating" else "both"


def _width_m(tags: Tags, traffic: records.Traffic) -> float:
    kind, tagged_m = kind_of(tags), read.metres(tags.get("width"))
    if traffic == "none":
        return min(max(tagged_m or _PATH_WIDTHS_M.get(kind, 5.0), 1.0), 12.0)
    lanes = read.metres(tags.get("lanes")) or (1 if traffic == "one_way" else 2)
    usual_m = lanes * _LANE_M + _SPARE_M + _PARKING_M * (kind in _PARKED_KINDS)
    return min(max(tagged_m or usual_m, 3.2), 24.0)


def way_of(line: Line) -> Way:
    tags, traffic = line.tags, _traffic(line.tags)
    is_bridge, layer = read.is_set(tags, "bridge"), tags.get("layer", "").strip()
    level = int(layer) if layer.removeprefix("-") in tuple("012345") else int(is_bridge)
    width_cm = round(100 * _width_m(tags, traffic))
    return Way(line.id, kind_of(tags), read.name(tags), width_cm, traffic, is_bridge, level)
