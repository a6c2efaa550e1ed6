"""Compiling arrays, their items, and the operators that work on each item."""

from lark import Token

from engine.grammar.compiling.values import OPERATORS, OPPOSITES, ValueCompiler, is_truth
from engine.grammar.program import ArrayFunction, Maths, Op
from engine.grammar.syntax import Node

_EACH = OPERATORS | {"&&": Maths.MIN, "||": Maths.MAX}


def each(values: ValueCompiler, where: Node | Token, sign: str) -> None:
    """Compile an operator, without its dot, for the operands on the stack; `!` takes one."""
    if sign != "!":
        values.emit(where, Op.ARRAY, ArrayFunction.EACH, _EACH[OPPOSITES.get(sign, sign)])
    if sign == "!" or sign in OPPOSITES:
        values.out.push(0.0)
        values.emit(where, Op.ARRAY, ArrayFunction.EACH, Maths.EQUAL)


def compile_array(values: ValueCompiler, node: Node) -> None:
    match node.data, node.children:
        case "array", [sign, *rows]:
            for row in rows:
                values.expressions(*row.children)
                values.emit(sign, Op.ARRAY, ArrayFunction.JOIN, len(row.children))
            if len(rows) > 1:
                values.emit(sign, Op.ARRAY, ArrayFunction.STACK, len(rows))
        case "range", [first, *step, last]:
            values.expressions(first, *(step or [1.0]), last)
            values.emit(node, Op.ARRAY, ArrayFunction.RANGE)
        case "item", [array, sign, row]:
            indexes = row.children
            if len(indexes) > 2:
                values.report(sign, "an array has at most two indexes: its row and its column")
            values.expressions(array, *indexes)
            single = (
                ArrayFunction.MASKED if is_truth(indexes[0], values.module) else ArrayFunction.ITEM
            )
            values.emit(sign, Op.ARRAY, ArrayFunction.CELL if indexes[1:] else single)
        case "unary", [sign, operand]:
            values.expressions(*[0.0] * (sign != ".!"), operand)
            each(values, sign, sign[1:])
        case _, [left, sign, right]:
            values.expressions(left, right)
            each(values, sign, sign[1:])
