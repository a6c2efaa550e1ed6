"""Which materials and which start rules each district uses."""

from enum import IntEnum

from engine.core.structs import Array, Struct, array
from engine.world.covers import Cover
from engine.world.fixtures import FixtureKind, FixtureRules
from engine.world.premises import PlaceRules
from engine.world.rules import MAX_DISTRICTS, MAX_LANDMARKS, Use


class Detail(IntEnum):
    """This is the value of the `lod` attribute in rules."""

    NEAR = 0
    MIDDLE = 1
    FAR = 2


class Style(Struct):
    road: int
    pavement: int
    ground: Array[int] = array(len(Use))  # under a block of each use
    lot_rule: Array[int] = array(len(Use))  # addresses, or -1 for nothing
    furniture_rule: int
    stand_by_rule: int
    signboard_rule: int
    garage_rule: int
    bench_rule: int
    footprint_rule: int  # this and the next two are for a real town
    prism_rule: int
    mapped_rules: Array[int] = array(len(FixtureKind) - FixtureKind.TREE)  # for kinds from `TREE`


class Styles(Struct):
    main_road: int
    kerb: int
    water: int
    quay: int
    bridge: int
    terrace: int
    covers: Array[int] = array(len(Cover))  # for those that no district decides
    quay_m: float  # how far rivers and a real town's water lie below the streets
    furniture_spacing_cm: float
    districts: Array[Style] = array(MAX_DISTRICTS)
    places: PlaceRules
    fixtures: FixtureRules
    landmark_rules: Array[int] = array(MAX_LANDMARKS)
    landmark_is_draped: Array[bool] = array(MAX_LANDMARKS)


class Patch(Struct):
    """A patch is a square to mesh, seen from one quarter. The mesh is in metres from `origin`."""

    quarter_origin: complex  # in the world; the next two are relative to it
    origin: complex
    south_west: complex
    size_cm: float
    district: int
    detail: int
