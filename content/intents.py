"""Reading guide/intents.toml: what players may say to the guide."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import AfterValidator, Field

from content.documents import Document, Key, locate
from content.mistakes import Mistakes
from content.packs import PackStack
from content.schema import Table
from content.validation import validated
from engine.listening.intents import Phrasebook
from engine.listening.templates import Template, TemplateError, compile_template, words_of

INTENTS_FILE = "guide/intents.toml"
MAX_TOTAL_ARCS = 50_000
_ARCS_OF_A_MISTAKE = 250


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


class _Compiler:
    def __init__(self, document: Document, file: IntentsFile, mistakes: Mistakes) -> None:
        self._document, self._mistakes = document, mistakes
        self._shared_causes: set[str] = set()  # Each use of a bad part or slot meets these again.
        self._parts = {name.casefold(): text for name, text in file.parts.items()}
        self._slots = {
            name.casefold(): {value.casefold(): texts for value, texts in values.items()}
            for name, values in file.slots.items()
        }
        self._arcs = 0

    def compile_all(self, key: Key, texts: Sequence[str]) -> list[Template]:
        templates = (self.compile((*key, index), text) for index, text in enumerate(texts))
        return [template for template in templates if template]

    def compile(self, key: Key, text: str) -> Template | None:
        try:
            template = compile_template(text, self._parts, self._slots)
        except TemplateError as error:
            if str(error) not in self._shared_causes:
                self._mistakes.add(f"{locate([self._document], key)}: {error}")
            if key[0] != "intents":
                self._shared_causes.add(str(error))
            template = None
        self._arcs += len(template.arcs) if template else _ARCS_OF_A_MISTAKE
        if self._arcs > MAX_TOTAL_ARCS:
            cause = f"takes the templates past the limit of {MAX_TOTAL_ARCS} steps in all"
            self._mistakes.add(f"{locate([self._document], key)}: {cause}")
            raise self._mistakes.error()
        return template


def load_phrasebook(stack: PackStack) -> Phrasebook:
    mistakes = Mistakes()
    pack, path = stack.versions_of(INTENTS_FILE)[-1]
    document = pack.document(path, mistakes)
    file = validated(IntentsFile, [document], mistakes)
    compiler = _Compiler(document, file, mistakes)
    # Each part is compiled alone first, so that a mistake is reported where it is written.
    for part, text in file.parts.items():
        compiler.compile(("parts", part), text)
    for slot, values in file.slots.items():
        for value, texts in values.items():
            compiler.compile_all(("slots", slot, value), texts)
    templates: dict[str, list[Template]] = {}
    for intent, texts in file.intents.items():
        group = templates.setdefault(intent.casefold(), [])
        group += compiler.compile_all(("intents", intent), texts)
    mistakes.raise_any()
    return Phrasebook(templates, file.fillers, file.minor, file.negations, file.spellings)
