"""Text -> trees. A definition that cannot be read is left out, so that the rest is checked too."""

import functools
import re
from typing import NamedTuple, cast

from lark import Lark, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from engine.grammar.compiling.slips import WRONG_ARROW, advice_on
from engine.grammar.compiling.usage import UNSUPPORTED_OPERATIONS
from engine.grammar.syntax import Mistake, Node, SourceLocation

# CGA has no statement separator, so a definition is recognised by looking ahead for --> or =.
_GRAMMAR = r"""
start: (version | import | annotation | attribute | constant | function | rule)*
version: "version" STRING
import: "import" NAME parameters ":" STRING overrides?
overrides: "(" [(override | rule) ("," (override | rule))*] ")"
override: NAME ("=" expression)?
annotation: ANNOTATION
attribute: "attr" NAME parameters value
constant: "const" NAME parameters value
function: (FUNCTION_NAME | WITH_NAME) parameters value
rule: (RULE_NAME | WITH_NAME) parameters consequence
parameters: ("(" [NAME ("," NAME)*] ")")?
?value: "=" expression | locals "=" expression -> with
?consequence: "-->" successor | locals "-->" successor -> with
locals: "with" "(" (LOCAL_NAME ":=" expression ","?)+ ")"

?successor: sequence
    | ("case" expression ":" successor)+ "else" ":" successor -> cases
    | (PERCENT successor)+ "else" ":" successor -> chances
sequence: operation+
?operation: (NAME | SCATTER) arguments -> call
    | SCATTER arguments "{" successor "}" -> scatter
    | NAME "." -> leaf
    | NAME arguments block -> division
    | OPEN successor "]" -> brackets
block: "{" part ("|" part)* "}" REPEAT?
?part: block | size (COLON | EQUALS) successor -> branch
arguments: ("(" [size ("," size)*] ")")?
?size: expression | SIZE_MARK expression -> marked

?expression: either
    | ("case" expression ":" expression)+ "else" ":" expression -> cases
    | (PERCENT expression)+ "else" ":" expression -> chances
?either: both | either OR both -> logic
?both: comparison | both AND comparison -> logic
?comparison: sum | comparison COMPARE sum -> binary
?sum: product | sum (PLUS | MINUS) product -> binary
?product: signed | product MULTIPLY signed -> binary
?signed: atom | (MINUS | PLUS | NOT) signed -> unary
?atom: NUMBER -> number | STRING -> text | NAME arguments -> call | "(" expression ")"
    | NAME arguments table -> gather
    | OPEN row (";" row)* "]" -> array
    | atom OPEN row "]" -> item
table: "{" entry ("|" entry)* "}"
entry: size (COLON | EQUALS) expression
row: element ("," element)*
?element: expression | either ":" either (":" either)? -> range

RULE_NAME.2: /[A-Za-z_][\w.]*(?<!\.)(?=\s*(\([\w\s,]*\)\s*)?-->)/
FUNCTION_NAME.2: /[A-Za-z_]\w*(?=\s*(\([\w\s,]*\)\s*)?=(?!=))/
WITH_NAME.2: /[A-Za-z_][\w.]*(?=(\s*\([\w\s,]*\)\s*|\s+)with\s*\(\s*\w+\s*:=)/
LOCAL_NAME.2: /[A-Za-z_]\w*(?=\s*:=)/
SCATTER.1: /scatter(?=\s*\()/
NAME: /[A-Za-z_]\w*(\.[A-Za-z_]\w*)*/
ANNOTATION.3: /@\w+(\s*\(("(\\.|[^"\\\n])*"|\([^()"]*\)|[^()"])*\))?/
    | /(start|extension)(?=[ \t]+\w+\s*(\([\w\s,]*\)\s*)?(-->|with\b))/
PERCENT.2: /(\d+(\.\d*)?|\.\d+)\s*%\s*:/
NUMBER: /(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?/
STRING: /"(\\.|[^"\\\n])*"/
OPEN: "["
COLON: ":"
EQUALS: "="
SIZE_MARK: "~" | "'"
REPEAT: "*"
OR: "."? "||"
AND: "."? "&&"
COMPARE: "."? ("==" | "!=" | "<=" | ">=" | "<" | ">")
PLUS: "."? "+"
MINUS: "."? "-"
MULTIPLY: "."? ("*" | "/" | "%")
NOT: "."? "!"
%ignore /\s+/
"""
_TEXT_OR_COMMENT = re.compile(r'"(?:\\.|[^"\\\n])*"?|(?:#|//)[^\n]*|/\*.*?(?:\*/|\Z)', re.DOTALL)
_DEFINITION = re.compile(
    r"^[ \t]*(?:(?:attr|const|import)\s+(?P<value>\w+)|@"
    rf"|(?P<rule>[\w.]+)\s*(?:\([\w\s,]*\)\s*)?(?:-->|{WRONG_ARROW}|\bwith\s*\())"
    r"|^(?P<function>\w+)\s*(?:\([\w\s,]*\)\s*)?=(?!=)",
    re.MULTILINE,
)
_UNSUPPORTED_FORM = re.compile(rf"\b({'|'.join(UNSUPPORTED_OPERATIONS)})(?=\s*[({{])")
_UNSUPPORTED = "is CGA that is not supported here"
_STYLE = re.compile(r"^[ \t]*style[ \t]+\w+([ \t]+extends[ \t]+\w+)?[ \t\r]*$", re.MULTILINE)
_WORD = re.compile(r"\w+|\S")
_MOST_WORDS_REREAD = 60_000  # a file is gone over again after each mistake


