"""The built-in names that stand for one instruction."""

from engine.grammar.program import (
    ArrayFunction,
    Cut,
    Maths,
    Occlusion,
    PartFact,
    PlaceFact,
    Query,
    Selector,
    TextFunction,
)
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
    "material.colormap": Query.TEXTURE,
    "material.opacity": Query.OPACITY,
    "material.color.a": Query.OPACITY,
    "seedian": Query.SEED,
    "trim.horizontal": Query.TRIMS_HORIZONTAL,
    "trim.vertical": Query.TRIMS_VERTICAL,
    "geometry.area": Query.AREA,
    "geometry.volume": Query.VOLUME,
    "geometry.height": Query.HEIGHT,
    "geometry.lowerHeight": Query.LOWER_HEIGHT,
    "geometry.lowerheight": Query.LOWER_HEIGHT,
    "geometry.isInstanced": Query.IS_INSERTED,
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
    ("filesSearch", 1): TextFunction.SEARCH,
    ("_isNumber", 1): TextFunction.IS_NUMBER,
    ("substring", 3): TextFunction.SUBSTRING,
    ("find", 3): TextFunction.FIND,
    ("count", 2): TextFunction.COUNT,
}
ARRAY_FUNCTIONS = {
    "size": ArrayFunction.SIZE,
    "nRows": ArrayFunction.ROWS,
    "_isArray": ArrayFunction.IS_ARRAY,
}
OCCLUSIONS = dict(
    zip(
        ("inside", "overlaps", "touches", "contextCount", "minimumDistance"), Occlusion, strict=True
    )
)
PLACE_FACTS = {
    ("place.count", 0): PlaceFact.COUNT,
    ("place.width", 0): PlaceFact.WIDTH,
    ("place.hasWindow", 0): PlaceFact.HAS_WINDOW,
    ("place.nearest", 0): PlaceFact.NEAREST,
    ("place.name", 1): PlaceFact.NAME,
    ("place.kind", 1): PlaceFact.KIND,
    ("place.colour", 1): PlaceFact.COLOUR,
    ("place.along", 1): PlaceFact.ALONG,
}
PART_FACTS = {
    "mapped.height": PartFact.HEIGHT,
    "mapped.base": PartFact.BASE,
    "mapped.levels": PartFact.LEVELS,
    "mapped.roofHeight": PartFact.ROOF_HEIGHT,
    "mapped.wholeHeight": PartFact.WHOLE_HEIGHT,
    "mapped.wholeArea": PartFact.WHOLE_AREA,
    "mapped.roof": PartFact.ROOF,
    "mapped.colour": PartFact.COLOUR,
    "mapped.roofColour": PartFact.ROOF_COLOUR,
    "mapped.material": PartFact.MATERIAL,
    "mapped.kind": PartFact.KIND,
    "mapped.door": PartFact.DOOR,
}
SYSTEMS = ("scope", "pivot", "object", "world")
TEXTURE_SPACES = {"uvSpace": Cut.TEXTURE, "unitSpace": Cut.TEXTURE_IN_METRES}
OTHER_FUNCTIONS = (
    *("rand", "p", "clamp", "str", "print", "fileRandom", "convert", "assetInfo", "imageInfo"),
    *("geometry.du", "geometry.dv", "geometry.uMin", "geometry.vMin", "getGeoCoord", "isnan"),
    *("geometry.angle", "geometry.isOriented", "geometry.isRectangular"),
)
BUILT_IN = [
    *(*CONSTANTS, *QUERIES, *UNARY, *BINARY, *OCCLUSIONS, *PART_FACTS, *OTHER_FUNCTIONS),
    *(name for name, _ in PLACE_FACTS),
    *(name for name in (*ARRAY_FUNCTIONS, *(name for name, _ in TEXT_FUNCTIONS)) if name[0] != "_"),
]
SELECTORS = {
    one.name.lower().replace("_", "."): one for one in Selector if one < Selector.FIRST_INDEX
}
