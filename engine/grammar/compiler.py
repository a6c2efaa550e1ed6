"""Rule files -> one program."""

import contextlib
from collections.abc import Callable, Mapping

from engine.grammar.assets import Assets, NoAssets
from engine.grammar.compiling.assembler import Assembler, HaltError
from engine.grammar.compiling.asset_lookup import AssetLookup
from engine.grammar.compiling.functions import compile_built_in
from engine.grammar.compiling.library import LIBRARY_FILE
from engine.grammar.compiling.loader import INPUTS, Loader
from engine.grammar.compiling.modules import Definition, Module
from engine.grammar.compiling.operations import compile_successor
from engine.grammar.compiling.units import check_units
from engine.grammar.compiling.values import ValueCompiler
from engine.grammar.keys import Locate, same_path
from engine.grammar.program import Op, Program
from engine.grammar.state import CITY_BUDGET, Budget, cause_of
from engine.grammar.syntax import Mistake, RuleError, SourceLocation, place_of


class RuleBook:
    """The compiled rule files of a pack. A file is compiled when it is first asked for.

    `read` gives a file's name for messages and its text, or raises FileNotFoundError.
    `materials` numbers the names that `texture` may use. `locate` says whose file a path means.
    """

    def __init__(
        self,
        read: Callable[[str], tuple[str, str]],
        materials: Mapping[str, int],
        assets: Assets | None = None,
        locate: Locate = same_path,
    ) -> None:
        self._out = Assembler(materials)
        self._asset_lookup = AssetLookup(self._out, assets or NoAssets(), locate)
        self._loader = Loader(read, self._out, locate)
        self._errors: dict[str, RuleError] = {}
        self._definitions: dict[SourceLocation, Definition] = {}

    @property
    def program(self) -> Program:
        return self._out.program

    @property
    def warnings(self) -> list[str]:
        return self._out.warnings

    def start_address(self, file: str, rule: str) -> int | None:
        """Where a rule without parameters starts. A `RuleError` has all of the file's mistakes."""
        definition = self.module(file).find(rule, 0, rules=True)
        if definition is None:
            return None
        self._out.used.add(definition.place)
        return definition.address

    def unused(self) -> list[Definition]:
        """List what the files so far define, and nothing starts at or refers to."""
        return [one for at, one in sorted(self._definitions.items()) if at not in self._out.used]

    def may_name(self, name: str) -> bool:
        """Whether the rules hold a text, alone or in a list, or may put it together."""
        fragments = tuple(filter(None, self._out.fragments))
        is_held = any(name in text.split(";") for text in self._out.texts)
        return is_held or name.startswith(fragments) or name.endswith(fragments)

    def place_at(self, address: int) -> SourceLocation:
        return self._out.places[address]

    def mistake_at(self, fault: int, address: int, budget: Budget = CITY_BUDGET) -> Mistake:
        return Mistake(self.place_at(address), cause_of(fault, budget))

    def explain(self, fault: int, address: int) -> str:
        return str(self.mistake_at(fault, address))

    def module(self, file: str) -> Module:
        if file in self._errors:
            raise self._errors[file]
        out = self._out
        try:
            with contextlib.suppress(HaltError):
                module = self._loader.module(file)
                self._compile_new()
        except ValueError:  # from `read`, for an import that is not text
            self._loader.forget_modules()
            raise
        if out.mistakes:
            first, *others = sorted(set(out.mistakes))
            self._errors[file], out.mistakes = RuleError(*first, *others), []
            self._loader.forget_modules()
            raise self._errors[file]
        return module

    def _compile_new(self) -> None:
        done: list[Definition] = []
        while self._loader.uncompiled:  # the library joins them when it is first used
            batch, self._loader.uncompiled = self._loader.uncompiled, []
            for definition in batch:
                self._compile(definition)
            if batch[0].home.path == LIBRARY_FILE:
                self.program.library_start = batch[0].address
                self.program.library_end = self._out.address
            done += batch
        for definition in done:
            while definition.callers:
                definition.callers.pop().a = definition.address

    def _compile(self, definition: Definition) -> None:
        out, self._definitions[definition.place] = self._out, definition
        values = ValueCompiler(
            out, self._asset_lookup, self._loader.library, definition, compile_built_in
        )
        definition.address, out.place = out.address, place_of(values.file, definition.body)
        try:
            if definition.kind == "rule":
                compile_successor(values, definition.body)
            elif definition.is_input:
                out.emit(Op.QUERY, INPUTS[definition.name])
            else:
                values.expression(definition.body)
            check_units(values, definition.body)
        except RecursionError:
            values.report(definition.body, f"'{definition.name}' is nested too deeply")
        out.emit(Op.END if definition.kind == "rule" else Op.RETURN)
