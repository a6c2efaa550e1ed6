"""Text -> words, with short forms written out and the mentions of places found."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import dropwhile
from typing import NamedTuple

from engine.listening.lexicon import Lexicon, Mention, plainest_mentions
from engine.listening.matching import Matcher
from engine.listening.templates import Filling, Phrase, words_of

NAME_SLOT = "name"
_LETTERS_FOR_A_LONE_TYPO = 6  # with no template round it, a shorter word may be any other
_CLAUSE_END = re.compile(r"[,.;:!?]")


@dataclass(frozen=True)
class WordLists:
    fillers: Sequence[str] = ()
    minor: Collection[str] = ()
    negations: Collection[str] = ()
    spellings: Mapping[str, str] = field(default_factory=dict)
    endings: Mapping[str, str] = field(default_factory=dict)
    ampersand: str = ""  # how "&" is said in a name

    def spoken(self, name: str) -> Phrase:
        return tuple(words_of(name.replace("&", f" {self.ampersand} ")))


class Sentence(NamedTuple):
    words: list[str]
    mentions: list[Mention]  # all, even those that overlap
    doubtful: frozenset[str]  # the words that may be mistyped

    def clear_mentions(self) -> list[Mention]:
        """Return the mentions that can be trusted with no template to vouch for them."""
        return plainest_mentions(
            one
            for one in self.mentions
            if not one.typos or len(self.text_of(one)) >= _LETTERS_FOR_A_LONE_TYPO
        )

    def text_of(self, mention: Mention) -> str:
        return " ".join(self.words[mention.start : mention.end])


@dataclass(frozen=True)
class Reader:
    matcher: Matcher
    lists: WordLists
    lexicons: tuple[Lexicon, ...]  # Where two have the same phrase, the earlier wins.
    example_words: frozenset[str]

    def with_names(self, names: Sequence[str], *, are_first: bool) -> "Reader":
        new = (Lexicon(self._wordings(names)),)
        return replace(self, lexicons=new + self.lexicons if are_first else self.lexicons + new)

    def sentence(self, text: str, *, typed: bool) -> Sentence:
        words, doubtful = words_of(text), frozenset[str]()
        if typed:
            words = [one for word in map(self.matcher.respelt, words) for one in self._split(word)]
            doubtful = frozenset(word for word in words if not self._knows(word))
        mentions = [one for lexicon in self.lexicons for one in lexicon.mentions(words, doubtful)]
        return Sentence(words, mentions, doubtful)

    def clauses(self, text: str, *, typed: bool) -> list[Sentence]:
        return [self.sentence(one, typed=typed) for one in _CLAUSE_END.split(text) if words_of(one)]

    def _knows(self, word: str) -> bool:
        is_common = self.matcher.knows(word) or word in self.example_words
        return is_common or any(lexicon.knows(word) for lexicon in self.lexicons)

    def _split(self, word: str) -> Phrase:
        return (word,) if self._knows(word) else self.matcher.split(word)

    def _wordings(self, names: Sequence[str]) -> Iterator[tuple[Phrase, Filling]]:
        for name in names:
            written = tuple(words_of(name))
            for words in (written, self.lists.spoken(name)) if "&" in name else (written,):
                # "The Red Lion" is also "Red Lion", but nothing is called only "The".
                if short := tuple(dropwhile(self.lists.minor.__contains__, words)):
                    yield words, (NAME_SLOT, name)
                    yield short, (NAME_SLOT, name)
