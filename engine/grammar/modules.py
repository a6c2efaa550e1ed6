"""What a rule file defines, and finding a name through its imports."""

from dataclasses import dataclass, field

from engine.grammar.program import Instruction
from engine.grammar.syntax import Node

Signature = tuple[str, int]  # CGA overloads by the number of arguments


@dataclass
class Definition:
    kind: str  # attribute, constant, function or rule
    name: str
    parameters: list[str]
    body: Node
    slot: int = -1  # where the value of an attribute or a constant is remembered
    address: int = -1
    callers: list[Instruction] = field(default_factory=list)  # waiting for the address


@dataclass
class Module:
    file: str
    rules: dict[Signature, Definition] = field(default_factory=dict)
    values: dict[Signature, Definition] = field(default_factory=dict)
    imports: dict[str, "Module"] = field(default_factory=dict)

    def visible(self, *, rules: bool) -> dict[Signature, Definition]:
        """Its own rules, or values, and those of its imports under their prefixes."""
        found = dict(self.rules if rules else self.values)
        for prefix, module in self.imports.items():
            theirs = module.rules if rules else module.values
            found.update({(f"{prefix}.{name}", count): it for (name, count), it in theirs.items()})
        return found
