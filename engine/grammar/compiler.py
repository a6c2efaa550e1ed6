"""Rule files -> one program."""

import contextlib
from collections.abc import Callable, Mapping

from engine.grammar.assets import Assets, NoAssets
from engine.grammar.compiling.assembler import MOST_MISTAKES, Assembler, HaltError
from engine.grammar.compiling.asset_lookup import AssetLookup
from engine.grammar.compiling.definitions import compile_wanted
from engine.grammar.compiling.linker import Linker
from engine.grammar.compiling.loader import Loader
from engine.grammar.compiling.modules import Definition, Module
from engine.grammar.compiling.signage import SignWriter
from engine.grammar.keys import Locate, same_path
from engine.grammar.program import Program
from engine.grammar.state import CITY_BUDGET, Budget, cause_of
from engine.grammar.syntax import Mistake, RuleError, SourceLocation


class RuleBook:
    """The rule files of a pack. Only what a start rule reaches is compiled, when it is asked for.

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
        self._linker = Linker(self._out)
        self._asset_lookup = AssetLookup(self._out, assets or NoAssets(), locate)
        self._loader = Loader(read, self._out, locate)
        self.signs = SignWriter(self._out.program, assets or NoAssets())
        self._errors: dict[str, RuleError] = {}

    @property
    def program(self) -> Program:
        return self._out.program

    @property
    def warnings(self) -> list[str]:
        return self._out.warnings

    def module(self, file: str) -> Module:
        """Read a file and its imports. If one is not CGA, a `RuleError` has all their mistakes."""
        if file in self._errors:
            raise self._errors[file]
        known = len(self._loader.modules)
        try:
            with contextlib.suppress(HaltError):
                module = self._loader.module(file)
        except ValueError:  # from `read`, for an import that is not text
            self._loader.forget_modules(known)
            raise
        if self._out.mistakes:
            found, self._out.mistakes = self._out.mistakes, []
            first, *others = sorted({*found, *self._check(self._loader.modules[known:])[0]})
            self._errors[file] = RuleError(*first, *others)
            self._loader.forget_modules(known)
            raise self._errors[file]
        return module

    def start_address(self, file: str, rule: str) -> int | None:
        """Where a rule without parameters starts. A `RuleError` has the mistakes in its reach."""
        module, linker, first_new = self.module(file), self._linker, self._out.address
        if (definition := module.find(rule, 0, rules=True)) is None:
            if obstacle := module.obstacle_to(rule):
                raise RuleError(*obstacle)
            return None
        linker.used.add(definition.place)
        linker.want(definition)
        if mistakes := compile_wanted(self._out, linker, self._asset_lookup, self._loader.library):
            linker.forget_from(first_new)
            raise RuleError(*mistakes[0], *mistakes[1:])
        try:
            if self._out.lettered_at:
                self.signs.draw_letters(self._out.texts)
        except ValueError as error:
            self._out.warn(self._out.lettered_at or definition.place, f"{error}, so it is left out")
        return linker.addresses[definition]

    def harmless_mistakes(self) -> list[str]:
        """List the mistakes of the files so far that lie where no start rule has reached."""
        mistakes = self._check(self._loader.modules)[0]
        return [f"{one} (no start rule reaches this)" for one in mistakes]

    def unused(self) -> list[Definition]:
        """List what the files so far define, and nothing starts at or refers to."""
        modules = self._loader.modules
        used = self._linker.used | self._loader.marked | self._check(modules)[1]
        defined = {one.place: one for module in modules for one in module.definitions()}
        return [one for place, one in sorted(defined.items()) if place not in used]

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

    def _check(self, modules: list[Module]) -> tuple[list[Mistake], set[SourceLocation]]:
        """Compile what is not compiled yet into a program that is thrown away.

        Return its mistakes, and the places of the definitions that it refers to.
        """
        out = Assembler(self._out.materials)
        linker = Linker(out)
        linker.addresses = dict(self._linker.addresses)
        for one in {one.place: one for module in modules for one in module.definitions()}.values():
            linker.want(one)
        lookup = AssetLookup(out, NoAssets(), same_path)
        mistakes = {*compile_wanted(out, linker, lookup, self._loader.library)}
        mistakes |= {one for module in modules for one in module.obstacles.values()}
        return sorted(mistakes)[:MOST_MISTAKES], linker.used
