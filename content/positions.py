"""Where each key and value of a TOML text stands. Neither tomllib nor tomlkit keeps that."""

import re
import tomllib
from typing import NamedTuple

Key = tuple[str | int, ...]

_TOKEN = re.compile(
    r"""\s+ | \#[^\n]*
    | (  "{3}(?:\\.|[^\\])*?"{3,5} | '{3}.*?'{3,5} | "(?:\\.|[^"\\])*" | '[^']*'
       | \d{4}-\d\d-\d\d\ \d[^\s\#,\]}]* | [][{},=] | [^][{},=\s\#"']+ )""",
    re.VERBOSE | re.DOTALL,
)


class TextSpan(NamedTuple):
    """These offsets into the text are equal for a table with a header, and for a list's item."""

    key: int
    value: int


class _Scanner:
    def __init__(self, text: str) -> None:
        self.positions: dict[Key, TextSpan] = {}
        tokens = [(found.start(), found[1]) for found in _TOKEN.finditer(text) if found[1]]
        self._tokens = [(len(text), ""), *reversed(tokens)]

    def scan(self) -> None:
        table: Key = ()
        while self._next():
            if self._next() == "[":
                self._skip("[")
                table = self._name(())
                self._skip("]")
            else:
                self._pair(table)

    def _next(self) -> str:
        return self._tokens[-1][1]

    def _skip(self, token: str) -> None:
        while self._next() == token:
            self._tokens.pop()

    def _name(self, key: Key) -> Key:
        """Read a dotted name, and add its parts to the key of the table that it is in."""
        while self._next() not in ("=", "]"):
            offset, token = self._tokens.pop()
            if token[0] in "\"'":
                parts = [(0, tomllib.loads(f"text = {token}")["text"])]
            else:
                parts = [(found.start(), found[0]) for found in re.finditer(r"[^.]+", token)]
            for start, part in parts:
                key = (*key, part)
                self.positions.setdefault(key, TextSpan(offset + start, offset + start))
        return key

    def _pair(self, table: Key) -> None:
        key = self._name(table)
        self._skip("=")
        self.positions[key] = self.positions[key]._replace(value=self._tokens[-1][0])
        self._value(key)

    def _value(self, key: Key) -> None:
        closing = {"[": "]", "{": "}"}.get(self._tokens.pop()[1])
        index = 0
        while closing and self._next() != closing:
            if closing == "}":
                self._pair(key)
            else:
                offset = self._tokens[-1][0]
                self.positions[*key, index] = TextSpan(offset, offset)
                self._value((*key, index))
                index += 1
            self._skip(",")
        if closing:
            self._tokens.pop()


def positions_in(text: str) -> dict[Key, TextSpan]:
    """The text must be valid TOML."""
    scanner = _Scanner(text)
    scanner.scan()
    return scanner.positions
