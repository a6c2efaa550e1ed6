"""Giving definitions their addresses and slots, as far as something refers to them."""

from collections import defaultdict, deque

from engine.grammar.compiling.assembler import Assembler
from engine.grammar.compiling.modules import Definition
from engine.grammar.program import MAX_ATTRIBUTES, Instruction
from engine.grammar.syntax import SourceLocation


class Linker:
    def __init__(self, out: Assembler) -> None:
        self.addresses: dict[Definition, int] = {}
        self.used: set[SourceLocation] = set()  # of the definitions that something refers to
        self._out = out
        self._slots: dict[object, int] = {}
        self._wanted = deque[Definition]()
        self._callers = defaultdict[Definition, list[Instruction]](list)

    def want(self, definition: Definition) -> None:
        self._wanted.append(definition)

    def refer(self, instruction: Instruction, definition: Definition) -> None:
        self.used.add(definition.place)
        if definition in self.addresses:
            instruction.a = self.addresses[definition]
        else:
            self._callers[definition].append(instruction)
            self.want(definition)

    def start_next(self) -> Definition | None:
        """Return a definition that is wanted, which must be compiled at once."""
        while self._wanted:
            if (definition := self._wanted.popleft()) not in self.addresses:
                self.addresses[definition] = self._out.address
                for caller in self._callers.pop(definition, []):
                    caller.a = self._out.address
                return definition
        return None

    def forget_from(self, address: int) -> None:
        """Forget code with mistakes, so that the next rule to need it is refused too."""
        self.addresses = {one: at for one, at in self.addresses.items() if at < address}
        self._wanted.clear()
        self._callers.clear()

    def slot_of(self, variable: object) -> int:
        """Say where the machine keeps the value of an attribute, a constant or a local."""
        if variable not in self._slots and len(self._slots) == MAX_ATTRIBUTES:
            raise self._out.halt(f"the rules use over {MAX_ATTRIBUTES:,} attributes and constants")
        return self._slots.setdefault(variable, len(self._slots))
