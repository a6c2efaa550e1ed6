"""Warning of numbers that seem to be in another unit than the one that they are taken in."""

import math
from collections.abc import Iterator

from lark import Tree

from engine.grammar.compiling.modules import Module
from engine.grammar.compiling.names import COLOUR_CHANNELS
from engine.grammar.compiling.values import ValueCompiler
from engine.grammar.syntax import Node, bare_word

_MOST_NODES = 32  # that are followed for one argument
_TALLEST_M = 1000
_LARGEST_SHARE = 5  # of a shape, in a split; anything more is a percentage
_RADIANS = [math.pi * share for share in (1 / 6, 1 / 4, 1 / 3, 1 / 2, 1, 2)]
_ROOFS = ("roofGable", "roofHip", "roofShed", "roofPyramid")


def _numbers(node: Node, module: Module, parameters: list[str]) -> Iterator[float]:
    """Yield numbers that an expression can come to, as far as they are written out."""
    pending = [(node, module, parameters)]
    for _ in range(_MOST_NODES):
        if not pending:
            return
        node, module, parameters = pending.pop()
        parts: list[Node] = []
        match node.data, node.children:
            case "number", [digits]:
                yield float(digits)
            case "cases" | "chances", [*branches, otherwise]:
                parts = [*branches[1::2], otherwise]
            case "call", [name, arguments] if name not in parameters:
                if found := module.find(name, len(arguments.children), rules=False):
                    parts, module, parameters = [found.body], found.home, found.parameters
                elif name in ("rand", "rint"):
                    parts = arguments.children
        pending += [(part, module, parameters) for part in parts]


def _doubt(name: str, number: float) -> str:
    if name == "color" and number > 1:
        return f"colours run from 0 to 1, so {number:g} of 255 is {number / 255:.2g}"
    if name == "p" and number > 1:
        return f"a chance runs from 0 to 1, so {number:g}% is {number / 100:g}"
    if name == "'" and number >= _LARGEST_SHARE:
        return f"' marks a share from 0 to 1, so {number:g}% is '{number / 100:g}"
    if name == "extrude" and number > _TALLEST_M:
        return f"lengths are in metres, and this is {number:g} m"
    if name in _ROOFS and number >= 90:
        return f"a roof's slope is less than 90 degrees, and this is {number:g}"
    is_radians = name in _ROOFS and 0 < number < 1
    if name in (*_ROOFS, "r", "rotate", "rotateScope"):
        is_radians |= any(math.isclose(number, one, rel_tol=0.007) for one in _RADIANS)
    cause = f"angles are in degrees, so {number:g} radians is {math.degrees(number):.0f}"
    return cause if is_radians else ""


def _measured(node: Node) -> tuple[str, list[Node]]:
    """Return what a node is, and those of its arguments that have a unit."""
    match node.data, node.children:
        case "branch", [Tree(data="marked", children=["'", size]), *_]:
            return "'", [size]
        case "call", ["set", Tree(children=[target, value])]:
            return "color", [value] * (bare_word(target) in COLOUR_CHANNELS)
        case "call", ["color", arguments]:
            return "color", arguments.children[:3] * (len(arguments.children) >= 3)
        case "call", [name, arguments] if name in _ROOFS:
            return name, [one for one in arguments.children if bare_word(one) != "byAngle"][:1]
        case "call", ["p" | "extrude" | "r" | "rotate" | "rotateScope" as name, arguments]:
            return name, arguments.children
    return "", []


def check_units(values: ValueCompiler, body: Node) -> None:
    pending = [body]
    while pending:
        node = pending.pop()
        pending += [one for one in reversed(node.children) if isinstance(one, Tree)]
        name, arguments = _measured(node) if node.data in ("branch", "call") else ("", [])
        if not arguments or values.module.find(name, len(arguments), rules=False):
            continue
        doubts = (
            (argument, _doubt(name, number))
            for argument in arguments
            for number in _numbers(argument, values.module, values.within.parameters)
        )
        if found := next((one for one in doubts if one[1]), None):
            values.out.warn(values.place(found[0]), found[1])
