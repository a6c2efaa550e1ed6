"""Writing into a program the words of places' names, and the letters that `text` may need."""

import string
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from engine.grammar.assets import Assets, Cutout
from engine.grammar.lettering import slot_of
from engine.grammar.program import MAX_CHARACTERS, MAX_GLYPHS, MAX_WORDS, Program

_ALWAYS = f"{string.ascii_letters}{string.digits} .,-"


class TradeLook(NamedTuple):
    kind: int  # these are numbers of words
    first_colour: int
    colour_count: int
    window: Cutout


class SignWriter:
    def __init__(self, program: Program, assets: Assets) -> None:
        self._program, self._assets = program, assets
        self._in_names: set[str] = set()
        self._drawn: set[str] = set()

    def set_places(self, words: Sequence[str], trades: Sequence[TradeLook]) -> None:
        signage, whole = self._program.signage, "".join(words)
        if len(words) > MAX_WORDS or len(whole) > MAX_CHARACTERS:
            raise ValueError(
                f"the places have over {MAX_WORDS:,} names or {MAX_CHARACTERS:,} letters"
            )
        signage.characters[: len(whole)] = list(map(ord, whole))
        first = 0
        for number, word in enumerate(words):
            signage.words[number], first = (first, len(word)), first + len(word)
        for number, trade in enumerate(trades):
            signage.trades[number] = trade
        self._in_names = set(whole)

    def draw_letters(self, texts: Iterable[str]) -> None:
        """Draw those of the texts and of places' names, or raise ValueError."""
        wanted = {*_ALWAYS, *self._in_names, *"".join(texts)} - self._drawn
        for character in sorted(one for one in wanted if one.isprintable()):
            if len(self._drawn) == MAX_GLYPHS:
                raise ValueError(f"signs may use at most {MAX_GLYPHS:,} different letters")
            glyph = (ord(character), *self._assets.letter(character))
            self._program.signage.glyphs[slot_of(self._program, ord(character))] = glyph
            self._drawn.add(character)
