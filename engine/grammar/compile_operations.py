"""Compiling the right-hand side of a rule."""

from collections.abc import Callable

from lark import Token

from engine.core.hashing import text_key
from engine.grammar import primitives
from engine.grammar.assembler import CUBE
from engine.grammar.compile_divisions import DIVISIONS, compile_division
from engine.grammar.compile_values import ValueCompiler, unmarked
from engine.grammar.modules import Module
from engine.grammar.program import Op, Roof, Selector
from engine.grammar.syntax import AXES, Node, bare_word, place_of, suggestion

_PRIMITIVES: dict[str, Callable[..., primitives.Asset]] = {
    "primitiveCylinder": primitives.cylinder,
    "primitiveCone": primitives.cone,
    "primitiveSphere": primitives.sphere,
}
_MOST_SIDES = 64
_MOST_HINTS = 20  # in the warnings of a file, since each searches every name
# For each roof, which of (slope, overhang, gable overhang, edge index) each argument gives.
# "even" is accepted and has no effect: a ridge over parallel eaves is level already.
_ROOFS = {
    "roofGable": (Roof.GABLE, (0, 1, 2, None, 3)),
    "roofHip": (Roof.HIP, (0, 1, None)),
    "roofShed": (Roof.SHED, (0, 3)),
    "roofPyramid": (Roof.PYRAMID, (0,)),
}
USAGE = {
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
    **DIVISIONS,
}


def _literal(node: Node) -> float:
    """The number as it is written, or -1 for any other expression."""
    return float(node.children[0]) if node.data == "number" else -1.0


class OperationCompiler:
    """Compiles the rules of one file."""

    def __init__(self, values: ValueCompiler, module: Module, warn: Callable[[str], None]) -> None:
        self._values = values
        self._out = values.out
        self._rules = module.visible(rules=True)
        self._names = dict.fromkeys(name for name, _ in self._rules)
        self._warn = warn
        self._warnings = 0

    def successor(self, node: Node) -> None:
        if node.data != "sequence":
            self._values.choice(node, self.successor)
            return
        hands_on = [self._operation(operation) for operation in node.children]
        if not hands_on[-1]:  # as in CityEngine, a shape that no rule takes is drawn
            self._out.emit(Op.EMIT)

    def _operation(self, node: Node) -> bool:
        """Compile one, and tell whether it hands the shape on."""
        name, *rest = node.children
        arguments = rest[0].children if rest else []
        if node.data == "leaf":
            self._values.emit(name, Op.EMIT)
        elif node.data == "division":
            if name not in USAGE:
                self._values.fail(
                    name, f"'{name}' is not a supported operation{suggestion(name, DIVISIONS)}"
                )
            if not compile_division(self._values, node, self.successor):
                self._misused(name)
        elif name in USAGE:
            self._built_in(name, arguments)
            return False
        elif name != "NIL":
            self._rule(name, arguments)
        return True

    def _rule(self, name: Token, arguments: list[Node]) -> None:
        rule, names = self._rules.get((name, len(arguments))), self._names
        if rule is None and name in names:
            self._values.fail(name, f"no rule '{name}' has {len(arguments)} parameters")
        if rule is None and arguments:
            hint = suggestion(name, [*names, *USAGE])
            self._values.fail(name, f"'{name}' is no rule here, nor a supported operation{hint}")
        if rule is None:
            place = place_of(self._values.file, name)
            hint = suggestion(name, names) if self._warnings < _MOST_HINTS else ""
            self._warnings += 1
            self._warn(f"{place}: no rule '{name}', so its shape is drawn{hint}")
            self._values.emit(name, Op.EMIT)
            return
        self._numbers(arguments)
        rule.callers.append(
            self._values.emit(name, Op.SPAWN, b=len(arguments), key=text_key(rule.name))
        )

    def _numbers(self, arguments: list[Node]) -> None:
        for argument in arguments:
            self._values.expression(argument)

    def _built_in(self, name: Token, arguments: list[Node]) -> None:
        words = [bare_word(argument) for argument in arguments]
        match name.value, words:
            case "extrude", [_] | ["world.up" | "world.y" | "face.normal", _]:
                self._numbers(arguments[-1:])
                self._values.emit(name, Op.EXTRUDE, words[:-1] in (["world.up"], ["world.y"]))
            case "t" | "s", [_, _, _]:
                for axis, argument in enumerate(arguments):
                    self._values.length(argument, axis)
                self._values.emit(name, Op.TRANSLATE if name == "t" else Op.SCALE)
            case "r", [_, _, _] | ["scopeCenter" | "scopeOrigin", _, _, _]:
                self._numbers(arguments[-3:])
                self._values.emit(name, Op.ROTATE, words[:-3] == ["scopeCenter"])
            case "center", [("x" | "y" | "z" | "xy" | "xz" | "yz" | "xyz") as axes]:
                self._values.emit(name, Op.CENTER, sum(1 << AXES.index(axis) for axis in axes))
            case "offset", [_] | [_, "all" | "inside" | "border"]:
                self._numbers(arguments[:1])
                self._values.emit(name, Op.OFFSET, Selector[str([*words, "all"][1]).upper()])
            case ("color", [_] | [_, _, _]) | ("texture" | "i", [_]):
                self._appearance(name, arguments)
            case "tileUV", [_, _, _] if _literal(arguments[0]) == 0:
                (width_kind, width), (height_kind, height) = map(unmarked, arguments[1:])
                self._numbers([width, height])
                self._values.emit(name, Op.TILE, width_kind, height_kind)
            case "reverseNormals", []:
                self._values.emit(name, Op.REVERSE)
            case ("primitiveCube", []) | ("primitiveSphere", [_, _]):
                self._primitive(name, arguments)
            case word, [] | [_] if word in _PRIMITIVES:
                self._primitive(name, arguments)
            case word, _ if word in _ROOFS:
                self._roof(name, arguments)
            case _:
                self._misused(name)

    def _misused(self, name: Token) -> None:
        self._values.fail(name, f"write {USAGE[name]}")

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
        self._values.emit(name, op, b=len(arguments))

    def _primitive(self, name: Token, arguments: list[Node]) -> None:
        counts = [_literal(node) for node in arguments]
        if not all(least <= n <= _MOST_SIDES for least, n in zip((3, 2), counts, strict=False)):
            cause = f"sides must be a plain number from 3 to {_MOST_SIDES}, and divisions from 2"
            self._values.fail(name, cause)
        asset = CUBE
        if name in _PRIMITIVES:
            asset = f"builtin:{name}{counts}"
            self._out.add_asset(asset, lambda: _PRIMITIVES[name](*map(int, counts)))
        self._out.push(self._out.text_value(asset))
        self._values.emit(name, Op.INSERT)

    def _roof(self, name: Token, arguments: list[Node]) -> None:
        kind, meanings = _ROOFS[name]
        mode = bare_word(arguments[0]) if arguments else None
        if mode in ("byHeight", "byAngle"):
            arguments = arguments[1:]
        if not 1 <= len(arguments) <= len(meanings):
            self._misused(name)
        given = dict(zip(meanings, arguments, strict=False))
        if None in given:  # compiled all the same, so that a typo in it is reported
            self._values.expression(given[None])
            self._out.emit(Op.POP)
        for slot, default in enumerate((0.0, 0.0, 0.0, 0.0 if kind == Roof.SHED else -1.0)):
            if slot in given:
                self._values.expression(given[slot])
            else:
                self._out.push(default)
        self._values.emit(name, Op.ROOF, kind, mode == "byHeight")
