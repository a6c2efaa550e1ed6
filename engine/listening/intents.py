"""Text -> an intent, by a template that fits closely, or else by what the examples have taught."""

import copy
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from engine.listening.lexicon import Lexicon, plainest_mentions
from engine.listening.matching import MAX_COST, Match, Matcher
from engine.listening.reading import NAME_SLOT, Reader, Sentence, WordLists
from engine.listening.sampling import labelled_samples
from engine.listening.sentence_model import has_sentence_model, sentence_model_folder
from engine.listening.templates import PLACE_SLOT, Filling, Phrase, Template, words_of

if TYPE_CHECKING:
    from engine.listening.classifier import Classifier

MAX_LETTERS = 300
MAX_WORDS = 40
TOPIC_MARK = "/"  # a label is an intent, or an intent and a topic, as in "find/food"
UNRELATED = "unrelated"  # the label of examples that mean nothing to the guide
OTHER_PLACE = "other"  # the topic of sentences that name a place

_EXACT_COST = 0.25  # fillers and a minor word, but no typo and no word that might be a name's
_CLAUSE_COST = 1.0  # of passing over the other clauses, unless for the wish for a place
_SHORTEST_WISH = 3  # words; a clause of fewer may be only an item in a list
# A recogniser has already bent what it heard towards the templates, so that gets less leeway.
_HEARD_TOLERANCE = 0.3
# These are in the classifier's scores, which run from about 0 to 1.
_TEMPLATE_SCORE = 0.5  # what a template's fit adds, at no cost
_MENTION_SCORE = 0.1  # what the mention of a place adds to an intent that takes one
_LEAST_SCORE = 0.2
_SURE_MARGIN, _SURE_HEARD_MARGIN = 0.14, 0.25  # by which an intent must outscore `UNRELATED`


@dataclass(frozen=True)
class Understanding:
    intent: str
    slots: dict[str, str] = field(default_factory=dict)
    topic: str = ""
    is_sure: bool = True
    margin: float = field(default=1.0, compare=False)  # by which it outscored `UNRELATED`
    other_kinds: tuple[str, ...] = field(default=(), compare=False)  # also mentioned
    place_words: str = field(default="", compare=False)  # those that may stand for a place


def intent_of(label: str) -> str:
    return label.partition(TOPIC_MARK)[0]


def _is_short(text: str) -> bool:
    return len(text) <= MAX_LETTERS and 0 < len(words_of(text)) <= MAX_WORDS


