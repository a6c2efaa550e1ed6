"""Compiling expressions."""

from collections.abc import Callable

from lark import Token

from engine.core.hashing import text_key
from engine.grammar.compiling.assembler import Assembler
from engine.grammar.compiling.asset_lookup import AssetLookup, names_a_file
from engine.grammar.compiling.linker import Linker
from engine.grammar.compiling.modules import Definition, Module
from engine.grammar.program import LARGEST_NUMBER, Instruction, Maths, Op, Setting, Size
from engine.grammar.syntax import (
    Mistake,
    Node,
    SourceLocation,
    bare_word,
    literal_text,
    place_of,
    unquoted,
)

OPERATORS = {
    "+": Maths.ADD,
    "-": Maths.SUBTRACT,
    "*": Maths.MULTIPLY,
    "/": Maths.DIVIDE,
    "%": Maths.REMAINDER,
    "==": Maths.EQUAL,
    "<": Maths.LESS,
    ">": Maths.GREATER,
}
OPPOSITES = {"!=": "==", ">=": "<", "<=": ">"}
_MARKS = {"'": Size.RELATIVE, "~": Size.FLOATING}
_TRUTHS = (
    "true",
    "false",
    "p",
    "bool",
    "boolArray",
    "fileExists",
    "isinf",
    "isnan",
    "isNull",
    "inside",
    "overlaps",
    "touches",
    "place.hasWindow",
)
_TRUTH_FAMILIES = ("geometry.is", "trim.")
_LEAST_SHARE = 0.1  # A smaller percentage is more likely meant as a rarity.
_MOST_HOPS = 8  # through definitions, to tell a truth from a number


def unmarked(node: Node) -> tuple[Size, Node]:
    if node.data == "marked":
        return _MARKS[node.children[0]], node.children[1]
    return Size.ABSOLUTE, node


def is_truth(node: Node, module: Module, hops: int = _MOST_HOPS) -> bool:
    """The machine holds a truth as 1 or 0, so only the compiler can tell that it is one."""
    match node.data, node.children:
        case ("logic", _) | ("unary", ["!" | ".!", _]):
            return True
        case "binary", [_, sign, _]:
            return sign.lstrip(".") in ("==", "<", ">", *OPPOSITES)
        case (
            "cases" | "chances" | "with" | "array" | "row" | "gather" | "table" | "entry",
            [*_, part],
        ) | ("item", [part, *_]):
            return is_truth(part, module, hops)
        case "call", [name, arguments]:
            if found := module.find(name, len(arguments.children), rules=False):
                return hops > 0 and is_truth(found.body, found.home, hops - 1)
            return name in _TRUTHS or name.startswith(_TRUTH_FAMILIES)
    return False


