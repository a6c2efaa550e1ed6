"""What a pack says of its language: in its manifest, and in guide/language.toml."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import AfterValidator, Field

from content.files import find_file
from content.finding import Pack
from content.languages import normal_tag
from content.mistakes import Mistakes
from content.schema import Manifest, Table, Word
from content.validation import validated
from engine.core.spoken_language import ENGLISH, SpokenLanguage, code_of
from engine.speech.readings import objection_to

LANGUAGE_FILE = "guide/language.toml"
_MOST_READINGS = 300


class KindTable(Table):
    """What a kind of place is called, and the words that a player may ask for it by."""

    label: Word
    words: Annotated[list[Word], Field(max_length=100)] = Field(default=[])


def _usable(readings: dict[str, str]) -> dict[str, str]:
    for written, spoken in readings.items():
        if objection := objection_to(written, spoken):
            raise ValueError(f"the reading of '{written}' {objection}")
    return readings


Readings = Annotated[dict[Word, Word], Field(max_length=_MOST_READINGS), AfterValidator(_usable)]


class LanguageFile(Table):
    kinds: dict[Word, KindTable] = Field(default={})
    readings: Readings = Field(default={})


def read_language_file(packs: Sequence[Pack]) -> LanguageFile:
    """Merge the packs' versions of the file, or raise `PackError`."""
    mistakes = Mistakes()
    paths = ((pack, find_file(pack.folder, LANGUAGE_FILE)) for pack in packs)
    documents = [pack.document(path, mistakes) for pack, path in paths if path]
    if not documents:
        return LanguageFile()
    file = validated(LanguageFile, documents, mistakes)
    mistakes.raise_any()
    return file


def spoken_language(packs: Sequence[Pack]) -> SpokenLanguage:
    """The last pack to name a language decides, and packs in another language have no say.

    A pack that names only a voice or a recogniser is in the language of the packs before it.
    """
    mistakes, spoken, speakers = Mistakes(), ENGLISH, list[Pack]()
    for pack in packs:
        manifest = validated(Manifest, [pack.manifest], mistakes)
        tag = normal_tag(manifest.language or spoken.tag)
        if code_of(tag) != spoken.code:
            spoken, speakers = SpokenLanguage(tag), []
        speakers.append(pack)
        voices, recogniser = tuple(manifest.voice), manifest.recogniser
        spoken = SpokenLanguage(tag, voices or spoken.voices, recogniser or spoken.recogniser)
    mistakes.raise_any()
    return spoken._replace(readings=tuple(read_language_file(speakers).readings.items()))
