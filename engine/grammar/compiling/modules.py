"""What a rule file defines, and finding a name through its imports."""

from dataclasses import dataclass, field

from engine.grammar.syntax import Mistake, Node, SourceLocation

Signature = tuple[str, int]  # CGA overloads by the number of arguments


@dataclass(eq=False)
class Definition:
    kind: str  # attribute, constant, function or rule
    name: str
    parameters: list[str]
    body: Node
    home: "Module"  # whose names the body uses: the importer's, if it has overridden this
    place: SourceLocation  # of its name
    is_input: bool = False


@dataclass(eq=False)
class Module:
    """A file that importers override in different ways is a module for each."""

    path: str  # in the pack
    file: str  # for messages
    unread: frozenset[str]  # the names of definitions that could not be parsed
    obstacles: dict[str, Mistake]  # why a definition or an import that is CGA cannot be used
    is_stand_in: bool = False  # for a file of Esri's library
    rules: dict[Signature, Definition] = field(default_factory=dict)
    values: dict[Signature, Definition] = field(default_factory=dict)
    imports: dict[str, "Module"] = field(default_factory=dict)
    start_rules: list[str] = field(default_factory=list)

    def _own(self, *, rules: bool) -> dict[Signature, Definition]:
        return self.rules if rules else self.values

    def _holder(self, name: str) -> tuple["Module", str]:
        """Follow the prefixes of a name."""
        module = self
        while name.partition(".")[0] in module.imports and "." in name:
            prefix, _, name = name.partition(".")
            module = module.imports[prefix]
        return module, name

    def find(self, name: str, arguments: int, *, rules: bool) -> Definition | None:
        module, name = self._holder(name)
        return module._own(rules=rules).get((name, arguments))

    def is_unread(self, name: str) -> bool:
        """Whether a name may be unknown only because of a mistake that is reported already."""
        module, name = self._holder(name)
        return name.partition(".")[0] in module.unread

    def obstacle_to(self, name: str) -> Mistake | None:
        module, name = self._holder(name)
        return module.obstacles.get(name.partition(".")[0])

    def is_stood_in_for(self, name: str) -> bool:
        return self._holder(name)[0].is_stand_in

    def definitions(self) -> list[Definition]:
        return [*self.values.values(), *self.rules.values()]

    def names(self, *, rules: bool) -> list[str]:
        """List the module's own names, and those of its imports under their prefixes."""
        found = [name for name, _ in self._own(rules=rules)]
        for prefix, module in self.imports.items():
            found += [f"{prefix}.{name}" for name, _ in module._own(rules=rules)]
        return found
