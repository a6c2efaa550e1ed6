"""What a building has where its tags do not say: as its kind does, or as its neighbours do."""

from collections.abc import Callable, Iterator, Sequence
from statistics import median
from typing import TypeVar

from game.workshop.towns import tags as read
from game.workshop.towns.extract import Feature
from game.workshop.towns.shapes import Index
from game.workshop.towns.volumes import Usual, tagged_levels, tagged_roof

T = TypeVar("T")
_M2 = 1e4
_SHED_M2, _HOUSE_M2, _LARGEST_PITCHED_M2 = 45.0, 220.0, 2500.0
_NEIGHBOURS_CM, _ALIKE = 12_000, 5.0  # by how many times their areas may differ
_HOUSE_LEVELS, _MOST_HOUSE_LEVELS, _BLOCK_LEVELS = 2, 3, 4
_OBLONG = 0.85  # of the box round it, for a gabled roof to suit it
_HOUSES = "house detached semidetached_house terrace farm villa"
_KINDS = {
    kind: usual
    for kinds, usual in {
        "church cathedral mosque synagogue temple": Usual(2, 12.0, "gabled"),
        "chapel barn stable farm_auxiliary": Usual(1, 5.5, "gabled"),
        "bungalow cabin greenhouse glasshouse": Usual(1, 3.0, "gabled"),
        "shed hut": Usual(1, 2.5, "skillion"),
        "garage garages carport": Usual(1, 2.8),
        "kiosk service utility toilets entrance": Usual(1, 3.2),
        "roof": Usual(1, 4.5),
        "industrial warehouse hangar supermarket sports_hall": Usual(1, 7.0),
        "tower water_tower bell_tower": Usual(6),
    }.items()
    for kind in kinds.split()
}


def _shared(values: Sequence[T | None]) -> T | None:
    """Return the first that is known, if two or more are, and half of them."""
    known = [one for one in values if one]
    return known[0] if len(known) >= max(2, len(values) / 2) else None


def _usual(building: Feature, alike: Sequence[Feature], levels: Sequence[int]) -> Usual:
    """`alike` has its neighbours, nearest first, and `levels` those of theirs that are tagged."""
    kind, shape = read.word(building.tags.get("building")), building.shape
    area_m2, is_house = shape.area / _M2, kind in _HOUSES.split()

    def theirs(value_of: Callable[[str | None], str], key: str) -> str:
        return _shared([value_of(one.tags.get(key)) for one in alike]) or ""

    if kind in _KINDS:
        usual = _KINDS[kind]
    elif area_m2 < _SHED_M2 and not is_house:
        usual = Usual(1)
    else:
        is_small = is_house or area_m2 < _HOUSE_M2
        count = round(median(levels)) if levels else _HOUSE_LEVELS if is_small else _BLOCK_LEVELS
        count = min(count, _MOST_HOUSE_LEVELS) if is_house else count
        is_low = (tagged_levels(building.tags) or count) <= _HOUSE_LEVELS
        is_pitched = is_house or (is_small and is_low and kind in ("yes", "residential"))
        roof = _shared([tagged_roof(one.tags) for one in alike])
        roof = None if roof in ("dome", "round") else roof
        colours = (theirs(read.colour, key) for key in ("building:colour", "roof:colour"))
        usual = Usual(count, 0.0, roof or ("gabled" if is_pitched else "flat"), *colours)
    if area_m2 > _LARGEST_PITCHED_M2:
        return usual._replace(roof="flat")
    is_odd = usual.roof == "gabled" and shape.area < _OBLONG * shape.oriented_envelope.area
    return usual._replace(roof="hipped") if is_odd else usual


def usuals_of(buildings: Sequence[Feature], index: Index) -> Iterator[Usual]:
    levels, areas = (
        [tagged_levels(one.tags) for one in buildings],
        [one.area for one in index.shapes],
    )
    middles = [complex(*one.centroid.coords[0]) for one in index.shapes]
    is_plain = [read.word(one.tags.get("building")) not in _KINDS for one in buildings]
    for number, one in enumerate(buildings):
        alike = sorted(
            (abs(middles[k] - middles[number]), k)
            for k in index.near(one.shape, _NEIGHBOURS_CM)
            if k != number and is_plain[k] and 1 / _ALIKE < areas[k] / areas[number] < _ALIKE
        )
        yield _usual(
            one, [buildings[k] for _, k in alike], [levels[k] for _, k in alike if levels[k]]
        )
