"""What the recognisers expect to hear, made from the phrasebook."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate, islice

from engine.listening.intents import TOPIC_MARK, UNRELATED, Phrasebook
from engine.listening.sampling import plainest_phrase, random_phrases, ranked
from engine.listening.templates import Phrase, Template

UNKNOWN_WORD = "[unk]"  # Vosk's name for any word outside its grammar
_START, _END = "<s>", "</s>"
_ORDER = 3
_FILLER_SHARE = 0.1
_UNRELATED_TIMES = 3
_NAMES_SHARE = 0.3  # of the places that are asked for
_SLOT_SHARE, _TOPIC_SHARE = 4.0, 0.3  # how often these templates are said, beside a plain one
# This share of probability is left to a shorter history, and at last to everyday English.
_BACK_OFF = 0.15
_EVERYDAY_SHARE = 0.4
_VOSK_PHRASES = 3000


def _place_odds(phrasebook: Phrasebook) -> tuple[list[Phrase], list[float]]:
    """Share the odds between kinds and names. Of each, the earlier are said more often."""
    kinds, names = phrasebook.kinds.phrases, phrasebook.spoken_names
    odds: list[float] = []
    for phrases, share in (kinds, 1 - _NAMES_SHARE), (names, _NAMES_SHARE):
        ranks = [1 / math.sqrt(rank) for rank in range(1, len(phrases) + 1)]
        scale = share / (sum(ranks) or 1.0)
        odds += [rank * scale for rank in ranks]
    return [*kinds, *names], odds


def plainest_phrases(phrasebook: Phrasebook) -> Iterator[Phrase]:
    """Yield the plainest phrase of each intent."""
    for intent in phrasebook.intents:
        for template in phrasebook.templates.get(intent, ())[:1]:
            if phrase := plainest_phrase(template, phrasebook.kinds.plainest):
                yield phrase


def sample_phrases(phrasebook: Phrasebook, count: int) -> Iterator[Phrase]:
    """Yield about `count` random paths through the templates, the same on every run."""
    chance = random.Random(0)
    places, odds = _place_odds(phrasebook)
    bounds = list(accumulate(odds))

    def any_place() -> Phrase:
        return chance.choices(places, cum_weights=bounds)[0] if places else ()

    shares = [
        # A slot makes for many more phrases, and an intent's first templates are its commonest.
        (template, _share(label, template) / math.sqrt(rank))
        for label, group in phrasebook.templates.items()
        for rank, template in enumerate(group, 1)
    ]
    scale = count / (sum(share for _, share in shares) or 1.0)
    for template, share in shares:
        for phrase in islice(random_phrases(template, chance, any_place), math.ceil(share * scale)):
            words = list(phrase)
            if phrasebook.fillers and chance.random() < _FILLER_SHARE:
                (filler,) = chance.choices(phrasebook.fillers, ranked(len(phrasebook.fillers)))
                words.insert(chance.choice((0, len(words))), filler)
            if words:
                yield tuple(words)


def _share(label: str, template: Template) -> float:
    if template.takes_place or any(arc.filling for arc in template.arcs):
        return _SLOT_SHARE
    return _TOPIC_SHARE if TOPIC_MARK in label else 1.0


def example_phrases(phrasebook: Phrasebook) -> Iterator[Phrase]:
    """Yield the pack's examples. Unrelated ones count most, or other talk is heard as a command."""
    for label, sentences in phrasebook.examples.items():
        times = _UNRELATED_TIMES if label == UNRELATED else 1
        yield from [tuple(one.split()) for one in sentences] * times


def vosk_phrases(phrasebook: Phrasebook) -> list[str]:
    """Vosk makes a bigram model of these phrases, so it also hears them cut and joined."""
    said = *sample_phrases(phrasebook, _VOSK_PHRASES), *example_phrases(phrasebook)
    phrases = {" ".join(phrase) for phrase in (*said, *phrasebook.spoken_names)}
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
