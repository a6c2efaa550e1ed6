"""Compiling the right-hand side of a rule."""

from lark import Token

from engine.core.hashing import text_key
from engine.grammar.compiling import usage
from engine.grammar.compiling.divisions import compile_division, compile_scatter
from engine.grammar.compiling.looks import compile_look
from engine.grammar.compiling.moves import compile_move
from engine.grammar.compiling.solids import compile_solid
from engine.grammar.compiling.values import ValueCompiler
from engine.grammar.program import MAX_BRACKETS, Op
from engine.grammar.syntax import Node, suggestion

_MOST_HINTS = 20  # in warnings, since each searches every name
_FAMILIES = (
    (usage.SOLIDS, compile_solid),
    (usage.MOVES, compile_move),
    (usage.LOOKS, compile_look),
)


def compile_successor(values: ValueCompiler, node: Node) -> None:
    if node.data != "sequence":
        values.choice(node, lambda branch: compile_successor(values, branch))
    elif not _sequence(values, node, depth=0):  # as in CityEngine, what no rule takes is drawn
        values.out.emit(Op.EMIT)


def _sequence(values: ValueCompiler, node: Node, depth: int) -> bool:
    """Compile a sequence of operations, and tell whether it ends by handing a shape on."""
    hands_on = False
    for operation in node.children:
        if operation.data == "brackets":
            hands_on = _brackets(values, operation, depth + 1) or hands_on
        else:
            hands_on = _operation(values, operation)
    return hands_on


def _brackets(values: ValueCompiler, node: Node, depth: int) -> bool:
    sign, inside = node.children
    endings = []

    def branch(successor: Node) -> None:
        if successor.data == "sequence":
            endings.append(_sequence(values, successor, depth))
        else:
            values.choice(successor, branch)

    if depth == MAX_BRACKETS + 1:
        values.report(sign, f"brackets may be nested {MAX_BRACKETS} deep")
    save = values.out.emit(Op.SAVE)
    branch(inside)
    save.a = values.out.address
    values.out.emit(Op.RESTORE)
    if not any(endings):
        cause = "the shape is dropped at ]; to draw it, end with a rule or a leaf such as 'Part.'"
        values.out.warn(values.place(sign), cause)
    return any(endings)


def _operation(values: ValueCompiler, node: Node) -> bool:
    name, *rest = node.children
    arguments = rest[0].children if rest else []
    if node.data == "leaf":
        values.emit(name, Op.EMIT)
    elif node.data in ("division", "scatter"):
        compile_it = compile_division if node.data == "division" else compile_scatter
        if not compile_it(values, node, lambda it: compile_successor(values, it)):
            hint = suggestion(name, usage.DIVISIONS)
            _refuse(values, name, f"'{name}' is not an operation{hint}")
    elif name in usage.USAGE and values.module.find(name, len(arguments), rules=True) in (
        None,
        values.within,
    ):
        compilers = [compile_it for family, compile_it in _FAMILIES if name in family]
        if not (compilers and compilers[0](values, name, arguments)):
            _refuse(values, name, "")
        return False
    elif name != "NIL":
        return _rule(values, name, arguments)
    return True


def _refuse(values: ValueCompiler, name: Token, otherwise: str) -> None:
    if name in usage.USAGE:
        values.report(name, f"write {usage.USAGE[name]}")
    elif name in usage.UNSUPPORTED_OPERATIONS:
        values.report(name, f"'{name}' is a CGA operation that is not supported here")
    else:
        values.report(name, otherwise)


def _rule(values: ValueCompiler, name: Token, arguments: list[Node]) -> bool:
    out, module = values.out, values.module
    if rule := module.find(name, len(arguments), rules=True):
        values.expressions(*arguments)
        values.linker.refer(
            values.emit(name, Op.SPAWN, b=len(arguments), key=text_key(rule.name)), rule
        )
    elif name in usage.IGNORED_OPERATIONS:
        out.warn(values.place(name), f"'{name}' is a CGA operation that has no effect here")
        return False
    elif module.is_stood_in_for(name):
        values.emit(name, Op.EMIT)
    elif not values.is_excused(name):
        _missing_rule(values, name, len(arguments))
    return True


def _is_spelt_as_an_operation(name: str) -> bool:
    """By custom, rules have capitals and operations do not."""
    return (name[0].islower() and "." not in name) or name.lower() in map(str.lower, usage.USAGE)


def _missing_rule(values: ValueCompiler, name: Token, arguments: int) -> None:
    names = values.module.names(rules=True)
    if name in names:
        cause = f"no rule '{name}' has {arguments} parameter{'s' * (arguments != 1)}"
        values.out.warn(values.place(name), f"{cause}, so its shape is drawn")
        values.emit(name, Op.EMIT)
    elif (arguments and _is_spelt_as_an_operation(name)) or name in usage.UNSUPPORTED_OPERATIONS:
        hint = suggestion(name, [*names, *usage.USAGE])
        _refuse(values, name, f"'{name}' is no rule here, nor a supported operation{hint}")
    else:
        wants_hint = len(values.out.warnings) < _MOST_HINTS
        hint = suggestion(name, [*names, *usage.USAGE]) if wants_hint else ""
        values.out.warn(values.place(name), f"no rule '{name}', so its shape is drawn{hint}")
        values.emit(name, Op.EMIT)
