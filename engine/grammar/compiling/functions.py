"""Compiling calls of the built-in functions."""

from lark import Token

from engine.grammar.compiling import names
from engine.grammar.compiling.usage import UNSUPPORTED_FUNCTIONS
from engine.grammar.compiling.values import ValueCompiler
from engine.grammar.program import Maths, Op, Query, Selector
from engine.grammar.syntax import Node, bare_word, literal_text, suggestion


def compile_built_in(values: ValueCompiler, name: Token, arguments: list[Node]) -> None:
    out = values.out
    match name.value, arguments:
        case word, [] if word in names.CONSTANTS:
            out.push(names.CONSTANTS[word])
        case word, [] if word in names.QUERIES:
            values.emit(name, Op.QUERY, names.QUERIES[word])
        case word, [x] if word in names.UNARY:
            values.maths(names.UNARY[word], name, x)
        case word, [x, y] if word in names.BINARY:
            values.maths(names.BINARY[word], name, x, y)
        case word, _ if (word, len(arguments)) in names.TEXT_FUNCTIONS:
            values.expressions(*arguments)
            values.emit(name, Op.TEXT, names.TEXT_FUNCTIONS[word, len(arguments)])
        case "clamp", [x, low, high]:
            values.maths(Maths.MAX, name, x, low)
            values.expression(high)
            values.emit(name, Op.BINARY, Maths.MIN)
        case "p", [probability]:
            values.random(name, 0.0, 1.0)
            values.expression(probability)
            values.emit(name, Op.BINARY, Maths.LESS)
        case "rand", [] | [_] | [_, _]:
            least = arguments[0] if len(arguments) == 2 else 0.0
            values.random(name, least, arguments[-1] if arguments else 1.0)
        case "str", [x]:
            values.as_text(x)
        case "print", [x]:
            values.expressions(0.0, x)
            values.emit(name, Op.LOG)
        case "fileRandom", [pattern]:
            _random_file(values, pattern)
        case "geometry.isRectangular", [tolerance]:
            values.expression(tolerance)
            values.emit(name, Op.QUERY, Query.IS_RECTANGULAR)
        case "geometry.area" | "geometry.isOriented", [selector]:
            query = Query.AREA if name == "geometry.area" else Query.IS_ORIENTED
            values.emit(name, Op.QUERY, query, _selector(values, selector))
        case "geometry.angle", [kind]:
            _angle(values, kind)
        case _:
            _from_library(values, name, arguments)


def _selector(values: ValueCompiler, node: Node) -> int:
    word = bare_word(node) or ""
    if word not in (*names.SELECTORS, "surface"):
        values.report(node, f"unknown selector '{word}'{suggestion(word, names.SELECTORS)}")
    return names.SELECTORS.get(word, Selector.ALL)


def _angle(values: ValueCompiler, kind: Node) -> None:
    word = bare_word(kind)
    if word not in ("maxSlope", "azimuth", "zenith"):
        values.report(kind, "write geometry.angle(maxSlope | azimuth | zenith)")
    if word == "zenith":
        values.out.push(90.0)
    values.emit(kind, Op.QUERY, Query.AZIMUTH if word == "azimuth" else Query.SLOPE)
    if word == "zenith":
        values.emit(kind, Op.BINARY, Maths.SUBTRACT)


def _random_file(values: ValueCompiler, node: Node) -> None:
    out, pattern, exits = values.out, literal_text(node), []
    if pattern is None:
        values.report(node, 'fileRandom needs a plain text, such as "trees/*.obj"')
        return
    found = values.asset_lookup.load_matching(pattern, values.key, values.place(node))
    if not found:
        values.asset_lookup.load(pattern, values.key, values.place(node))
    values.random(node, 0.0, float(len(found)))
    for k, name in enumerate(found or [pattern]):
        skip = out.emit(Op.PICK, number=k + 1.0)
        out.push(out.text_value(name))
        exits.append(out.emit(Op.JUMP))
        skip.a = out.address
    for jump in exits:
        jump.a = out.address


def _from_library(values: ValueCompiler, name: Token, arguments: list[Node]) -> None:
    """The library spells a dot in a name as _, and starts its own helpers with one."""
    library, count = values.library(), len(arguments)
    known = [it.replace("_", ".") for it in library.names(rules=False) if not it.startswith("_")]
    if name in known and (found := library.find(name.replace(".", "_"), count, rules=False)):
        values.call(name, found, arguments)
        return
    known += [*names.BUILT_IN, *values.module.names(rules=False)]
    if name in known:
        values.report(name, f"'{name}' does not take {count} argument{'s' * (count != 1)}")
    elif name in UNSUPPORTED_FUNCTIONS:
        values.report(name, f"'{name}' is a CGA function that is not supported here")
    elif not values.module.is_excused(name):
        hint = suggestion(name, known + values.within.parameters)
        values.report(name, f"unknown attribute or function '{name}'{hint}")