class ValueCompiler:
    """Compiles the expressions in one definition. After a mistake it goes on, to find the rest."""

    def __init__(
        self,
        out: Assembler,
        linker: Linker,
        asset_lookup: AssetLookup,
        library: Callable[[], Module],
        within: Definition,
        compile_built_in: Callable[["ValueCompiler", Node], None],
    ) -> None:
        self.out = out
        self.linker = linker
        self.locals: list[str] = []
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

    @property
    def file_number(self) -> int:
        return self.asset_lookup.number_of(self.key)

    def is_excused(self, name: str) -> bool:
        """Whether there is another reason why a name is unknown, which has then been reported."""
        if obstacle := self.module.obstacle_to(name):
            self.out.report(obstacle)
        return obstacle is not None or self.module.is_unread(name)

    def defines(self, name: str) -> bool:
        """Whether a bare word is a value here, and so not a selector."""
        return name in (*self.within.parameters, *self.locals) or bool(
            self.module.find(name, 0, rules=False)
        )

    def with_locals(self, body: Node) -> Node:
        """Compile a definition's `with`, and return the rest. A rule sets them as attributes."""
        if body.data != "with":
            return body
        names = body.children[0].children
        for name, value in zip(names[::2], names[1::2], strict=True):
            if name in (*self.within.parameters, *self.locals):
                self.report(name, f"'{name}' is defined twice")
            self.expression(value)
            self.locals.append(str(name))
            if self.within.kind == "rule":
                self.emit(
                    name, Op.SET, Setting.ATTRIBUTE, self.linker.slot_of((self.within, str(name)))
                )
        rest: Node = body.children[1]
        return rest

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
            case "call", _:
                self._call(node)
            case "gather" | "array" | "range" | "item", _:
                self._compile_built_in(self, node)
            case "unary" | "binary" | "logic", [*_, sign, _] if sign.startswith("."):
                self._compile_built_in(self, node)
            case "unary", ["+", operand]:
                self.expression(operand)
            case "unary", [sign, operand]:
                self.maths(Maths.NEGATE if sign == "-" else Maths.NOT, sign, operand)
            case "binary", [left, "+" as sign, right]:
                self.join(sign, left, right)
            case "binary", [left, sign, right]:
                self.maths(OPERATORS[OPPOSITES.get(sign, sign)], sign, left, right)
                if sign in OPPOSITES:
                    self.out.emit(Op.UNARY, Maths.NOT)
            case "logic", [left, sign, right]:
                self._logic(left, right, needs_both=sign == "&&")
            case "marked", [mark, _]:
                self.report(mark, f"{mark} has no meaning here")
            case _:
                self.choice(node, self.expression)

    def check(self, node: Node) -> None:
        """Compile a value that has no effect, so that a typo in it is reported."""
        self.expression(node)
        self.out.emit(Op.POP)

    def length(self, node: Node, whole: int, measure: int = 0) -> None:
        """Compile a length: in metres, or marked with ' as a share of a `Query`."""
        kind, value = unmarked(node)
        self.expression(value if kind == Size.RELATIVE else node)
        if kind == Size.RELATIVE:
            self.emit(node, Op.QUERY, whole, measure)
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

    def either(self, node: Node, word: str, compile_branch: Callable[[bool], object]) -> None:
        """Compile a branch for when a computed selector is a word, and one for when it is not."""
        self.expressions(node, self.out.text_value(word))
        self.emit(node, Op.BINARY, Maths.EQUAL)
        skip = self.out.emit(Op.JUMP_UNLESS)
        compile_branch(True)
        done = self.out.emit(Op.JUMP)
        skip.a = self.out.address
        compile_branch(False)
        done.a = self.out.address

    def is_computed(self, node: Node) -> bool:
        """Whether what stands for a selector is an expression, such as `sel(text)`."""
        word = bare_word(node)
        return node.data == "call" and (word is None or self.defines(word))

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
            self.linker.refer(self.emit(name, Op.CALL, b=len(arguments)), definition)
        else:
            slot, key = self.linker.slot_of(definition), text_key(definition.name)
            self.linker.refer(self.emit(name, Op.ATTRIBUTE, b=slot, key=key), definition)

    def _text(self, quoted: Token) -> None:
        text, self.out.place = unquoted(quoted), self.place(quoted)
        if names_a_file(text.rstrip(";")):
            text = quoted[1:-1].replace("\\\\", "\\")  # here, \t and \n start a folder's name
            for name in filter(names_a_file, text.split(";")):  # it may be a list
                self.asset_lookup.load_named(name, self.key, self.out.place)
        elif "/" in text or "*" in text:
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

    def _call(self, node: Node) -> None:
        name, arguments, within = node.children[0], node.children[1].children, self.within
        if name in self.locals and within.kind == "rule" and not arguments:
            self.out.emit(Op.ATTRIBUTE, b=self.linker.slot_of((within, str(name))))
        elif name in (own := within.parameters + self.locals) and not arguments:
            self.out.emit(Op.PARAMETER if within.kind == "rule" else Op.ARGUMENT, own.index(name))
        elif definition := self.module.find(name, len(arguments), rules=False):
            self.call(name, definition, arguments)
        else:
            self._compile_built_in(self, node)
