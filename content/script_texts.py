"""Finding the texts in a Lua script that players read, for a catalogue to translate."""

import re
from collections.abc import Iterator

SCRIPTS = "script"  # the context of such texts in a catalogue
# The host says these of any quest, as if its script had.
DONE, FAILED = "Done: {title}", "Not this time: {title}"
BROKEN = "An errand has ended on a mistake: {mistake}"
_QUOTED = r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"""
_TOKEN = re.compile(
    r"(?:--)?\[(?P<level>=*)\[(?s:.*?)\](?P=level)\]|--.*"
    r"|\b(?:print|error|assert|log)\(.*"
    rf"|(?P<call>\btext\s*\(?\s*)?(?P<strings>(?:{_QUOTED})(?:\s*\.\.\s*(?:{_QUOTED}))*)"
)
_WORD, _FIELD = re.compile(r"[^\W\d_]{2}"), re.compile(r"\{[^{}]*\}")


def texts_in(source: str) -> Iterator[str]:
    """Follow the rule in docs/translating.md."""
    for token in _TOKEN.finditer(source):
        joined = "".join(one[1:-1] for one in re.findall(_QUOTED, token["strings"] or ""))
        text = re.sub(r"""\\(["'\\])""", r"\1", joined)
        words = _FIELD.sub("", text)
        is_prose = _WORD.search(words) and (text[0].isupper() or " " in text)
        if is_prose or (token["call"] and any(map(str.isalpha, words))):
            yield " ".join(text.split())