class Parsed(NamedTuple):
    statements: tuple[Node, ...]
    mistakes: tuple[Mistake, ...]
    unread: frozenset[str]  # the names of what was left out for those
    unsupported: tuple[tuple[str, Mistake], ...]  # what is CGA, but was left out too


@functools.cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", maybe_placeholders=False)


def _place(file: str, text: str, offset: int) -> SourceLocation:
    line = text.count("\n", 0, offset) + 1
    return SourceLocation(file, line, offset - text.rfind("\n", 0, offset))


def _blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def _without_comments(file: str, text: str, mistakes: list[Mistake]) -> str:
    """Blank the comments, so that places stay put and the look-ahead for --> sees past them."""

    def blank(found: re.Match[str]) -> str:
        if found[0].startswith("/*") and not found[0][2:].endswith("*/"):
            mistakes.append(Mistake(_place(file, text, found.start()), "this comment has no end"))
        return found[0] if found[0].startswith('"') else _blank(found[0])

    return _TEXT_OR_COMMENT.sub(blank, text)


def word_count(text: str) -> int:
    """Count the words and signs outside comments. The time that parsing takes follows this."""
    return len(_WORD.findall(_without_comments("", text, [])))


def _cause(error: UnexpectedInput, is_cut_short: bool, advice: str) -> str:
    expected = set(getattr(error, "accepts", ()))
    if is_cut_short:
        cause = "the definition ends in the middle"
    elif isinstance(error, UnexpectedCharacters):
        cause = f"unexpected character {error.char!r}"
        cause += "; this text has no closing quote" * (error.char == '"')
    else:
        assert isinstance(error, UnexpectedToken)
        cause = f"unexpected {error.token.value!r}"
    if advice:
        return f"{cause}; {advice}"
    if {"ELSE", "CASE"} <= expected:
        return f"{cause}; a 'case' needs an 'else', written else:"
    if {"ELSE", "PERCENT"} <= expected:
        return f"{cause}; percentages end with else: and what the rest get"
    if "COMMA" in expected and getattr(error, "token", "")[:1].isalnum() and not is_cut_short:
        return f"{cause}; is a ',' or a ')' missing?"
    closers = {"RBRACE": "}", "RSQB": "]", "RPAR": ")"}
    missing = [sign for name, sign in closers.items() if name in expected]
    return f"{cause}; is a '{missing[0]}' missing?" if missing and is_cut_short else cause


def _diagnose(
    file: str, text: str, written: str, error: UnexpectedInput
) -> tuple[Mistake, range, str]:
    """The mistake, and the extent and the name of the definition that has it."""
    is_at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    offset = len(text) if is_at_end else error.pos_in_stream or 0
    start, end, name = 0, len(text), ""
    for found in _DEFINITION.finditer(text):
        if found.start() >= offset or not text[found.start() : offset].strip():
            end = found.start()
            break
        start, name = found.start(), found["value"] or found["rule"] or found["function"] or ""
    is_cut_short = not text[offset:end].strip()
    if not text[start:end].strip():  # it is the first word of a definition that is wrong
        end, is_cut_short = offset + len(text[offset:].partition("\n")[0]), False
    if form := _UNSUPPORTED_FORM.search(text, start, end):
        offset, cause = form.start(), f"'{form[0]}' {_UNSUPPORTED}"
    else:
        offset = len(text[:end].rstrip()) - 1 if is_cut_short else offset
        cause = _cause(error, is_cut_short, advice_on(text, written, start, offset))
    return Mistake(_place(file, text, offset), cause), range(start, end), name


@functools.lru_cache(maxsize=128)  # a reload reads again only the file that changed
def parse(file: str, text: str) -> Parsed:
    mistakes: list[Mistake] = []
    unread: set[str] = set()
    unsupported: list[tuple[str, Mistake]] = []
    written, text = (
        text,
        _STYLE.split(_without_comments(file, text, mistakes))[0],
    )  # the default style
    for _ in range(min(50, 1 + _MOST_WORDS_REREAD // (word_count(text) + 1))):
        try:
            statements = cast("tuple[Node, ...]", tuple(_parser().parse(text).children))
            return Parsed(statements, tuple(mistakes), frozenset(unread), tuple(unsupported))
        except UnexpectedInput as error:
            mistake, extent, name = _diagnose(file, text, written, error)
        if name and mistake.cause.endswith(_UNSUPPORTED):
            unsupported.append((name, mistake))
        else:
            mistakes.append(mistake)
            unread.add(name)
        text = text[: extent.start] + _blank(text[extent.start : extent.stop]) + text[extent.stop :]
    return Parsed((), (*mistakes, *(one for _, one in unsupported)), frozenset(unread), ())
