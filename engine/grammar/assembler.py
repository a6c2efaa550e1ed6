"""Writing instructions, texts and assets into a program."""

import re
from collections.abc import Callable, Mapping

from engine.grammar.primitives import Asset, cube
from engine.grammar.program import (
    FIRST_TEXT,
    MAX_ASSET_FACES,
    MAX_INSTRUCTIONS,
    MAX_TEXTS,
    NO_TEXT,
    Instruction,
    Op,
    Program,
    Text,
)
from engine.grammar.syntax import Place, RuleError

CUBE = "builtin:cube"
_COLOUR = re.compile(r"#[0-9a-fA-F]{6}")


class Assembler:
    def __init__(self, materials: Mapping[str, int]) -> None:
        self.program = Program.new()
        self.materials = materials
        self.places: list[Place] = []  # of each instruction
        self.place = Place("", 1, 1)  # of what is being compiled
        self._code = self.program.code
        self._texts: dict[str, int] = {}
        self._asset_faces = 0
        self.program.texts[NO_TEXT] = (-1, -1, -1, 0)
        self.add_asset(CUBE, cube)

    @property
    def address(self) -> int:
        """Of the next instruction."""
        return len(self.places)

    def emit(
        self, op: Op, a: int = 0, b: int = 0, key: int = 0, number: float = 0.0
    ) -> Instruction:
        """The instruction that is returned can be patched later."""
        if self.address == MAX_INSTRUCTIONS:
            raise RuleError(self.place, f"the rules need over {MAX_INSTRUCTIONS:,} instructions")
        self._code[self.address] = (op, a, b, key, number)
        self.places.append(self.place)
        return self._code[self.address - 1]

    def push(self, number: float) -> None:
        self.emit(Op.PUSH, number=number)

    def text_value(self, text: str) -> float:
        if text not in self._texts:
            index = NO_TEXT + 1 + len(self._texts)
            if index == MAX_TEXTS:
                raise RuleError(self.place, f"the rules hold over {MAX_TEXTS:,} different texts")
            colour = int(text[1:], 16) if _COLOUR.fullmatch(text) else -1
            self.program.texts[index] = (colour, self.materials.get(text, -1), -1, 0)
            self._texts[text] = index
        return FIRST_TEXT + self._texts[text]

    def meaning(self, text: str) -> Text:
        return self.program.texts[int(self.text_value(text) - FIRST_TEXT)]

    def add_asset(self, name: str, make: Callable[[], Asset]) -> None:
        """`make` is called only if the asset is new."""
        meaning = self.meaning(name)
        if meaning.first_face >= 0:
            return
        asset = make()
        if self._asset_faces + len(asset.faces) > MAX_ASSET_FACES:
            raise RuleError(self.place, f"the assets have over {MAX_ASSET_FACES:,} faces")
        meaning.first_face, meaning.face_count = self._asset_faces, len(asset.faces)
        for polygon in asset.faces:
            face = self.program.asset_faces[self._asset_faces]
            face.count, face.is_round = len(polygon), asset.is_round
            face.corners[: 3 * len(polygon)] = [number for corner in polygon for number in corner]
            self._asset_faces += 1
