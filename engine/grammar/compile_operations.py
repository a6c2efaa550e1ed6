"""Compiling the right-hand side of a rule."""

from collections.abc import Callable, Iterator

from lark import Token

from engine.core.hashing import text_key
from engine.grammar import primitives
from engine.grammar.assembler import CUBE
from engine.grammar.compile_values import ValueCompiler
from engine.grammar.modules import Module
from engine.grammar.program import MAX_PARTS, Maths, Op, Roof, Selector, Size
from engine.grammar.splits import NO_GROUP
from engine.grammar.syntax import Node, place_of, suggestion

_AXES = "xyz"
_MARKS = {"'": Size.RELATIVE, "~": Size.FLOATING}
_SELECTORS = {
    one.name.lower().replace("_", "."): one for one in Selector if one < Selector.FIRST_INDEX
}
_PRIMITIVES: dict[str, Callable[..., primitives.Asset]] = {
    "primitiveCylinder": primitives.cylinder,
    "primitiveCone": primitives.cone,
    "primitiveSphere": primitives.sphere,
}
_MOST_SIDES = 64
# For each roof, which of (slope, overhang, gable overhang, edge index) each argument gives.
# "even" is accepted and has no effect: a ridge over parallel eaves is level already.
_ROOFS = {
    "roofGable": (Roof.GABLE, (0, 1, 2, None, 3)),
    "roofHip": (Roof.HIP, (0, 1, None)),
    "roofShed": (Roof.SHED, (0, 3)),
    "roofPyramid": (Roof.PYRAMID, (0,)),
}
_USAGE = {
    "extrude": "extrude([world.up,] distance)",
    "t": "t(x, y, z)",
    "s": "s(x, y, z)",
    "r": "r([scopeCenter,] x, y, z)",
    "center": "center(x | y | z | xy | xz | yz | xyz)",
    "offset": "offset(distance [, all | inside | border])",
    "color": 'color("#rrggbb") or color(red, green, blue)',
    "texture": 'texture("material")',
    "tileUV": "tileUV(0, width, height)",
    "i": 'i("asset")',
    "reverseNormals": "reverseNormals",
    "primitiveCube": "primitiveCube()",
    "primitiveCylinder": "primitiveCylinder([sides])",
    "primitiveCone": "primitiveCone([sides])",
    "primitiveSphere": "primitiveSphere([sides [, divisions]])",
    "roofGable": "roofGable([byHeight,] angle [, overhangX [, overhangY [, even [, index]]]])",
    "roofHip": "roofHip([byHeight,] angle [, overhang [, even]])",
    "roofShed": "roofShed([byHeight,] angle [, index])",
    "roofPyramid": "roofPyramid([byHeight,] angle)",
    "split": "split(x | y | z) { size : operations | ... }",
    "comp": "comp(f) { selector : operations | ... }",
    "setback": "setback(distance) { selector : operations | remainder : operations }",
}


def _word(node: Node) -> str | None:
    """The name, if the node is a bare one such as a selector."""
    is_bare = node.data == "call" and not node.children[1].children
    return str(node.children[0]) if is_bare else None


def _unmarked(node: Node) -> tuple[Size, Node]:
    if node.data == "marked":
        return _MARKS[node.children[0]], node.children[1]
    return Size.ABSOLUTE, node


