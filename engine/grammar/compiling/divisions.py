"""Compiling the operations that have a block of branches."""

from collections.abc import Callable, Iterator

from lark import Token, Tree

from engine.grammar.compiling.names import SELECTORS, TEXTURE_SPACES
from engine.grammar.compiling.selections import (
    KINDS,
    compile_selectors,
    for_each_edge,
    selectors_of,
)
from engine.grammar.compiling.values import ValueCompiler, unmarked
from engine.grammar.program import MAX_PARTS, Component, Cut, Domain, Op, Query, Selector, Size
from engine.grammar.splits import NO_GROUP
from engine.grammar.syntax import AXES, Node, bare_word

Part = tuple[int, int, float]  # the b, key and number of its instruction

_SIDES = ("right", "left", "top", "bottom", "front", "back")
_MEANS: dict[str, int] = {"center": Selector.ALL} | {side: SELECTORS[side] for side in _SIDES}
_USUAL_DEVIATION = Tree(
    "marked", [Token("SIZE_MARK", "'"), Tree("number", [Token("NUMBER", "0.16")])]
)


def compile_division(values: ValueCompiler, node: Node, successor: Callable[[Node], None]) -> bool:
    """Compile one of `DIVISIONS`, or return False if the name and arguments fit none."""
    name, arguments, block = node.children
    branches = list(_branches(values, block, NO_GROUP, iter(range(MAX_PARTS))))
    if len(branches) > MAX_PARTS:
        values.report(name, f"a {name} may have at most {MAX_PARTS} parts")
    parts = (_split if name.startswith("split") else _selection)(
        values, name, arguments.children, branches
    )
    table = [values.out.emit(Op.PART, 0, *part) for part in parts or [(0, 0, 0.0)] * len(branches)]
    past_branches = values.out.emit(Op.JUMP)
    for part, (_, branch) in zip(table, branches, strict=True):
        part.a = values.out.address
        successor(branch.children[2])
        values.out.emit(Op.END)
    past_branches.a = values.out.address
    return parts is not None


def _split(
    values: ValueCompiler, name: Token, arguments: list[Node], branches: list[tuple[int, Node]]
) -> list[Part] | None:
    whole: int
    match name.value, [bare_word(argument) for argument in arguments]:
        case "split", [("x" | "y" | "z") as letter, *mode] if mode in (
            [],
            ["adjust"],
            ["noAdjust"],
        ):
            whole = axis = AXES.index(letter)
            cut = Cut.LENGTH_KEEPING_SCOPE if mode == ["noAdjust"] else Cut.LENGTH
        case "split", [("u" | "v") as letter, ("uvSpace" | "unitSpace") as space, _]:
            axis, cut = "uv".index(letter), TEXTURE_SPACES[space]
            whole = Query.WIDTH_U + axis
            values.check(arguments[2])
        case "splitArea", [("x" | "y" | "z") as letter, *mode] if mode in (
            [],
            ["adjust"],
            ["noAdjust"],
        ):
            whole, axis, cut = Query.AREA, AXES.index(letter), Cut.AREA
        case _:
            return None
    parts: list[Part] = []
    for group, branch in branches:
        kind, value = unmarked(size := branch.children[0])
        values.length(value if kind == Size.FLOATING else size, whole, cut * (cut > Cut.AREA))
        parts.append((group, kind, 0.0))
    values.emit(name, Op.SPLIT, axis, len(parts), cut)
    return parts


def _selection(
    values: ValueCompiler, name: Token, arguments: list[Node], branches: list[tuple[int, Node]]
) -> list[Part] | None:
    count, selectors = len(branches), [branch.children[0] for _, branch in branches]
    two_parts = ["shape", "remainder"]
    match name.value, [bare_word(argument) for argument in arguments]:
        case "comp", [str(kind)] if kind in KINDS:
            found, stacked = compile_selectors(values, name, kind, selectors_of(kind), selectors)
            values.emit(name, Op.COMP, Component[kind.upper()], count, stacked)
        case "setback" | "setbackPerEdge", [_] | [_, _]:
            allowed = [*selectors_of("fe"), "remainder"]
            found, stacked = compile_selectors(values, name, "fe", allowed, selectors)
            if name == "setback":
                values.expression(arguments[0])
            else:
                for_each_edge(values, name, arguments[0])
            values.emit(name, Op.SETBACK, b=count, key=stacked)
        case ("shapeL", [_, _]) | ("shapeU", [_, _, _]) | ("shapeO", [_, _, _, _]):
            found, _ = compile_selectors(values, name, "", two_parts, selectors)
            values.expressions(*arguments[:-1], *[0.0] * (4 - len(arguments)), arguments[-1])
            values.emit(name, Op.WINGS, b=count)
        case "innerRectangle", [("scope" | "edge") as alignment]:
            found, _ = compile_selectors(values, name, "", two_parts, selectors)
            values.emit(name, Op.INSCRIBE, alignment == "edge", count)
        case _:
            return None
    if repeated := [branch for group, branch in branches if group != NO_GROUP]:
        values.report(repeated[0], "only a split can repeat")
    marks = [branch.children[1] for _, branch in branches]
    return [(number, mark == "=", word) for (number, word), mark in zip(found, marks, strict=True)]


def _branches(
    values: ValueCompiler, block: Node, group: int, groups: Iterator[int]
) -> Iterator[tuple[int, Node]]:
    """A block's branches, each with the repeat group that it is in."""
    parts = block.children
    if isinstance(parts[-1], Token):
        if group != NO_GROUP:
            values.report(parts[-1], "a repeat inside a repeat needs a rule of its own")
        group, parts = next(groups, 0), parts[:-1]
    for part in parts:
        if part.data == "block":
            yield from _branches(values, part, group, groups)
        else:
            yield group, part


def compile_scatter(values: ValueCompiler, node: Node, successor: Callable[[Node], None]) -> bool:
    name, arguments, operations = node.children
    words, out = [bare_word(argument) for argument in arguments.children], values.out
    match words:
        case ["surface" | "volume" | "scope", _, "uniform"]:
            mean = -1
        case ["surface" | "volume" | "scope", _, "gaussian", *rest] if len(rest) <= 2:
            if (mean := _MEANS.get(str([*rest, "center"][0]), -1)) < 0:
                return False
        case _:
            return False
    values.expression(arguments.children[1])
    for axis in range(3):
        values.length(arguments.children[4] if words[4:] else _USUAL_DEVIATION, axis)
    values.emit(name, Op.SCATTER, Domain[str(words[0]).upper()], mean)
    part, past = out.emit(Op.PART), out.emit(Op.JUMP)
    part.a = out.address
    successor(operations)
    out.emit(Op.END)
    past.a = out.address
    return True
