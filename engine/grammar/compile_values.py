"""Compiling expressions."""

from collections.abc import Callable
from typing import NoReturn

from lark import Token

from engine.core.hashing import text_key
from engine.grammar.assembler import Assembler
from engine.grammar.modules import Definition, Module
from engine.grammar.program import LARGEST_NUMBER, Instruction, Maths, Op, Query, Size
from engine.grammar.syntax import Node, RuleError, place_of, suggestion

_CONSTANTS = {"true": 1.0, "false": 0.0}
_QUERIES = {
    "scope.sx": Query.SIZE_X,
    "scope.sy": Query.SIZE_Y,
    "scope.sz": Query.SIZE_Z,
    "scope.elevation": Query.ELEVATION,
    "geometry.area": Query.AREA,
    "geometry.nVertices": Query.VERTICES,
    "split.index": Query.SPLIT_INDEX,
    "split.total": Query.SPLIT_TOTAL,
    "comp.index": Query.COMP_INDEX,
    "comp.total": Query.COMP_TOTAL,
}
_UNARY = {
    name: Maths[name.upper()]
    for name in ["abs", "floor", "ceil", "rint", "sqrt", "sin", "cos", "tan"]
}
_BINARY = {"min": Maths.MIN, "max": Maths.MAX}
_OPERATORS = {
    "+": Maths.ADD,
    "-": Maths.SUBTRACT,
    "*": Maths.MULTIPLY,
    "/": Maths.DIVIDE,
    "%": Maths.REMAINDER,
    "==": Maths.EQUAL,
    "<": Maths.LESS,
    ">": Maths.GREATER,
}
_OPPOSITES = {"!=": "==", ">=": "<", "<=": ">"}
_BUILT_IN = [*_CONSTANTS, *_QUERIES, *_UNARY, *_BINARY, "rand", "p", "clamp"]
_MARKS = {"'": Size.RELATIVE, "~": Size.FLOATING}


def unmarked(node: Node) -> tuple[Size, Node]:
    if node.data == "marked":
        return _MARKS[node.children[0]], node.children[1]
    return Size.ABSOLUTE, node


