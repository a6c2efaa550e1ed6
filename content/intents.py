"""Reading guide/intents.toml: what players may say to the guide."""

import re
from typing import Annotated

from pydantic import AfterValidator, BaseModel, Field

from content.documents import Document, Key, locate
from content.files import PackError
from content.packs import PackStack, validated
from engine.grammar.syntax import suggestion
from engine.listening.intents import Phrasebook
from engine.listening.templates import Template, TemplateError, compile_template, words_of

INTENTS_FILE = "guide/intents.toml"
MAX_TOTAL_ARCS = 50_000


def _one_word(text: str) -> str:
    words = words_of(text)
    if len(words) != 1:
        raise ValueError("should be one word")
    return words[0]


Word = Annotated[str, AfterValidator(_one_word)]
Wordings = Annotated[list[str], Field(min_length=1)]


class IntentsFile(BaseModel):
    fillers: list[Word] = Field(default_factory=list)
    minor: list[Word] = Field(default_factory=list)
    negations: list[Word] = Field(default_factory=list)
    spellings: dict[Word, Word] = Field(default_factory=dict)
    parts: dict[str, str] = Field(default_factory=dict)
    slots: dict[str, Annotated[dict[str, Wordings], Field(min_length=1)]] = Field(
        default_factory=dict
    )
    intents: Annotated[dict[str, Wordings], Field(min_length=1)]


class _Compiler:
    def __init__(self, document: Document, file: IntentsFile) -> None:
        self._document = document
        self._parts = {name.casefold(): text for name, text in file.parts.items()}
        self._slots = {
            name.casefold(): {value.casefold(): texts for value, texts in values.items()}
            for name, values in file.slots.items()
        }
        self._arcs = 0

    def compile(self, key: Key, text: str) -> Template:
        try:
            template = compile_template(text, self._parts, self._slots)
        except TemplateError as error:
            raise PackError(f"{self._place(key, text)}: {error}") from None
        self._arcs += len(template.arcs)
        if self._arcs > MAX_TOTAL_ARCS:
            cause = f"takes the templates past the limit of {MAX_TOTAL_ARCS} steps in all"
            raise PackError(f"{self._place(key, text)}: {cause}")
        return template

    def _place(self, key: Key, text: str) -> str:
        """The template's own line, since a list may run over many."""
        first = self._document.line_of(key)
        quoted = re.compile(rf"[^#]*[\"']{re.escape(text)}[\"']")
        lines = enumerate(self._document.text.split("\n")[first - 1 :], first)
        line = next((number for number, source in lines if quoted.match(source)), None)
        if line is None:
            return locate([self._document], key)
        return f"{self._document.path}:{line}: {'.'.join(map(str, key))}"


def load_phrasebook(stack: PackStack) -> Phrasebook:
    document = Document.read(stack.path_of(INTENTS_FILE))
    for key in document.data:
        if key not in IntentsFile.model_fields:
            hint = suggestion(key, IntentsFile.model_fields)
            raise PackError(f"{locate([document], (key,))}: unknown key{hint}")
    file = validated(IntentsFile, [document])
    compiler = _Compiler(document, file)
    # Each alone first, so that a mistake is named where it is and not where it is used.
    for part, text in file.parts.items():
        compiler.compile(("parts", part), text)
    for slot, values in file.slots.items():
        for value, texts in values.items():
            for text in texts:
                compiler.compile(("slots", slot, value), text)
    templates: dict[str, list[Template]] = {}
    for intent, texts in file.intents.items():
        group = templates.setdefault(intent.casefold(), [])
        group += [compiler.compile(("intents", intent), text) for text in texts]
    return Phrasebook(templates, file.fillers, file.minor, file.negations, file.spellings)
