"""What the recognisers expect to hear, made from the phrasebook."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from engine.listening.intents import Phrasebook
from engine.listening.templates import Arc, Template

UNKNOWN_WORD = "[unk]"  # Vosk's name for any word outside its grammar
_START, _END = "<s>", "</s>"
_ORDER = 3
_FILLER_SHARE = 0.1
_LEAVING_OUT = 1.5  # the odds against an optional part
# This share of probability is left to a shorter history, and at last to everyday English.
_BACK_OFF = 0.03
_EVERYDAY_SHARE = 0.4
_VOSK_PHRASES = 3000

Phrase = tuple[str, ...]


def _ranked(count: int) -> list[float]:
    return [1 / rank for rank in range(1, count + 1)]


def _odds(arcs: Sequence[Arc]) -> list[float]:
    """Earlier choices are said more often, and optional words are mostly left out."""
    odds = _ranked(len(arcs))
    if len(arcs) > 1 and arcs[-1].is_bypass:
        odds[-1] = _LEAVING_OUT * sum(odds[:-1])
    return odds


def _arcs_leaving(template: Template) -> dict[int, list[Arc]]:
    return {start: list(arcs) for start, arcs in groupby(template.arcs, lambda arc: arc.start)}


def plainest_phrases(phrasebook: Phrasebook) -> Iterator[Phrase]:
    """Yield each intent's first template, with the first of each choice and nothing optional."""
    for template, *_ in filter(None, phrasebook.templates.values()):
        leaving, state, words = _arcs_leaving(template), 0, list[str]()
        while state != template.last:
            arc = leaving[state][-1 if leaving[state][-1].is_bypass else 0]
            state = arc.end
            words += [arc.word] if arc.word else []
        if words:
            yield tuple(words)


def sample_phrases(phrasebook: Phrasebook, count: int) -> Iterator[Phrase]:
    """Yield about `count` random paths through the templates, the same on every run."""
    chance = random.Random(0)
    shares = [
        # A slot makes for many more phrases, and an intent's first templates are its commonest.
        (template, (1 + 2 * any(arc.filling for arc in template.arcs)) / math.sqrt(rank))
        for group in phrasebook.templates.values()
        for rank, template in enumerate(group, 1)
    ]
    scale = count / sum(share for _, share in shares)
    for template, share in shares:
        leaving = _arcs_leaving(template)
        odds = {start: _odds(arcs) for start, arcs in leaving.items()}
        for _ in range(math.ceil(share * scale)):
            state, words = 0, []
            while state != template.last:
                (arc,) = chance.choices(leaving[state], odds[state])
                state = arc.end
                words += [arc.word] if arc.word else []
            if phrasebook.fillers and chance.random() < _FILLER_SHARE:
                (filler,) = chance.choices(phrasebook.fillers, _ranked(len(phrasebook.fillers)))
                words.insert(chance.choice((0, len(words))), filler)
            if words:
                yield tuple(words)


def vosk_phrases(phrasebook: Phrasebook) -> list[str]:
    """Vosk makes a bigram model of these phrases, so it also hears them cut and joined."""
    phrases = {" ".join(phrase) for phrase in sample_phrases(phrasebook, _VOSK_PHRASES)}
    return [*sorted(phrases.union(phrasebook.vocabulary)), UNKNOWN_WORD]


def trigram_model(phrases: Iterable[Phrase], everyday: Mapping[str, float]) -> str:
    """Return an ARPA file, in which other talk is `everyday` words and not the nearest command."""
    following: dict[Phrase, Counter[str]] = defaultdict(Counter)
    for phrase in phrases:
        words = (_START, *phrase, _END)
        for index in range(1, len(words)):
            for first in range(max(0, index - _ORDER + 1), index + 1):
                following[words[first:index]][words[index]] += 1

    scale = _EVERYDAY_SHARE / sum(everyday.values())
    chances: dict[Phrase, float] = {(word,): scale * share for word, share in everyday.items()}
    chances[_START,] = 1e-99
    for history in sorted(following, key=len):
        total = following[history].total()
        for word, count in following[history].items():
            if history:
                chance = (1 - _BACK_OFF) * count / total + _BACK_OFF * chances[*history[1:], word]
            else:
                chance = (1 - _EVERYDAY_SHARE) * count / total + chances.get((word,), 0.0)
            chances[*history, word] = chance

    sections: list[list[str]] = [[] for _ in range(_ORDER)]
    for gram, chance in sorted(chances.items()):
        back_off = f" {math.log10(_BACK_OFF if gram in following else 1):.4f}"
        line = f"{math.log10(chance):.4f} {' '.join(gram)}{back_off * (len(gram) < _ORDER)}"
        sections[len(gram) - 1].append(line)
    lines = ["\\data\\", *(f"ngram {n}={len(one)}" for n, one in enumerate(sections, 1))]
    for order, section in enumerate(sections, 1):
        lines += ["", f"\\{order}-grams:", *section]
    return "\n".join([*lines, "", "\\end\\", ""])
