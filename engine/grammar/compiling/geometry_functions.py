"""Compiling the built-in functions that ask about a shape or a file, and take selectors."""

from lark import Token

from engine.grammar.compiling import names
from engine.grammar.compiling.values import ValueCompiler
from engine.grammar.program import (
    EMPTY_TEXT,
    LARGEST_NUMBER,
    ArrayFunction,
    Maths,
    Occlusion,
    Op,
    Query,
    Selector,
    TextFunction,
)
from engine.grammar.syntax import AXES, Node, bare_word, suggestion

USAGE = {
    "geometry.angle": "geometry.angle(maxSlope | azimuth | zenith)",
    "geometry.du": "geometry.du(set, uvSpace | unitSpace)",
    "geometry.dv": "geometry.dv(set, uvSpace | unitSpace)",
    "convert": "convert(x | y | z, from, to, pos | orient, x, y, z),"
    " between scope, pivot, object and world",
    "assetInfo": "assetInfo(file, sx | sy | sz | tx | ty | tz)",
    "imageInfo": "imageInfo(file, sx | sy)",
    "getGeoCoord": "getGeoCoord(X | Y)",
    **{name: f"{name}([all | intra | inter [, label]])" for name in names.OCCLUSIONS},
}
_FILE_SIZES = ("sx", "sy", "sz", "tx", "ty", "tz")


def compile_geometry_function(values: ValueCompiler, name: Token, arguments: list[Node]) -> bool:
    """Compile a call, or return False if the name and the arguments fit no such function."""
    out = values.out
    match name.value, [bare_word(argument) for argument in arguments]:
        case "geometry.isRectangular", [_]:
            values.expressions(*arguments)
            values.emit(name, Op.QUERY, Query.IS_RECTANGULAR)
        case "geometry.area" | "geometry.isOriented", [_]:
            query = Query.AREA if name == "geometry.area" else Query.IS_ORIENTED
            values.emit(name, Op.QUERY, query, _selector(values, arguments[0]))
        case "geometry.angle", ["maxSlope" | "azimuth" as kind]:
            values.emit(name, Op.QUERY, Query.AZIMUTH if kind == "azimuth" else Query.SLOPE)
        case "geometry.angle", ["zenith"]:
            out.push(90.0)
            values.emit(name, Op.QUERY, Query.SLOPE)
            values.emit(name, Op.BINARY, Maths.SUBTRACT)
        case "geometry.du" | "geometry.dv", [_, str(space)] if space in names.TEXTURE_SPACES:
            values.check(arguments[0])
            values.emit(
                name, Op.QUERY, Query.WIDTH_U + (name[-1] == "v"), names.TEXTURE_SPACES[space]
            )
        case "geometry.uMin" | "geometry.vMin", [] | [_]:
            values.emit(name, Op.QUERY, Query.LEAST_U + (name == "geometry.vMin"))
        case "assetInfo" | "imageInfo", [_, str(size)] if size in _FILE_SIZES:
            values.expression(arguments[0])
            values.emit(
                name, Op.TEXT, TextFunction.FILE_SIZE, _FILE_SIZES.index(size), values.file_number
            )
        case word, [*given] if word in names.OCCLUSIONS and len(given) <= 2:
            return _occlusion(values, name, arguments)
        case "getGeoCoord", ["X" | "Y" as axis]:
            values.call(name, values.library().values[f"_geo{axis}", 0], [])
        case "convert", _:
            return _convert(values, name, arguments)
        case _:
            return False
    return True


def _selector(values: ValueCompiler, node: Node) -> int:
    word = bare_word(node) or ""
    if word not in (*names.SELECTORS, "surface"):
        values.report(node, f"unknown selector '{word}'{suggestion(word, names.SELECTORS)}")
    return names.SELECTORS.get(word, Selector.ALL)


def _occlusion(values: ValueCompiler, name: Token, arguments: list[Node]) -> bool:
    question, target = names.OCCLUSIONS[name], bare_word(arguments[0]) if arguments else "all"

    def ask(is_of_other_buildings: bool) -> None:
        if is_of_other_buildings:  # which a building may not depend on
            values.out.push(LARGEST_NUMBER if question == Occlusion.DISTANCE else 0.0)
        else:
            values.expressions(arguments[1] if arguments[1:] else EMPTY_TEXT)
            values.emit(name, Op.OCCLUSION, question)

    if target in ("all", "intra", "inter"):
        ask(target == "inter")
    elif values.is_computed(arguments[0]):
        values.either(arguments[0], "inter", ask)
    else:
        return False
    return True


def _convert(values: ValueCompiler, name: Token, arguments: list[Node]) -> bool:
    axes: str
    match [bare_word(argument) for argument in arguments]:
        case ["x" | "y" | "z" as axes, source, target, "pos" | "orient" as kind, _, _, _]:
            pass
        case [source, target, "pos" | "orient" as kind, _]:
            axes = AXES
        case _:
            return False
    if source not in names.SYSTEMS or target not in names.SYSTEMS:
        return False
    systems = names.SYSTEMS.index(source) + 4 * names.SYSTEMS.index(target)
    for axis in axes:
        for index in range(3):
            values.expressions(
                *([arguments[4 + index]] if len(axes) == 1 else [arguments[3], index])
            )
            if len(axes) > 1:
                values.emit(name, Op.ARRAY, ArrayFunction.ITEM)
        values.emit(name, Op.CONVERT, systems, AXES.index(axis), kind == "orient")
    if len(axes) > 1:
        values.emit(name, Op.ARRAY, ArrayFunction.JOIN, len(axes))
    return True
