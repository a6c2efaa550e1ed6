"""The texts that a player reads, in their language.

Write each as a whole sentence with named fields, so that a translator can reorder it:

    _("Hosted by {host}", host=game.host)
    ngettext("{count} player", "{count} players", len(players))
    pgettext("key", "Back")  # where one English text has two meanings

The language can change while the game runs, so a text that is defined on import is only marked,
with `N_`, and goes through `_` when it is shown. A function that calls `_` cannot also use that
name for a value that it ignores.
"""

import string
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from content.catalogues import MESSAGES, Catalogue, Source, fields_in, fields_of
from content.languages import ENGLISH, Language
from content.mistakes import Mistakes
from engine.core.translatable import N_

__all__ = [
    "N_",
    "KindName",
    "_",
    "current_language",
    "from_english",
    "kind_label",
    "kind_names",
    "ngettext",
    "number",
    "pgettext",
    "use_language",
]


class KindName(NamedTuple):
    label: str
    words: Sequence[str]


class _Kind(Protocol):
    @property
    def label(self) -> str: ...
    @property
    def words(self) -> Sequence[str]: ...


class _InUse(NamedTuple):
    language: Language
    catalogue: Catalogue
    kinds: Mapping[str, KindName]


class _Formatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        is_number = isinstance(value, int | float)
        return number(value, format_spec) if is_number else format(value, format_spec)


_FORMATTER = _Formatter()
_in_use = _InUse(ENGLISH, {}, {})  # replaced whole, since any thread may read it


def current_language() -> Language:
    return _in_use.language


def use_language(language: Language) -> list[str]:
    """Change the language, and return the mistakes in its files. What they spoil stays English."""
    global _in_use  # noqa: PLW0603 - a process has one player
    mistakes, kinds = Mistakes(), dict[str, KindName]()
    if language.packs:
        from content.language_file import read_language_file  # which loads the engine

        with mistakes.noting():
            for kind, names in read_language_file(language.packs).kinds.items():
                kinds[kind.lower()] = KindName(names.label, names.words)
    _in_use = _InUse(language, language.read_catalogue(mistakes), kinds)
    return list(mistakes)


def _(text: str, /, **fields: object) -> str:
    return pgettext("", text, **fields)


def pgettext(context: str, text: str, /, **fields: object) -> str:
    found = _in_use.catalogue.get(Source(text, context=context))
    wording = found.forms[0] if found else text
    return _FORMATTER.vformat(wording, (), fields) if fields else wording


def ngettext(one: str, many: str, count: int, /, **fields: object) -> str:
    """The text may show the number as `{count}`."""
    found = _in_use.catalogue.get(Source(one, many))
    wording = found.form(count) if found else one if count == 1 else many
    return _FORMATTER.vformat(wording, (), {"count": count} | fields)


def number(value: float, spec: str = "") -> str:
    """Format a number, with the language's own marks. Fields that are numbers get them too."""
    marks = {".": pgettext("decimal mark", "."), ",": pgettext("thousands mark", ",")}
    return format(value, spec).translate(str.maketrans(marks))


def from_english(text: str) -> str:
    """Translate what `engine.core.translatable.message` has worded, here or on the host."""
    for source in _in_use.catalogue if text else ():
        fields = fields_in(text, source.text) if source.context == MESSAGES else None
        if fields is not None and len(fields) == len(fields_of(source.text)):
            if "trouble" in fields:  # which may be a message itself
                fields["trouble"] = from_english(fields["trouble"])
            return pgettext(MESSAGES, source.text, **fields)
    return text


def kind_label(name: str) -> str | None:
    """Return the language's own label for a kind of place, if it has one."""
    return own.label if (own := _in_use.kinds.get(name)) else None


def kind_names(kinds: Mapping[str, _Kind]) -> dict[str, KindName]:
    """Return a city's kinds of place as the language has them, or else as their pack does."""
    own = _in_use.kinds
    return {name: own.get(name, KindName(one.label, one.words)) for name, one in kinds.items()}
