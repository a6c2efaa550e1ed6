"""Compiling the selectors of `comp` and `setback`, and `comp` as a function."""

from collections.abc import Sequence

from lark import Token, Tree

from engine.grammar.compiling.arrays import each
from engine.grammar.compiling.names import QUERIES, SELECTORS
from engine.grammar.compiling.usage import UNSUPPORTED_SELECTORS
from engine.grammar.compiling.values import ValueCompiler, is_truth
from engine.grammar.program import COMPUTED, MAX_PARTS, Component, Op, Selector
from engine.grammar.syntax import Node, bare_word, suggestion

KINDS = ("f", "e", "fe", "v")

_ROOF_EDGES = ("eave", "hip", "valley", "ridge")
_USUAL = [word for word in SELECTORS if word not in ("shape", "remainder", *_ROOF_EDGES)]
_ALL = Tree("call", [Token("NAME", "all"), Tree("arguments", [])])
_ONE = Tree("number", [Token("NUMBER", "1")])


def selectors_of(kind: str) -> list[str]:
    return [*_USUAL, *(_ROOF_EDGES if kind == "e" else ())]


def _is_plain(values: ValueCompiler, selector: Node, allowed: Sequence[str]) -> bool:
    word = bare_word(selector)
    is_value = (
        word
        and word not in allowed
        and (values.defines(word) or word in QUERIES or is_truth(selector, values.module))
    )
    return selector.data == "number" or (word is not None and not is_value)


def _plain(
    values: ValueCompiler, name: Token, allowed: Sequence[str], selector: Node
) -> tuple[int, str]:
    word = bare_word(selector) or ""
    if selector.data == "number" and "all" in allowed:
        index = int(min(float(selector.children[0]), 1e9))
        return Selector.FIRST_INDEX + index, str(index)
    if word in SELECTORS and word not in allowed:
        hint = "; 'all' takes what is left" * (word == "remainder")
        values.report(selector, f"this {name} has no selector '{word}'{hint}")
    elif not word:
        values.report(selector, f"this {name} has only the selectors {' and '.join(allowed)}")
    elif word in UNSUPPORTED_SELECTORS:
        values.report(selector, f"'{word}' is a CGA selector that is not supported here")
    elif word not in allowed:
        values.report(selector, f"unknown selector '{word}'{suggestion(word, allowed)}")
    return SELECTORS.get(word, Selector.ALL), word


def _truths(values: ValueCompiler, name: Token, kind: str, selector: Node) -> None:
    """Compile a selector into an array, with a truth for each component."""
    match selector.data, selector.children:
        case ("logic", [*operands, sign, last]) | ("unary", [*operands, "!" as sign, last]):
            for operand in (*operands, last):
                _truths(values, name, kind, operand)
            each(values, selector, sign)
        case _ if is_truth(selector, values.module) and bare_word(selector) not in SELECTORS:
            _gather(values, name, kind, [(_ALL, selector)])
        case _:
            _gather(values, name, kind, [(selector, _ONE)])


def compile_selectors(
    values: ValueCompiler, name: Token, kind: str, allowed: Sequence[str], selectors: Sequence[Node]
) -> tuple[list[tuple[int, float]], int]:
    """Return each selector's number and word, and how many values they put on the stack."""
    are_plain = ["all" not in allowed or _is_plain(values, one, allowed) for one in selectors]
    found = []
    for selector, is_plain in zip(selectors, are_plain, strict=True):
        number, word = _plain(values, name, allowed, selector) if is_plain else (COMPUTED, "")
        found.append((number, values.out.text_value(word)))
        if is_plain:
            values.out.push(*[0.0] * (not all(are_plain)))
        elif is_truth(selector, values.module):
            _truths(values, name, kind, selector)
        else:
            for known in allowed:  # so that a name that is put together has its meaning
                values.out.text_value(known)
            values.expression(selector)
    return found, 0 if all(are_plain) else len(selectors)


def _gather(
    values: ValueCompiler, name: Token, kind: str, entries: Sequence[tuple[Node, Node]]
) -> None:
    out = values.out
    values.emit(name, Op.ENTER)
    selectors = [selector for selector, _ in entries]
    found, stacked = compile_selectors(values, name, kind, selectors_of(kind), selectors)
    values.emit(name, Op.GATHER, Component[kind.upper()], len(entries), stacked)
    table = [out.emit(Op.PART, 0, number, 0, word) for number, word in found]
    jumps = [out.emit(Op.JUMP)]
    for part, (_, value) in zip(table, entries, strict=True):
        part.a = out.address
        values.expression(value)
        jumps.append(values.emit(value, Op.KEEP))
    for jump in jumps:
        jump.a = out.address
    out.emit(Op.NEXT)


def for_each_edge(values: ValueCompiler, name: Token, value: Node) -> None:
    _gather(values, name, "fe", [(_ALL, value)])


def compile_gather(values: ValueCompiler, node: Node) -> None:
    name, arguments, table = node.children
    words = [bare_word(argument) for argument in arguments.children]
    if name != "comp" or words not in [[kind] for kind in KINDS]:
        values.report(name, "write comp(f | e | fe | v) { selector : value | ... }")
    elif len(table.children) > MAX_PARTS:
        values.report(name, f"a comp may have at most {MAX_PARTS} parts")
    else:
        entries = [(entry.children[0], entry.children[2]) for entry in table.children]
        _gather(values, name, str(words[0]), entries)
