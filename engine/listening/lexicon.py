"""Finding the mentions of places in a sentence: of their kinds, or of their names."""

import functools
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from engine.listening.templates import Filling, Phrase

_LETTERS_FOR_A_TYPO, _LETTERS_FOR_TWO_TYPOS = 4, 8
_MOST_TYPOS = 2  # in one mention
_SHORTEST_STEM = 3
# Unicode does not take these letters apart.
_PLAIN = str.maketrans(
    {"'": "", "ø": "o", "ł": "l", "đ": "d", "ħ": "h", "\u0131": "i", "æ": "ae", "œ": "oe"}
)


class Mention(NamedTuple):
    start: int
    end: int  # the index of the word after it
    filling: Filling
    typos: int

    @property
    def length(self) -> int:
        return self.end - self.start

    def overlaps(self, other: "Mention") -> bool:
        return self.start < other.end and other.start < self.end


@functools.lru_cache(maxsize=8192)
def bare(word: str) -> str:
    """Drop accents and apostrophes, as people do when they type."""
    letters = unicodedata.normalize("NFD", word.translate(_PLAIN))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def near_words(word: str, vocabulary: Sequence[str]) -> dict[str, int]:
    """Return the words that are a slip of the fingers away, and how many slips."""
    from rapidfuzz import distance, process

    most = 2 if len(word) >= _LETTERS_FOR_TWO_TYPOS else 1
    near = process.extract(
        word, vocabulary, scorer=distance.OSA.distance, score_cutoff=most, limit=None
    )
    return {known: int(typos) for known, typos, _ in near}


class Lexicon:
    """A lexicon says what some phrases stand for. Of two entries for a phrase, the first counts."""

    def __init__(
        self, entries: Iterable[tuple[Phrase, Filling]], endings: Mapping[str, str] | None = None
    ) -> None:
        self._endings = {bare(ending): bare(stem) for ending, stem in (endings or {}).items()}
        self._fillings: dict[Phrase, Filling] = {}
        self.phrases: list[Phrase] = []  # as they are spelt
        for phrase, filling in entries:
            if phrase and (key := tuple(map(bare, phrase))) not in self._fillings:
                self._fillings[key] = filling
                self.phrases.append(phrase)
        self._beginnings = {key[:end] for key in self._fillings for end in range(1, len(key) + 1)}
        self._words = frozenset(word for key in self._fillings for word in key)
        self._sorted_words = sorted(self._words)

    @property
    def plainest(self) -> Phrase:
        return self.phrases[0] if self.phrases else ()

    def knows(self, word: str) -> bool:
        return bool(self._readings(word, may_be_mistyped=False))

    def mentions(self, words: Sequence[str], doubtful: Collection[str] = ()) -> Iterator[Mention]:
        """Yield every mention, even those that overlap. `doubtful` words may be mistyped."""
        readings = [self._readings(word, may_be_mistyped=word in doubtful) for word in words]
        for start in range(len(words)):
            begun: dict[Phrase, int] = {(): 0}
            for end, choices in enumerate(readings[start:], start + 1):
                begun = {
                    (*phrase, word): typos + more
                    for phrase, typos in begun.items()
                    for word, more in choices.items()
                    if (*phrase, word) in self._beginnings and typos + more <= _MOST_TYPOS
                }
                if whole := [phrase for phrase in begun if phrase in self._fillings]:
                    best = min(whole, key=begun.__getitem__)
                    yield Mention(start, end, self._fillings[best], begun[best])
                if not begun:
                    break

    def _readings(self, word: str, *, may_be_mistyped: bool) -> dict[str, int]:
        word = bare(word)
        stems = (
            word.removesuffix(ending) + stem
            for ending, stem in self._endings.items()
            if word.endswith(ending) and len(word) - len(ending) >= _SHORTEST_STEM
        )
        readings = {form: 0 for form in (word, *stems) if form in self._words}
        if may_be_mistyped and not readings and len(word) >= _LETTERS_FOR_A_TYPO:
            return near_words(word, self._sorted_words)
        return readings


def plainest_mentions(mentions: Iterable[Mention]) -> list[Mention]:
    """Keep the longest of those that overlap, or else the first, in the sentence's order."""
    kept: list[Mention] = []
    for mention in sorted(mentions, key=lambda one: (-one.length, one.typos)):
        if not any(map(mention.overlaps, kept)):
            kept.append(mention)
    return sorted(kept)