class ValueCompiler:
    """Compiles the expressions in the definitions of one file."""

    def __init__(self, out: Assembler, module: Module) -> None:
        self.out = out
        self.file = module.file
        self.within: Definition | None = None
        self._values = module.visible(rules=False)

    def fail(self, where: Node | Token, cause: str) -> NoReturn:
        raise RuleError(place_of(self.file, where), cause)

    def emit(
        self, where: Node | Token, op: Op, a: int = 0, b: int = 0, key: int = 0
    ) -> Instruction:
        """Write an instruction that can fail, with the place that its warning names."""
        self.out.place = place_of(self.file, where)
        return self.out.emit(op, a, b, key)

    def expression(self, node: Node) -> None:
        match node.data, node.children:
            case "number", [digits]:
                if float(digits) > LARGEST_NUMBER:
                    self.fail(digits, f"numbers may be at most {LARGEST_NUMBER:g}")
                self.out.push(float(digits))
            case "text", [quoted]:
                self.out.push(self.out.text_value(quoted[1:-1]))
            case "call", [name, arguments]:
                self._call(name, arguments.children)
            case "unary", [sign, operand]:
                self._maths(Maths.NEGATE if sign == "-" else Maths.NOT, sign, operand)
            case "binary", [left, sign, right]:
                self._maths(_OPERATORS[_OPPOSITES.get(sign, sign)], sign, left, right)
                if sign in _OPPOSITES:
                    self.out.emit(Op.UNARY, Maths.NOT)
            case "logic", [left, sign, right]:
                self._logic(left, right, needs_both=sign == "&&")
            case "marked", [mark, _]:
                self.fail(mark, f"{mark} has no meaning here")
            case _:
                self.choice(node, self.expression)

    def length(self, node: Node, axis: int) -> None:
        """In metres, or marked with ' as a share of the scope along an axis."""
        kind, value = unmarked(node)
        self.expression(value if kind == Size.RELATIVE else node)
        if kind == Size.RELATIVE:
            self.emit(node, Op.QUERY, axis)
            self.emit(node, Op.BINARY, Maths.MULTIPLY)

    def choice(self, node: Node, compile_branch: Callable[[Node], None]) -> None:
        """`case` and percentages, which work alike in expressions and in rules."""
        *branches, otherwise = node.children
        is_random, share, exits = node.data == "chances", 0.0, []
        if is_random:
            self._random(node, [])
        for condition, branch in zip(branches[::2], branches[1::2], strict=True):
            if is_random:
                share += float(condition.partition("%")[0]) / 100.0
                if share > 1.0 + 1e-9:
                    self.fail(condition, "the percentages add up to more than 100")
                skip = self.out.emit(Op.PICK, number=share)
            else:
                self.expression(condition)
                skip = self.out.emit(Op.JUMP_UNLESS)
            compile_branch(branch)
            exits.append(self.out.emit(Op.JUMP))
            skip.a = self.out.address
        if is_random:
            self.out.emit(Op.POP)
        compile_branch(otherwise)
        for jump in exits:
            jump.a = self.out.address

    def _maths(self, function: Maths, where: Token, *operands: Node) -> None:
        for operand in operands:
            self.expression(operand)
        self.emit(where, Op.UNARY if len(operands) == 1 else Op.BINARY, function)

    def _logic(self, left: Node, right: Node, *, needs_both: bool) -> None:
        self.expression(left)
        if not needs_both:
            self.emit(left, Op.UNARY, Maths.NOT)
        decided = self.out.emit(Op.JUMP_UNLESS)
        self.expression(right)
        done = self.out.emit(Op.JUMP)
        decided.a = self.out.address
        self.out.push(0.0 if needs_both else 1.0)
        done.a = self.out.address

    def _call(self, name: Token, arguments: list[Node]) -> None:
        within, definition = self.within, self._values.get((name, len(arguments)))
        if within and name in within.parameters and not arguments:
            op = Op.PARAMETER if within.kind == "rule" else Op.ARGUMENT
            self.out.emit(op, within.parameters.index(name))
        elif definition is None:
            self._built_in(name, arguments)
        elif definition.kind == "function":
            for argument in arguments:
                self.expression(argument)
            definition.callers.append(self.emit(name, Op.CALL, b=len(arguments)))
        else:
            key = text_key(definition.name)
            definition.callers.append(self.emit(name, Op.ATTRIBUTE, b=definition.slot, key=key))

    def _built_in(self, name: Token, arguments: list[Node]) -> None:
        match name.value, arguments:
            case word, [] if word in _CONSTANTS:
                self.out.push(_CONSTANTS[word])
            case word, [] if word in _QUERIES:
                self.emit(name, Op.QUERY, _QUERIES[word])
            case word, [x] if word in _UNARY:
                self._maths(_UNARY[word], name, x)
            case word, [x, y] if word in _BINARY:
                self._maths(_BINARY[word], name, x, y)
            case "clamp", [x, low, high]:
                self._maths(Maths.MAX, name, x, low)
                self.expression(high)
                self.emit(name, Op.BINARY, Maths.MIN)
            case "p", [probability]:
                self._random(name, [])
                self.expression(probability)
                self.emit(name, Op.BINARY, Maths.LESS)
            case "rand", [] | [_] | [_, _]:
                self._random(name, arguments)
            case _:
                self._unknown(name, len(arguments))

    def _random(self, where: Node | Token, bounds: list[Node]) -> None:
        if len(bounds) < 2:
            self.out.push(0.0)
        if not bounds:
            self.out.push(1.0)
        for bound in bounds:
            self.expression(bound)
        self.emit(where, Op.RANDOM)

    def _unknown(self, name: Token, count: int) -> NoReturn:
        known = [*_BUILT_IN, *(known for known, _ in self._values)]
        if name in known:
            self.fail(name, f"'{name}' does not take {count} argument{'s' * (count != 1)}")
        known += self.within.parameters if self.within else []
        self.fail(name, f"unknown attribute or function '{name}'{suggestion(name, known)}")
