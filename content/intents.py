"""Reading guide/intents.toml: what players may say to the guide."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from content.documents import ADD, Document, Key, locate
from content.merging import merged
from content.mistakes import Mistakes
from content.packs import PackStack
from content.schema import Table
from content.validation import validated
from engine.listening.intents import Phrasebook
from engine.listening.templates import Template, TemplateError, compile_template, words_of

INTENTS_FILE = "guide/intents.toml"
MAX_TOTAL_ARCS = 50_000  # for each file
_MOST_FULL_FILES = 3
_ARCS_OF_A_MISTAKE = 250
_LISTS = {"fillers": 0, "minor": 0, "negations": 0, "intents": 1, "slots": 2}  # and their depths


def _one_word(text: str) -> str:
    words = words_of(text)
    if len(words) != 1:
        raise ValueError("should be one word")
    return words[0]


Word = Annotated[str, AfterValidator(_one_word)]
Wordings = Annotated[list[str], Field(min_length=1)]


class IntentsFile(Table):
    fillers: list[Word] = Field(default_factory=list)
    minor: list[Word] = Field(default_factory=list)
    negations: list[Word] = Field(default_factory=list)
    spellings: dict[Word, Word] = Field(default_factory=dict)
    parts: dict[str, str] = Field(default_factory=dict)
    slots: dict[str, Annotated[dict[str, Wordings], Field(min_length=1)]] = Field(
        default_factory=dict
    )
    intents: Annotated[dict[str, Wordings], Field(min_length=1)]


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
            for value, texts in values.items():
                self._compile_all(("slots", slot, value), texts)

    def templates(self) -> dict[str, list[Template]]:
        templates: dict[str, list[Template]] = {}
        for intent, texts in self._file.intents.items():
            group = templates.setdefault(intent.casefold(), [])
            group += self._compile_all(("intents", intent), texts)
        return templates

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


def intents_documents(stack: PackStack, mistakes: Mistakes) -> list[Document]:
    """The first is the stack's own default, unless a pack replaces even that."""
    files = stack.guide_files(INTENTS_FILE, mistakes)
    defaults, mods = ([one for one in files if one.is_default == kind] for kind in (True, False))
    is_replaced = any(one.pack.says_it_replaces(INTENTS_FILE) for one in mods)
    return [one.document for one in (mods if is_replaced else defaults[-1:] + mods)]


def load_phrasebook(stack: PackStack) -> Phrasebook:
    mistakes = Mistakes()
    documents = intents_documents(stack, mistakes)
    file = validated(IntentsFile, documents, mistakes, _merged(documents))
    compiler = _Compiler(documents, file, mistakes)
    compiler.check_pieces()
    templates = compiler.templates()
    mistakes.raise_any()
    fillers = list(dict.fromkeys(file.fillers))
    return Phrasebook(templates, fillers, file.minor, file.negations, file.spellings)
