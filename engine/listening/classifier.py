"""Learning intents from example sentences, by kernel ridge regression.

A sentence's score for a label is a weighted sum of its likeness to every example. The weights have
a closed form, so learning needs no seed and no stopping rule. A sentence that is like no example
scores near 0 for every label, which is how talk of anything else is refused.
"""

import contextlib
import hashlib
import json
import logging
import zipfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

from engine.core.folders import cache_folder
from engine.core.memo import Memo
from engine.core.permissions import working_in
from engine.listening.ngrams import NgramIndex
from engine.listening.sentence_model import WEIGHTS, SentenceModel
from engine.listening.sound import ListeningError

_VERSION = 1  # of what is kept on disk; raise it when the n-grams or the kernel change
_RIDGE = 0.1
_NGRAM_SHARPNESS, _MEANING_SHARPNESS = 1.0, 3.0
_MEANING_SHARE = 0.8  # of the kernel, when there is a sentence model
_KEPT_IN_MEMORY, _KEPT_ON_DISK = 2, 8
_log = logging.getLogger(__name__)

Floats = NDArray[np.float32]


class Training(NamedTuple):
    examples: tuple[tuple[str, str], ...]  # each is a sentence and its label
    model_folder: Path | None  # of the sentence model


def _kernel(likeness: Floats, sharpness: float) -> Floats:
    """Bend cosines so that near examples count for more. 0 stays 0, and 1 stays 1."""
    likeness *= sharpness
    np.expm1(likeness, out=likeness)
    likeness /= np.expm1(sharpness)
    return likeness


def _open_model(folder: Path | None) -> SentenceModel | None:
    try:
        return SentenceModel(folder) if folder else None
    except ListeningError as error:
        _log.warning("%s", error)
        return None


class Classifier:
    """Any thread may use a classifier. Making one takes seconds, unless it has been made before."""

    def __init__(self, training: Training) -> None:
        self._examples = training.examples
        self._labels = sorted({label for _, label in self._examples})
        self._index = NgramIndex([sentence for sentence, _ in self._examples])
        self._model = _open_model(training.model_folder)
        path = self._cache_path()
        if not (path and self._load(path)):
            self._learn()
            if path:
                self._save(path)

    def scores(self, sentence: str) -> dict[str, float]:
        """Score each label: about 1 for one of its examples, and about 0 for another label's."""
        meaning = self._vectors @ self._model.vector(sentence) if self._model else None
        scores = self._blend(self._index.likeness(sentence), meaning) @ self._weights
        return dict(zip(self._labels, scores.tolist(), strict=True))

    def _blend(self, ngrams: Floats, meaning: Floats | None) -> Floats:
        kernel = _kernel(ngrams, _NGRAM_SHARPNESS)
        if meaning is not None:
            kernel *= 1 - _MEANING_SHARE
            kernel += _MEANING_SHARE * _kernel(meaning, _MEANING_SHARPNESS)
        return kernel

    def _learn(self) -> None:
        sentences, labels = zip(*self._examples, strict=True)
        vectors = list(map(self._model.vector, sentences)) if self._model else []
        self._vectors = np.array(vectors, np.float32)
        meaning = self._vectors @ self._vectors.T if self._model else None
        kernel = self._blend(self._index.mutual_likeness(), meaning)
        kernel[np.diag_indices_from(kernel)] += _RIDGE
        targets = (np.array(labels)[:, None] == np.array(self._labels)).astype(np.float32)
        # NumPy's factorisation lets go of the GIL, so the frames go on meanwhile.
        self._weights = linalg.cho_solve((np.linalg.cholesky(kernel).T, False), targets)

    def _cache_path(self) -> Path | None:
        recipe = json.dumps([_VERSION, self._model and WEIGHTS.sha256, self._examples])
        name, folder = hashlib.sha256(recipe.encode()).hexdigest()[:24], cache_folder()
        return folder / "classifiers" / f"{name}.npz" if folder else None

    def _load(self, path: Path) -> bool:
        try:
            with path.open("rb") as file, np.load(file) as kept:
                self._weights, self._vectors = kept["weights"], kept["vectors"]
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
            return False
        return True

    def _save(self, path: Path) -> None:
        with contextlib.suppress(OSError):  # it is then learnt again next time
            path.parent.mkdir(exist_ok=True)
            with working_in(path.parent) as scratch:
                np.savez(scratch / path.name, weights=self._weights, vectors=self._vectors)
                (scratch / path.name).replace(path)
            kept = sorted(path.parent.glob("*.npz"), key=lambda one: one.stat().st_mtime)
            for stale in kept[:-_KEPT_ON_DISK]:
                stale.unlink()


classifier_for: Memo[Training, Classifier] = Memo(Classifier, _KEPT_IN_MEMORY)
