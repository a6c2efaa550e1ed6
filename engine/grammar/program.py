"""A compiled set of rule files: flat arrays that one kernel runs, so an edit compiles no code.

The machine has a stack of numbers. Truth is 1 or 0, and a text is its index in the program's
table of texts, moved above every number that arithmetic may produce.
"""

from enum import IntEnum, auto

from engine.core.structs import Array, Struct, array

MAX_INSTRUCTIONS = 1 << 16
MAX_TEXTS = 4096
MAX_ATTRIBUTES = 1024
MAX_ARGUMENTS = 12
MAX_PARTS = 64
MAX_ASSET_FACES = 16384
LARGEST_NUMBER = 1e12
FIRST_TEXT = 1e13
NO_TEXT = 0  # the entry in the table of texts that stands for any number, and means nothing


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
    BINARY = auto()  # a: Maths; operands
    RANDOM = auto()  # low, high
    QUERY = auto()  # a: Query
    # From here on, operations on the current shape.
    END = auto()
    SPAWN = auto()  # a: address, b: argument count, key; arguments
    EMIT = auto()
    SPLIT = auto()  # a: axis, b: number of PARTs that follow; a size for each
    COMP = auto()  # b: number of PARTs
    SETBACK = auto()  # b: number of PARTs; distance
    PART = auto()  # a: address, b: Selector or repeat group, key: Size or whether to combine
    EXTRUDE = auto()  # a: whether straight up; distance
    OFFSET = auto()  # a: Selector of the faces to keep; distance
    ROOF = auto()  # a: Roof, b: whether by height; slope, overhang, gable overhang, edge index
    INSERT = auto()  # asset name
    TRANSLATE = auto()  # x, y, z
    SCALE = auto()  # x, y, z
    ROTATE = auto()  # a: whether round the scope's centre; x, y, z
    CENTER = auto()  # a: a bit for each axis
    REVERSE = auto()
    COLOUR = auto()  # b: argument count; text, or red, green, blue
    TEXTURE = auto()  # material name
    TILE = auto()  # a: Size of the width, b: Size of the height; width, height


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
    EQUAL = auto()
    LESS = auto()
    GREATER = auto()
    ADD = auto()
    SUBTRACT = auto()
    MULTIPLY = auto()
    DIVIDE = auto()
    REMAINDER = auto()
    MIN = auto()
    MAX = auto()


class Query(IntEnum):
    SIZE_X = 0
    SIZE_Y = auto()
    SIZE_Z = auto()
    ELEVATION = auto()
    AREA = auto()
    VERTICES = auto()
    SPLIT_INDEX = auto()
    SPLIT_TOTAL = auto()
    COMP_INDEX = auto()
    COMP_TOTAL = auto()
    LOD = auto()
    INTENSITY = auto()
    BLOCK_RANDOM = auto()
    ON_MAIN_STREET = auto()


class Size(IntEnum):
    ABSOLUTE = 0
    RELATIVE = auto()
    FLOATING = auto()


class Selector(IntEnum):
    """The first few double as the roles that faces and edges carry."""

    ALL = 0
    STREET_FRONT = auto()
    STREET_BACK = auto()
    STREET_SIDE = auto()
    INSIDE = auto()
    BORDER = auto()
    RIGHT = auto()
    LEFT = auto()
    TOP = auto()
    BOTTOM = auto()
    FRONT = auto()
    BACK = auto()
    SIDE = auto()
    VERTICAL = auto()
    HORIZONTAL = auto()
    ASLANT = auto()
    NUTANT = auto()
    WORLD_UP = auto()
    WORLD_DOWN = auto()
    WORLD_SIDE = auto()
    REMAINDER = auto()
    FIRST_INDEX = auto()  # component k is selected by FIRST_INDEX + k


class Roof(IntEnum):
    HIP = 0
    GABLE = auto()
    SHED = auto()
    PYRAMID = auto()


class Instruction(Struct):
    op: int
    a: int
    b: int
    key: int
    number: float


class Text(Struct):
    """What a text means to the operations that take one; -1 where it means nothing."""

    colour: int
    material: int
    first_face: int
    face_count: int


class AssetFace(Struct):
    """A triangle or quadrilateral of an inserted asset, in the unit cube."""

    count: int
    is_round: bool
    corners: Array[float] = array(12)


class Program(Struct):
    code: Array[Instruction] = array(MAX_INSTRUCTIONS)
    texts: Array[Text] = array(MAX_TEXTS)
    asset_faces: Array[AssetFace] = array(MAX_ASSET_FACES)
