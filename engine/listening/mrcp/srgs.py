"""The phrasebook's templates and names, as an SRGS grammar in XML."""

from collections import defaultdict
from collections.abc import Iterable
from xml.sax.saxutils import escape, quoteattr

from engine.listening.intents import Phrasebook
from engine.listening.templates import ANY_PLACE, Template

_ROOT = "question"
_OPTIONAL = '<item repeat="0-1" repeat-prob="0.3">{}</item>'
_LEAST_WEIGHT = 0.001
_FILLERS = 4  # the commonest; each one more is a way to mishear


class _Rules:
    """Each choice is a rule, so that the parts which templates share are written once."""

    def __init__(self) -> None:
        self.names: dict[str, str] = {}  # by what they expand to

    def choice(self, expansions: Iterable[str], falloff: float = 1.0) -> str:
        """An empty expansion makes it optional. The weights are 1 / rank ** `falloff`."""
        distinct = dict.fromkeys(expansions)
        said = list(filter(None, distinct))
        if not said:
            return "" if distinct else '<ruleref special="VOID"/>'
        text = said[0]
        if len(said) > 1:
            items = "".join(
                f'<item weight="{max(rank**-falloff, _LEAST_WEIGHT):.3f}">{one}</item>'
                for rank, one in enumerate(said, 1)
            )
            name = self.names.setdefault(f"<one-of>{items}</one-of>", f"r{len(self.names)}")
            text = f'<ruleref uri="#{name}"/>'
        return _OPTIONAL.format(text) if "" in distinct else text

    def expansion(self, template: Template, place: str) -> str:
        """Fold the graph up. It is made of sequences and choices, so one arc is left."""
        leaving: dict[int, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
        sources: dict[int, set[int]] = defaultdict(set)
        for start, end, word, *_ in template.arcs:
            leaving[start][end].append(place if word == ANY_PLACE else escape(word))
            sources[end].add(start)
        waiting = sorted(sources, reverse=True)
        while waiting:
            state = waiting.pop()
            if len(sources[state]) == len(leaving[state]) == 1:
                before, (after, onward) = sources[state].pop(), leaving[state].popitem()
                both = self.choice(leaving[before].pop(state)), self.choice(onward)
                leaving[before][after].append(" ".join(filter(None, both)))
                sources[after] = sources[after] - {state} | {before}
                waiting += before, after
        return self.choice(leaving[0][template.last])


def srgs_grammar(phrasebook: Phrasebook, language: str) -> bytes:
    rules = _Rules()
    places = filter(None, (phrasebook.kinds.phrases, phrasebook.spoken_names))
    place = rules.choice(
        rules.choice((escape(" ".join(words)) for words in some), falloff=0.5) for some in places
    )
    groups = filter(None, phrasebook.templates.values())
    intents = (rules.choice(rules.expansion(one, place) for one in group) for group in groups)
    question = rules.choice(intents, falloff=0.0)
    filler = rules.choice(["", *map(escape, phrasebook.fillers[:_FILLERS])])
    lines = (
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<grammar xmlns="http://www.w3.org/2001/06/grammar" version="1.0" mode="voice"'
        f' xml:lang={quoteattr(language)} root="{_ROOT}">',
        f'<rule id="{_ROOT}" scope="public">{filler} {question} {filler}</rule>',
        *(f'<rule id="{name}">{text}</rule>' for text, name in rules.names.items()),
        "</grammar>",
    )
    return "\n".join(lines).encode()
