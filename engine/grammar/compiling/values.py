"""Compiling expressions."""

from collections.abc import Callable

from lark import Token

from engine.core.hashing import text_key
from engine.grammar.compiling.assembler import Assembler
from engine.grammar.compiling.asset_lookup import AssetLookup, names_a_file
from engine.grammar.compiling.modules import Definition, Module
from engine.grammar.program import LARGEST_NUMBER, Instruction, Maths, Op, Size
from engine.grammar.syntax import Mistake, Node, SourceLocation, literal_text, place_of, unquoted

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
_MARKS = {"'": Size.RELATIVE, "~": Size.FLOATING}
_TRUTHS = ("true", "false", "p", "bool", "fileExists", "geometry.is", "trim.")
_LEAST_SHARE = 0.1  # A smaller percentage is more likely meant as a rarity.
_MOST_HOPS = 8  # through definitions, to tell a truth from a number


def unmarked(node: Node) -> tuple[Size, Node]:
    if node.data == "marked":
        return _MARKS[node.children[0]], node.children[1]
    return Size.ABSOLUTE, node


def is_truth(node: Node, module: Module, hops: int = _MOST_HOPS) -> bool:
    """The machine holds a truth as 1 or 0, so only the compiler can tell that it is one."""
    match node.data, node.children:
        case ("logic", _) | ("unary", ["!", _]):
            return True
        case "binary", [_, sign, _]:
            return sign in ("==", "<", ">", *_OPPOSITES)
        case "cases" | "chances", [*_, otherwise]:
            return is_truth(otherwise, module, hops)
        case "call", [name, arguments]:
            if found := module.find(name, len(arguments.children), rules=False):
                return hops > 0 and is_truth(found.body, found.home, hops - 1)
            return name in _TRUTHS or name.startswith(_TRUTHS[-2:])
    return False


