"""A compiled set of rule files: flat arrays that one kernel runs, so an edit compiles no code.

The machine has a stack of numbers. Truth is 1 or 0, and a text is its index in the program's
table of texts, moved above every number that arithmetic may produce. An array is its index
among the machine's arrays, moved below them all.
"""

from enum import IntEnum, auto

from engine.core.structs import Array, Struct, UInt32, array

MAX_INSTRUCTIONS = 1 << 16
MAX_TEXTS = 4096
MAX_ATTRIBUTES = 4096
MAX_NAMESAKES = 1024
MAX_TRADES = 128
MAX_WORDS = 1 << 15
MAX_GLYPHS = 4096
MAX_ARGUMENTS = 12
MAX_PARTS = 64
MAX_BRACKETS = 32  # inside each other
MAX_CHARACTERS = 1 << 18
MAX_MODEL_FACES = 1 << 16
MAX_MODEL_POINTS = 1 << 18
LARGEST_NUMBER = 1e12
FIRST_TEXT = 1e13
EMPTY_TEXT = FIRST_TEXT
TRUE_TEXT, FALSE_TEXT = FIRST_TEXT + 1, FIRST_TEXT + 2
FIRST_MADE_TEXT = FIRST_TEXT + MAX_TEXTS
FIRST_ARRAY = -1e13
WHITE = 0xFFFFFF
COMPUTED = -2  # in place of a Selector, whose value is on the stack


class Op(IntEnum):
    """Each comment gives the operands, then what is taken off the stack."""

    PUSH = 0  # number
    POP = auto()
    PARAMETER = auto()  # a: index among the rule's parameters
    ARGUMENT = auto()  # a: index among the function's arguments
    ATTRIBUTE = auto()  # a: address, b: slot, key
    CALL = auto()  # a: address, b: argument count; arguments
    RETURN = auto()
    JUMP = auto()  # a: address
    JUMP_UNLESS = auto()  # a: address; condition
    PICK = auto()  # a: address to go on at unless the top of the stack is under number
    UNARY = auto()  # a: Maths; operand
    BINARY = auto()  # a: Maths, b: a bit for each operand that is a truth; operands
    RANDOM = auto()  # low, high
    QUERY = auto()  # a: Query, b: Selector or Cut; a tolerance, for IS_RECTANGULAR
    CONVERT = auto()  # a: 2 Systems, in base 4, b: axis, key: whether of angles; x, y, z
    OCCLUSION = auto()  # a: Occlusion; label
    TEXT = auto()  # a: TextFunction, b: which size, key: the rule file; its arguments
    PLACE = auto()  # a: PlaceFact; a place's number, for the facts of one
    MAPPED = auto()  # a: PartFact
    ARRAY = auto()  # a: ArrayFunction, b: argument count or Maths; its arguments
    LOG = auto()  # the key of a report, or a number to print; the value, which it puts back
    # The comp function: ENTER, then GATHER, then NEXT and KEEP for each component.
    ENTER = auto()
    KEEP = auto()  # a: address of the NEXT; the component's value
    NEXT = auto()
    # From here on, operations on the current shape.
    END = auto()
    SPAWN = auto()  # a: address, b: argument count, key; arguments
    PART = auto()  # a: address, b: Selector or repeat group, key: Size or whether to combine
    SAVE = auto()  # a: address of its RESTORE
    RESTORE = auto()
    SET = auto()  # a: Setting, b: slot of an attribute, or colour channel; value
    COLOUR = auto()  # b: argument count; text, or red, green, blue
    TEXTURE = auto()  # key: the rule file; name of a material or an image
    SET_PIVOT = auto()  # a: how many places the axes move on; corner
    ENTRANCE = auto()  # a place's number
    MIRROR_SCOPE = auto()  # x, y, z
    PROJECTION = auto()  # a: System, b: 2 axes, key: 2 Sizes, in base 3; set, 2 sizes, 3 shifts
    # From here on, the work grows with the shape's faces.
    EMIT = auto()
    LABEL = auto()  # text
    LETTER = auto()  # text
    GOODS = auto()  # a place's number
    SCATTER = auto()  # a: Domain, b: Selector of the mean, or -1; count, 3 deviations
    SPLIT = auto()  # a: axis, b: number of PARTs that follow, key: Cut; a size for each
    COMP = auto()  # a: Component, b: number of PARTs, key: how many selectors; the selectors
    GATHER = auto()  # the same
    SETBACK = auto()  # b: number of PARTs, key: how many selectors; the selectors, distance
    INSCRIBE = auto()  # a: whether along an edge, b: number of PARTs
    WINGS = auto()  # b: number of PARTs; the widths at the front, right, back and left
    TRANSLATE = auto()  # a: System, b: whether absolute; x, y, z
    SCALE = auto()  # x, y, z
    ROTATE = auto()  # a: System, b: whether absolute, key: whether round the centre; x, y, z
    CENTER = auto()  # a: a bit for each axis
    MIRROR = auto()  # x, y, z
    TURN_SCOPE = auto()  # x, y, z
    ALIGN_TO_AXES = auto()  # a: the axis, or -1 for all
    ALIGN_TO_GEOMETRY = auto()  # a and b: Pick of face and edge, key: the up axis; their indexes
    EXTRUDE = auto()  # a: the axis, or -1 for the normals, b: its System; distance
    OFFSET = auto()  # a: Selector of the faces to keep; distance
    ROOF = auto()  # a: Roof, b: whether by height; slope, overhang, gable overhang, edge index
    TAPER = auto()  # height
    ENVELOPE = auto()  # a: whether straight up; height, then a base and an angle for each side
    REVERSE = auto()
    CONVEXIFY = auto()
    DELETE_HOLES = auto()
    INNER_RECT = auto()
    SOFTEN = auto()  # angle
    TRIM = auto()
    INSERT = auto()  # a: whether z is up, b: Fit, key: the rule file; name of a model
    PRIMITIVE = auto()  # a: Primitive, b: Fit; sides, divisions, width, height, depth
    TILE = auto()  # a: Size of the width, b: Size of the height; set, width, height
    PROJECT = auto()  # set
    NORMALISE_UV = auto()  # a: a bit for u and for v, b: whether face by face; set
    MAP_UV = auto()  # set, angle, 2 factors, 2 offsets


