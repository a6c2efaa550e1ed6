"""The trees of rule files, and errors that point into them."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple, Protocol

from lark import Token, Tree
from rapidfuzz import fuzz, process

AXES = "xyz"

_LONGEST_NAME = 200
_ESCAPES = {"n": "\n", "t": "\t", '"': '"', "\\": "\\"}


class Node(Protocol):
    """A tree from the parser. The grammar says which of its children are tokens."""

    data: str
    children: list[Any]


class SourceLocation(NamedTuple):
    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class Mistake(NamedTuple):
    place: SourceLocation
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"


class RuleError(ValueError):
    """Mistakes in rule files. The message has a line for each."""

    def __init__(self, place: SourceLocation, cause: str, *others: Mistake) -> None:
        self.mistakes = [Mistake(place, cause), *others]
        super().__init__("\n".join(map(str, self.mistakes)))


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that is spelt most like this one, if any is near."""
    by_lower_case = {option.lower(): option for option in known}
    close = process.extractOne(
        name.lower()[:_LONGEST_NAME], list(by_lower_case), scorer=fuzz.ratio, score_cutoff=60
    )
    return by_lower_case[close[0]] if close else None


def suggestion(name: str, known: Iterable[str]) -> str:
    """A hint to end a message about an unknown name with, or nothing."""
    close = nearest(name, known)
    return "" if close is None else f"; did you mean '{close}'?"


def place_of(file: str, where: Node | Token) -> SourceLocation:
    """Where a token, or the first token of a tree, stands."""
    while isinstance(where, Tree) and where.children:
        where = where.children[0]
    return SourceLocation(file, getattr(where, "line", 1), getattr(where, "column", 1))


def bare_word(node: Node) -> str | None:
    """The name, if the node is a bare one such as a selector."""
    is_bare = node.data == "call" and not node.children[1].children
    return str(node.children[0]) if is_bare else None


def unquoted(token: str) -> str:
    """Strip a text's quotes and escapes. Other backslashes stay, as in a Windows path."""
    return re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[0]), token[1:-1])


def literal_text(node: Node) -> str | None:
    return unquoted(node.children[0]) if node.data == "text" else None
