"""Reading a rule file and its imports into modules."""

import posixpath
import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from lark import Token, Tree

from engine.grammar.compiling.assembler import Assembler
from engine.grammar.compiling.library import LIBRARY_FILE, library_text
from engine.grammar.compiling.modules import Definition, Module, Signature
from engine.grammar.compiling.parser import Parsed, parse, word_count
from engine.grammar.compiling.stand_ins import stand_in_for
from engine.grammar.keys import Locate, folder_of, path_in
from engine.grammar.program import Query
from engine.grammar.syntax import Mistake, Node, SourceLocation, place_of, suggestion

# An attribute with one of these names takes its value from the game, as CityEngine's attributes
# take theirs from a shape's data.
INPUTS = {
    "lod": Query.LOD,
    "intensity": Query.INTENSITY,
    "blockRandom": Query.BLOCK_RANDOM,
    "onMainStreet": Query.ON_MAIN_STREET,
    "onCanal": Query.ON_CANAL,
}
MAX_IMPORTS = 64  # of one file
MAX_IMPORT_DEPTH = 32
MAX_MODULES = 1024
MAX_WORDS = 110_000  # in all files
MAX_DEFINITIONS = 65_536  # counting those of a file again for each way that it is imported


class _Overrides(NamedTuple):
    """What an importer puts in place of a file's attributes, and of its rules or functions."""

    attributes: Mapping[str, tuple[Node, Module]]
    definitions: Mapping[Signature, tuple[Token, Definition]]


