"""A TOML file of a pack: reading it despite syntax errors, and naming a place in it."""

import functools
import re
import tomllib
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from content.files import PackError, place_in, read_text
from content.mistakes import Mistakes
from content.positions import Key, TextSpan, positions_in

__all__ = ["ADD", "EVERY", "REMOVE", "Document", "Key", "locate", "source_of"]

EVERY = "*"  # in the place of a table's name
ADD, REMOVE = "add", "remove"  # the keys of an edit to a list
_DEEPEST = 100
# tomllib takes quadratic memory for the parts of a key.
_TOO_DEEP = re.compile(
    rf"""(?m)(?:^|[{{,])[ \t\[]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+') *\. *){{{_DEEPEST}}}"""
    rf"|\[{{{_DEEPEST}}}"
)
_MOST_REREAD = 400_000  # characters, in looking for a file's further syntax errors
_ADVICE = (
    (r"=\s*(True|False|TRUE|FALSE)\b", "write true or false in lower case"),
    (r"=\s*[-+]?\d+,\d", "write a decimal point, not a comma"),
    (r"=\s*[-+]?\.\d", "write a 0 before the decimal point"),
    (r"=\s*[-+]?[\d.]+\s*(m|km|cm|%|°|deg)\s*(#|$)", "leave out the unit"),
    (r'=\s*"[^"]*\\', "write / in paths, not \\"),
    (r"=\s*(#[0-9a-fA-F]{6}|(?!true|false)[A-Za-z])", "put text in quotes"),
    (r"^\s*(//|;|--)", "start a comment with #"),
    (r"^\s*\w+\s*:", "write = after a key"),
    (r"^\s*\[[^\]=]*$", "close the table's name with ]"),
    (r"^\s*(\[[\w.]+ +\w|\w+ +\w[\w ]*=)", "join the words of a name with _"),
    (r"^\s*\w+ +[^=\s][^=]*$", "write = after a key"),
    (r"=\s*\(", "put a list in [ ]"),
    (r"=.*[,;]\s*$", "leave out the sign that ends the line"),
    (r'=\s*"[^"]*"\s*,', "put a list in [ ]"),
    (r'=\s*\[.*["\d]\s+["\d]', "put commas between the items"),
)


def _advice(line: str, column: int) -> str:
    """Suggest a cure for a syntax error. Pasted text often has look-alike spaces and quotes."""
    if not (letter := line[column - 1 : column]).isascii():
        return f"; there is a {unicodedata.name(letter, 'stray').lower()}"
    return next((f"; {text}" for fault, text in _ADVICE if re.search(fault, line[:500])), "")


class _TomlSyntaxError(PackError):
    def __init__(self, path: Path, text: str, offset: int, cause: str) -> None:
        self.start = text.rfind("\n", 0, offset) + 1
        self.line = text[self.start :].partition("\n")[0]
        advice = _advice(self.line, offset - self.start + 1)
        super().__init__(f"{place_in(path, text, offset)}: not valid TOML: {cause}{advice}")


def _parsed(path: Path, text: str) -> dict[str, Any]:
    if deep := _TOO_DEEP.search(text):
        raise _TomlSyntaxError(path, text, deep.start(), "nested too deeply")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise PackError(f"{path}:1:1: not valid TOML: nested too deeply") from None
    except tomllib.TOMLDecodeError as error:
        cause, _, where = str(error).rpartition(" (at ")
        offset = len(text.rstrip("\n"))
        if found := re.match(r"line (\d+), column (\d+)", where):
            lines_before = text.split("\n")[: int(found[1]) - 1]
            offset = sum(len(line) + 1 for line in lines_before) + int(found[2]) - 1
        cause = cause.replace("Cannot overwrite a value", "This key is given twice")
        cause = cause.replace("Illegal character '\\n'", "The closing quote is missing")
        raise _TomlSyntaxError(path, text, offset, cause[:1].lower() + cause[1:]) from None
    except ValueError:
        digits = max(re.finditer(r"[\d_]+", text), key=lambda found: len(found[0]))
        raise _TomlSyntaxError(path, text, digits.start(), "too many digits") from None


