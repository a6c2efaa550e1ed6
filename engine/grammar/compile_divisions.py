"""Compiling the operations that have a block of branches: split, comp and setback."""

from collections.abc import Callable, Iterator

from lark import Token

from engine.grammar.compile_values import ValueCompiler, unmarked
from engine.grammar.program import MAX_PARTS, Op, Selector, Size
from engine.grammar.splits import NO_GROUP
from engine.grammar.syntax import AXES, Node, bare_word, suggestion

DIVISIONS = {
    "split": "split(x | y | z) { size : operations | ... }",
    "comp": "comp(f) { selector : operations | ... }",
    "setback": "setback(distance) { selector : operations | remainder : operations }",
}
_SELECTORS = {
    one.name.lower().replace("_", "."): one for one in Selector if one < Selector.FIRST_INDEX
}


def compile_division(values: ValueCompiler, node: Node, successor: Callable[[Node], None]) -> bool:
    """False if the name and arguments fit none of `DIVISIONS`."""
    name, arguments, block = node.children
    branches = list(_branches(values, block, NO_GROUP, iter(range(MAX_PARTS))))
    if len(branches) > MAX_PARTS:
        values.fail(name, f"a {name} may have at most {MAX_PARTS} parts")
    match name.value, [bare_word(argument) for argument in arguments.children]:
        case "split", [("x" | "y" | "z") as letter]:
            axis = AXES.index(letter)
            parts = [(group, _size(values, branch, axis)) for group, branch in branches]
            values.emit(name, Op.SPLIT, axis, len(parts))
        case ("comp", ["f"]) | ("setback", [_]):
            parts = [_selection(values, name, group, branch) for group, branch in branches]
            if name == "setback":
                values.expression(arguments.children[0])
            values.emit(name, Op.COMP if name == "comp" else Op.SETBACK, b=len(parts))
        case _:
            return False
    out = values.out
    table = [out.emit(Op.PART, b=b, key=key) for b, key in parts]
    past_branches = out.emit(Op.JUMP)
    for part, (_, branch) in zip(table, branches, strict=True):
        part.a = out.address
        successor(branch.children[2])
        out.emit(Op.END)
    past_branches.a = out.address
    return True


def _branches(
    values: ValueCompiler, block: Node, group: int, groups: Iterator[int]
) -> Iterator[tuple[int, Node]]:
    """A block's branches, each with the repeat group that it is in."""
    parts = block.children
    if isinstance(parts[-1], Token):
        if group != NO_GROUP:
            values.fail(parts[-1], "a repeat inside a repeat needs a rule of its own")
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


def _selection(values: ValueCompiler, name: Token, group: int, branch: Node) -> tuple[int, int]:
    """The selector, and whether what it takes is combined into one shape."""
    selector, mark, _ = branch.children
    word = bare_word(selector) or ""
    if group != NO_GROUP:
        values.fail(selector, "only a split can repeat")
    if selector.data == "number":
        return Selector.FIRST_INDEX + int(min(float(selector.children[0]), 1e9)), mark == "="
    if word not in _SELECTORS:
        values.fail(selector, f"unknown selector '{word}'{suggestion(word, _SELECTORS)}")
    if word == "remainder" and name == "comp":
        values.fail(selector, "only a setback has a remainder; 'all' takes the faces that are left")
    return _SELECTORS[word], mark == "="
