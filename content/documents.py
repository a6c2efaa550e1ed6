"""A TOML file of a pack, and where each of its keys stands."""

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from content.files import PackError, read_text

Key = tuple[str | int, ...]


def _look_alike(text: str, error: Exception) -> str:
    """Text that is pasted from a web page has spaces and quotes that only look like TOML's."""
    place = re.search(r"line (\d+), column (\d+)", str(error))
    letter = text.split("\n")[int(place[1]) - 1][int(place[2]) - 1 :][:1] if place else ""
    return "" if letter.isascii() else f"; there is a {unicodedata.name(letter, 'stray').lower()}"


@dataclass(frozen=True)
class Document:
    path: Path
    text: str
    data: dict[str, Any]

    @classmethod
    def read(cls, path: Path) -> "Document":
        text = read_text(path)
        try:
            return cls(path, text, tomllib.loads(text))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise PackError(f"{path}: not valid TOML: {error}{_look_alike(text, error)}") from None

    def depth_of(self, key: Key) -> int:
        """How many leading parts of a key it defines."""
        value: Any = self.data
        for depth, part in enumerate(key):
            if not (isinstance(value, dict) and part in value):
                return depth
            value = value[part]
        return len(key)

    def line_of(self, key: Key) -> int:
        """tomllib keeps no positions, so look for each part of the key after the one before."""
        reached = 0
        for part in key[: self.depth_of(key)]:
            pattern = re.compile(rf"(?m)^[^#\n]*?(?<![\w-]){re.escape(str(part))}[\"']?\s*[.=\]]")
            found = pattern.search(self.text, self.text.rfind("\n", 0, reached) + 1)
            reached = found.end() if found else reached
        return self.text.count("\n", 0, reached) + 1


def locate(documents: Sequence[Document], key: Key) -> str:
    """The file, the line and the name of a key, as a message starts with them."""
    document = max(reversed(documents), key=lambda one: one.depth_of(key))
    return f"{document.path}:{document.line_of(key)}: {'.'.join(map(str, key))}"
