"""The built-in names that stand for one instruction."""

from engine.grammar.program import Maths, Query, Selector, TextFunction
from engine.grammar.syntax import AXES

CONSTANTS = {"true": 1.0, "false": 0.0}
_WITH_AXES = {
    "scope.s": Query.SIZE,
    "scope.t": Query.PLACE,
    "scope.r": Query.TURN,
    "pivot.p": Query.PIVOT_PLACE,
    "pivot.o": Query.PIVOT_TURN,
}
COLOUR_CHANNELS = [f"material.color.{letter}" for letter in "rgb"]
QUERIES: dict[str, int] = {
    **{stem + axis: first + k for stem, first in _WITH_AXES.items() for k, axis in enumerate(AXES)},
    **{name: Query.COLOUR + k for k, name in enumerate(COLOUR_CHANNELS)},
    "scope.elevation": Query.ELEVATION,
    "split.index": Query.SPLIT_INDEX,
    "split.total": Query.SPLIT_TOTAL,
    "comp.index": Query.COMP_INDEX,
    "comp.total": Query.COMP_TOTAL,
    "comp.sel": Query.COMP_SELECTOR,
    "seedian": Query.SEED,
    "trim.horizontal": Query.TRIMS_HORIZONTAL,
    "trim.vertical": Query.TRIMS_VERTICAL,
    "geometry.area": Query.AREA,
    "geometry.volume": Query.VOLUME,
    "geometry.height": Query.HEIGHT,
    "geometry.nFaces": Query.FACES,
    "geometry.nHoles": Query.HOLES,
    "geometry.nEdges": Query.EDGES,
    "geometry.nVertices": Query.VERTICES,
    "geometry.isConcave": Query.IS_CONCAVE,
    "geometry.boundaryLength": Query.BOUNDARY,
}
UNARY = {
    name: Maths[name.upper()]
    for name in ["abs", "floor", "ceil", "rint", "sqrt", "sin", "cos", "tan", "exp", "ln"]
}
BINARY = {name: Maths[name.upper()] for name in ["min", "max", "pow", "atan2"]}
TEXT_FUNCTIONS = {
    ("len", 1): TextFunction.LENGTH,
    ("float", 1): TextFunction.NUMBER,
    ("fileExists", 1): TextFunction.EXISTS,
    ("substring", 3): TextFunction.SUBSTRING,
    ("find", 3): TextFunction.FIND,
    ("count", 2): TextFunction.COUNT,
}
OTHER_FUNCTIONS = (
    *("rand", "p", "clamp", "str", "print", "fileRandom"),
    *("geometry.angle", "geometry.isOriented", "geometry.isRectangular"),
)
BUILT_IN = [
    *(*CONSTANTS, *QUERIES, *UNARY, *BINARY, *OTHER_FUNCTIONS),
    *(name for name, _ in TEXT_FUNCTIONS),
]
SELECTORS = {
    one.name.lower().replace("_", "."): one for one in Selector if one < Selector.FIRST_INDEX
}
