"""What was probably meant by a line of a rule file that cannot be read."""

import re

_DASHES = "-\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}"
WRONG_ARROW = (
    rf"(?!-->)(?:[{_DASHES}=][{_DASHES}= ]{{0,4}}>|::=|[\N{{RIGHTWARDS ARROW}}⟶⇒]|--(?=\s))"
)
_REACH = 300  # characters that are searched, either side of the fault
_SLIPS = (
    (rf"^\s*[\w.]+\s*(\([\w\s,]*\)\s*)?{WRONG_ARROW}", "a rule's arrow is written -->"),
    (r"^(?!else)\w+ *[:{]", "a rule's name is followed by -->"),
    (r"[“”„\N{LEFT SINGLE QUOTATION MARK}]|'[#A-Za-z][\w./ ]*'", 'put text in plain "quotes"'),
    (r"\b(if|elif|then)\b", "a choice is written case CONDITION: ... else: ..."),
    (r"\belse\b(?!\s*:)", "write else: with its colon"),
    (r"\bcase\b[^:]*[^:=!<>]=(?!=)", "compare with =="),
    (r"\b(and|or|not)\b", "write && for and, || for or, and ! for not"),
    (r"\bcase\b[^:]*$", "a case's condition ends with a colon"),
    (r"^\s*import\b(?!\s*\w+\s*:\s*\")", 'write import NAME: "FILE.cga"'),
    (r"^\s*(attr|const)\s+\w+\b(?!\s*=(?!=))", "write attr NAME = VALUE"),
    (r"^\s*(var|let|float|int)\s+\w+\s*=", "write attr NAME = VALUE"),
    (r"\d\s*(m|cm|deg|°)\s*[,):]|\d(m|cm|deg|°)\s*$", "leave out the unit"),
    (r"^\s*(attr|const)[^(]*\d,\d", "write a decimal point, not a comma"),
    (r"\d%\s*[,)]", "write a share, such as 0.5, or '0.5 for half of the shape's size"),
    (r"\d%(?!\s*[:\d])", "a percentage is followed by a colon"),
    (r";\s*$", "leave out the ;"),
    (r"\{[^}]*:[^(){}|]*[,;]", "the parts in { } are divided by |"),
    (r"\^|\*\*", "write pow(x, y) for a power"),
)
_TEXT = re.compile(r'"[^"\n]*"')
_BARE_COLOUR = re.compile(r"[(=:,]\s*'?(#[0-9a-fA-F]{6})\b")


def advice_on(text: str, written: str, start: int, offset: int) -> str:
    """`text` is `written` with its comments blanked. The definition at fault begins at `start`."""
    first = max(text.rfind("\n", 0, offset) + 1, offset - _REACH)
    line = text[first : offset + _REACH].partition("\n")[0]
    for colour in _BARE_COLOUR.finditer(written, start, first + len(line)):
        if text[colour.start()] != " " and text[colour.start(1)] == " ":
            return f'# starts a comment, so write the colour in quotes: "{colour[1]}"'
    line = _TEXT.sub('""', line)
    return next((advice for slip, advice in _SLIPS if re.search(slip, line)), "")
