"""A phrase template, such as "(take | lead) me to [the] {kind}", as a graph of words."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple

MAX_ARCS = 2000
MAX_DEPTH = 12
MAX_PHRASES = 2000
# This slot holds a place. Its wordings vary with the city, so they are looked up in a lexicon,
# and a template has only one arc for them, which reads `ANY_PLACE`.
PLACE_SLOT, ANY_PLACE = "kind", "{kind}"
_WORD = re.compile(r"[^\W_]+(?:'[^\W_]+)*")
_TOKEN = re.compile(rf"\{{[^{{}}]*\}}|<[^<>]*>|{_WORD.pattern}|[()\[\]|{{}}<>*+]")
_CLOSERS = {"(": ")", "[": "]"}
_APOSTROPHES = str.maketrans("\u2018\u2019\u02bc\u00b4`", "'''''")

Phrase = tuple[str, ...]
Filling = tuple[str, str]  # a slot's name and its value
Slots = Mapping[str, Mapping[str, Sequence[str]]]


class TemplateError(ValueError):
    pass


class Arc(NamedTuple):
    """An arc reads one word, or nothing where `word` is empty."""

    start: int
    end: int
    word: str
    filling: Filling | None
    is_bypass: bool = False  # whether it skips an optional part


@dataclass(frozen=True)
class Template:
    """The phrases are the paths from state 0 to `last`. Arcs go upwards, in order of start."""

    arcs: tuple[Arc, ...]
    last: int
    words: frozenset[str]

    @property
    def takes_place(self) -> bool:
        return ANY_PLACE in self.words


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text.translate(_APOSTROPHES)).casefold()


def words_of(text: str) -> list[str]:
    return _WORD.findall(_folded(text))


def _look_up(token: str, table: Mapping[str, object], what: str) -> str:
    name = token[1:-1].strip()
    if name not in table:
        close = get_close_matches(name, table, 1)
        hint = f"; did you mean '{close[0]}'?" if close else ""
        raise TemplateError(f"there is no {what} called '{name}'{hint}")
    return name


class _Builder:
    def __init__(self, parts: Mapping[str, str], slots: Slots) -> None:
        self._parts, self._slots = parts, slots
        self.arcs: list[Arc] = []
        self._last = 0

    def _step(self, starts: Sequence[int], word: str = "", filling: Filling | None = None) -> int:
        self._last += 1
        self.arcs += [Arc(start, self._last, word, filling) for start in starts]
        if len(self.arcs) > MAX_ARCS:
            raise TemplateError(f"is longer than the limit of {MAX_ARCS} steps; split it")
        return self._last

    def text(self, text: str, start: int, filling: Filling | None = None, depth: int = 0) -> int:
        return self._choice(iter(_TOKEN.findall(_folded(text))), "", start, filling, depth)

    def _choice(
        self, tokens: Iterator[str], closer: str, start: int, filling: Filling | None, depth: int
    ) -> int:
        if depth > MAX_DEPTH:
            raise TemplateError(f"nests more than {MAX_DEPTH} deep, or a part holds itself")
        start = self._step([start])  # keeps these choices apart from those around them
        ends = [start]
        while (token := next(tokens, "")) != closer:
            if not token:
                raise TemplateError(f"a '{closer}' is missing")
            if token == "|":
                ends.append(start)
            else:
                ends[-1] = self._item(token, tokens, ends[-1], filling, depth + 1)
        if start in ends:
            raise TemplateError("has an empty choice; put optional words in [ ]")
        if closer == "]":
            end = self._step(ends)
            self.arcs.append(Arc(start, end, "", None, is_bypass=True))
            return end
        return self._step(ends) if len(ends) > 1 else ends[0]

    def _item(
        self, token: str, tokens: Iterator[str], start: int, filling: Filling | None, depth: int
    ) -> int:
        if token in _CLOSERS:
            return self._choice(tokens, _CLOSERS[token], start, filling, depth)
        if token[0] + token[-1] == "<>":
            part = self._parts[_look_up(token, self._parts, "part")]
            return self.text(part, start, filling, depth)
        if token[0] + token[-1] == "{}":
            slot = _look_up(token, {PLACE_SLOT: {}, **self._slots}, "slot")
            if slot == PLACE_SLOT:
                return self._step([start], ANY_PLACE)
            values = self._slots[slot].items()
            wordings = ((text, (slot, value)) for value, texts in values for text in texts)
            return self._step([self.text(text, start, pair, depth) for text, pair in wordings])
        if not _WORD.fullmatch(token):
            raise TemplateError(f"a '{token}' is out of place")
        return self._step([start], token, filling)


def compile_template(text: str, parts: Mapping[str, str], slots: Slots) -> Template:
    """`parts` are what <name> stands for; `slots` give the wordings of each value of {name}."""
    builder = _Builder(parts, slots)
    last = builder.text(text, 0)
    arcs = tuple(sorted(builder.arcs, key=lambda arc: arc.start))
    return Template(arcs, last, frozenset(arc.word for arc in arcs if arc.word))


def phrases_of(template: Template) -> list[Phrase]:
    """Return every phrase of a small template."""
    reaching: dict[int, list[Phrase]] = {0: [()]}
    for start, end, word, *_ in template.arcs:
        phrases = reaching.setdefault(end, [])
        phrases += [(*phrase, word) if word else phrase for phrase in reaching[start]]
        if len(phrases) > MAX_PHRASES:
            raise TemplateError(
                f"stands for more than the limit of {MAX_PHRASES} phrases; split it"
            )
    return list(filter(None, reaching[template.last]))
