"""Writing out what a voice would misread: units, clock times, years and abbreviations.

A pack gives the readings of its language. In what is written, {} is any number, and each # is one
digit. In what is spoken, each {} is the next of those numbers. Digits that were matched by # lose
their leading zeros, so with "{}:##" = "{} Uhr {}", 09:05 is "9 Uhr 5" and 09:00 is "9 Uhr".
"""

import re
from collections.abc import Iterable
from functools import partial

_NUMBER = "{}"
_PLACEHOLDER = re.compile(r"(\{\}|#+)")
_ANY_NUMBER = r"(\d{1,12}+(?:[.,]\d{1,12}+){0,4}+)"  # which never backtracks
_NOT_WITHIN_A_WORD = r"(?<!\w)(?<!\d[.,:])", r"(?!\w|(?<=\d)[.,:]\d)"


def objection_to(written: str, spoken: str) -> str:
    """Say what is wrong with a reading, or return ""."""
    count = len(_PLACEHOLDER.findall(written))
    if not written.strip():
        return "is of no text"
    return f"has more {_NUMBER} than the {count} that it reads" * (spoken.count(_NUMBER) > count)


def _pattern(written: str) -> re.Pattern[str]:
    def piece(part: str) -> str:
        if part == _NUMBER:
            return _ANY_NUMBER
        return rf"(\d{{{len(part)}}})" if part.startswith("#") else re.escape(part)

    before, after = _NOT_WITHIN_A_WORD
    return re.compile(before + "".join(map(piece, _PLACEHOLDER.split(written))) + after)


def _reading(written: str, spoken: str, found: re.Match[str]) -> str:
    numbers = (
        re.sub(r"^0+(?=\d)", "", digits) if placeholder == _NUMBER else digits.lstrip("0")
        for placeholder, digits in zip(_PLACEHOLDER.findall(written), found.groups(), strict=True)
    )
    return re.sub(re.escape(_NUMBER), lambda _: next(numbers), spoken).strip()


class Readings:
    def __init__(self, readings: Iterable[tuple[str, str]] = ()) -> None:
        self._rules = [
            (_pattern(written), partial(_reading, written, spoken)) for written, spoken in readings
        ]

    def written_out(self, text: str) -> str:
        """Apply each reading in turn, to what the earlier ones have left."""
        most_letters = 20 * len(text) + 200  # since one reading may feed the next
        for pattern, reading in self._rules:
            text = pattern.sub(reading, text)[:most_letters]
        return text

    def masked(self, text: str) -> str:
        """Blank out all that has a reading, keeping its length, so that no cut falls within it."""
        for pattern, _ in self._rules:
            text = pattern.sub(lambda found: "_" * len(found[0]), text)
        return text


NO_READINGS = Readings()