class Phrasebook:
    """A phrasebook holds what players may say. It can be pickled, and used from any thread."""

    def __init__(
        self,
        templates: Mapping[str, Sequence[Template]],
        lists: WordLists,
        kinds: Iterable[tuple[Phrase, str]],
        examples: Mapping[str, Sequence[str]],
        *,
        is_english: bool,
    ) -> None:
        """`templates` and `examples` are by label. `kinds` are wordings of the kinds of place."""
        self.templates = {label: tuple(group) for label, group in templates.items()}
        self.examples = {
            label: [" ".join(words_of(one)) for one in some] for label, some in examples.items()
        }
        self.fillers, self.negations = tuple(lists.fillers), frozenset(lists.negations)
        self.labels = tuple(one for one in {**templates, **examples} if one != UNRELATED)
        self.intents = tuple(dict.fromkeys(map(intent_of, self.labels)))
        self._place_intents = {
            intent_of(label)
            for label in self.labels
            if label.endswith(TOPIC_MARK + OTHER_PLACE)
            or any(template.takes_place for template in self.templates.get(label, ()))
        }
        wordings = ((words, (PLACE_SLOT, kind)) for words, kind in kinds if self._place_intents)
        self.kinds = Lexicon(wordings, lists.endings)
        self.names: Sequence[str] = ()
        self._may_use_model = is_english  # the sentence model knows no other language
        self._matcher = Matcher(
            self.templates, lists.fillers, lists.minor, lists.negations, lists.spellings
        )
        written = {one: label for label, some in self.examples.items() for one in some}
        example_words = frozenset(" ".join(written).split())
        self._reader = Reader(self._matcher, lists, (self.kinds,), example_words)
        # The templates' own phrases are learnt too, so that no intent lacks examples.
        self._lessons = tuple((labelled_samples(templates) | written).items()) if written else ()

    @property
    def spoken_names(self) -> list[Phrase]:
        return list(filter(None, map(self._reader.lists.spoken, self.names)))

    @property
    def vocabulary(self) -> tuple[str, ...]:
        """Return the words that a recogniser should expect."""
        known = self._matcher.vocabulary, self._reader.example_words
        phrases = *known, *self.kinds.phrases, *self.spoken_names
        return tuple(sorted({word for phrase in phrases for word in phrase}))

    def with_names(self, names: Sequence[str], *, are_own: bool = False) -> "Phrasebook":
        """Return a copy that knows more names. Only the player's own win over kinds of place."""
        book = copy.copy(self)
        book.names = (*self.names, *names)
        book._reader = self._reader.with_names(names, are_first=are_own)
        return book

    def without_model(self) -> "Phrasebook":
        book = copy.copy(self)
        book._may_use_model = False
        return book

    def without_examples(self) -> "Phrasebook":
        book = copy.copy(self)
        book.examples, book._lessons = {}, ()
        book._reader = replace(self._reader, example_words=frozenset())
        return book

    def prepare(self) -> None:
        """Learn from the examples now, which may take seconds, and not at the first question."""
        if self._lessons:
            self._classifier()

    def match_exactly(self, text: str) -> Understanding | None:
        """Try only the templates, with no leeway. This is quick, and needs nothing learnt."""
        if not _is_short(text):
            return None
        sentence = self._reader.sentence(text, typed=True)
        match = self._matcher.nearest(*sentence, _EXACT_COST)
        return match and self._understanding(match.label, sentence, match.edit.fillings)

    def understand(self, text: str, *, typed: bool = True) -> Understanding | None:
        """Return None unless the meaning is sure. Only typed text is searched for typos."""
        meaning = self.interpret(text, typed=typed)
        return meaning if meaning and meaning.is_sure else None

    def interpret(self, text: str, *, typed: bool = True) -> Understanding | None:
        """Do as `understand` does, but return a fair guess too."""
        if not _is_short(text):
            return None
        sentence = self._reader.sentence(text, typed=typed)
        clauses = self._reader.clauses(text, typed=typed)
        match = self._fit(sentence, typed) or self._fit_clause(clauses, typed)
        # The examples have no say in words that they lack, such as those of another language.
        strange = sum(word not in self._reader.example_words for word in sentence.words)
        if match and (match.edit.cost <= _EXACT_COST or 2 * strange >= len(sentence.words)):
            return self._understanding(match.label, sentence, match.edit.fillings)
        return self._classify(sentence, clauses, match, typed) if self._lessons else None

    def _fit(self, sentence: Sentence, typed: bool) -> Match | None:
        match = self._matcher.nearest(*sentence)
        if match and not typed and match.edit.cost > _HEARD_TOLERANCE * match.edit.matched:
            return None
        return match

    def _fit_clause(self, clauses: Sequence[Sentence], typed: bool) -> Match | None:
        """One clause may do. The wish for a place counts most, as in "no parks, find a pub"."""
        ranked = []
        for clause in clauses if len(clauses) > 1 else ():
            if match := self._fit(clause, typed):
                is_wish = bool(match.edit.fillings) and self.negations.isdisjoint(clause.words)
                if not is_wish or len(clause.words) < _SHORTEST_WISH:
                    cost = match.edit.cost + _CLAUSE_COST
                    match = match._replace(edit=match.edit._replace(cost=cost))
                ranked.append(((is_wish, match.edit.matched), match))
        return max(ranked, key=lambda pair: pair[0])[1] if ranked else None

    def _classifier(self) -> "Classifier":
        from engine.listening.classifier import Training, classifier_for  # SciPy is slow to import

        folder = sentence_model_folder() if self._may_use_model and has_sentence_model() else None
        return classifier_for(Training(self._lessons, folder))

    def _classify(
        self, sentence: Sentence, clauses: Sequence[Sentence], match: Match | None, typed: bool
    ) -> Understanding | None:
        scores = self._scores(plain := self._in_known_words(sentence), match)
        is_about_a_place = intent_of(max(scores, key=scores.__getitem__)) in self._place_intents
        if plain != sentence.words and not is_about_a_place:
            scores = self._scores(sentence.words, match)
        places, totals = self._places_wanted(clauses), defaultdict[str, float](float)
        for intent in sorted(self._place_intents) if places and typed else ():
            totals[intent] = _MENTION_SCORE
        for label, score in scores.items():
            totals[intent_of(label)] += score
        intent, score = max(totals.items(), key=lambda pair: pair[1])
        if intent == UNRELATED or score < _LEAST_SCORE or self._denies(clauses, intent):
            return None
        if match and intent_of(match.label) == intent and match.edit.fillings:
            label, fillings = match.label, match.edit.fillings
        else:
            label = max((one for one in scores if intent_of(one) == intent), key=scores.__getitem__)
            fillings = tuple(places[:1]) if intent in self._place_intents else ()
        meaning, margin = self._understanding(label, sentence, fillings), score - totals[UNRELATED]
        is_sure = margin >= (_SURE_MARGIN if typed else _SURE_HEARD_MARGIN)
        return replace(meaning, is_sure=is_sure, margin=margin)

    def _denies(self, clauses: Sequence[Sentence], intent: str) -> bool:
        """Scores would take "do not stop" for "stop", which it is so like."""
        for clause in clauses:
            # A negation that is an answer by itself, as in "no stop", denies nothing.
            denials = [w for w in self.negations & {*clause.words} if not self.match_exactly(w)]
            if denials:
                rest = " ".join(word for word in clause.words if word not in denials)
                if (meaning := self.match_exactly(rest)) and meaning.intent == intent:
                    return True
        return False

    def _scores(self, words: Sequence[str], match: Match | None) -> dict[str, float]:
        scores = self._classifier().scores(" ".join(words))
        if match:
            share = max(1 - match.edit.cost / MAX_COST, 0.0)
            scores[match.label] = scores.get(match.label, 0.0) + _TEMPLATE_SCORE * share
        return scores

    def _in_known_words(self, sentence: Sentence) -> list[str]:
        """Put a plain kind of place for each name, and for each kind that no example has."""
        words, known = list(sentence.words), self._reader.example_words
        for mention in reversed(sentence.clear_mentions()):
            span = slice(mention.start, mention.end)
            if mention.filling[0] == NAME_SLOT or not known.issuperset(words[span]):
                words[span] = self.kinds.plainest or words[span]
        return words

    def _places_wanted(self, clauses: Sequence[Sentence]) -> list[Filling]:
        """Return the places that are mentioned: names first, and last those that are denied."""
        ranked = []
        for clause in clauses:
            for mention in clause.clear_mentions():
                is_denied = not self.negations.isdisjoint(clause.words[: mention.start])
                ranked.append(((is_denied, mention.filling[0] != NAME_SLOT), mention.filling))
        return [filling for _, filling in sorted(ranked, key=lambda pair: pair[0])]

    def _understanding(
        self, label: str, sentence: Sentence, fillings: Sequence[Filling]
    ) -> Understanding:
        intent, _, topic = label.partition(TOPIC_MARK)
        meant = next((one for one in sentence.mentions if one.filling in fillings), None)
        others = (one.filling for one in plainest_mentions(sentence.mentions) if one != meant)
        strange = (word for word in sentence.words if not self._matcher.knows(word))
        return Understanding(
            intent,
            dict(fillings),
            "" if meant and topic == OTHER_PLACE else topic,
            other_kinds=tuple(value for slot, value in others if slot == PLACE_SLOT),
            place_words=sentence.text_of(meant) if meant else " ".join(strange),
        )
