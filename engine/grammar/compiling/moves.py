"""Compiling the operations that move a shape or its scope."""

from lark import Token

from engine.grammar.compiling.names import SYSTEMS
from engine.grammar.compiling.values import ValueCompiler
from engine.grammar.program import Op, Pick, System
from engine.grammar.syntax import AXES, Node, bare_word

_OF_THREE = {"mirror": Op.MIRROR, "mirrorScope": Op.MIRROR_SCOPE, "rotateScope": Op.TURN_SCOPE}
_AXIS_MAPS = ("xyz", "yzx", "zxy")
_FACE_PICKS = {"largest": Pick.LARGEST, "world.lowest": Pick.LOWEST, "any": Pick.ANY}
_EDGE_PICKS = {"longest": Pick.LARGEST, "world.lowest": Pick.LOWEST, "auto": Pick.LOWEST}


def compile_move(values: ValueCompiler, name: Token, arguments: list[Node]) -> bool:
    """Compile an operation on the scope, or return False if the arguments do not fit."""
    words = [bare_word(argument) for argument in arguments]
    match name.value, words:
        case "t" | "s", [_, _, _]:
            for axis, argument in enumerate(arguments):
                values.length(argument, axis)
            values.emit(name, Op.TRANSLATE if name == "t" else Op.SCALE, System.SCOPE)
        case "r", [_, _, _] | ["scopeCenter" | "scopeOrigin", _, _, _]:
            values.expressions(*arguments[-3:])
            values.emit(name, Op.ROTATE, System.PIVOT, key=words[:-3] == ["scopeCenter"])
        case "translate" | "rotate", ["abs" | "rel", system, _, _, _] if system in SYSTEMS:
            values.expressions(*arguments[2:])
            values.emit(name, Op[name.upper()], System[str(system).upper()], words[0] == "abs")
        case "center", [("x" | "y" | "z" | "xy" | "xz" | "yz" | "xyz") as axes]:
            values.emit(name, Op.CENTER, sum(1 << AXES.index(axis) for axis in axes))
        case word, [_, _, _] if word in _OF_THREE:
            values.expressions(*arguments)
            values.emit(name, _OF_THREE[word])
        case "setPivot", [str(axes), _] if axes in _AXIS_MAPS:
            values.expression(arguments[1])
            values.emit(name, Op.SET_PIVOT, _AXIS_MAPS.index(axes))
        case "alignScopeToAxes", [] | ["xyz" | "world.xyz"]:
            values.emit(name, Op.ALIGN_TO_AXES, -1)
        case "alignScopeToAxes", [("x" | "y" | "z" | "world.x" | "world.y" | "world.z") as way]:
            values.emit(name, Op.ALIGN_TO_AXES, AXES.index(way[-1]))
        case "alignScopeToGeometry", ["yUp" | "zUp" as up, _] | ["yUp" | "zUp" as up, _, _]:
            face = _FACE_PICKS.get(str(words[1]), Pick.INDEX) if len(words) == 3 else Pick.LARGEST
            edge = _EDGE_PICKS.get(str(words[-1]), Pick.INDEX)
            values.expressions(arguments[1] if face == Pick.INDEX else 0.0)
            values.expressions(arguments[-1] if edge == Pick.INDEX else 0.0)
            values.emit(name, Op.ALIGN_TO_GEOMETRY, face, edge, AXES.index(up[0]))
        case _:
            return False
    return True
