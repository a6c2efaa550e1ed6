"""The grammar of rule files, and errors that point into them."""

import difflib
import functools
import re
from collections.abc import Iterable
from typing import Any, NamedTuple, Protocol

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

AXES = "xyz"

# CGA has no statement separator, so a definition is recognised by looking ahead for --> or =.
_GRAMMAR = r"""
start: (version | import | annotation | attribute | constant | function | rule)*
version: "version" STRING
import: "import" NAME ":" STRING
annotation: ANNOTATION
attribute: "attr" NAME "=" expression
constant: "const" NAME "=" expression
function: FUNCTION_NAME parameters "=" expression
rule: RULE_NAME parameters "-->" successor
parameters: ("(" [NAME ("," NAME)*] ")")?

?successor: sequence
    | ("case" expression ":" successor)+ "else" ":" successor -> cases
    | (PERCENT successor)+ "else" ":" successor -> chances
sequence: operation+
?operation: NAME arguments -> call
    | NAME "." -> leaf
    | NAME arguments block -> division
block: "{" part ("|" part)* "}" REPEAT?
?part: block | size (COLON | EQUALS) successor -> branch
arguments: ("(" [size ("," size)*] ")")?
?size: expression | SIZE_MARK expression -> marked

?expression: either
    | ("case" expression ":" expression)+ "else" ":" expression -> cases
    | (PERCENT expression)+ "else" ":" expression -> chances
?either: both | either OR both -> logic
?both: comparison | both AND comparison -> logic
?comparison: sum | sum COMPARE sum -> binary
?sum: product | sum (PLUS | MINUS) product -> binary
?product: signed | product MULTIPLY signed -> binary
?signed: atom | (MINUS | NOT) signed -> unary
?atom: NUMBER -> number | STRING -> text | NAME arguments -> call | "(" expression ")"

RULE_NAME.2: /[A-Za-z_]\w*(?=\s*(\([\w\s,]*\)\s*)?-->)/
FUNCTION_NAME.2: /[A-Za-z_]\w*(?=\s*(\([\w\s,]*\)\s*)?=(?!=))/
NAME: /[A-Za-z_]\w*(\.[A-Za-z_]\w*)*/
ANNOTATION: /@\w+(\s*\(("[^"\n]*"|[^()"])*\))?/
PERCENT.2: /(\d+(\.\d*)?|\.\d+)\s*%\s*:/
NUMBER: /(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?/
STRING: /"[^"\n]*"/
COLON: ":"
EQUALS: "="
SIZE_MARK: "~" | "'"
REPEAT: "*"
OR: "||"
AND: "&&"
COMPARE: "==" | "!=" | "<=" | ">=" | "<" | ">"
PLUS: "+"
MINUS: "-"
MULTIPLY: "*" | "/" | "%"
NOT: "!"
%ignore /\s+/
"""
_TEXT_OR_COMMENT = re.compile(r'"[^"\n]*"|(?:#|//)[^\n]*|/\*.*?(?:\*/|\Z)', re.DOTALL)


class Node(Protocol):
    """A tree from the parser. The grammar says which of its children are tokens."""

    data: str
    children: list[Any]


class Place(NamedTuple):
    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class RuleError(ValueError):
    """A mistake in a rule file."""

    def __init__(self, place: Place, cause: str) -> None:
        super().__init__(f"{place}: {cause}")


def suggestion(name: str, known: Iterable[str]) -> str:
    """A hint to end a message about an unknown name with, or nothing."""
    by_lower_case = {option.lower(): option for option in known}
    close = difflib.get_close_matches(name.lower(), by_lower_case, n=1)
    return f"; did you mean '{by_lower_case[close[0]]}'?" if close else ""


def place_of(file: str, where: Node | Token) -> Place:
    """Where a token, or the first token of a tree, stands."""
    while isinstance(where, Tree) and where.children:
        where = where.children[0]
    return Place(file, getattr(where, "line", 1), getattr(where, "column", 1))


def bare_word(node: Node) -> str | None:
    """The name, if the node is a bare one such as a selector."""
    is_bare = node.data == "call" and not node.children[1].children
    return str(node.children[0]) if is_bare else None


@functools.cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", maybe_placeholders=False)


def _without_comments(file: str, text: str) -> str:
    """Blanked, so that places stay put and the look-ahead for --> sees past them."""

    def blank(found: re.Match[str]) -> str:
        if found[0].startswith("/*") and not found[0][2:].endswith("*/"):
            lines = text[: found.start()].split("\n")
            raise RuleError(Place(file, len(lines), len(lines[-1]) + 1), "this comment has no end")
        return found[0] if found[0].startswith('"') else re.sub(r"[^\n]", " ", found[0])

    return _TEXT_OR_COMMENT.sub(blank, text)


def parse(file: str, text: str) -> Node:
    try:
        return _parser().parse(_without_comments(file, text))
    except UnexpectedInput as error:
        if isinstance(error, UnexpectedCharacters):
            cause = f"unexpected character {error.char!r}"
        elif isinstance(error, UnexpectedToken) and error.token.type != "$END":
            cause = f"unexpected {error.token.value!r}"
        else:
            cause = "the file ends in the middle of a definition"
        if {"ELSE", "CASE"} & set(getattr(error, "accepts", ())) == {"ELSE", "CASE"}:
            cause += "; a 'case' needs an 'else'"
        raise RuleError(Place(file, error.line, error.column), cause) from None
