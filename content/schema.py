"""Every key of a pack, with its limits. docs/packs.md says what each one does."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
    model_validator,
)

from content.mistakes import hint
from engine.body.wardrobe import Cut, Head
from engine.core.mesh import MAX_MATERIALS
from engine.core.spoken_language import TAG
from engine.items import Item as EngineItem
from engine.items import Shape
from engine.world.fixed_streets import MAX_FIXED_STREETS
from engine.world.names import STEM_MARK
from engine.world.premises import MAX_KINDS
from engine.world.rules import MAX_DISTRICTS, MAX_LANDMARKS

PACK_FORMAT = 2
COLLECTIONS = (
    "districts",
    "materials",
    "landmarks",
    "fixed_streets",
    "places",
    "clothes",
    "vehicles",
    "interiors",
    "rooms",
    "furniture",
    "items",
)
MAX_VEHICLES = 32
MOUTHS_PER_CELL = 25  # keeps the outline of a quarter within the points that a ring holds
LEAST_SPACING_M = 300
MAX_CLOTHES = 24
HILL_PER_RELIEF = 16  # keeps streets walkable
HILLSIDE_RUN = 8  # likewise
LAKE_WIDTH_SHARE = 0.6  # keeps a shore within the points that a ring holds


def _between(low: float, high: float) -> Any:
    return Field(ge=low, le=high, strict=True, allow_inf_nan=False)


def _colour(text: Any) -> tuple[float, ...]:
    digits = text[1:] if isinstance(text, str) and text.startswith("#") else ""
    if len(digits) != 6 or not set(digits) <= set("0123456789abcdefABCDEF"):
        raise ValueError('should be a colour such as "#c08060"')
    return tuple(channel / 255 for channel in bytes.fromhex(digits))


def lower_case(text: Any) -> Any:
    return text.lower() if isinstance(text, str) else text


def has_stem(form: str) -> str:
    if STEM_MARK not in form:
        raise ValueError(f"should hold {STEM_MARK} where the name goes")
    return form


def _kind_name(name: str) -> str:
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,39}", name):
        raise ValueError(
            "should be lower-case English, such as toy_shop; its label may be any text"
        )
    return name


def _replaceable(entry: str) -> str:
    if entry not in COLLECTIONS and not set(entry) & set("./*"):
        kinds = ", ".join(f"'{one}'" for one in COLLECTIONS)
        raise ValueError(f"should be {kinds}, or the path of a file{hint(entry, COLLECTIONS)}")
    return entry


Share = Annotated[float, _between(0, 1)]
Cost = Annotated[float, _between(0, 1000)]
Piece = Annotated[float, _between(0, 100)]
Colour = Annotated[
    tuple[float, float, float],
    BeforeValidator(_colour),
    WithJsonSchema({"type": "string", "pattern": "^#[0-9a-fA-F]{6}$"}),
]
ImageSide = Annotated[float, _between(0.01, 1000)]
LandmarkSide = Annotated[float, _between(5, 220)]
Coordinate = Annotated[float, _between(-1e13, 1e13)]
Heading = Annotated[float, _between(-360, 360)]
Word = Annotated[str, Field(min_length=1, max_length=80)]
Words = Annotated[list[Word], Field(min_length=1)]
Hour = Annotated[float, _between(0, 24)]
PlaceGroup = Literal[
    "food", "drink", "shop", "service", "culture", "lodging", "health", "work", "home", "outdoors"
]
KindName = Annotated[str, AfterValidator(_kind_name)]
Forms = Annotated[list[Annotated[Word, AfterValidator(has_stem)]], Field(min_length=1)]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


def _like(pattern: str, example: str) -> AfterValidator:
    def check(text: str) -> str:
        if not re.fullmatch(pattern, text, re.ASCII):
            raise ValueError(f"should be {example}")
        return text

    return AfterValidator(check)


LanguageTag = Annotated[str, _like(TAG, 'a language\'s tag, such as "de" or "pt-BR"')]
# A pack may come from a stranger, so it names no file to run and no server to send sound to.
VoiceName = Annotated[
    Word, _like(r"(?i)(espeak|piper|pyttsx3):[\w +-]+", 'a voice such as "espeak:de+f3"')
]
VoiceNames = Annotated[
    list[VoiceName],
    Field(max_length=8),
    BeforeValidator(
        lambda value: [value] if isinstance(value, str) else value,
        json_schema_input_type=str | list[str],
    ),
]
RecogniserName = Annotated[
    Literal["pocketsphinx", "whisper-base.en", "whisper-tiny", "whisper-base", "whisper-small"],
    BeforeValidator(lower_case),
]


class Manifest(Table):
    format: Annotated[int, Field(ge=1, strict=True)]
    name: Word
    version: Word
    description: str = ""
    depends: list[Word] = Field(default_factory=list, max_length=32)
    replaces: list[Annotated[str, AfterValidator(_replaceable)]] = Field(default=[], max_length=200)
    language: LanguageTag | None = None
    language_name: Word | None = None
    voice: VoiceNames = Field(default=[])
    recogniser: RecogniserName | None = None

    @field_validator("language_name")
    @classmethod
    def _names_a_language(cls, name: str, info: ValidationInfo) -> str:
        if info.data.get("language", "at fault") is None:
            raise ValueError('needs a language beside it, such as language = "de"')
        return name


class Land(Table):
    ground_level_m: Annotated[float, _between(-1000, 1000)]
    relief_m: Annotated[float, _between(0, 300)] = 0.0
    hill_m: Annotated[float, _between(400, 20_000)] = 1300.0
    zone_m: Annotated[float, _between(300, 20_000)]
    intensity_scale_m: Annotated[float, _between(500, 100_000)]
    origin_intensity: Share
    avenue_spacing_m: Annotated[float, _between(200, 2000)]
    flow_scale_m: Annotated[float, _between(500, 100_000)]
    flow_warp: Annotated[float, _between(0, 0.6)]
    bearing_deg: Annotated[float, _between(0, 360)] = 0.0
    bearing_range_deg: Annotated[float, _between(0, 90)] = 90.0
    zone_turn_deg: Annotated[float, _between(0, 90)]
    crosswise_share: Share = 0.5
    naming_cell_m: Annotated[float, _between(500, 4000)]
    name_bend_deg: Annotated[float, _between(0, 90)]
    lot_radius_m: Annotated[float, _between(15, 100)]
    water: str = "water"
    quay: str = "kerb"
    bridge: str = "kerb"
    terrace: str = "kerb"
    day_minutes: Annotated[float, _between(0, 100_000)] = 0.0

    @model_validator(mode="after")
    def _has_gentle_enough_streets(self) -> Self:
        if self.relief_m * HILL_PER_RELIEF > self.hill_m:
            raise ValueError(f"hill_m should be at least {HILL_PER_RELIEF} times relief_m")
        return self


class Water(Table):
    river_spacing_m: Annotated[float, _between(0, 1_000_000)] = 0.0
    river_width_m: Annotated[float, _between(110, 300)] = 160.0
    meander_m: Annotated[float, _between(0, 1500)] = 450.0
    bearing_deg: Annotated[float, _between(0, 360)] = 90.0
    bridge_spacing_m: Annotated[float, _between(400, 800)] = 550.0
    lake_spacing_m: Annotated[float, _between(0, 1_000_000)] = 0.0
    lake_length_m: Annotated[float, _between(1500, 5000)] = 5000.0
    lake_width_m: Annotated[float, _between(300, 3000)] = 2600.0
    hillside_m: Annotated[float, _between(0, 200)] = 0.0
    hillside_width_m: Annotated[float, _between(200, 5000)] = 700.0
    quay_m: Annotated[float, _between(1, 10)] = 2.0

    @model_validator(mode="after")
    def _leaves_room_for_land(self) -> Self:
        lake_m = self.lake_width_m if self.lake_spacing_m else 0.0
        least_m = (
            4 * (self.meander_m + self.river_width_m) + lake_m + 2 * self.hillside_width_m + 500
        )
        if 0 < self.river_spacing_m < least_m:
            raise ValueError(f"river_spacing_m should be 0, or at least {least_m:g}")
        if 0 < self.lake_spacing_m < (least_m := self.lake_length_m + 8 * self.bridge_spacing_m):
            raise ValueError(f"lake_spacing_m should be 0, or at least {least_m:g}")
        if lake_m > LAKE_WIDTH_SHARE * self.lake_length_m:
            raise ValueError(f"lake_width_m should be at most {LAKE_WIDTH_SHARE} of lake_length_m")
        if self.hillside_m * HILLSIDE_RUN > self.hillside_width_m:
            raise ValueError(f"hillside_width_m should be at least {HILLSIDE_RUN} times hillside_m")
        return self


class Town(Table):
    folder: Word
    name: Word
    credit: Annotated[str, Field(min_length=1, max_length=300)]
    origin: tuple[Annotated[float, _between(-90, 90)], Annotated[float, _between(-180, 180)]]
    intensity: Share = 0.6
    lawn: str = "lawn"
    path: str = "gravel"
    sand: str = "gravel"
    ballast: str = "gravel"
    rails: str = "kerb"
    hedge: str = "hedge"


class MainStreets(Table):
    cell_m: Annotated[float, _between(400, 1200)]
    width_m: Annotated[float, _between(4, 24)]
    pavement_m: Annotated[float, _between(1, 8)]
    edge_margin_m: Annotated[float, _between(20, 60)]
    clearance_m: Annotated[float, _between(40, 120)]
    min_angle_deg: Annotated[float, _between(35, 70)]
    interface_gap_m: Annotated[float, _between(50, 300)]
    crossing_angle_deg: Annotated[float, _between(15, 70)]
    junction_spacing_m: Annotated[float, _between(50, 200)]
    segment_m: Annotated[float, _between(60, 300)]
    mouth_spacing_m: Annotated[float, _between(25, 120)]
    bend_cost: Cost
    off_axis_cost: Cost
    off_avenue_cost: Cost
    join_cost: Cost
    furniture_spacing_m: Annotated[float, _between(5, 200)]
    road: str
    kerb: str
    canals: Annotated[bool, Field(strict=True)] = False

    @model_validator(mode="after")
    def _has_short_enough_outlines(self) -> Self:
        if self.cell_m > MOUTHS_PER_CELL * self.mouth_spacing_m:
            raise ValueError(f"cell_m should be at most {MOUTHS_PER_CELL} times mouth_spacing_m")
        return self


class District(Table):
    intensity: tuple[Share, Share]
    weight: Annotated[float, _between(0, 1000)]
    pattern: Annotated[
        Literal["organic", "grid", "radial", "suburban"], BeforeValidator(lower_case)
    ]
    block_length_m: Annotated[float, _between(45, 400)]
    block_width_m: Annotated[float, _between(45, 400)]
    block_variety: Share = 0.0
    width_variety_share: Share = 1.0
    blocks_along: Annotated[int, _between(2, 20)]
    blocks_across: Annotated[int, _between(2, 20)]
    main_km_per_km2: Annotated[float, _between(0, 12)]
    tortuosity: Annotated[float, _between(1, 1.3)] = 1.0
    street_width_m: Annotated[float, _between(2, 20)]
    pavement_m: Annotated[float, _between(0.5, 8)]
    clearance_m: Annotated[float, _between(12, 200)]
    warp: Share = 0.0
    warp_blocks: Annotated[float, _between(0.5, 20)] = 1.0
    missing_share: Share = 0.0
    missing_clumping: Share = 0.0
    cul_de_sac_share: Share = 0.0
    infill_m: Annotated[float, _between(0, 2000)] = 0.0
    infill_variety: Share = 0.0
    lot_width_m: Annotated[float, _between(6, 150)]
    lot_depth_m: Annotated[float, _between(8, 150)]
    lot_variety: Annotated[float, _between(0, 0.9)] = 0.0
    min_lot_m: Annotated[float, _between(2, 50)]
    park_quarter_share: Share = 0.0
    park_share: Share = 0.0
    square_share: Share = 0.0
    parking_share: Share = 0.0
    canal_share: Share = 0.0
    lake_share: Share = 0.0
    rules: str
    road: str
    pavement: str
    ground: str
    park_ground: str
    square_ground: str
    cars_per_km: Annotated[float, _between(0, 90)] = 0.0
    people_per_km: Annotated[float, _between(0, 400)] = 0.0
    shop_share: Share = 0.15
    main_street_shop_share: Share = 0.5
    shop_width_m: Annotated[float, _between(4, 100)] = 8.0
    whole_share: Share = 0.1
    use: Word = "Buildings"
    street_names: Forms
    place_names: Forms

    @model_validator(mode="after")
    def _has_room_for_its_streets(self) -> Self:
        if self.intensity[0] > self.intensity[1]:
            raise ValueError("intensity should be [lowest, highest]")
        if self.clearance_m < 2 * (self.street_width_m + 2 * self.pavement_m):
            raise ValueError("clearance_m should be at least twice a street with its pavements")
        if self.clearance_m >= min(self.block_length_m, self.block_width_m):
            raise ValueError("clearance_m should be less than a block's length and width")
        return self


class Landmark(Table):
    rules: str
    start: Word | None = None
    size_m: tuple[LandmarkSide, LandmarkSide]
    names: Words
    spacing_m: Annotated[float, _between(0, 1_000_000)] = 0.0
    intensity: tuple[Share, Share] = (0.0, 1.0)
    at_m: tuple[Coordinate, Coordinate] | None = None
    heading_deg: Heading | None = None
    follows_ground: Annotated[bool, Field(strict=True)] = False

    @model_validator(mode="after")
    def _is_scattered_thinly_enough(self) -> Self:
        if 0 < self.spacing_m < LEAST_SPACING_M:
            raise ValueError(f"spacing_m should be 0, or at least {LEAST_SPACING_M}")
        return self

    @model_validator(mode="after")
    def _has_a_point_if_a_heading(self) -> Self:
        if self.heading_deg is not None and self.at_m is None:
            raise ValueError("heading_deg needs at_m, since scattered landmarks face their streets")
        return self


class FixedStreet(Table):
    name: Word
    at_m: tuple[Coordinate, Coordinate]
    heading_deg: Heading
    length_m: Annotated[float, _between(50, 10_000)]


class Place(Table):
    names: Words
    stems: list[Word] = Field(default=[])
    label: Word | None = None
    words: list[Word] = Field(default=[])
    group: Annotated[PlaceGroup, BeforeValidator(lower_case)] = "shop"
    hours: tuple[Hour, Hour] = (9.0, 18.0)
    weight: Annotated[float, _between(0, 1000)] = 1.0
    intensity: tuple[Share, Share] = (0.0, 1.0)
    districts: list[Word] = Field(default=[])
    whole: Annotated[bool, Field(strict=True)] = False
    land: Annotated[
        Literal["building", "park", "square", "bridge", "pier"], BeforeValidator(lower_case)
    ] = "building"
    window: str | None = None
    colours: Annotated[tuple[Colour, ...], Field(max_length=32)] = ()


class Windows(Table):
    tile_m: tuple[Annotated[float, _between(0.2, 50)], Annotated[float, _between(0.2, 50)]]
    size: tuple[Share, Share]
    sill: Share
    panes: tuple[Annotated[int, _between(1, 16)], Annotated[int, _between(1, 16)]] = (1, 1)
    frame_m: Share = 0.06
    recess_m: Share = 0.15
    frame: Colour
    glass: Colour
    mirror: Share = 0.3
    curtains: Share = 0.0
    shelves: tuple[Annotated[int, _between(0, 32)], Annotated[int, _between(0, 32)]] = (0, 0)
    lit: Share = 0.38


class Markings(Table):
    paint: Colour = (1.0, 1.0, 1.0)
    centre_line: Colour | None = None
    dashed: bool = False
    lane_m: Annotated[float, _between(0, 12)] = 0.0
    crossings: bool = False


class Tree(Table):
    spread: Annotated[float, _between(0.15, 1.5)] = 0.7
    bare: Annotated[float, _between(0.05, 0.8)] = 0.3
    widest: Share = 0.4
    trunk: Annotated[float, _between(0.02, 0.15)] = 0.042
    limbs: Annotated[int, _between(3, 12)] = 7
    bark: Colour = (0.37, 0.3, 0.24)
    stiffness_mpa: Annotated[float, _between(50, 20_000)] = 500.0


class Material(Table):
    colour: Colour = (1.0, 1.0, 1.0)
    solid: bool = True
    piece_m: tuple[Piece, Piece] = (0.0, 0.0)
    stagger: Share = 0.0
    joint_m: Share = 0.0
    joint_shade: Annotated[float, _between(-1, 1)] = 0.0
    mottle: Share = 0.0
    ragged: Share = 0.0
    glow: Share = 0.0
    water: bool = False
    door: bool = False
    windows: Windows | None = None
    markings: Markings | None = None
    tree: Tree | None = None
    image: str = ""
    image_m: tuple[ImageSide, ImageSide] = (1.0, 1.0)

    @model_validator(mode="after")
    def _is_drawn_one_way(self) -> Self:
        if self.image and (self.windows or self.markings):
            raise ValueError("a material with an image can have no windows and no markings")
        if self.tree and (self.image or self.windows or self.markings or self.water):
            raise ValueError("a tree can have no image, windows, markings or water")
        return self


class Names(Table):
    street_stems: Words
    place_stems: Words
    shop_stems: list[Word] = Field(default=[])
    main_streets: Forms
    canals: Forms = Field(default=["{} Canal"])
    embankments: Forms = Field(default=["{} Embankment"])
    bridges: Forms = Field(default=["{} Bridge"])
    rivers: Words = Field(default=["River {}"])
    lakes: Words = Field(default=["Lake {}"])


_Offset = Annotated[float, _between(-7, 7)]
ByHour = Annotated[tuple[Share, ...], Field(min_length=24, max_length=24)]


class Vehicle(Table):
    model: Annotated[str, Field(min_length=1)] | None = None
    size_m: tuple[
        Annotated[float, _between(1, 14)],
        Annotated[float, _between(0.4, 2.6)],
        Annotated[float, _between(0.3, 4.5)],
    ]
    service: Annotated[Literal["private", "bus", "boat"], BeforeValidator(lower_case)] = "private"
    share: Annotated[float, _between(0, 1000)] = 1.0
    parked_share: Annotated[float, _between(0, 1000)] = 0.0
    speed_km_h: Annotated[float, _between(5, 200)] = 50.0
    colours: Annotated[tuple[Colour, ...], Field(max_length=32)] = ()
    seats_m: Annotated[tuple[tuple[_Offset, _Offset, _Offset], ...], Field(max_length=64)] = ()


class Traffic(Table):
    side: Annotated[Literal["right", "left"], BeforeValidator(lower_case)] = "right"
    signals: Annotated[bool, Field(strict=True)] = False
    parked_share: Share = 0.0
    vehicles_by_hour: ByHour = (1.0,) * 24
    people_by_hour: ByHour = (1.0,) * 24
    main_cars_per_km: Annotated[float, _between(0, 90)] = 0.0
    car_colours: Annotated[tuple[Colour, ...], Field(min_length=1)] = ((0.8, 0.8, 0.8),)
    coat_colours: Annotated[tuple[Colour, ...], Field(min_length=1)] = ((0.4, 0.4, 0.5),)
    signs: Annotated[bool, Field(strict=True)] = False
    sign_colour: Colour = (0.1, 0.3, 0.2)


class Clothes(Table):
    cut: Annotated[Cut, BeforeValidator(lower_case)]
    head: Annotated[Head, BeforeValidator(lower_case)] = "short"
    share: Annotated[float, _between(0, 1000)] = 1.0
    guide_share: Annotated[float, _between(0, 1000)] = 0.0
    player_share: Annotated[float, _between(0, 1000)] = 0.0
    colours: Annotated[tuple[Colour, ...], Field(max_length=32)] = ()
    lower_colours: Annotated[tuple[Colour, ...], Field(max_length=32)] = ()
    trim_colours: Annotated[tuple[Colour, ...], Field(max_length=32)] = ()


class Costume(Table):
    cut: Annotated[Cut, BeforeValidator(lower_case)]
    colour: Colour | None = None
    lower_colour: Colour | None = None
    trim_colour: Colour | None = None


class Look(Table):
    shape: Annotated[Shape, BeforeValidator(lower_case)] = "parcel"
    colour: Colour = EngineItem("").colour


class Item(Table):
    label: Word | None = None
    description: Annotated[str, Field(max_length=400)] = ""
    look: Look = Field(default_factory=Look)
    clothes: Costume | None = None
    vehicle: KindName | None = None


ItemName = Annotated[KindName, Field(max_length=24)]  # which is the longest that a script can give
Colours = Annotated[tuple[Colour, ...], Field(min_length=1, max_length=32)]
Flag = Annotated[bool, Field(strict=True)]
_WHITE = ((0.93, 0.92, 0.89),)


class Spot(Table):
    role: Annotated[Literal["keeper", "sitting", "standing"], BeforeValidator(lower_case)]
    at_m: tuple[Annotated[float, _between(-20, 20)], Annotated[float, _between(-20, 20)]]
    turn_deg: Annotated[float, _between(-360, 360)] = 0.0


class Furniture(Table):
    rules: str = "rules/furniture.cga"
    start: Word | None = None
    size_m: tuple[Annotated[float, _between(0.02, 30)], Annotated[float, _between(0.02, 30)]]
    place: Annotated[
        Literal["wall", "back", "opposite", "corner", "middle", "rows", "hung", "rug", "ceiling"],
        BeforeValidator(lower_case),
    ] = "wall"
    clear_m: Annotated[float, _between(0, 20)] = 0.6
    apart_m: Annotated[float, _between(0, 50)] = 0.0
    tall: Flag = False
    people: list[Spot] = Field(default=[], max_length=16)


class Room(Table):
    label: Word | None = None
    area_m2: Annotated[float, _between(3, 100_000)] = 20.0
    places: list[Word] = Field(default=[])
    private: Flag = False
    floor: str = ""
    floor_colours: Colours = ((0.55, 0.52, 0.48),)
    wall: str = ""
    wall_colours: Colours = ((0.85, 0.84, 0.8),)
    ceiling: str = ""
    ceiling_colours: Colours = _WHITE
    dado: str = ""
    dado_colours: Colours = _WHITE
    dado_m: Annotated[float, _between(0, 10)] = 0.1
    door_colours: Colours = ((0.55, 0.4, 0.27),)
    light: Colour = (1.0, 0.93, 0.8)
    furniture: Annotated[dict[str, Annotated[int, _between(0, 160)]], Field(max_length=32)] = {}


class Interior(Table):
    districts: list[Word] = Field(default=[])
    places: list[Word] = Field(default=[])
    rooms: Annotated[list[Word], Field(min_length=1, max_length=32)]
    ground_rooms: list[Word] = Field(default=[], max_length=32)
    entrance: str = ""
    corridor: str = ""
    stairs: str = ""
    lift: str = ""
    units: Flag = False
    hall: Flag = False


class Common(Table):
    rules: str


class Settings(Table):
    """Settings are the merged TOML files of all the chosen packs."""

    land: Land
    water: Water = Field(default_factory=Water)
    town: Town | None = None
    main_streets: MainStreets
    districts: Annotated[dict[str, District], Field(min_length=1, max_length=MAX_DISTRICTS)]
    materials: Annotated[dict[str, Material], Field(max_length=MAX_MATERIALS - 1)]
    landmarks: Annotated[dict[str, Landmark], Field(max_length=MAX_LANDMARKS)] = {}
    fixed_streets: Annotated[dict[str, FixedStreet], Field(max_length=MAX_FIXED_STREETS)] = {}
    places: Annotated[dict[KindName, Place], Field(max_length=MAX_KINDS)] = {}
    vehicles: Annotated[dict[KindName, Vehicle], Field(max_length=MAX_VEHICLES)] = {}
    traffic: Traffic = Field(default_factory=Traffic)
    clothes: Annotated[dict[str, Clothes], Field(max_length=MAX_CLOTHES)] = {}
    interiors: Annotated[dict[KindName, Interior], Field(max_length=128)] = {}
    rooms: Annotated[dict[KindName, Room], Field(max_length=256)] = {}
    furniture: Annotated[dict[KindName, Furniture], Field(max_length=512)] = {}
    items: Annotated[dict[ItemName, Item], Field(max_length=500)] = {}
    names: Names
    common: Common
