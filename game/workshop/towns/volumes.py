"""The height, roof and colours of one volume of a building, from its tags or their lack."""

from typing import NamedTuple

import shapely

import engine.world.town_records as records
from game.workshop.towns import tags as read
from game.workshop.towns.elements import Tags
from game.workshop.towns.shapes import Shape

STOREY_M = 3.4
_PARAPET_M, _LEAST_STOREY_M, _LEAST_HEIGHT_M = 0.6, 2.4, 0.5
_MOST_M, _MOST_LEVELS = 900.0, 200  # any more is a slip
_PITCH, _MOST_PITCHED_M, _MOST_ROOF_SHARE = 0.6, 6.0, 0.5
_ROOFS: dict[str, records.Roof] = {
    **dict.fromkeys(("gabled", "saltbox", "gambrel", "pitched"), "gabled"),
    **dict.fromkeys(("hipped", "half_hipped", "side_hipped"), "hipped"),
    **dict.fromkeys(("pyramidal", "cone", "spire"), "pyramidal"),
    **dict.fromkeys(("dome", "onion"), "dome"),
    **dict.fromkeys(("skillion", "lean_to"), "skillion"),
    "mansard": "mansard",
    "round": "round",
    "flat": "flat",
}
_ROOF_COLOURS = {"copper": "#7fae98", "roof_tiles": "#a5533a", "slate": "#55595f"}


class Volume(NamedTuple):
    levels: int = 1  # from its base up
    height_m: float = STOREY_M + _PARAPET_M  # from the ground to the top of its roof
    base_m: float = 0.0
    roof: records.Roof = "flat"
    roof_m: float = 0.0
    colour: str = ""
    roof_colour: str = ""
    material: str = ""
    is_surely_flat: bool = False

    def record(self, rings: list[list[complex]]) -> records.Part:
        return records.Part([records.flattened(one) for one in rings], **self._asdict())


class Usual(NamedTuple):
    """What a volume has where its tags do not say."""

    levels: int
    walls_m: float = 0.0  # or else as its levels make it
    roof: records.Roof = "flat"
    colour: str = ""
    roof_colour: str = ""


def _tagged(tags: Tags, key: str, most: float = _MOST_M) -> float:
    value = read.metres(tags.get(key)) or 0.0
    return value if value <= most else 0.0


def tagged_levels(tags: Tags) -> int:
    """Return 0 where neither its levels nor its height tell."""
    levels = _tagged(tags, "building:levels", _MOST_LEVELS)
    levels = levels or _tagged(tags, "height") / STOREY_M
    return min(max(round(levels), 1), _MOST_LEVELS) if levels else 0


def tagged_roof(tags: Tags) -> records.Roof | None:
    return _ROOFS.get(read.word(tags.get("roof:shape")))


def tagged_base_m(tags: Tags) -> float:
    levels = _tagged(tags, "building:min_level", _MOST_LEVELS)
    return _tagged(tags, "min_height") or STOREY_M * levels


def _usual_roof_m(roof: records.Roof, shape: Shape) -> float:
    half_width_m = shapely.maximum_inscribed_circle(shape, 20.0).length / 100
    if roof == "dome":
        return float(half_width_m)
    pitch = _PITCH / 2 if roof == "skillion" else _PITCH
    return float(min(pitch * half_width_m, _MOST_PITCHED_M))


def volume_of(tags: Tags, shape: Shape, usual: Usual) -> Volume:
    given, height_m = tagged_levels(tags), _tagged(tags, "height")
    roof, base_m, roof_m = tagged_roof(tags) or usual.roof, tagged_base_m(tags), 0.0
    if roof != "flat":
        roof_m = _tagged(tags, "roof:height") or STOREY_M * _tagged(tags, "roof:levels", 10)
        room_m = _MOST_ROOF_SHARE * abs(height_m - base_m) if height_m else _MOST_M
        roof_m = roof_m or min(_usual_roof_m(roof, shape), room_m)
    if height_m < _LEAST_HEIGHT_M:
        walls_m = (0.0 if given else usual.walls_m) or (
            given or usual.levels
        ) * STOREY_M + _PARAPET_M
        height_m = min((walls_m if walls_m > base_m else base_m + STOREY_M) + roof_m, _MOST_M)
    base_m = base_m if base_m < height_m else 0.0
    roof_m = min(roof_m, height_m - base_m)
    levels = (given or usual.levels) - round(base_m / STOREY_M)
    material_colour = _ROOF_COLOURS.get(read.word(tags.get("roof:material")))
    return Volume(
        max(min(levels, int((height_m - base_m - roof_m) / _LEAST_STOREY_M)), 1),
        round(height_m, 2),
        round(base_m, 2),
        roof,
        round(roof_m, 2),
        read.colour(tags.get("building:colour")) or usual.colour,
        read.colour(tags.get("roof:colour")) or material_colour or usual.roof_colour,
        read.word(tags.get("building:material")),
        tagged_roof(tags) == "flat",
    )