class OperationCompiler:
    """Compiles the rules of one file."""

    def __init__(self, values: ValueCompiler, module: Module, warn: Callable[[str], None]) -> None:
        self._values = values
        self._out = values.out
        self._rules = module.visible(rules=True)
        self._warn = warn

    def successor(self, node: Node) -> None:
        if node.data != "sequence":
            self._values.choice(node, self.successor)
            return
        hands_on = [self._operation(operation) for operation in node.children]
        if not hands_on[-1]:  # as in CityEngine, a shape that no rule takes is drawn
            self._out.emit(Op.EMIT)

    def _emit(self, where: Token, op: Op, a: int = 0, b: int = 0) -> None:
        self._out.place = place_of(self._values.file, where)
        self._out.emit(op, a, b)

    def _operation(self, node: Node) -> bool:
        """Compile one, and tell whether it hands the shape on."""
        name, *rest = node.children
        arguments = rest[0].children if rest else []
        if node.data == "leaf":
            self._emit(name, Op.EMIT)
        elif node.data == "division":
            self._division(name, arguments, rest[1])
        elif name in _USAGE:
            self._built_in(name, arguments)
            return False
        elif name != "NIL":
            self._rule(name, arguments)
        return True

    def _rule(self, name: Token, arguments: list[Node]) -> None:
        rule = self._rules.get((name, len(arguments)))
        names = [known for known, _ in self._rules]
        if rule is None and name in names:
            self._values.fail(name, f"no rule '{name}' has {len(arguments)} parameters")
        if rule is None and arguments:
            hint = suggestion(name, [*names, *_USAGE])
            self._values.fail(name, f"'{name}' is no rule here, nor a supported operation{hint}")
        if rule is None:
            place = place_of(self._values.file, name)
            self._warn(f"{place}: no rule '{name}', so its shape is drawn{suggestion(name, names)}")
            self._emit(name, Op.EMIT)
            return
        self._numbers(arguments)
        self._out.place = place_of(self._values.file, name)
        rule.callers.append(self._out.emit(Op.SPAWN, b=len(arguments), key=text_key(rule.name)))

    def _numbers(self, arguments: list[Node]) -> None:
        for argument in arguments:
            self._values.expression(argument)

    def _length(self, node: Node, axis: int) -> None:
        kind, value = _unmarked(node)
        self._values.expression(value if kind == Size.RELATIVE else node)
        if kind == Size.RELATIVE:
            self._out.emit(Op.QUERY, axis)
            self._out.emit(Op.BINARY, Maths.MULTIPLY)

    def _built_in(self, name: Token, arguments: list[Node]) -> None:
        words = [_word(argument) for argument in arguments]
        match name.value, words:
            case "extrude", [_] | ["world.up" | "world.y" | "face.normal", _]:
                self._numbers(arguments[-1:])
                self._emit(name, Op.EXTRUDE, words[:-1] in (["world.up"], ["world.y"]))
            case "t" | "s", [_, _, _]:
                for axis, argument in enumerate(arguments):
                    self._length(argument, axis)
                self._emit(name, Op.TRANSLATE if name == "t" else Op.SCALE)
            case "r", [_, _, _] | ["scopeCenter" | "scopeOrigin", _, _, _]:
                self._numbers(arguments[-3:])
                self._emit(name, Op.ROTATE, words[:-3] == ["scopeCenter"])
            case "center", [("x" | "y" | "z" | "xy" | "xz" | "yz" | "xyz") as axes]:
                self._emit(name, Op.CENTER, sum(1 << _AXES.index(axis) for axis in axes))
            case "offset", [_] | [_, "all" | "inside" | "border"]:
                self._numbers(arguments[:1])
                self._emit(name, Op.OFFSET, _SELECTORS[str([*words, "all"][1])])
            case ("color", [_] | [_, _, _]) | ("texture" | "i", [_]):
                self._appearance(name, arguments)
            case "tileUV", [_, _, _]:
                (width_kind, width), (height_kind, height) = map(_unmarked, arguments[1:])
                self._numbers([width, height])
                self._emit(name, Op.TILE, width_kind, height_kind)
            case "reverseNormals", []:
                self._emit(name, Op.REVERSE)
            case ("primitiveCube", []) | ("primitiveSphere", [_, _]):
                self._primitive(name, arguments)
            case word, [] | [_] if word in _PRIMITIVES:
                self._primitive(name, arguments)
            case word, _ if word in _ROOFS:
                self._roof(name, arguments)
            case _:
                self._misused(name)

    def _misused(self, name: Token) -> None:
        self._values.fail(name, f"write {_USAGE[name]}")

    def _appearance(self, name: Token, arguments: list[Node]) -> None:
        if arguments[0].data == "text":
            text = arguments[0].children[0][1:-1]
            meaning = self._out.meaning(text)
            if name == "color" and meaning.colour < 0:
                self._values.fail(arguments[0], f'"{text}" is not a colour such as "#c08060"')
            if name == "texture" and meaning.material < 0:
                hint = suggestion(text, self._out.materials)
                self._values.fail(arguments[0], f'the pack has no material "{text}"{hint}')
            if name == "i" and meaning.first_face < 0:
                self._values.fail(arguments[0], f'there is no asset "{text}"')
        self._numbers(arguments)
        op = {"color": Op.COLOUR, "texture": Op.TEXTURE, "i": Op.INSERT}[name]
        self._emit(name, op, b=len(arguments))

    def _primitive(self, name: Token, arguments: list[Node]) -> None:
        counts = [float(node.children[0]) if node.data == "number" else 0 for node in arguments]
        if not all(least <= n <= _MOST_SIDES for least, n in zip((3, 2), counts, strict=False)):
            self._values.fail(name, f"sides and divisions must be numbers from 3 to {_MOST_SIDES}")
        asset = CUBE
        if name in _PRIMITIVES:
            asset = f"builtin:{name}{counts}"
            self._out.add_asset(asset, _PRIMITIVES[name](*map(int, counts)))
        self._out.push(self._out.text_value(asset))
        self._emit(name, Op.INSERT)

    def _roof(self, name: Token, arguments: list[Node]) -> None:
        kind, meanings = _ROOFS[name]
        mode = _word(arguments[0]) if arguments else None
        if mode in ("byHeight", "byAngle"):
            arguments = arguments[1:]
        if not 1 <= len(arguments) <= len(meanings):
            self._misused(name)
        given = dict(zip(meanings, arguments, strict=False))
        for slot, default in enumerate((0.0, 0.0, 0.0, 0.0 if kind == Roof.SHED else -1.0)):
            if slot in given:
                self._values.expression(given[slot])
            else:
                self._out.push(default)
        self._emit(name, Op.ROOF, kind, mode == "byHeight")

    def _division(self, name: Token, arguments: list[Node], block: Node) -> None:
        branches = list(self._branches(block, NO_GROUP, iter(range(MAX_PARTS))))
        if len(branches) > MAX_PARTS:
            self._values.fail(name, f"a {name} may have at most {MAX_PARTS} parts")
        match name.value, [_word(argument) for argument in arguments]:
            case "split", [("x" | "y" | "z") as letter]:
                axis = _AXES.index(letter)
                parts = [(group, self._size(branch, axis)) for group, branch in branches]
                self._emit(name, Op.SPLIT, axis, len(parts))
            case ("comp", ["f"]) | ("setback", [_]):
                parts = [self._selection(group, branch) for group, branch in branches]
                self._numbers(arguments if name == "setback" else [])
                self._emit(name, Op.COMP if name == "comp" else Op.SETBACK, b=len(parts))
            case _:
                if name not in _USAGE:
                    self._values.fail(name, f"'{name}' is not a supported operation")
                return self._misused(name)
        table = [self._out.emit(Op.PART, b=b, key=key) for b, key in parts]
        past_branches = self._out.emit(Op.JUMP)
        for part, (_, branch) in zip(table, branches, strict=True):
            part.a = self._out.address
            self.successor(branch.children[2])
            self._out.emit(Op.END)
        past_branches.a = self._out.address
        return None

    def _branches(
        self, block: Node, group: int, groups: Iterator[int]
    ) -> Iterator[tuple[int, Node]]:
        """A block's branches, each with the repeat group that it is in."""
        parts = block.children
        if isinstance(parts[-1], Token):
            if group != NO_GROUP:
                self._values.fail(parts[-1], "a repeat inside a repeat needs a rule of its own")
            group, parts = next(groups, 0), parts[:-1]
        for part in parts:
            if part.data == "block":
                yield from self._branches(part, group, groups)
            else:
                yield group, part

    def _size(self, branch: Node, axis: int) -> int:
        kind, value = _unmarked(branch.children[0])
        self._length(value if kind == Size.FLOATING else branch.children[0], axis)
        return kind

    def _selection(self, group: int, branch: Node) -> tuple[int, int]:
        """The selector, and whether what it takes is combined into one shape."""
        selector, mark, _ = branch.children
        word = _word(selector) or ""
        if group != NO_GROUP:
            self._values.fail(selector, "only a split can repeat")
        if selector.data == "number":
            return Selector.FIRST_INDEX + int(min(float(selector.children[0]), 1e9)), mark == "="
        if word not in _SELECTORS:
            self._values.fail(selector, f"unknown selector '{word}'{suggestion(word, _SELECTORS)}")
        return _SELECTORS[word], mark == "="