def _stands_alone(path: Path, text: str, fault: _TomlSyntaxError) -> bool:
    """Return whether the lines after a bad line mean the same without it."""
    is_open = fault.line.count("[") > fault.line.count("]") or re.search("\"\"\"|'''", fault.line)
    if is_open or fault.line.lstrip().startswith("[") or not fault.line.strip():
        return False
    try:
        _parsed(path, text[: fault.start])
    except PackError:
        return False
    return True


@dataclass(frozen=True)
class Document:
    path: Path  # for messages
    text: str
    data: dict[str, Any]
    is_whole: bool = True  # if not, lines that could not be read were left out

    @classmethod
    def read(cls, path: Path) -> "Document":
        text = read_text(path)
        return cls(path, text, _parsed(path, text))

    @classmethod
    def parse(cls, path: Path, text: str, mistakes: Mistakes) -> "Document":
        """Parse a text, leaving out each line that is not TOML, or all if that is not enough."""
        for attempt in range(_MOST_REREAD // (len(text) + 2000) + 1):
            try:
                return cls(path, text, _parsed(path, text), is_whole=attempt == 0)
            except _TomlSyntaxError as fault:
                mistakes.add(fault)
                if not _stands_alone(path, text, fault):
                    break
                text = text[: fault.start] + text[fault.start + len(fault.line) :]
            except PackError as error:
                mistakes.add(error)
                break
        return cls(path, "", {}, is_whole=False)

    @functools.cached_property
    def _positions(self) -> dict[Key, TextSpan]:
        return positions_in(self.text)

    def value_at(self, key: Key) -> Any:
        """Return None if the document has no such key."""
        value: Any = self.data
        for part in key:
            value = value.get(part) if isinstance(value, dict) else None
        return value

    def as_written(self, key: Key) -> Key:
        """Return the key under `EVERY`, if it is there that the document sets it."""
        for_all = (*key[:1], EVERY, *key[2:])
        is_for_all = self._depth_of(for_all) > max(self._depth_of(key), 2)
        return for_all if is_for_all else key

    def depth_of(self, key: Key) -> int:
        """Return how many leading parts of a key the document decides."""
        return self._depth_of(self.as_written(key))

    def _depth_of(self, key: Key) -> int:
        value: Any = self.data
        for depth, part in enumerate(key):
            if not isinstance(value, dict):  # It replaces all that earlier documents have there.
                break
            if part not in value:
                return depth
            value = value[part]
        return len(key)

    def place_of(self, key: Key, *, is_name_at_fault: bool = False) -> str:
        """Return the file, line and column of a value, or of the table that should have it."""
        known = next((key[:n] for n in range(len(key), 0, -1) if key[:n] in self._positions), ())
        position = self._positions.get(known, TextSpan(0, 0))
        is_lacking = any(isinstance(part, str) for part in key[len(known) :])
        offset = position.key if is_name_at_fault or is_lacking else position.value
        return place_in(self.path, self.text, offset)


def source_of(documents: Sequence[Document], key: Key) -> Document:
    """Return the document that gave a key its value, or the last with the table that lacks it."""
    return max(reversed(documents), key=lambda one: one.depth_of(key))


def _as_added(documents: Sequence[Document], key: Key, item: Any) -> tuple[Document, Key] | None:
    """Find where an item of a merged list is written, which may be at another index."""
    for document in reversed(documents):
        written = document.as_written(key[:-1])
        if isinstance(items := document.value_at(written), dict):
            written, items = (*written, ADD), items.get(ADD)
        if isinstance(items, list) and item in items:
            is_in_place = items[int(key[-1]) :][:1] == [item]  # It may be there twice.
            return document, (*written, key[-1] if is_in_place else items.index(item))
    return None


def locate(
    documents: Sequence[Document], key: Key, *, is_name_at_fault: bool = False, item: Any = None
) -> str:
    """Return the place and the name of a key, for the start of a message.

    `item` is the key's value, which is needed to find an item of a list that may have been edited.
    """
    document = source_of(documents, key)
    found = item is not None and isinstance(key[-1], int) and _as_added(documents, key, item)
    document, key = found or (document, document.as_written(key))
    name = ".".join(map(str, key)).replace("\n", " ")
    return f"{document.place_of(key, is_name_at_fault=is_name_at_fault)}: {name}"
