"""Reading guide/intents.toml and guide/examples.toml: what players may say to the guide."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any

from pydantic import AfterValidator, Field, StringConstraints

from content.documents import ADD, Document, Key, locate
from content.language_file import read_language_file, spoken_language
from content.merging import merged
from content.mistakes import Mistakes
from content.packs import GuideFile, PackStack
from content.schema import Table
from content.validation import validated
from engine.core.spoken_language import ENGLISH_CODE
from engine.listening.intents import MAX_LETTERS, Phrasebook
from engine.listening.reading import WordLists
from engine.listening.templates import (
    PLACE_SLOT,
    Phrase,
    Template,
    TemplateError,
    compile_template,
    phrases_of,
    words_of,
)

INTENTS_FILE = "guide/intents.toml"
EXAMPLES_FILE = "guide/examples.toml"
MAX_EXAMPLES = 8000  # of all packs together; learning takes memory by the square of this
MAX_TOTAL_ARCS = 50_000  # for each file
_MOST_FULL_FILES = 3
_ARCS_OF_A_MISTAKE = 250
# These lists add up from pack to pack. Each is given with how many names it lies under.
_LISTS = {"fillers": 0, "minor": 0, "negations": 0, "intents": 1, "examples": 1, "slots": 2}


def _one_word(text: str) -> str:
    words = words_of(text)
    if len(words) != 1:
        raise ValueError("should be one word")
    return words[0]


def _has_words(text: str) -> str:
    if not words_of(text):
        raise ValueError("should be a sentence, but has no words")
    if set(text) & set("{}<>[]|"):
        raise ValueError(f"should be a plain sentence; a template belongs in {INTENTS_FILE}")
    return text


Sentence = Annotated[str, StringConstraints(max_length=MAX_LETTERS), AfterValidator(_has_words)]
Word = Annotated[str, AfterValidator(_one_word)]
Wordings = Annotated[list[str], Field(min_length=1)]


class IntentsFile(Table):
    fillers: list[Word] = Field(default_factory=list)
    minor: list[Word] = Field(default_factory=list)
    negations: list[Word] = Field(default_factory=list)
    spellings: dict[Word, Word] = Field(default_factory=dict)
    endings: dict[Word, Annotated[str, StringConstraints(to_lower=True)]] = Field(
        default_factory=dict
    )
    ampersand: Word | None = None
    parts: dict[str, str] = Field(default_factory=dict)
    slots: dict[str, Annotated[dict[str, Wordings], Field(min_length=1)]] = Field(
        default_factory=dict
    )
    intents: Annotated[dict[str, Wordings], Field(min_length=1)]


class ExamplesFile(Table):
    examples: dict[str, list[Sentence]] = Field(default_factory=dict)


def _as_additions(value: Any, depth: int) -> Any:
    """Make each list that lies under `depth` names an edit, which adds to the earlier packs'."""
    if depth and isinstance(value, dict):
        return {key: _as_additions(one, depth - 1) for key, one in value.items()}
    return {ADD: value} if not depth and isinstance(value, list) else value


def _merged(documents: Sequence[Document]) -> dict[str, Any]:
    """A pack's new intents come before the earlier packs', so that they win a tie."""
    data: dict[str, Any] = {}
    for document in documents:
        own = dict(document.data)
        own |= {key: _as_additions(own[key], depth) for key, depth in _LISTS.items() if key in own}
        earlier, intents = data.get("intents"), own.get("intents")
        if isinstance(earlier, dict) and isinstance(intents, dict):
            known = {name.casefold() for name in earlier}
            new = (name for name in intents if name.casefold() not in known)
            data["intents"] = dict.fromkeys(new) | earlier
        data = merged(data, own)
    return data


def _parts_in(document: Document) -> dict[str, str]:
    parts = document.data.get("parts")
    named = parts.items() if isinstance(parts, dict) else ()
    return {name: text for name, text in named if isinstance(text, str)}


def _grouped(wordings: Iterable[tuple[str, Sequence[str]]]) -> dict[str, list[str]]:
    """Join the lists whose names differ only in letter case, with each wording once."""
    groups: dict[str, dict[str, None]] = {}
    for name, texts in wordings:
        groups.setdefault(name.casefold(), {}).update(dict.fromkeys(texts))
    return {name: list(texts) for name, texts in groups.items()}