class Maths(IntEnum):
    NEGATE = 0
    NOT = auto()
    ABS = auto()
    FLOOR = auto()
    CEIL = auto()
    RINT = auto()
    SQRT = auto()
    SIN = auto()
    COS = auto()
    TAN = auto()
    EXP = auto()
    LN = auto()
    EQUAL = auto()
    LESS = auto()
    GREATER = auto()
    ADD = auto()
    SUBTRACT = auto()
    MULTIPLY = auto()
    DIVIDE = auto()
    REMAINDER = auto()
    POW = auto()
    ATAN2 = auto()
    MIN = auto()
    MAX = auto()


class TextFunction(IntEnum):
    LENGTH = 0
    NUMBER = auto()
    IS_NUMBER = auto()
    EXISTS = auto()
    FILE_SIZE = auto()
    SEARCH = auto()
    SUBSTRING = auto()
    FIND = auto()
    COUNT = auto()


class ArrayFunction(IntEnum):
    JOIN = 0  # its arguments, into one row
    STACK = auto()  # its arguments, as rows
    RANGE = auto()  # first, step, last
    CELL = auto()  # array, rows, columns
    ITEM = auto()  # array, indexes
    MASKED = auto()  # array, truths
    EACH = auto()  # two operands
    SIZE = auto()
    ROWS = auto()
    IS_ARRAY = auto()


class PlaceFact(IntEnum):
    COUNT = 0
    WIDTH = auto()
    HAS_WINDOW = auto()
    NEAREST = auto()
    # From here on, of one place.
    NAME = auto()
    KIND = auto()
    COLOUR = auto()
    ALONG = auto()


