"""Compiling calls of the built-in functions."""

from lark import Token, Tree

from engine.grammar.compiling import names
from engine.grammar.compiling.arrays import compile_array
from engine.grammar.compiling.geometry_functions import USAGE, compile_geometry_function
from engine.grammar.compiling.selections import compile_gather
from engine.grammar.compiling.stand_ins import guessed_value
from engine.grammar.compiling.usage import UNSUPPORTED_FUNCTIONS
from engine.grammar.compiling.values import ValueCompiler
from engine.grammar.program import Maths, Op
from engine.grammar.syntax import Node, literal_text, suggestion


def compile_built_in(values: ValueCompiler, node: Node) -> None:
    if node.data == "call":
        _call(values, node.children[0], node.children[1].children)
    elif node.data == "gather":
        compile_gather(values, node)
    else:
        compile_array(values, node)


def _call(values: ValueCompiler, name: Token, arguments: list[Node]) -> None:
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
            values.emit(
                name, Op.TEXT, names.TEXT_FUNCTIONS[word, len(arguments)], key=values.file_number
            )
        case word, _ if (word, len(arguments)) in names.PLACE_FACTS:
            values.expressions(*arguments)
            values.emit(name, Op.PLACE, names.PLACE_FACTS[word, len(arguments)])
        case word, [] if word in names.PART_FACTS:
            values.emit(name, Op.MAPPED, names.PART_FACTS[word])
        case word, [array] if word in names.ARRAY_FUNCTIONS:
            values.expression(array)
            values.emit(name, Op.ARRAY, names.ARRAY_FUNCTIONS[word])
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
        case "fileRandom", [Tree(data="text") as pattern]:
            _random_file(values, pattern)
        case "isnan", [Tree(data="call", children=["float", Tree(children=[text])])]:
            values.call(name, values.library().values["_isNoNumber", 1], [text])
        case _:
            if not compile_geometry_function(values, name, arguments):
                _from_library(values, name, arguments)


def _random_file(values: ValueCompiler, node: Node) -> None:
    out, pattern, exits = values.out, literal_text(node) or "", []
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
    if values.module.is_stood_in_for(name):
        value = guessed_value(name)
        values.out.push(values.out.text_value(value) if isinstance(value, str) else value)
    elif name in USAGE:
        values.report(name, f"write {USAGE[name]}")
    elif name in known:
        values.report(name, f"'{name}' does not take {count} argument{'s' * (count != 1)}")
    elif name in UNSUPPORTED_FUNCTIONS:
        values.report(name, f"'{name}' is a CGA function that is not supported here")
    elif not values.is_excused(name):
        hint = suggestion(name, known + values.within.parameters)
        values.report(name, f"unknown attribute or function '{name}'{hint}")
