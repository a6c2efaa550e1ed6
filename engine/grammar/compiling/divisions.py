"""Compiling the operations that have a block of branches."""

from collections.abc import Callable, Iterator

from lark import Token

from engine.grammar.compiling.names import SELECTORS
from engine.grammar.compiling.values import ValueCompiler, unmarked
from engine.grammar.program import MAX_PARTS, Component, Op, Selector, Size
from engine.grammar.splits import NO_GROUP
from engine.grammar.syntax import AXES, Node, bare_word, suggestion

Part = tuple[int, int, float]  # the b, key and number of its instruction

_ROOF_EDGES = ("eave", "hip", "valley", "ridge")


def compile_division(values: ValueCompiler, node: Node, successor: Callable[[Node], None]) -> bool:
    """Compile one of `DIVISIONS`, or return False if the name and arguments fit none."""
    name, arguments, block = node.children
    branches = list(_branches(values, block, NO_GROUP, iter(range(MAX_PARTS))))
    if len(branches) > MAX_PARTS:
        values.report(name, f"a {name} may have at most {MAX_PARTS} parts")
    parts = _head(values, name, arguments.children, branches)
    table = [values.out.emit(Op.PART, 0, *part) for part in parts or [(0, 0, 0.0)] * len(branches)]
    past_branches = values.out.emit(Op.JUMP)
    for part, (_, branch) in zip(table, branches, strict=True):
        part.a = values.out.address
        successor(branch.children[2])
        values.out.emit(Op.END)
    past_branches.a = values.out.address
    return parts is not None


def _head(
    values: ValueCompiler, name: Token, arguments: list[Node], branches: list[tuple[int, Node]]
) -> list[Part] | None:
    words, count = [bare_word(argument) for argument in arguments], len(branches)
    selectors = [word for word in SELECTORS if word not in ("shape", "remainder", *_ROOF_EDGES)]
    match name.value, words:
        case "split", [("x" | "y" | "z") as letter] | [("x" | "y" | "z") as letter, "adjust"]:
            axis = AXES.index(letter)
            parts = [(group, _size(values, branch, axis), 0.0) for group, branch in branches]
            values.emit(name, Op.SPLIT, axis, count)
            return parts
        case "comp", [("f" | "e" | "fe" | "v") as kind]:
            selectors += _ROOF_EDGES if kind == "e" else ()
            values.emit(name, Op.COMP, Component[kind.upper()], count)
        case "setback", [_]:
            selectors.append("remainder")
            values.expressions(*arguments)
            values.emit(name, Op.SETBACK, b=count)
        case ("shapeL", [_, _]) | ("shapeU", [_, _, _]) | ("shapeO", [_, _, _, _]):
            selectors = ["shape", "remainder"]
            values.expressions(*arguments[:-1], *[0.0] * (4 - len(arguments)), arguments[-1])
            values.emit(name, Op.WINGS, b=count)
        case _:
            return None
    return [_selection(values, name, selectors, *branch) for branch in branches]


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


def _size(values: ValueCompiler, branch: Node, axis: int) -> int:
    kind, value = unmarked(branch.children[0])
    values.length(value if kind == Size.FLOATING else branch.children[0], axis)
    return kind


def _selection(
    values: ValueCompiler, name: Token, allowed: list[str], group: int, branch: Node
) -> Part:
    """The selector, whether what it takes is combined into one shape, and its word."""
    selector, mark, _ = branch.children
    word = bare_word(selector) or ""
    if group != NO_GROUP:
        values.report(selector, "only a split can repeat")
    if selector.data == "number" and "all" in allowed:
        index = int(min(float(selector.children[0]), 1e9))
        return Selector.FIRST_INDEX + index, mark == "=", values.out.text_value(str(index))
    if word in SELECTORS and word not in allowed:
        hint = "; 'all' takes what is left" * (word == "remainder")
        values.report(selector, f"this {name} has no selector '{word}'{hint}")
    elif not word:
        values.report(selector, "a selector is one word, or a plain number")
    elif word not in allowed:
        values.report(selector, f"unknown selector '{word}'{suggestion(word, allowed)}")
    return SELECTORS.get(word, Selector.ALL), mark == "=", values.out.text_value(word)
