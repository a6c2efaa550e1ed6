"""How alike two sentences are in their words and letters: the cosine of their TF-IDF vectors."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from engine.listening.templates import words_of

_LETTERS = (3, 4, 5)
_WORDS_SHARE = 0.5  # of the likeness; letters, which survive slips and endings, have the rest
_RARITY_POWER = 0.5  # plain IDF would make too little of "how far" and too much of a rare noun


def _ngrams(sentence: str) -> tuple[list[str], list[str]]:
    """Return a sentence's words and pairs of words, and the runs of letters within its words."""
    words = words_of(sentence)
    pairs = [f"{one}+{other}" for one, other in pairwise(["^", *words, "$"])]
    runs = [
        padded[start : start + size]
        for padded in (f"<{word}>" for word in words)
        for size in _LETTERS
        for start in range(len(padded) - size + 1)
    ]
    return list(dict.fromkeys([*(f"+{word}" for word in words), *pairs])), list(dict.fromkeys(runs))


class NgramIndex:
    def __init__(self, sentences: Sequence[str]) -> None:
        ngrams = [_ngrams(sentence) for sentence in sentences]
        counts = Counter(gram for groups in ngrams for group in groups for gram in group)
        self._columns = {gram: column for column, gram in enumerate(counts)}
        rarities = [
            (1 + math.log((1 + len(sentences)) / (1 + count))) ** _RARITY_POWER
            for count in (*counts.values(), 0)
        ]
        self._rarities = np.array(rarities, np.float32)  # the last is that of any unseen n-gram
        self._vectors = self._vectors_of(ngrams)

    def likeness(self, sentence: str) -> NDArray[np.float32]:
        """Return how like each indexed sentence this one is, from 0 to 1."""
        vector = self._vectors_of([_ngrams(sentence)]).toarray()[0]
        vector[-1] = 0.0  # two unseen n-grams are not the same one
        return np.asarray(self._vectors @ vector)

    def mutual_likeness(self) -> NDArray[np.float32]:
        return np.asarray((self._vectors @ self._vectors.T).toarray())

    def _vectors_of(self, ngrams: Sequence[tuple[list[str], list[str]]]) -> "sparse.csr_array":
        unseen, columns, values, ends = len(self._columns), [], [], [0]
        for groups in ngrams:
            for group, share in zip(groups, (_WORDS_SHARE, 1 - _WORDS_SHARE), strict=True):
                own = [self._columns.get(gram, unseen) for gram in group]
                rarities = self._rarities[own]
                values.append(rarities * math.sqrt(share / (float(rarities @ rarities) or 1.0)))
                columns += own
            ends.append(len(columns))
        return sparse.csr_array((np.concatenate(values), columns, ends), (len(ngrams), unseen + 1))