class Loader:
    def __init__(
        self, read: Callable[[str], tuple[str, str]], out: Assembler, locate: Locate
    ) -> None:
        self._key_of = locate
        self.modules: list[Module] = []
        self.marked: set[SourceLocation] = set()  # of the rules that are marked for others to use
        self._read = read
        self._out = out
        self._files: dict[str, tuple[str, Parsed]] = {}
        self._plain: dict[str, Module] = {}  # those that nothing overrides
        self._loading: list[str] = []
        self._stand_ins: set[str] = set()
        self._module_count = self._words = self._definitions = 0

    def module(self, path: str) -> Module:
        """Load a rule file, or raise FileNotFoundError."""
        if path not in self._plain:
            self._plain[path] = self._load(path, _Overrides({}, {}))
        return self._plain[path]

    def library(self) -> Module:
        if LIBRARY_FILE not in self._files:
            self._files[LIBRARY_FILE] = LIBRARY_FILE, parse(LIBRARY_FILE, library_text())
        return self.module(LIBRARY_FILE)

    def forget_modules(self, first: int) -> None:
        """Forget the latest modules, so that the next file to import a wrong one is refused too."""
        self._plain = {
            at: one for at, one in self._plain.items() if one not in self.modules[first:]
        }
        del self.modules[first:]
        self._loading.clear()

    def _parsed(self, path: str) -> tuple[str, Parsed]:
        if path not in self._files:
            file, text = self._read(path)
            self._words += word_count(text)
            if self._words > MAX_WORDS:
                self._out.place = SourceLocation(file, 1, 1)
                raise self._out.halt(f"the rules have over {MAX_WORDS:,} words and signs")
            self._files[path] = file, parse(file, text)
        return self._files[path]

    def _report(self, module: Module, where: Node | Token, cause: str) -> None:
        self._out.report(Mistake(place_of(module.file, where), cause))

    def _load(self, path: str, overrides: _Overrides) -> Module:
        file, parsed = self._parsed(path)
        module = Module(
            path, file, parsed.unread, dict(parsed.unsupported), path in self._stand_ins
        )
        self._module_count += 1
        self._out.report(*parsed.mistakes)
        self._definitions += len(parsed.statements)
        if self._definitions > MAX_DEFINITIONS:
            raise self._out.halt(f"the rules have over {MAX_DEFINITIONS:,} definitions")
        handed_down = self._declare(module, parsed, overrides)
        self._loading.append(path)
        for statement in parsed.statements:
            if statement.data == "import":
                self._import(module, statement, handed_down)
        self._loading.pop()
        for name, _ in handed_down.values():
            if name.partition(".")[0] not in (*module.imports, *module.obstacles):
                self._report(module, name, f"nothing is imported as '{name.partition('.')[0]}'")
        if path != LIBRARY_FILE and not module.is_stand_in:
            self.modules.append(module)
        return module

    def _declare(
        self, module: Module, parsed: Parsed, overrides: _Overrides
    ) -> dict[Signature, tuple[Token, Definition]]:
        """Declare a file's definitions, and return the rules that are for its imports."""
        handed_down, is_start = {}, False
        previous = ""
        for statement in parsed.statements:
            match statement.data, statement.children:
                case "annotation", [word]:
                    is_start |= re.match(r"@StartRule\b|start", word) is not None
                case "attribute" | "constant", [name, Tree(children=[]), body]:
                    is_attribute = statement.data == "attribute"
                    body, home = overrides.attributes.get(name, (body, module))
                    place = place_of(module.file, name)
                    definition = Definition(statement.data, str(name), [], body, home, place)
                    definition.is_input = is_attribute and name in INPUTS and home is module
                    is_start = False
                    self._define(module, name, definition)
                case kind, [name, parameters, body] if kind != "import":
                    names = [str(parameter) for parameter in parameters.children]
                    place = place_of(module.file, name)
                    kind = "rule" if kind == "rule" else "function"
                    definition = Definition(kind, str(name), names, body, module, place)
                    if "." in name:
                        handed_down[name, len(names)] = name, definition
                    else:
                        self._define(module, name, definition)
                    if is_start or previous == "extension":
                        self.marked.add(place)
                    module.start_rules += [str(name)] * is_start
                    is_start = False
            previous = str(statement.children[0]) if statement.data == "annotation" else ""
        for name, (body, home) in overrides.attributes.items() if module.is_stand_in else ():
            place = place_of(home.file, body)
            module.values.setdefault(
                (name, 0), Definition("attribute", name, [], body, home, place)
            )
        for signature, (name, definition) in overrides.definitions.items():
            if "." in signature[0]:
                handed_down[signature] = name.update(value=signature[0]), definition
            else:
                module.rules[signature] = definition
        return handed_down

    def _define(self, module: Module, name: Token, definition: Definition) -> None:
        count = len(definition.parameters)
        names = module.rules if definition.kind == "rule" else module.values
        if names.setdefault((definition.name, count), definition) is not definition:
            self._report(module, name, f"'{name}' is defined twice")

    def _import(
        self, module: Module, statement: Node, rules: Mapping[Signature, tuple[Token, Definition]]
    ) -> None:
        prefix, _styles, quoted, *listed = statement.children
        self._out.place = place_of(module.file, quoted)
        if prefix in module.imports or prefix in module.obstacles:
            self._report(module, prefix, f"'{prefix}' is defined twice")
            return
        if len(module.imports) == MAX_IMPORTS:
            raise self._out.halt(f"at most {MAX_IMPORTS} imports")
        if len(self._loading) > MAX_IMPORT_DEPTH or self._module_count >= MAX_MODULES:
            raise self._out.halt("imports are nested too deeply, or are too many")
        if isinstance(path := self._locate(module, quoted), Mistake):
            module.obstacles[str(prefix)] = path
            return
        replaced = {
            (name.partition(".")[2], count): rule
            for (name, count), rule in rules.items()
            if name.partition(".")[0] == prefix
        }
        for one in listed[0].children if listed else []:
            if one.data == "rule":
                name, parameters, body = one.children
                names, place = list(map(str, parameters.children)), place_of(module.file, name)
                rule = Definition("rule", str(name), names, body, module, place)
                replaced[str(name), len(names)] = name, rule
        overrides = _Overrides(
            self._attributes_for(module, path, listed[0] if listed else None), replaced
        )
        is_plain = not (overrides.attributes or overrides.definitions)
        module.imports[str(prefix)] = self.module(path) if is_plain else self._load(path, overrides)

    def _locate(self, module: Module, quoted: Token) -> str | Mistake:
        """Find an import beside the importer, or as CityEngine does: in rules/, or at the top.

        Last, its first folder is taken to be the project's own.
        """
        written = quoted[1:-1].replace("\\\\", "/").replace("\\", "/")
        folders = dict.fromkeys([folder_of(module.path), "rules", ""])
        paths = [posixpath.normpath(posixpath.join(folder, written)) for folder in folders]
        if in_project := written.lstrip("/").partition("/")[2]:
            paths.append(posixpath.normpath(in_project))
        place = place_of(module.file, quoted)
        for path in (self._key_of(one, module.path) for one in paths):
            if path in self._loading:
                raise self._out.halt(f"{path_in(path)} imports itself")
            try:
                self._parsed(path)
            except FileNotFoundError:
                continue
            return path
        if (text := stand_in_for(written, self._out.materials)) is None:
            return Mistake(place, f"there is no file {paths[0]}")
        self._out.warn(place, f"{written} comes with CityEngine, so a stand-in is used")
        self._stand_ins.add(written)
        self._files[written] = written, parse(written, text)
        return written

    def _attributes_for(
        self, importer: Module, path: str, listed: Node | None
    ) -> dict[str, tuple[Node, Module]]:
        """An import's attributes follow the importer's namesakes, unless the import lists them."""
        statements = self._parsed(path)[1].statements
        theirs = [one.children[0] for one in statements if one.data == "attribute"]
        ours = {it.name for it in importer.values.values() if it.kind == "attribute"}
        shared = [name for name in theirs if name in ours and name not in INPUTS]
        bodies: dict[str, Node] = {
            name: Tree("call", [name, Tree("arguments", [])])
            for name in (shared if listed is None or listed.children else [])
        }
        listed_here = [one for one in (listed.children if listed else []) if one.data == "override"]
        for name, *body in (one.children for one in listed_here):
            if name not in theirs and path not in self._stand_ins:
                cause = f"{path_in(path)} has no attribute '{name}'{suggestion(name, theirs)}"
                self._out.warn(place_of(importer.file, name), cause)
            elif body:
                bodies[name] = body[0]
            else:
                bodies.pop(name, None)
        return {name: (body, importer) for name, body in bodies.items()}
