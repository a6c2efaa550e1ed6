"""Compiling the definitions that a linker wants."""

import contextlib
from collections.abc import Callable

from engine.grammar.compiling.assembler import Assembler, HaltError
from engine.grammar.compiling.asset_lookup import AssetLookup
from engine.grammar.compiling.functions import compile_built_in
from engine.grammar.compiling.library import LIBRARY_FILE
from engine.grammar.compiling.linker import Linker
from engine.grammar.compiling.loader import INPUTS
from engine.grammar.compiling.modules import Module
from engine.grammar.compiling.operations import compile_successor
from engine.grammar.compiling.units import check_units
from engine.grammar.compiling.values import ValueCompiler
from engine.grammar.program import MAX_ARGUMENTS, Op
from engine.grammar.syntax import Mistake, place_of


def _compile(values: ValueCompiler) -> None:
    out, definition = values.out, values.within
    name, parameters, is_rule = definition.name, definition.parameters, definition.kind == "rule"
    if len(set(parameters)) < len(parameters):
        out.report(Mistake(definition.place, f"two parameters of '{name}' share a name"))
    if is_rule and len(parameters) > MAX_ARGUMENTS:
        out.report(Mistake(definition.place, f"at most {MAX_ARGUMENTS} parameters"))
    out.place = place_of(values.file, definition.body)
    try:
        if definition.is_input:
            out.emit(Op.QUERY, INPUTS[name])
        elif is_rule:
            compile_successor(values, values.with_locals(definition.body))
        else:
            values.expression(values.with_locals(definition.body))
        check_units(values, definition.body)
    except RecursionError:
        values.report(definition.body, f"'{name}' is nested too deeply")
    out.emit(Op.END if is_rule else Op.RETURN)


def compile_wanted(
    out: Assembler, linker: Linker, assets: AssetLookup, library: Callable[[], Module]
) -> list[Mistake]:
    """Compile them and all that they refer to, and return the mistakes in that."""
    with contextlib.suppress(HaltError):
        while definition := linker.start_next():
            first = out.address
            _compile(ValueCompiler(out, linker, assets, library, definition, compile_built_in))
            is_built_in = definition.home.path == LIBRARY_FILE
            out.program.is_library[first : out.address] = is_built_in
    mistakes, out.mistakes = sorted(set(out.mistakes)), []
    return mistakes
