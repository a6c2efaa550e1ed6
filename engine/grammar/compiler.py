"""Rule files -> one program."""

import posixpath
from collections.abc import Callable, Mapping

from lark import Token

from engine.grammar.assembler import Assembler
from engine.grammar.assets import Assets, NoAssets
from engine.grammar.compile_operations import OperationCompiler
from engine.grammar.compile_values import ValueCompiler
from engine.grammar.modules import Definition, Module
from engine.grammar.program import MAX_ARGUMENTS, MAX_ATTRIBUTES, Op, Program, Query
from engine.grammar.state import FAULT_CAUSES, Fault
from engine.grammar.syntax import Node, Place, RuleError, parse, place_of

# An attribute with one of these names takes its value from the game, as CityEngine's attributes
# take theirs from a shape's data.
INPUTS = {
    "lod": Query.LOD,
    "intensity": Query.INTENSITY,
    "blockRandom": Query.BLOCK_RANDOM,
    "onMainStreet": Query.ON_MAIN_STREET,
}
MAX_IMPORTS = 64  # of one file, since each brings in a whole table of names


class RuleBook:
    """The compiled rule files of a pack.

    `read` gives a file's name for messages and its text, or raises FileNotFoundError.
    `materials` numbers the names that `texture` may use.
    """

    def __init__(
        self,
        read: Callable[[str], tuple[str, str]],
        materials: Mapping[str, int],
        assets: Assets | None = None,
    ) -> None:
        self._assets = assets or NoAssets()
        self.warnings: list[str] = []
        self._read = read
        self._out = Assembler(materials)
        self._modules: dict[str, Module] = {}
        self._loading: list[str] = []
        self._slots = 0

    @property
    def program(self) -> Program:
        return self._out.program

    def start_address(self, file: str, rule: str) -> int | None:
        """Where a rule without parameters starts. Compiles the file if it is new."""
        definition = self._module(file).rules.get((rule, 0))
        return definition.address if definition else None

    def explain(self, fault: int, address: int) -> str:
        return f"{self._out.places[address]}: {FAULT_CAUSES[Fault(fault)]}"

    def _module(self, file: str) -> Module:
        if file not in self._modules:
            name, text = self._read(file)
            module = Module(name)
            self._loading.append(file)
            try:
                for statement in parse(name, text).children:
                    self._declare(module, statement)
                self._compile(module)
            except RecursionError:
                raise RuleError(Place(name, 1, 1), "imports are nested too deeply") from None
            finally:
                self._loading.pop()
            self._modules[file] = module
        return self._modules[file]

    def _declare(self, module: Module, statement: Node) -> None:
        match statement.data, statement.children:
            case "import", [prefix, path]:
                if prefix in module.imports:
                    raise RuleError(place_of(module.file, prefix), f"'{prefix}' is defined twice")
                if len(module.imports) == MAX_IMPORTS:
                    raise RuleError(place_of(module.file, prefix), f"at most {MAX_IMPORTS} imports")
                module.imports[str(prefix)] = self._import(module.file, path)
            case "attribute" | "constant", [name, body]:
                if self._slots == MAX_ATTRIBUTES:
                    cause = f"the rules have over {MAX_ATTRIBUTES:,} attributes and constants"
                    raise RuleError(place_of(module.file, name), cause)
                _define(module, name, Definition(statement.data, str(name), [], body, self._slots))
                self._slots += 1
            case "function" | "rule", [name, parameters, body]:
                names = [str(parameter) for parameter in parameters.children]
                _define(module, name, Definition(statement.data, str(name), names, body))

    def _import(self, importer: str, path: Token) -> Module:
        relative = path[1:-1].replace("\\", "/")
        file = posixpath.normpath(posixpath.join(posixpath.dirname(self._loading[-1]), relative))
        if file in self._loading:
            raise RuleError(place_of(importer, path), f"{file} imports itself")
        try:
            return self._module(file)
        except FileNotFoundError:
            raise RuleError(place_of(importer, path), f"there is no file {file}") from None

    def _compile(self, module: Module) -> None:
        out = self._out
        values = ValueCompiler(out, module)
        operations = OperationCompiler(values, module, self.warnings.append)
        for definition in [*module.values.values(), *module.rules.values()]:
            definition.address, values.within = out.address, definition
            out.place = place_of(module.file, definition.body)
            try:
                if definition.kind == "rule":
                    operations.successor(definition.body)
                elif definition.kind == "attribute" and definition.name in INPUTS:
                    out.emit(Op.QUERY, INPUTS[definition.name])
                else:
                    values.expression(definition.body)
            except RecursionError:
                values.fail(definition.body, f"'{definition.name}' is nested too deeply")
            out.emit(Op.END if definition.kind == "rule" else Op.RETURN)
        for definition in [
            *module.visible(rules=False).values(),
            *module.visible(rules=True).values(),
        ]:
            while definition.callers:
                definition.callers.pop().a = definition.address


def _define(module: Module, name: Token, definition: Definition) -> None:
    count = len(definition.parameters)
    if count > MAX_ARGUMENTS:
        raise RuleError(place_of(module.file, name), f"at most {MAX_ARGUMENTS} parameters")
    if len(set(definition.parameters)) < count:
        raise RuleError(place_of(module.file, name), f"two parameters of '{name}' share a name")
    names = module.rules if definition.kind == "rule" else module.values
    if names.setdefault((definition.name, count), definition) is not definition:
        raise RuleError(place_of(module.file, name), f"'{name}' is defined twice")