class PartFact(IntEnum):
    """What a real town's map says of the part of a building that is being made."""

    HEIGHT = 0
    BASE = auto()
    LEVELS = auto()
    ROOF_HEIGHT = auto()
    WHOLE_HEIGHT = auto()
    WHOLE_AREA = auto()
    # From here on, texts.
    ROOF = auto()
    COLOUR = auto()
    ROOF_COLOUR = auto()
    MATERIAL = auto()
    KIND = auto()
    DOOR = auto()  # which depends on the shape


class Occlusion(IntEnum):
    INSIDE = 0
    OVERLAPS = auto()
    TOUCHES = auto()
    COUNT = auto()
    DISTANCE = auto()


class Query(IntEnum):
    """What a rule can ask about a shape. Queries with an axis come in threes."""

    SIZE = 0
    PLACE = 3
    TURN = 6
    PIVOT_PLACE = 9
    PIVOT_TURN = 12
    COLOUR = 15
    ELEVATION = 18
    SPLIT_INDEX = auto()
    SPLIT_TOTAL = auto()
    COMP_INDEX = auto()
    COMP_TOTAL = auto()
    COMP_SELECTOR = auto()
    TEXTURE = auto()
    OPACITY = auto()
    IS_INSERTED = auto()
    SEED = auto()
    TRIMS_HORIZONTAL = auto()
    TRIMS_VERTICAL = auto()
    LOD = auto()
    INTENSITY = auto()
    BLOCK_RANDOM = auto()
    ON_MAIN_STREET = auto()
    ON_CANAL = auto()
    # From here on, they go over the shape's faces.
    AREA = auto()
    IS_ORIENTED = auto()
    LEAST_U = auto()  # each for u, and then for v
    LEAST_V = auto()
    WIDTH_U = auto()
    WIDTH_V = auto()
    VOLUME = auto()
    LOWER_HEIGHT = auto()
    HEIGHT = auto()
    SLOPE = auto()
    AZIMUTH = auto()
    FACES = auto()
    HOLES = auto()
    IS_CONCAVE = auto()
    IS_RECTANGULAR = auto()
    VERTICES = auto()
    EDGES = auto()
    BOUNDARY = auto()


class Setting(IntEnum):
    ATTRIBUTE = 0
    COLOUR = auto()
    SEED = auto()
    TRIMS_HORIZONTAL = auto()
    TRIMS_VERTICAL = auto()
    OPACITY = auto()
    PLAIN_MATERIAL = auto()


class System(IntEnum):
    """A system of coordinates."""

    SCOPE = 0
    PIVOT = auto()
    OBJECT = auto()
    WORLD = auto()


class Component(IntEnum):
    F = 0
    E = auto()
    FE = auto()
    V = auto()


class Cut(IntEnum):
    """What a split measures."""

    LENGTH = 0
    LENGTH_KEEPING_SCOPE = auto()
    AREA = auto()
    TEXTURE = auto()
    TEXTURE_IN_METRES = auto()


class Domain(IntEnum):
    SURFACE = 0
    VOLUME = auto()
    SCOPE = auto()


class Pick(IntEnum):
    INDEX = 0
    LARGEST = auto()
    LOWEST = auto()
    ANY = auto()


class Primitive(IntEnum):
    QUAD = 0
    DISK = auto()
    CUBE = auto()
    CYLINDER = auto()
    CONE = auto()
    SPHERE = auto()


class Fit(IntEnum):
    FILL = 0
    KEEP_SIZE = auto()
    KEEP_SIZE_AND_PLACE = auto()


class Size(IntEnum):
    ABSOLUTE = 0
    RELATIVE = auto()
    FLOATING = auto()


