"""Putting Lua's own messages in words that a beginner knows."""

import re

from engine.scripting.limits import MOST_MEMORY_BYTES

_NAMED = r"\((?:global|local|field|upvalue|method) '(.*)'\)"
_REWORDINGS = (
    (r".*not enough memory.*", f"it uses more than its {MOST_MEMORY_BYTES >> 20} MB of memory"),
    (r".*stack overflow.*", "its calls go too deep; does a function call itself for ever?"),
    (r".*call a table value \(for iterator.*", "a loop over a table needs ipairs(…) or pairs(…)"),
    (rf"attempt to call a nil value {_NAMED}", r"there is no function '\1'"),
    (rf"attempt to index a nil value {_NAMED}", r"'\1' is nil, so it has no fields"),
    (rf"attempt to perform arithmetic on a nil value {_NAMED}", r"'\1' is nil, and not a number"),
    (
        rf"attempt to concatenate a (\w+) value {_NAMED}",
        r"'\2' is a \1 value, which .. cannot join",
    ),
    (r"attempt to index", "it looks for a field in"),
    (r"attempt to compare", "it cannot compare"),
    (r"\(field '\?'\)|\(field 'integer index'\)", "from a table"),
    (r"near <eof>", "at the end of the file"),
    (r"near '!'", "near '!'; Lua writes ~= and not"),
    (r"near '&'|near '\|'", r"\g<0>; Lua writes and, or"),
    (r"syntax error near '([-+*/])'", r"\g<0>; Lua writes x = x \1 1, and -- for a comment"),
)


def in_plain_words(message: str) -> str:
    for pattern, words in _REWORDINGS:
        message = re.sub(pattern, words, message, count=1)
    return message
