"""What a map looks like, in any format."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from engine.city import City
from engine.plan import Plan, StreetRecord

PAPER, INK, WATER = "#e9e5dc", "#33302b", "#9cc8e0"
LOT_COLOURS = {
    "building": "#e3ded2",
    "yard": "#d3dfbd",
    "park": "#a9d08e",
    "square": "#f0e4c3",
    "parking": "#d4d2d0",
    "landmark": "#ead3b4",
    "water": WATER,
    "quay": WATER,
    "pier": "#d4d2d0",
    "bridge": "#e3ded2",
}
STREET_COLOURS = {  # edge, middle
    "canal": ("#7fb0cc", WATER),
    "pedestrian": ("#d5cdbd", "#f7f1e1"),
    "minor": ("#cbc5b8", "#ffffff"),
    "main": ("#cfa048", "#fbd983"),
}
COVER_COLOURS = {
    "lawn": "#bcd9a2",
    "square": LOT_COLOURS["square"],
    "parking": LOT_COLOURS["parking"],
    "sand": "#f1e6b8",
    "ballast": "#d3cec9",
}
PATH, BRIDGE_EDGE, ARROW = "#f8f5ee", "#6f6a62", "#a39c90"
PATH_SHARE = 0.6  # of its true width, so that a path is not taken for a street
_ARROW_CM = (-350 - 35j, 80 - 35j, 80 - 140j, 380, 80 + 140j, 80 + 35j, -350 + 35j)
_SHORTEST_WITH_ARROW_CM = 2500
_LOW_BUILDING, _TALL_BUILDING, _TALL_CM = (205, 180, 158), (74, 84, 122), 11_000
_NAME_SAMPLES = 24  # a side, for finding neighbourhoods
_SMALLEST_NAMED_SHARE = 0.02


def kind_in_town(osm_kind: str, *, is_main: bool) -> str:
    return "pedestrian" if osm_kind == "pedestrian" else "main" if is_main else "minor"


def kind_of(street: StreetRecord) -> str:
    is_main = street["class"] == "main"
    return "canal" if street["is_canal"] else kind_in_town(street.get("kind", ""), is_main=is_main)


def one_way_arrow(points: Sequence[complex]) -> list[complex]:
    """Return the ring of an arrow on a street's longest piece, or none if the street is short."""
    pieces = list(pairwise(points))
    if sum(abs(b - a) for a, b in pieces) < _SHORTEST_WITH_ARROW_CM:
        return []
    start, end = max(pieces, key=lambda one: abs(one[1] - one[0]))
    return [(start + end) / 2 + one * (end - start) / abs(end - start) for one in _ARROW_CM]


def one_way_arrows(plan: Plan) -> Iterator[list[list[int]]]:
    for street in (one for one in plan["streets"] if one.get("is_one_way")):
        if arrow := one_way_arrow([complex(*point) for point in street["points"]]):
            yield [[round(one.real), round(one.imag)] for one in arrow]


def building_colour(height_cm: int) -> str:
    share = min(max(height_cm, 0) / _TALL_CM, 1.0) ** 0.75
    ends = zip(_LOW_BUILDING, _TALL_BUILDING, strict=True)
    return f"#{bytes(round(low + (tall - low) * share) for low, tall in ends).hex()}"


def neighbourhoods(city: City, plan: Plan) -> Iterator[tuple[complex, str]]:
    """Yield where to write each name, in shares of the map's side from its top left corner."""

    def world(spot: complex) -> complex:
        east, south = (round((2 * one - 1) * plan["radius_cm"]) for one in (spot.real, spot.imag))
        return complex(plan["centre_cm"][0] + east, plan["centre_cm"][1] - south)

    samples: dict[int, list[complex]] = defaultdict(list)
    steps = [(k + 0.5) / _NAME_SAMPLES for k in range(_NAME_SAMPLES)]
    for spot in (complex(x, y) for x in steps for y in steps):
        samples[city.names.neighbourhood_at(world(spot)).key].append(spot)
    for spots in samples.values():
        if len(spots) >= _SMALLEST_NAMED_SHARE * _NAME_SAMPLES**2:
            middle = sum(spots) / len(spots)
            yield middle, city.names.of_place(world(middle))


def scale_bar_m(plan: Plan) -> float:
    longest_m = plan["radius_cm"] / 200
    unit_m = 10.0 ** math.floor(math.log10(longest_m))
    return max(step * unit_m for step in (1, 2, 5) if step * unit_m <= longest_m)
