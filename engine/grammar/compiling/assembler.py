"""Writing instructions and texts into a program, and gathering what is wrong."""

from collections.abc import Mapping
from functools import reduce

from engine.grammar import program
from engine.grammar.compiling.names import SELECTORS
from engine.grammar.program import COMPUTED, FIRST_TEXT, WHITE, Instruction, Meaning, Op, Program
from engine.grammar.syntax import Mistake, SourceLocation
from engine.grammar.texts import next_path_key

MOST_MISTAKES = 100


def path_key(text: str) -> int:
    return reduce(next_path_key, map(ord, text), 0)


class HaltError(Exception):
    """Nothing more can usefully be compiled."""


class Assembler:
    def __init__(self, materials: Mapping[str, int]) -> None:
        self.program = Program.new()
        self.materials = materials
        self.places: list[SourceLocation] = []  # of each instruction
        self.place = SourceLocation("", 1, 1)  # of what is being compiled
        self.mistakes: list[Mistake] = []
        self.warnings: list[str] = []
        self.texts: dict[str, int] = {}
        self.fragments: set[str] = set()  # the texts that others are put together from
        self.lettered_at: SourceLocation | None = None  # the first use of `text`
        self._code = self.program.code
        self._warned: set[Mistake] = set()
        self._characters = 0
        for text in ("", "true", "false"):  # in the order of their constants
            self.text_value(text)

    @property
    def address(self) -> int:
        """Return the address of the next instruction."""
        return len(self.places)

    def report(self, *mistakes: Mistake) -> None:
        self.mistakes += mistakes
        if len(self.mistakes) >= MOST_MISTAKES:
            raise HaltError

    def halt(self, cause: str) -> HaltError:
        self.mistakes.append(Mistake(self.place, cause))
        return HaltError()

    def warn(self, place: SourceLocation, cause: str) -> None:
        if (warning := Mistake(place, cause)) not in self._warned:
            self._warned.add(warning)
            self.warnings.append(str(warning))

    def emit(
        self, op: Op, a: int = 0, b: int = 0, key: int = 0, number: float = 0.0
    ) -> Instruction:
        """The instruction that is returned can be patched later."""
        if self.address == program.MAX_INSTRUCTIONS:
            raise self.halt(f"the rules need over {program.MAX_INSTRUCTIONS:,} instructions")
        self._code[self.address] = (op, a, b, key, number)
        self.places.append(self.place)
        return self._code[self.address - 1]

    def push(self, *numbers: float) -> None:
        for number in numbers:
            self.emit(Op.PUSH, number=number)

    def text_value(self, text: str) -> float:
        if text not in self.texts:
            self._add_text(text)
        return FIRST_TEXT + self.texts[text]

    def meaning(self, text: str) -> Meaning:
        return self.program.texts[int(self.text_value(text) - FIRST_TEXT)].meaning

    def _add_text(self, text: str) -> None:
        index, first, codes = len(self.texts), self._characters, list(map(ord, text))
        if index == program.MAX_TEXTS:
            raise self.halt(f"the rules hold over {program.MAX_TEXTS:,} different texts")
        if first + len(text) > program.MAX_CHARACTERS:
            raise self.halt(f"the rules' texts have over {program.MAX_CHARACTERS:,} letters")
        self.program.characters[first : first + len(text)] = codes
        entry = self.program.texts[index]
        entry.first, entry.length, entry.path_key = first, len(text), path_key(text)
        meaning = entry.meaning
        meaning.material, meaning.tint, meaning.first_face = self.materials.get(text, -1), WHITE, -1
        meaning.selector = SELECTORS.get(text, COMPUTED)
        self.texts[text], self.program.text_count = index, index + 1
        self._characters += len(text)