class ValueCompiler:
    """Compiles the expressions in one definition. After a mistake it goes on, to find the rest."""

    def __init__(
        self,
        out: Assembler,
        asset_lookup: AssetLookup,
        library: Callable[[], Module],
        within: Definition,
        compile_built_in: Callable[["ValueCompiler", Token, list[Node]], None],
    ) -> None:
        self.out = out
        self.asset_lookup = asset_lookup
        self.library = library
        self.within = within
        self._compile_built_in = compile_built_in
        self.module = within.home
        self.file = within.home.file
        self.key = within.home.path

    def place(self, where: Node | Token) -> SourceLocation:
        return place_of(self.file, where)

    def report(self, where: Node | Token, cause: str) -> None:
        self.out.report(Mistake(self.place(where), cause))

    def emit(
        self, where: Node | Token, op: Op, a: int = 0, b: int = 0, key: int = 0
    ) -> Instruction:
        """Write an instruction that can fail, with the place that its warning names."""
        self.out.place = self.place(where)
        return self.out.emit(op, a, b, key)

    def refer(self, instruction: Instruction, definition: Definition) -> None:
        instruction.a = definition.address
        self.out.used.add(definition.place)
        if definition.address < 0:
            definition.callers.append(instruction)

    def expressions(self, *nodes: Node | float) -> None:
        for node in nodes:
            if isinstance(node, int | float):
                self.out.push(node)
            else:
                self.expression(node)

    def expression(self, node: Node) -> None:
        match node.data, node.children:
            case "number", [digits]:
                if float(digits) > LARGEST_NUMBER:
                    self.report(digits, f"numbers may be at most {LARGEST_NUMBER:g}")
                self.out.push(float(digits))
            case "text", [quoted]:
                self._text(quoted)
            case "call", [name, arguments]:
                self._call(name, arguments.children)
            case "unary", [sign, operand]:
                self.maths(Maths.NEGATE if sign == "-" else Maths.NOT, sign, operand)
            case "binary", [left, "+" as sign, right]:
                self.join(sign, left, right)
            case "binary", [left, sign, right]:
                self.maths(_OPERATORS[_OPPOSITES.get(sign, sign)], sign, left, right)
                if sign in _OPPOSITES:
                    self.out.emit(Op.UNARY, Maths.NOT)
            case "logic", [left, sign, right]:
                self._logic(left, right, needs_both=sign == "&&")
            case "marked", [mark, _]:
                self.report(mark, f"{mark} has no meaning here")
            case _:
                self.choice(node, self.expression)

    def length(self, node: Node, axis: int) -> None:
        """Compile a length: in metres, or marked with ' as a share of the scope along an axis."""
        kind, value = unmarked(node)
        self.expression(value if kind == Size.RELATIVE else node)
        if kind == Size.RELATIVE:
            self.emit(node, Op.QUERY, axis)
            self.emit(node, Op.BINARY, Maths.MULTIPLY)

    def shown(self, node: Node) -> None:
        """Compile a value for people to read, in which a truth becomes its word."""
        if is_truth(node, self.module):
            self.as_text(node)
        else:
            self.expression(node)

    def as_text(self, node: Node) -> None:
        self.expression(node)
        self.out.push(self.out.text_value(""))
        self.emit(node, Op.BINARY, Maths.ADD, is_truth(node, self.module))

    def join(self, sign: Token, *operands: Node) -> None:
        """Compile a sum of numbers or of texts. A text in it is no file's name yet."""
        for operand in operands:
            if (text := literal_text(operand)) is None:
                self.expression(operand)
            else:
                self.out.fragments.add(text)
                self.asset_lookup.load_starting(text, self.key, self.place(operand))
                self.out.push(self.out.text_value(text))
        truths = sum(is_truth(operand, self.module) << k for k, operand in enumerate(operands))
        self.emit(sign, Op.BINARY, Maths.ADD, truths)

    def maths(self, function: Maths, where: Token, *operands: Node | float) -> None:
        self.expressions(*operands)
        self.emit(where, Op.UNARY if len(operands) == 1 else Op.BINARY, function)

    def random(self, where: Node | Token, low: Node | float, high: Node | float) -> None:
        self.expressions(low, high)
        self.emit(where, Op.RANDOM)

    def choice(self, node: Node, compile_branch: Callable[[Node], object]) -> None:
        """Compile `case` or percentages, which work alike in expressions and in rules."""
        *branches, otherwise = node.children
        is_random, share, exits = node.data == "chances", 0.0, []
        if is_random:
            self.random(node, 0.0, 1.0)
        for condition, branch in zip(branches[::2], branches[1::2], strict=True):
            if is_random:
                before, share = share, share + float(condition.partition("%")[0]) / 100.0
                if before <= 1.0 + 1e-9 < share:
                    self.report(condition, "the percentages add up to more than 100")
                skip = self.out.emit(Op.PICK, number=share)
            else:
                self.expression(condition)
                skip = self.out.emit(Op.JUMP_UNLESS)
            compile_branch(branch)
            exits.append(self.out.emit(Op.JUMP))
            skip.a = self.out.address
        if is_random:
            self.out.emit(Op.POP)
            shares = [float(one.partition("%")[0]) for one in branches[::2]]
            if sum(shares) <= 1.0 and min(shares) >= _LEAST_SHARE and max(shares) < 1.0:
                cause = f"percentages run to 100, so a share of {shares[0]:g} is {shares[0]:.0%}"
                self.out.warn(self.place(node), cause)
        compile_branch(otherwise)
        for jump in exits:
            jump.a = self.out.address

    def call(self, name: Token, definition: Definition, arguments: list[Node]) -> None:
        if definition.kind == "function":
            self.expressions(*arguments)
            self.refer(self.emit(name, Op.CALL, b=len(arguments)), definition)
        else:
            key = text_key(definition.name)
            self.refer(self.emit(name, Op.ATTRIBUTE, b=definition.slot, key=key), definition)

    def _text(self, quoted: Token) -> None:
        text, self.out.place = unquoted(quoted), self.place(quoted)
        if names_a_file(text.rstrip(";")):
            text = quoted[1:-1].replace("\\\\", "\\")  # here, \t and \n start a folder's name
            for name in filter(names_a_file, text.split(";")):  # it may be a list
                self.asset_lookup.load(name, self.key, self.out.place)
        elif "/" in text:
            self.asset_lookup.load_starting(text, self.key, self.out.place)
        self.out.push(self.out.text_value(text))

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
        within = self.within
        if name in within.parameters and not arguments:
            op = Op.PARAMETER if within.kind == "rule" else Op.ARGUMENT
            self.out.emit(op, within.parameters.index(name))
        elif definition := self.module.find(name, len(arguments), rules=False):
            self.call(name, definition, arguments)
        else:
            self._compile_built_in(self, name, arguments)
