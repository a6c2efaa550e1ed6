"""Which lots have shops and other places, and of what kinds and names. It reads one lot alone."""

from engine.core.hashing import chance, mix, text_key
from engine.core.jit import helper, kernel
from engine.core.plane import length, snap
from engine.core.structs import Array, Struct, array
from engine.world.lots import MAX_LOTS, Lot, LotCorner
from engine.world.parcels import Boundary
from engine.world.rules import MAX_DISTRICTS, Use

MAX_KINDS = 128
MAX_UNITS = 4  # places in one building
NO_KIND = -1
_LEAST_FRONT_CM = 450.0
_PLACES = text_key("places")


class Choice(Struct):
    """A run of the design's list of words, of which a place gets one."""

    first: int
    count: int


class KindRule(Struct):
    key: int
    weight: float
    min_intensity: float
    max_intensity: float
    districts: int  # a bit for each that has it
    is_whole: bool  # it takes a building for itself
    forms: Choice
    stems: Choice


class DistrictPlaces(Struct):
    shop_share: float
    main_street_shop_share: float
    whole_share: float
    shop_width_cm: float


class PlaceRules(Struct):
    kind_count: int
    kinds: Array[KindRule] = array(MAX_KINDS)
    districts: Array[DistrictPlaces] = array(MAX_DISTRICTS)


class Unit(Struct):
    """A place in a building. Its name is a form with one or two stems put in."""

    key: int
    kind: int
    form: int
    stem: int
    second_stem: int
    lot: int  # among its quarter's
    number: int  # among its building's, from the left as seen from the street
    front: complex  # the middle of its share of the lot's front edge


class Units(Struct):
    count: int
    items: Array[Unit] = array(MAX_LOTS * MAX_UNITS)


@helper
def _pick(choice: Choice, key: int, draw: int) -> int:
    return choice.first + mix(key, draw) % choice.count


@helper
def _kind_for(rules: PlaceRules, district: int, lot: Lot, key: int, is_whole: bool) -> int:
    """Each kind draws for itself, so a mod's new kind takes some places and changes no others."""
    best, least = NO_KIND, 1e30
    for index in range(rules.kind_count):
        kind = rules.kinds[index]
        is_allowed = kind.is_whole == is_whole and kind.districts >> district & 1 == 1
        if is_allowed and kind.min_intensity <= lot.intensity <= kind.max_intensity:
            draw = chance(key, kind.key) / kind.weight
            best, least = (index, draw) if draw < least else (best, least)
    return best


@helper
def add_units(
    rules: PlaceRules, district: int, lot: Lot, corners: Array[LotCorner], out: Units
) -> None:
    start, shares = corners[lot.first_corner], rules.districts[district]
    edge, key = corners[lot.first_corner + 1].point - start.point, mix(lot.key, _PLACES)
    if lot.use != Use.BUILDING or length(edge) < _LEAST_FRONT_CM:
        return
    is_whole = chance(key, -1) < shares.whole_share
    is_main = start.boundary == Boundary.MAIN_STREET
    has_shops = chance(key, -2) < (shares.main_street_shop_share if is_main else shares.shop_share)
    shops = max(1, min(int(length(edge) / shares.shop_width_cm + 0.5), MAX_UNITS))
    count = 1 if is_whole else shops * has_shops
    for number in range(count):
        unit = out.items[out.count]
        unit.key = mix(key, number)
        unit.kind = _kind_for(rules, district, lot, unit.key, is_whole)
        if unit.kind == NO_KIND:
            return
        kind = rules.kinds[unit.kind]
        unit.form, unit.stem = _pick(kind.forms, unit.key, 1), _pick(kind.stems, unit.key, 0)
        step = 1 + mix(unit.key, 2) % max(kind.stems.count - 1, 1)  # so that the two differ
        unit.second_stem = (
            kind.stems.first + (unit.stem - kind.stems.first + step) % kind.stems.count
        )
        unit.number, unit.front = number, snap(start.point + edge * ((number + 0.5) / count))
        out.count += 1


@kernel
def list_units(
    rules: PlaceRules, district: int, lots: Array[Lot], corners: Array[LotCorner], out: Units
) -> None:
    out.count = 0
    for index in range(len(lots)):
        first = out.count
        add_units(rules, district, lots[index], corners, out)
        for k in range(first, out.count):
            out.items[k].lot = index
