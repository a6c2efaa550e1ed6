"""The numbers that the generator reads. A pack supplies them all; docs/packs.md explains each."""

from enum import IntEnum

from engine.core.structs import Array, Struct, array

# Raise this whenever the same seed and rules would give a different city.
GENERATOR_VERSION = 1
MAX_DISTRICTS = 32
MAX_LANDMARKS = 32
WORLD_RADIUS_CM = 10**15  # 1e10 km, well inside what a float holds exactly


class Pattern(IntEnum):
    ORGANIC = 0
    GRID = 1
    RADIAL = 2
    SUBURBAN = 3


class Use(IntEnum):
    BUILDING = 0
    YARD = 1
    PARK = 2
    SQUARE = 3
    PARKING = 4
    LANDMARK = 5
    WATER = 6  # of a block; the rest are of the lots in it
    QUAY = 7
    PIER = 8
    BRIDGE = 9


class Land(Struct):
    ground_level_cm: float
    relief_cm: float
    hill_cm: float
    zone_cm: float
    intensity_scale_cm: float
    origin_intensity: float
    avenue_spacing_cm: float
    flow_scale_cm: float
    flow_warp: float
    bearing_deg: float
    bearing_range_deg: float
    zone_turn_deg: float
    crosswise_share: float
    naming_cell_cm: float
    name_bend_deg: float
    lot_radius_cm: float


class Water(Struct):
    river_spacing_cm: float  # 0 if there are no rivers
    river_width_cm: float
    meander_cm: float
    bearing_deg: float
    bridge_spacing_cm: float
    lake_spacing_cm: float  # 0 if there are no great lakes
    lake_length_cm: float
    lake_width_cm: float
    hillside_cm: float  # how high the land rises beside a river
    hillside_width_cm: float


class Clearing(Struct):
    """A clearing is a box where the land is level, for a real town to stand on."""

    is_there: bool
    low: complex
    high: complex


class MainStreets(Struct):
    cell_cm: float
    width_cm: float
    pavement_cm: float
    edge_margin_cm: float
    clearance_cm: float
    min_angle_deg: float
    interface_gap_cm: float
    crossing_angle_deg: float
    junction_spacing_cm: float
    segment_cm: float
    mouth_spacing_cm: float
    bend_cost: float
    off_axis_cost: float
    off_avenue_cost: float
    join_cost: float
    canals: bool


class District(Struct):
    min_intensity: float
    max_intensity: float
    weight: float
    pattern: int
    block_length_cm: float
    block_width_cm: float
    block_variety: float
    width_variety_share: float
    blocks_along: int  # from one main street to the next
    blocks_across: int
    main_km_per_km2: float
    tortuosity: float
    street_width_cm: float
    pavement_cm: float
    clearance_cm: float
    warp: float
    warp_blocks: float
    missing_share: float
    missing_clumping: float
    cul_de_sac_share: float
    infill_cm: float
    infill_variety: float
    lot_width_cm: float
    lot_depth_cm: float
    lot_variety: float
    min_lot_cm: float
    park_quarter_share: float
    park_share: float
    square_share: float
    parking_share: float
    canal_share: float
    lake_share: float


class Landmark(Struct):
    key: int  # the hash of its name
    width_cm: float
    depth_cm: float
    spacing_cm: float  # 0 if it is not scattered
    min_intensity: float
    max_intensity: float
    has_spot: bool
    spot: complex
    axis: complex  # along its front; 0 if it may face any way


class Rules(Struct):
    seed: int
    land: Land
    water: Water
    clearing: Clearing
    main: MainStreets
    district_count: int
    districts: Array[District] = array(MAX_DISTRICTS)
    landmark_count: int
    landmarks: Array[Landmark] = array(MAX_LANDMARKS)
