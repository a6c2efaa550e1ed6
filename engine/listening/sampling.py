"""Phrases drawn from a template, for a recogniser to expect and a classifier to learn from."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate, groupby, islice
from random import Random

from engine.listening.templates import ANY_PLACE, Arc, Phrase, Template

_LEAVING_OUT = 1.5  # the odds against an optional part
_SAMPLES_OF_A_TEMPLATE, _MOST_SAMPLES = 4, 1500


def ranked(count: int) -> list[float]:
    return [1 / rank for rank in range(1, count + 1)]


def _odds(arcs: Sequence[Arc]) -> list[float]:
    """Earlier choices are said more often, and optional words are mostly left out."""
    odds = ranked(len(arcs))
    if len(arcs) > 1 and arcs[-1].is_bypass:
        odds[-1] = _LEAVING_OUT * sum(odds[:-1])
    return odds


def _arcs_leaving(template: Template) -> dict[int, list[Arc]]:
    return {start: list(arcs) for start, arcs in groupby(template.arcs, lambda arc: arc.start)}


def _walk(template: Template, choose: Callable[[int], Arc], place: Callable[[], Phrase]) -> Phrase:
    state, words = 0, list[str]()
    while state != template.last:
        arc = choose(state)
        state = arc.end
        words += place() if arc.word == ANY_PLACE else filter(None, [arc.word])
    return tuple(words)


def plainest_phrase(template: Template, place: Phrase) -> Phrase:
    """Take the first of each choice, and nothing optional."""
    leaving = _arcs_leaving(template)

    def choose(state: int) -> Arc:
        return leaving[state][-1 if leaving[state][-1].is_bypass else 0]

    return _walk(template, choose, lambda: place)


def random_phrases(
    template: Template, chance: Random, place: Callable[[], Phrase]
) -> Iterator[Phrase]:
    """Yield phrases without end. `place` gives the words for each {kind}."""
    leaving = _arcs_leaving(template)
    bounds = {start: list(accumulate(_odds(arcs))) for start, arcs in leaving.items()}

    def choose(state: int) -> Arc:
        arcs = leaving[state]
        return arcs[0] if len(arcs) == 1 else chance.choices(arcs, cum_weights=bounds[state])[0]

    while True:
        yield _walk(template, choose, place)


def labelled_samples(templates: Mapping[str, Sequence[Template]]) -> dict[str, str]:
    """Return a few phrases of each template, with their labels, the same on every run."""
    chance = Random(0)
    samples = (
        (" ".join(phrase), label)
        for label, group in templates.items()
        for template in group
        if not template.takes_place  # or each city would need learning of its own
        for phrase in islice(random_phrases(template, chance, tuple), _SAMPLES_OF_A_TEMPLATE)
    )
    return dict(islice(samples, _MOST_SAMPLES))