class Selector(IntEnum):
    """What picks components. The first few double as the roles of faces and edges."""

    ALL = 0
    STREET_FRONT = auto()
    STREET_BACK = auto()
    STREET_SIDE = auto()
    INSIDE = auto()
    BORDER = auto()
    EAVE = auto()
    HIP = auto()
    VALLEY = auto()
    RIDGE = auto()
    STREET_RIGHT = auto()
    STREET_LEFT = auto()
    VERTICAL = auto()
    HORIZONTAL = auto()
    ASLANT = auto()
    NUTANT = auto()
    # Three runs in the same order.
    RIGHT = auto()
    LEFT = auto()
    TOP = auto()
    BOTTOM = auto()
    FRONT = auto()
    BACK = auto()
    SIDE = auto()
    OBJECT_RIGHT = auto()
    OBJECT_LEFT = auto()
    OBJECT_TOP = auto()
    OBJECT_BOTTOM = auto()
    OBJECT_FRONT = auto()
    OBJECT_BACK = auto()
    OBJECT_SIDE = auto()
    WORLD_EAST = auto()
    WORLD_WEST = auto()
    WORLD_UP = auto()
    WORLD_DOWN = auto()
    WORLD_SOUTH = auto()
    WORLD_NORTH = auto()
    WORLD_SIDE = auto()
    SHAPE = auto()
    REMAINDER = auto()
    FIRST_INDEX = auto()  # component k is selected by FIRST_INDEX + k


class Roof(IntEnum):
    HIP = 0
    GABLE = auto()
    SHED = auto()
    PYRAMID = auto()
    RIDGE = auto()


class Instruction(Struct):
    op: int
    a: int
    b: int
    key: int
    number: float


class Meaning(Struct):
    """What a text names."""

    material: int  # or -1
    is_image: bool
    tint: int  # of an image's stand-in; otherwise white
    is_file: bool  # that the pack has
    first_face: int  # of a model; or -1
    face_count: int
    is_closed: bool
    has_texture_coordinates: bool
    selector: int  # or COMPUTED
    has_namesakes: bool
    box: Array[float] = array(6)  # a model's sizes and least corner, or an image's pixels


class Namesake(Struct):
    """What a text names in one rule file, where that is not what it names in the first."""

    rule_file: int
    path_key: int
    meaning: Meaning


class Text(Struct):
    first: int  # character
    length: int
    is_made: bool  # while rules run, so that its characters are the machine's
    path_key: int  # the same for any letter case, and either kind of slash
    meaning: Meaning


class ModelPoint(Struct):
    at: Array[float] = array(3)
    u: float
    v: float


class ModelPolygon(Struct):
    first: int
    count: int
    colour: int
    material: int
    softness: float
    clearness: float


class Sprite(Struct):
    """A part of an image."""

    material: int  # or 0, for none
    uvs: Array[float] = array(4)  # left, bottom, right, top


class Glyph(Struct):
    """Lengths are in heights of a capital, from where the letter starts on the baseline."""

    code: int
    advance: float
    box: Array[float] = array(4)  # left, bottom, right, top
    sprite: Sprite


class Word(Struct):
    first: int  # character
    length: int


class Trade(Struct):
    """A kind of place, as rules see it. Its texts are numbers of words."""

    kind: int
    first_colour: int
    colour_count: int
    window: Sprite


class Signage(Struct):
    trades: Array[Trade] = array(MAX_TRADES)
    words: Array[Word] = array(MAX_WORDS)
    characters: Array[UInt32] = array(MAX_CHARACTERS)
    glyphs: Array[Glyph] = array(2 * MAX_GLYPHS)  # each at its code, or the next free place


class Program(Struct):
    signage: Signage
    code: Array[Instruction] = array(MAX_INSTRUCTIONS)
    is_library: Array[bool] = array(MAX_INSTRUCTIONS)  # of a built-in function, written in CGA
    namesake_count: int
    namesakes: Array[Namesake] = array(MAX_NAMESAKES)
    text_count: int
    texts: Array[Text] = array(MAX_TEXTS)
    characters: Array[UInt32] = array(MAX_CHARACTERS)
    model_faces: Array[ModelPolygon] = array(MAX_MODEL_FACES)
    model_points: Array[ModelPoint] = array(MAX_MODEL_POINTS)
