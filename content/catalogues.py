"""Catalogues of translated texts, read straight from gettext's .po files."""

import gettext
import re
import string
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from content.files import PackError
from content.mistakes import Mistakes

if TYPE_CHECKING:
    import polib

CATALOGUE_FILE = "messages.po"
COUNT = "{count}"
MESSAGES = "message"  # the context of texts that reach the game in English, with fields filled in
_ENGLISH_PLURALS = "nplurals=2; plural=(n != 1);"
_PLURALS = re.compile(r"\s*nplurals\s*=\s*([1-9])\s*;\s*plural\s*=([^;]+);?\s*")
_TRIED_COUNTS = range(200)  # no language's rule looks beyond the last two digits
_LINE = re.compile(r'\s*(#.*|(msg\w+(\[\d\])?\s+)?"([^"\\]|\\.)*"\s*|)')


class Source(NamedTuple):
    """A text as the program has it."""

    text: str
    plural: str = ""
    context: str = ""


class Translation(NamedTuple):
    forms: Sequence[str]
    plural_rule: Callable[[int], int]

    def form(self, count: int) -> str:
        try:
            return self.forms[self.plural_rule(count)]
        except (ArithmeticError, IndexError):  # a faulty rule, at a count that was not tried
            return self.forms[-1]


Catalogue = dict[Source, Translation]


def fields_of(text: str) -> set[str]:
    """Return each field as it is written, such as "{share:.0%}", or raise `ValueError`."""
    return {
        f"{{{name}{f'!{conversion}' if conversion else ''}{f':{spec}' if spec else ''}}}"
        for _literal, name, spec, conversion in string.Formatter().parse(text)
        if name is not None
    }


def _objections(source: Source, form: str) -> Iterator[str]:
    """A translation may have only its source's own fields, so it can reach nothing else."""
    try:
        wanted, found = fields_of(source.plural or source.text), fields_of(form)
    except ValueError:
        yield "has a { or a } without its partner"
        return
    optional = {one for one in wanted if source.plural and one.startswith(COUNT[:-1])}
    if strange := found - wanted - ({COUNT} if source.plural else set()):
        yield f"has {', '.join(sorted(strange))}, which the English text lacks"
    if lacking := wanted - found - optional:
        yield f"lacks {', '.join(sorted(lacking))}"


def parse_po(path: Path, text: str) -> "polib.POFile":
    """Parse a catalogue's text, or raise `PackError`."""
    import polib  # English needs none

    # polib would drop the last letter of a line that lacks its closing quote.
    for number, line in enumerate(text.split("\n"), start=1):
        if not _LINE.fullmatch(line):
            advice = 'a text is between two " on one line, and a " within it is written \\"'
            raise PackError(f"{path}:{number}: is not a line of a catalogue; {advice}")
    try:
        return polib.pofile(f"{text}\n", encoding="utf-8")  # one line might be taken for a path
    except OSError as error:
        place = "".join(f":{line}" for line in re.findall(r"\(line (\d+)\)", str(error))[:1])
        cause = "is out of place; an entry is msgctxt if it has one, then msgid, then msgstr"
        raise PackError(f"{path}{place}: {cause}") from None


def plural_rule_of(path: Path, entries: "polib.POFile") -> tuple[int, Callable[[int], int]]:
    """Return how many forms a plural has, and the rule that picks one, or raise `PackError`."""
    header = {name.lower(): value for name, value in entries.metadata.items()}
    if found := _PLURALS.fullmatch(header.get("plural-forms", _ENGLISH_PLURALS)):
        try:
            rule = gettext.c2py(found[2])
            if all(0 <= rule(count) < int(found[1]) for count in _TRIED_COUNTS):
                return int(found[1]), rule
        except (ValueError, ArithmeticError, SyntaxError):
            pass
    raise PackError(f'{path}: its Plural-Forms is not a rule such as "{_ENGLISH_PLURALS}"')


def source_of(entry: "polib.POEntry") -> Source:
    return Source(entry.msgid, entry.msgid_plural, entry.msgctxt or "")


def read_catalogue(path: Path, text: str, mistakes: Mistakes) -> Catalogue:
    """Keep what is sound. An entry that is blank, fuzzy or at fault is left out."""
    catalogue: Catalogue = {}
    with mistakes.noting():
        entries = parse_po(path, text)
        plurals, rule = plural_rule_of(path, entries)
        for entry in entries:
            source = source_of(entry)
            forms = [form for _index, form in sorted(entry.msgstr_plural.items())] or [entry.msgstr]
            if entry.obsolete or entry.fuzzy or not all(forms):
                continue
            causes = [cause for form in forms for cause in _objections(source, form)]
            if len(forms) != (wanted := plurals if source.plural else 1):
                causes.append(f"should have {wanted} of msgstr, and has {len(forms)}")
            if causes:
                place = f"{path}:{entry.linenum or 1}"
                mistakes.add(f"{place}: the translation of {source.text!r} {causes[0]}")
            else:
                catalogue[source] = Translation(forms, rule)
    return catalogue


def fields_in(text: str, template: str) -> dict[str, str] | None:
    """Return the values that make a template into this text, or None if none would."""
    start, *parts = re.split(r"\{(\w+)\}", template)
    end = parts[-1] if parts else ""
    if not (text.startswith(start) and text[len(start) :].endswith(end)):
        return None
    rest, fields = text[len(start) : len(text) - len(end)], {}
    for name, following in zip(parts[:-2:2], parts[1:-2:2], strict=True):
        if not following or following not in rest:
            return None
        fields[name], rest = rest.split(following, 1)
    if parts:
        return fields | {parts[-2]: rest}
    return None if rest else fields