class _Compiler:
    def __init__(
        self, documents: Sequence[Document], file: IntentsFile, mistakes: Mistakes
    ) -> None:
        self._documents, self._file, self._mistakes = documents, file, mistakes
        self._shared_causes: set[str] = set()  # Each use of a bad part or slot meets these again.
        parts = ((name, [text]) for one in documents for name, text in _parts_in(one).items())
        self._parts = {name: " | ".join(texts) for name, texts in _grouped(parts).items()}
        slots: dict[str, list[tuple[str, list[str]]]] = {}
        for name, values in file.slots.items():
            slots.setdefault(name.casefold(), []).extend(values.items())
        self._slots = {name: _grouped(values) for name, values in slots.items()}
        self._arcs = 0
        self._most_arcs = MAX_TOTAL_ARCS * min(len(documents), _MOST_FULL_FILES)

    def check_pieces(self) -> None:
        """Compile each part and wording alone, so that a mistake is found where it is written."""
        for document in self._documents:
            for part, text in _parts_in(document).items():
                self._compile(("parts", part), text, [document])
        for slot, values in self._file.slots.items():
            for value, texts in values.items() if slot.casefold() != PLACE_SLOT else ():
                self._compile_all(("slots", slot, value), texts)

    def kinds(self) -> dict[Phrase, str]:
        """Return the kind of place that each wording stands for. A later pack's kind wins."""
        kinds: dict[Phrase, str] = {}
        for slot, values in self._file.slots.items():
            for kind, texts in values.items() if slot.casefold() == PLACE_SLOT else ():
                for index, text in enumerate(texts):
                    phrases = self._phrases(("slots", slot, kind, index), text)
                    kinds |= dict.fromkeys(phrases, kind.casefold())
        return kinds

    def templates(self) -> dict[str, list[Template]]:
        templates: dict[str, list[Template]] = {}
        for intent, texts in self._file.intents.items():
            group = templates.setdefault(intent.casefold(), [])
            group += self._compile_all(("intents", intent), texts)
        return templates

    def _phrases(self, key: Key, text: str) -> list[Phrase]:
        template = self._compile(key, text, self._documents)
        try:
            return phrases_of(template) if template else []
        except TemplateError as error:
            self._mistakes.add(f"{locate(self._documents, key, item=text)}: {error}")
            return []

    def _compile_all(self, key: Key, texts: Sequence[str]) -> list[Template]:
        indices = {text: index for index, text in enumerate(texts)}  # A mod may copy the default's.
        found = (self._compile((*key, at), text, self._documents) for text, at in indices.items())
        return [template for template in found if template]

    def _compile(self, key: Key, text: str, documents: Sequence[Document]) -> Template | None:
        try:
            template = compile_template(text, self._parts, self._slots)
        except TemplateError as error:
            if str(error) not in self._shared_causes:
                self._mistakes.add(f"{locate(documents, key, item=text)}: {error}")
            if key[0] != "intents":
                self._shared_causes.add(str(error))
            template = None
        self._arcs += len(template.arcs) if template else _ARCS_OF_A_MISTAKE
        if self._arcs > self._most_arcs:
            cause = f"takes the templates past the limit of {self._most_arcs} steps in all"
            self._mistakes.add(f"{locate(documents, key, item=text)}: {cause}")
            raise self._mistakes.error()
        return template


def _documents(files: Sequence[GuideFile], *, is_replaced: bool) -> list[Document]:
    return [one.document for one in files if not (is_replaced and one.is_default)]


def _is_replaced(files: Sequence[GuideFile], path: str) -> bool:
    return any(one.pack.says_it_replaces(path) for one in files if not one.is_default)


def intents_documents(stack: PackStack, mistakes: Mistakes) -> list[Document]:
    """This release's default comes first, even under an older one, unless a pack replaces it."""
    files = stack.guide_files(INTENTS_FILE, mistakes)
    return _documents(files, is_replaced=_is_replaced(files, INTENTS_FILE))


def _examples(stack: PackStack, mistakes: Mistakes) -> dict[str, list[str]]:
    """A pack that replaces the default's templates drops its examples too."""
    files = stack.guide_files(EXAMPLES_FILE, mistakes)
    is_replaced = _is_replaced(files, EXAMPLES_FILE) or _is_replaced(
        stack.guide_files(INTENTS_FILE, Mistakes()), INTENTS_FILE
    )
    if not (documents := _documents(files, is_replaced=is_replaced)):
        return {}
    file = validated(ExamplesFile, documents, mistakes, _merged(documents))
    examples = {label: some for label, some in _grouped(file.examples.items()).items() if some}
    if (count := sum(map(len, examples.values()))) > MAX_EXAMPLES:
        cause = f"the packs have {count} examples in all, and the limit is {MAX_EXAMPLES}"
        mistakes.add(f"{locate(documents, ('examples',))}: {cause}")
    return examples


def _city_kinds(stack: PackStack) -> dict[Phrase, str]:
    """Return what the city's own places are called. A label wins over another kind's words."""
    places = {name: place for name, place in stack.settings.places.items() if place.weight}
    translated = read_language_file(stack.guide_packs()).kinds
    wordings = (
        *((name.replace("_", " "), name) for name in (*stack.settings.landmarks, *places)),
        *((word, name) for name, place in places.items() for word in place.words),
        *((place.label or name.replace("_", " "), name) for name, place in places.items()),
        *((word, name) for name, kind in translated.items() for word in kind.words),
        *((kind.label, name) for name, kind in translated.items()),
    )
    return {tuple(words_of(text)): kind for text, kind in wordings}


def load_phrasebook(stack: PackStack) -> Phrasebook:
    mistakes = Mistakes()
    documents = intents_documents(stack, mistakes)
    file = validated(IntentsFile, documents, mistakes, _merged(documents))
    compiler = _Compiler(documents, file, mistakes)
    compiler.check_pieces()
    kinds = compiler.kinds() | _city_kinds(stack)
    templates, examples = compiler.templates(), _examples(stack, mistakes)
    mistakes.raise_any()
    is_english = spoken_language(stack.guide_packs()).code == ENGLISH_CODE
    fillers = list(dict.fromkeys(file.fillers))
    lists = WordLists(
        fillers, file.minor, file.negations, file.spellings, file.endings, file.ampersand or ""
    )
    return Phrasebook(templates, lists, kinds.items(), examples, is_english=is_english)
